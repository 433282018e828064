import type { Numeric } from "./traits/core.js";
import type { Composite } from "./traits/extended.js";
import type { Hooked } from "./traits/hooks.js";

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
  /** Makes the recorded code leave the call to the function itself, wherever a test of the operands fails. */
  readonly expect: (holds: (...operands: never[]) => boolean, operands: unknown[]) => void;
  /** The result of a step as a value of the symbolic backend. That of a wrapper is made of a symbol for each part. */
  readonly asValue: <T>(result: T) => T;
  /** Another backend, as a symbolic one in the same recording. */
  readonly symbolic: <Backend extends object>(N: Backend) => Backend;
}

/** The recorder of a symbolic backend or value, inside `compile` and `fuse`. */
export function ownRecorderOf(subject: unknown): Recorder | undefined {
  return (subject as { [RECORD]?: Recorder } | undefined)?.[RECORD];
}

/** The same, or the recorder of a wrapper that was built over a symbolic backend. */
export function recorderOf(subject: unknown): Recorder | undefined {
  return (
    ownRecorderOf(subject) ?? ((subject as Hooked | undefined)?.hooks?.rebuild && wrapperRecorder(subject as never))
  );
}

const partAt = (N: Composite<unknown, unknown>, value: unknown, index: number): unknown => N.split(value)[index];

function wrapperRecorder(N: Numeric<unknown> & Composite<unknown, unknown> & Hooked): Recorder | undefined {
  const inner = recorderOf(N.part);
  const real = inner && N.hooks?.rebuild?.(inner.real as never);
  if (!inner || !real) return undefined;
  const asValue = <T>(whole: T): T =>
    N.join(N.split(N.zero).map((_, at) => inner.asValue(inner.step(partAt, [real, whole, at])))) as T;
  const record = (algorithm: () => unknown, ...operands: unknown[]): unknown =>
    asValue(inner.step(algorithm, [real, ...operands]));
  const step: Recorder["step"] = (run, operands) => inner.step(run, operands);
  return Object.assign(record, inner, { real, asValue, step });
}

/** The backend itself, or the one that a symbolic backend stands for. */
export function realOf<Backend>(N: Backend): Backend {
  return (recorderOf(N)?.real as Backend | undefined) ?? N;
}

const elementAt = (list: ArrayLike<unknown>, index: number): unknown => list[index];

/** Records an algorithm whose result is a list of known length, and gives its elements. */
export function recordedList<T>(
  record: Recorder,
  length: number,
  algorithm: (N: never, ...operands: never[]) => unknown,
  ...operands: unknown[]
): T[] {
  const list = record.step(algorithm, [record.real, ...operands]);
  return Array.from({ length }, (_, index) => record.asValue(record.step(elementAt, [list, index]) as T));
}
