/** The key under which a symbolic backend, and each of its symbols, keeps its `Recorder`. */
export const RECORD: unique symbol = /* @__PURE__ */ Symbol.for("numeric-traits/record");

/** How library code that must look at values takes part in a recording. Operands may be nested in arrays and records. */
export interface Recorder {
  /** Adds one step: `algorithm` of the real backend and the operands' values. */
  <Result>(algorithm: (N: never, ...operands: never[]) => unknown, ...operands: unknown[]): Result;
  /** The backend that the symbolic one stands for. */
  readonly real: object;
  /** Adds one step that calls a function of the operands alone. `member` names it, if machines have it. */
  readonly step: <Result>(run: (...operands: never[]) => Result, operands: unknown[], member?: "clamp") => Result;
  /** Branches on a function of the operands. */
  readonly test: (holds: (...operands: never[]) => boolean, operands: unknown[]) => boolean;
  /** Branches on an order of the operands. */
  readonly order: (compare: (a: never, b: never) => number, a: unknown, b: unknown) => -1 | 0 | 1;
  /** Another backend, as a symbolic one in the same recording. */
  readonly symbolic: <Backend extends object>(N: Backend) => Backend;
}

/** The recorder of a symbolic backend or value, inside `compile` and `fuse`. */
export function recorderOf(subject: unknown): Recorder | undefined {
  return (subject as { [RECORD]?: Recorder } | undefined)?.[RECORD];
}

/** The backend itself, or the one that a symbolic backend stands for. */
export function realOf<Backend>(N: Backend): Backend {
  return (recorderOf(N)?.real as Backend | undefined) ?? N;
}

const elementAt = (list: ArrayLike<unknown>, index: number): unknown => list[index];

/** The elements of a recorded result that is a list of known length. */
export function recordedList<T>(record: Recorder, list: ArrayLike<T>, length: number): T[] {
  return Array.from({ length }, (_, index) => record.step(elementAt, [list, index]) as T);
}
