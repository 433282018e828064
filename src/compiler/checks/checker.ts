// A recording cannot see `===`, truthiness or a variable that a callback changes, so it is compared with the function itself.

import { NumericError } from "../../core/errors/numeric-error.js";
import { nestsIn } from "../../core/nests.js";
import type { Recorded } from "../record/record.js";
import { assembleResult } from "../record/results.js";
import type { Shape } from "../record/shapes.js";
import { isOpaque, takeApart } from "../record/shapes.js";
import { snapshotOf } from "../record/writes.js";
import type { Allowance } from "./allowance.js";
import { trial } from "./allowance.js";
import { evaluatorOf } from "./evaluate.js";
import { madeUp, TRIALS } from "./made-up.js";
import type { Outcome } from "./outcomes.js";
import { outcomeOf, same } from "./outcomes.js";

/** Stands for the result of a call that a recording leaves to the function itself. */
export const NOT_COVERED: unique symbol = /* @__PURE__ */ Symbol();

/** The steps that one trial may take, which are a few milliseconds' worth. */
const TRIAL_STEPS = 100_000;

/** After this many trials that took too long, the others are not begun. */
const MAX_LONG_TRIALS = 2;

/** The steps that all checks of the user's own arguments may take, where no generated code can run them. */
const OWN_STEPS = 10_000_000;

const WRITES = "it writes to its arguments on a path that no recording can see; leave such code plain";
const DIFFERS =
  "its recording differs from it on made-up arguments, as when it uses === on an index or a value, or a callback changes a variable";

/** Compares one recording with its function. */
export class Checker {
  /** Why the function must run as written, once a check has found a reason. */
  flaw: string | undefined;
  private readonly itself: (...values: unknown[]) => unknown;
  private readonly shape: Shape;
  private readonly recorded: Recorded;
  private readonly allowance: Allowance = { steps: OWN_STEPS };
  private evaluate: ReturnType<typeof evaluatorOf> | undefined;

  constructor(itself: Checker["itself"], shape: Shape, recorded: Recorded) {
    this.itself = itself;
    this.shape = shape;
    this.recorded = recorded;
  }

  /** What the recording gives, without generated code. */
  readonly evaluated = (...values: unknown[]): unknown => {
    this.evaluate ??= evaluatorOf(this.recorded.graph, this.allowance);
    try {
      const results = this.evaluate(takeApart(this.shape, values, [])) as unknown[];
      return assembleResult(this.recorded, results, this.shape, values);
    } catch {
      return NOT_COVERED;
    }
  };

  /** Runs the function on the user's arguments, and gives its outcome. It throws if the recording gave another. */
  compare(values: unknown[], got: unknown): Outcome {
    const isUnchanged = snapshotOf(nestsIn(values, isOpaque));
    const expected = outcomeOf(() => this.itself(...values));
    if (!isUnchanged()) this.flaw = WRITES;
    if (this.flaw || got === NOT_COVERED || ("value" in expected && same(this.recorded.backends, got, expected.value)))
      return expected;
    throw new NumericError(
      "invalid-argument",
      "the recording differs from the function itself; compare values with equals, not === or as truth values, make a tag a string or a boolean, and keep the function pure",
    );
  }

  /** Compares the two on made-up arguments like these, and notes any flaw. */
  tryMadeUp(sample: readonly unknown[]): void {
    const [{ allowance }, { steps }, outer] = [this, this.allowance, trial.allowance];
    let longTrials = 0;
    trial.allowance = allowance;
    for (let number = 0; number < TRIALS.length && !this.flaw && longTrials < MAX_LONG_TRIALS; number++) {
      allowance.steps = TRIAL_STEPS;
      // A trial on which anything throws proves nothing.
      const outcome = outcomeOf(() =>
        this.flawOn(() => madeUp({ ...this.recorded, shape: this.shape }, sample, number)),
      );
      if (allowance.steps < 0) longTrials++;
      else if ("value" in outcome) this.flaw = outcome.value as string | undefined;
    }
    trial.allowance = outer;
    allowance.steps = steps;
  }

  private flawOn(makeArguments: () => unknown[]): string | undefined {
    const [untouched, values] = [makeArguments(), makeArguments()];
    const got = this.evaluated(...untouched);
    if (got === NOT_COVERED) return undefined;
    this.allowance.steps = TRIAL_STEPS;
    const expected = this.itself(...values);
    const { backends } = this.recorded;
    if (!same(backends, untouched, values)) return WRITES;
    return same(backends, got, expected) ? undefined : DIFFERS;
  }
}
