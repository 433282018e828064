import { NumericError } from "../../core/errors/numeric-error.js";
import { RECORD, type Recorder } from "../../core/recording.js";
import type { Step } from "../graph/graph.js";

/** One expression of a recording. It is the same object on every path, though each has a step of its own for it. */
export interface Term {
  readonly id: number;
  /** Its step in the run that last met it. */
  step: Step;
  /** The number of that run, or −1 for inputs and constants, which all runs share. */
  run: number;
  /** What the function gets for it: a symbol, or a test's outcome. */
  shown: unknown;
}

/** What a symbol knows of the recording that made it. */
export interface Origin {
  readonly recorder: Recorder;
  /** Ends the recording with this error, even if the function catches it. */
  readonly abort: (error: NumericError) => never;
}

/** The error for a function that does what no recording can follow. */
export function unrecordable(what: string): NumericError {
  const reason = `the function is recorded without values, so it cannot ${what}`;
  return new NumericError("invalid-argument", `${reason}; use only the operations of its first argument`);
}

/** Stands for a value while a function is recorded. */
class Placeholder {
  readonly #term: Term;
  readonly #origin: Origin;

  constructor(term: Term, origin: Origin) {
    this.#term = term;
    this.#origin = origin;
  }

  /** The term of a symbol, which must belong to `origin` if that is given. */
  static termOf(value: unknown, origin?: Origin): Term | undefined {
    if (typeof value !== "object" || value === null || !(#term in value)) return undefined;
    if (origin && value.#origin !== origin) origin.abort(unrecordable("share its values with another function"));
    return value.#term;
  }

  /** Answers for every property of a symbol. */
  static read(_: object, key: PropertyKey, symbol: Placeholder): unknown {
    if (key === RECORD) return symbol.#origin.recorder;
    return symbol.#origin.abort(unrecordable("look inside a value, or apply an operator or another backend to it"));
  }
}

let sealed = false;

/** A new symbol. Reading any property of it, as every operator does, is refused. */
export function createSymbol(term: Term, origin: Origin): object {
  if (!sealed) Object.setPrototypeOf(Placeholder.prototype, new Proxy({}, { get: Placeholder.read }));
  sealed = true;
  return new Placeholder(term, origin);
}

/** The term of a symbol, or `undefined` for anything else. */
export function termOf(value: unknown, origin?: Origin): Term | undefined {
  return Placeholder.termOf(value, origin);
}
