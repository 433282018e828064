import { NumericError } from "../../core/errors/numeric-error.js";
import { memo } from "../../core/memo.js";
import type { Machine } from "../../core/traits/hooks.js";
import type { Operation, Step } from "../graph/graph.js";
import { constantStep } from "../graph/graph.js";
import { DOUBLE, INDEX } from "../graph/operations.js";

/** One expression of a recording. It is the same object on every path, though each has a step of its own for it. */
export interface Term {
  readonly id: number;
  /** The tracer of the function or callback that it belongs to. Constants belong to all. */
  readonly owner: object | undefined;
  /** Its step in the run that last met it. */
  step: Step;
  /** The number of that run, or −1 for inputs and constants, which all runs share. */
  run: number;
  /** What the function gets for it: a symbol, or a test's outcome. */
  shown: unknown;
}

/** Ends a recording of a function that is sound, but that only the function itself can run. */
export class AsWritten {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

/** The error for a function that does what no recording can follow. */
export function unrecordable(what: string, wayOut = "use only the operations of its first argument"): NumericError {
  return new NumericError(
    "invalid-argument",
    `the function is recorded without values, so it cannot ${what}; ${wayOut}`,
  );
}

const NEGATIVE_ZERO: unique symbol = /* @__PURE__ */ Symbol();

/** What a symbol turns into between square brackets. */
export const INDEX_KEY: unique symbol = /* @__PURE__ */ Symbol();

/** What a function and the callbacks in it share while they are recorded. */
export class Ledger {
  work = 0;
  /** The runs of callbacks and compiled functions on the later paths of the functions around them. */
  repeatedRuns = 0;
  /** What ended the recording. */
  failure: NumericError | AsWritten | undefined;
  /** The symbol that was last turned into a key, until a packed argument has been read by it. */
  pendingIndex: unknown;
  /** For the symbol of each argument, the machine of an operation that takes it, even if nothing needs that one's result. */
  readonly uses = new Map<unknown, Machine | undefined>();
  private termsMade = 0;
  private readonly constants = new Map<unknown, Term>();

  /** Ends the recording, even if the function catches what this throws. */
  abort(failure: NumericError | AsWritten): never {
    this.failure ??= failure;
    throw failure;
  }

  /** Ends the recording if a symbol has served as a key of anything but a packed argument. */
  checkKeys(): void {
    if (this.pendingIndex !== undefined)
      this.abort(
        unrecordable(
          "turn a value into text or a key",
          "to look values up, pass a packed array to compile as an argument",
        ),
      );
  }

  /** Notes which arguments an operation takes. A plain number that it turns into an index counts as one. */
  noteUses(operation: Operation, values: readonly unknown[]): void {
    if (operation.form !== "call") return;
    for (let at = 0; at < values.length; at++) {
      const type = operation.takes[at];
      if (typeof type === "object" && this.uses.has(values[at]))
        this.uses.set(values[at], type === DOUBLE && operation.gives === INDEX ? INDEX : type);
    }
  }

  /** A new term. */
  term(owner: object | undefined, step: Step, run: number, shown?: unknown): Term {
    return { id: this.termsMade++, owner, step, run, shown };
  }

  /** The term of a constant. */
  constant(value: unknown): Term {
    return memo(this.constants, Object.is(value, -0) ? NEGATIVE_ZERO : value, () =>
      this.term(undefined, constantStep(value), -1, value),
    );
  }
}

/** Stands for a value while a function is recorded. */
class Placeholder {
  readonly #term: Term;
  readonly #ledger: Ledger;

  constructor(term: Term, ledger: Ledger) {
    this.#term = term;
    this.#ledger = ledger;
  }

  static termOf(value: unknown): Term | undefined {
    return typeof value === "object" && value !== null && #term in value ? value.#term : undefined;
  }

  /** Answers for every property of a symbol. */
  static read(_: object, key: PropertyKey, symbol: Placeholder): unknown {
    const ledger = symbol.#ledger;
    const refuse = (): never =>
      ledger.abort(
        unrecordable(
          "look inside a value, or apply an operator or another backend to a value, a length or an index",
          "use only the operations of its first argument, subarray to shift an index, and loop to count; code that computes indices is better left plain",
        ),
      );
    if (key === "~join") return undefined;
    if (key !== Symbol.toPrimitive) return refuse();
    return (hint: string) => {
      if (hint !== "string") refuse();
      ledger.checkKeys();
      ledger.pendingIndex = symbol;
      return INDEX_KEY;
    };
  }
}

let sealed = false;

/** A new symbol. Reading any property of it, as every operator does, is refused. */
export function createSymbol(term: Term, ledger: Ledger): object {
  if (!sealed) Object.setPrototypeOf(Placeholder.prototype, new Proxy({}, { get: Placeholder.read }));
  sealed = true;
  return new Placeholder(term, ledger);
}

/** The term of a symbol, or `undefined` for anything else. */
export function termOf(value: unknown): Term | undefined {
  return Placeholder.termOf(value);
}
