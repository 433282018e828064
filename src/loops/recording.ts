/** The key under which the symbolic backend of `fuse` keeps its `Recorder`. */
export const RECORD: unique symbol = /* @__PURE__ */ Symbol.for("numeric-traits/record");

/** Adds one step to a formula: a function of the real backend and the operands' values. */
export type Recorder<T> = (algorithm: (N: never, ...operands: never[]) => T, ...operands: unknown[]) => T;

/** Algorithms that branch on their operands cannot be traced, so inside `fuse` they are recorded as one step. */
export function recorderOf<T>(N: object): Recorder<T> | undefined {
  return (N as { [RECORD]?: Recorder<T> })[RECORD];
}
