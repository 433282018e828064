import { memo } from "../../core/memo.js";
import type { Operation, Step } from "../graph/graph.js";
import { createStep, FAIL, TRUE } from "../graph/graph.js";
import type { Block } from "../graph/merge.js";
import type { Stretch } from "./paths.js";
import { finishPath, MAX_PATHS, tooManyPaths, tooManySteps } from "./paths.js";
import type { Ledger, Term } from "./symbols.js";
import { AsWritten, createSymbol, termOf, unrecordable } from "./symbols.js";

/** The most operations on one path, and on all paths together. */
const MAX_STEPS = 250_000;
const MAX_WORK = 4_000_000;

/** Nested branches multiply these runs, and each costs as much as dozens of steps. This many take about a second. */
const MAX_REPEATED_RUNS = 40_000;

const NESTS_TOO_DEEPLY =
  "its loops and compiled calls are recorded again on each path around them, which takes too long; use min, max or clamp in place of some branches";

/** The limits keep ids far below this, so that two of them make one exact key. */
const PAIR = 0x400_0000;

/** Runs a function or a callback once for each path through it, and notes its operations. */
export class Tracer {
  readonly inputs: Step[] = [];
  /** Each term of the function around this one that it uses, with the input that stands for it here. */
  readonly captured = new Map<Term, Term>();
  /** How many runs have begun. */
  runs = 0;
  firstError: unknown;
  private readonly ledger: Ledger;
  private readonly outer: Tracer | undefined;
  private readonly terms = new Map<Operation, Map<number | string, Term>>();
  /** The stretches that no run has entered yet. */
  private readonly waiting: Stretch[] = [{ parent: undefined, outcome: 0, steps: [], arms: [] }];
  /** The stretches that this run has still to enter, last first. Until it is empty, the run repeats an earlier one. */
  private route: Stretch[] = [];
  private stretch: Stretch | undefined;
  private position = 0;
  private stepsInRun = 0;

  constructor(ledger: Ledger, outer?: Tracer) {
    this.ledger = ledger;
    this.outer = outer;
  }

  /** The term for the next input. It is shown as a new symbol, unless it stands for one from outside. */
  input(shown?: unknown): Term {
    const step = createStep("input", [], undefined, this.inputs.length);
    const term = this.ledger.term(this, step, -1);
    this.inputs.push(step);
    term.shown = shown ?? createSymbol(term, this.ledger);
    return term;
  }

  /** The term of a symbol, or of a constant. */
  readonly termFor = (value: unknown): Term => {
    const own = termOf(value);
    if (!own) return this.ledger.constant(value);
    if (own.owner === this && (own.run === -1 || own.run === this.runs)) return own;
    if (own.owner !== this && this.outer)
      return memo(this.captured, this.outer.termFor(value), () => this.input(value));
    return this.ledger.abort(
      unrecordable(
        "keep a value from another call or from a callback",
        "return it instead, as the state of reduce, loop or mapWithState",
      ),
    );
  };

  private hasBranched(): boolean {
    return this.runs > 1 || (this.outer?.hasBranched() ?? false);
  }

  /** Counts one operation against the limits. */
  private spend(): Stretch {
    const { ledger } = this;
    if (!this.stretch) throw unrecordable("be given its symbolic backend after it has returned");
    ledger.checkKeys();
    this.stepsInRun++;
    ledger.work++;
    if (this.stepsInRun > MAX_STEPS) ledger.abort(tooManySteps(MAX_STEPS));
    if (ledger.work > MAX_WORK)
      ledger.abort(this.hasBranched() ? tooManyPaths(`${MAX_WORK} steps on all its paths`) : tooManySteps(MAX_WORK));
    return this.stretch;
  }

