import type { NumericError } from "../../core/errors/numeric-error.js";
import { createStep, FALSE, type Operation, type Step, THROW, TRUE } from "../graph/graph.js";
import type { Block } from "../graph/merge.js";
import { finishPath, MAX_PATHS, type Stretch, tooManyPaths } from "./paths.js";
import { createSymbol, type Origin, type Term, termOf, unrecordable } from "./symbols.js";

/** The most operations on one path, and on all paths together. */
const MAX_STEPS = 250_000;
const MAX_WORK = 4_000_000;

/** The limits keep ids far below this, so that two of them make one exact key. */
const PAIR = 0x400_0000;

const NEGATIVE_ZERO: unique symbol = /* @__PURE__ */ Symbol();

/** Runs a function once for each path through it, and notes its operations. */
export class Tracer {
  readonly origin: Origin;
  /** How many runs have begun. */
  runs = 0;
  firstError: unknown;
  private readonly terms = new Map<Operation, Map<number | string, Term>>();
  private readonly constants = new Map<unknown, Term>();
  private termsMade = 0;
  /** The stretches that no run has entered yet. */
  private readonly waiting: Stretch[] = [{ parent: undefined, outcome: 0, steps: [], arms: [] }];
  /** The stretches that this run has still to enter, last first. Until it is empty, the run repeats an earlier one. */
  private route: Stretch[] = [];
  private stretch: Stretch | undefined;
  private position = 0;
  private work = 0;
  private runStart = 0;
  private failure: NumericError | undefined;

  constructor(recorder: Origin["recorder"]) {
    const abort = (error: NumericError): never => {
      this.failure ??= error;
      throw error;
    };
    this.origin = { recorder, abort };
  }

  /** The symbol for an input. */
  input(step: Step): unknown {
    const term: Term = { id: this.termsMade++, step, run: -1, shown: undefined };
    term.shown = createSymbol(term, this.origin);
    return term.shown;
  }

  /** The term of a symbol, or of a constant. */
  termFor(value: unknown): Term {
    const own = termOf(value, this.origin);
    if (own && own.run !== -1 && own.run !== this.runs) this.origin.abort(unrecordable("keep values between runs"));
    if (own) return own;
    const key = Object.is(value, -0) ? NEGATIVE_ZERO : value;
    let term = this.constants.get(key);
    if (!term) {
      const step = value === true ? TRUE : value === false ? FALSE : createStep("constant", [], undefined, value);
      term = { id: this.termsMade++, step, run: -1, shown: value };
      this.constants.set(key, term);
    }
    return term;
  }

  /** Counts one operation against the limits. */
  spend(): Stretch {
    if (!this.stretch) throw unrecordable("be given its symbolic backend after it has returned");
    if (++this.work - this.runStart > MAX_STEPS) this.origin.abort(tooManyPaths(`${MAX_STEPS} steps`));
    if (this.work > MAX_WORK) this.origin.abort(tooManyPaths(`${MAX_WORK} steps on all its paths`));
    return this.stretch;
  }

  /** The term for an operation on terms. Its `run` tells whether this run has met it. */
  private intern(operation: Operation, operands: readonly Term[]): Term {
    let terms = this.terms.get(operation);
    if (!terms) {
      terms = new Map();
      this.terms.set(operation, terms);
    }
    const key = operands.length === 2 ? operands[0].id * PAIR + operands[1].id : operands.map(({ id }) => id).join();
    let term = terms.get(key);
    if (!term) {
      term = { id: this.termsMade++, step: TRUE, run: 0, shown: undefined };
      terms.set(key, term);
    }
    return term;
  }

  private checkRepeats(same: boolean): void {
    if (!same) this.origin.abort(unrecordable("do something else each time it runs"));
  }

  /** Notes an operation, and returns the symbol for its result. */
  apply(operation: Operation, operands: readonly Term[]): unknown {
    const { steps } = this.spend();
    const term = this.intern(operation, operands);
    if (term.run === this.runs) return term.shown;
    if (this.route.length === 0) steps.push(createStep("apply", operands.map(stepOf), operation));
    term.step = steps[this.position++];
    this.checkRepeats(term.step?.operation === operation);
    term.run = this.runs;
    term.shown ??= createSymbol(term, this.origin);
    return term.shown;
  }

  /** Branches: on one test, with the outcomes 0 (true) and 1; or on an order's less, tie and less, with 0, 1 and 2. */
  branch(tests: readonly Operation[], operands: readonly Term[]): number {
    const parent = this.spend();
    const term = this.intern(tests[0], operands);
    if (term.run === this.runs) return term.shown as number;
    if (this.route.length === 0) this.open(parent, tests, operands.map(stepOf));
    this.checkRepeats(parent.tests?.[0].operation === tests[0] && this.position === parent.steps.length);
    this.stretch = this.route.pop() as Stretch;
    this.position = 0;
    term.run = this.runs;
    term.shown = this.stretch.outcome;
    return this.stretch.outcome;
  }

  private open(parent: Stretch, tests: readonly Operation[], operands: readonly Step[]): void {
    parent.tests = tests.map((test, index) =>
      createStep("apply", index === 2 ? [operands[1], operands[0]] : operands, test),
    );
    const count = Math.max(tests.length, 2);
    // Repeating the last outcome keeps a loop that ends on a value going, so that it meets the limit in one run.
    const first = Math.min(parent.outcome, count - 1);
    for (let outcome = 0; outcome < count; outcome++) {
      parent.arms.push(undefined);
      (outcome === first ? this.route : this.waiting).push({ parent, outcome, steps: [], arms: [] });
    }
    if (this.runs + this.waiting.length > MAX_PATHS) this.origin.abort(tooManyPaths());
  }

  /** Runs `body` along every path. It returns the function's results, or throws what the function throws there. */
  explore(body: () => readonly unknown[]): Block {
    for (;;) {
      this.route = [];
      for (let stretch = this.waiting.pop(); stretch; stretch = stretch.parent) this.route.push(stretch);
      this.stretch = this.route.pop();
      this.position = 0;
      this.runStart = this.work;
      this.runs++;
      let results: Step[] | undefined;
      try {
        results = body().map((result) => this.termFor(result).step);
      } catch (error) {
        this.firstError ??= error;
        if (!this.failure) this.apply(THROW, [this.termFor(error)]);
      }
      const last = this.stretch as Stretch;
      this.stretch = undefined;
      if (this.failure) throw this.failure;
      this.checkRepeats(this.route.length === 0);
      const whole = finishPath(last, results);
      if (whole) return whole;
    }
  }
}

function stepOf({ step }: Term): Step {
  return step;
}