  /** The term for an operation on terms. Its `run` tells whether this run has met it. */
  private intern(operation: Operation, operands: readonly Term[]): Term {
    let terms = this.terms.get(operation);
    if (!terms) {
      terms = new Map();
      this.terms.set(operation, terms);
    }
    const ids = operands.length === 2 ? operands[0].id * PAIR + operands[1].id : operands.map(({ id }) => id).join();
    const key = operation.allocates ? `${ids} at ${this.stepsInRun}` : ids;
    let term = terms.get(key);
    if (!term) {
      term = this.ledger.term(this, TRUE, 0);
      terms.set(key, term);
    }
    return term;
  }

  private checkRepeats(same: boolean): void {
    if (!same) this.ledger.abort(unrecordable("do something else each time it runs"));
  }

  /** Notes an operation on symbols and constants, and returns the symbol for its result. */
  apply(operation: Operation, values: readonly unknown[]): unknown {
    const { steps } = this.spend();
    const operands = values.map(this.termFor);
    this.ledger.noteUses(operation, values);
    const term = this.intern(operation, operands);
    if (term.run === this.runs) return term.shown;
    if (this.route.length === 0) steps.push(createStep("apply", operands.map(stepOf), operation));
    term.step = steps[this.position++];
    // An operation may hold constants that each run makes anew, so only its label is sure to repeat.
    this.checkRepeats(term.step?.operation?.label === operation.label);
    term.run = this.runs;
    term.shown ??= createSymbol(term, this.ledger);
    return term.shown;
  }

  /** Branches: on one test, with the outcomes 0 (true) and 1; or on an order's less, tie and less, with 0, 1 and 2. */
  branch(tests: readonly Operation[], values: readonly unknown[]): number {
    const parent = this.spend();
    const operands = values.map(this.termFor);
    this.ledger.noteUses(tests[0], values);
    const term = this.intern(tests[0], operands);
    if (term.run === this.runs) return term.shown as number;
    if (this.route.length === 0) this.open(parent, tests, operands.map(stepOf));
    this.checkRepeats(parent.tests?.[0].operation?.label === tests[0].label && this.position === parent.steps.length);
    this.stretch = this.route.pop() as Stretch;
    this.position = 0;
    term.run = this.runs;
    term.shown = this.stretch.outcome;
    return this.stretch.outcome;
  }

  private open(parent: Stretch, tests: readonly Operation[], operands: readonly Step[]): void {
    parent.tests = tests.map((test, index) =>
      createStep("apply", index === 2 ? [...operands].reverse() : operands, test),
    );
    const count = Math.max(tests.length, 2);
    // Repeating the last outcome keeps a loop that ends on a value going, so that it meets the limit in one run.
    const first = Math.min(parent.outcome, count - 1);
    for (let outcome = 0; outcome < count; outcome++) {
      parent.arms.push(undefined);
      (outcome === first ? this.route : this.waiting).push({ parent, outcome, steps: [], arms: [] });
    }
    if (this.runs + this.waiting.length > MAX_PATHS) this.ledger.abort(tooManyPaths());
  }

  /** Runs `body` along every path. It returns the function's results, with holes where only other paths have any. */
  explore(body: () => readonly unknown[]): Block {
    const { ledger } = this;
    for (;;) {
      this.route = [];
      for (let stretch = this.waiting.pop(); stretch; stretch = stretch.parent) this.route.push(stretch);
      this.stretch = this.route.pop();
      this.position = 0;
      this.stepsInRun = 0;
      this.runs++;
      if (this.outer?.hasBranched()) ledger.repeatedRuns++;
      if (ledger.repeatedRuns > MAX_REPEATED_RUNS) ledger.abort(new AsWritten(NESTS_TOO_DEEPLY));
      let results: Step[] | undefined;
      try {
        results = body().map((result) => this.termFor(result).step);
      } catch (error) {
        this.firstError ??= error;
        if (!ledger.failure) this.apply(FAIL, []);
      }
      const last = this.stretch as Stretch;
      this.stretch = undefined;
      if (ledger.failure) throw ledger.failure;
      ledger.checkKeys();
      this.checkRepeats(this.route.length === 0);
      const whole = finishPath(last, results);
      if (whole) return whole;
    }
  }
}

function stepOf({ step }: Term): Step {
  return step;
}
