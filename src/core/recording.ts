// How library code takes part in a recording, without importing the compiler. Generic code needs nothing from here:
// it is followed step by step. A function that looks at its values is wrapped in `recordable`, and becomes one step.

import type { Hooks } from "./traits/hooks.js";
import type { Ratio } from "./traits/options.js";

/** The operations that have a row in the compiler's table, and so may get machine code. */
export type OperationName =
  | ("add" | "sub" | "mul" | "div" | "mulAdd" | "mulDiv" | "neg" | "abs" | "rem" | "mod" | "round" | "roundTo")
  | ("min" | "max" | "clamp" | "lerp" | "power" | "polynomial" | "convert")
  | ("copySign" | "rotate" | "and" | "or" | "xor" | "not" | "shl" | "shr" | "less" | "tie" | "equals")
  | ("sqrt" | "hypot" | "sin" | "cos" | "exp" | "log" | "length" | "distance" | "closer" | "direction")
  | ("expectFinite" | "expectEqual" | "checkIndex" | "dotHalves");

/** Any function. */
export type AnyFunction = (...operands: never[]) => unknown;

/** What a recording must know of one call. */
export interface StepSpec {
  /** The name by which the user knows the function. */
  readonly label?: string | undefined;
  /**
   * The backend of the result, which is the first operand unless stated. A `number` is a plain one. The recording branches on a `truth` or an
   * `order`. Where an `expectation` is false, the recorded code leaves the call to the function itself.
   */
  readonly gives?: object | "number" | "truth" | "order" | "expectation";
  /** The result is a list: of this many values, or one that the function can only return. */
  readonly count?: number | "an ordinary array" | "a packed array";
  /** The row of the table that does the same. */
  readonly name?: OperationName | undefined;
  /** For that row: the backend of each operand after any leading backends, with exact constants among them. */
  readonly takes?: readonly (object | Ratio)[];
  readonly parameters?: readonly unknown[];
  /** The function is generic code, and is followed unless an operand is a packed argument. */
  readonly isGeneric?: boolean;
  /** For `gradient`: generic code with the same derivative, which it follows in place of a rule. */
  readonly smooth?: ((N: never, values: never[]) => unknown) | undefined;
  /** For `gradient`: the result has no derivative. */
  readonly isFlat?: boolean;
  /** For `gradient`: the function only chooses among its operands by the backend's members, and is followed. */
  readonly onlyChooses?: boolean;
  /** For `gradient`: the positions of the single values among the operands, where `takes` does not tell them. */
  readonly valuesAt?: readonly number[];
  /** For `gradient`: the position of a record of values. Any other record holds options. */
  readonly variablesAt?: number;
  /** For `gradient`: the position of `out`. */
  readonly outAt?: number;
  /** The same in terms of `map` and `reduce`, for when one is. */
  readonly overArrays?: ((recorder: Recorder) => unknown) | undefined;
}

/** The recording in progress. */
export interface Recorder {
  /** Adds a call as one step, and gives what stands for its result. */
  join(run: AnyFunction, operands: readonly unknown[], spec: StepSpec | undefined): unknown;
  /** The backend that notes its operations in place of `N`. */
  symbolic<Backend extends object>(N: Backend): Backend;
  realOf<Backend>(N: Backend): Backend;
  /** The members that a backend must have in place of its own, if it is being made over a symbolic one. */
  standInsFor(members: object, hooks: Hooks): object | undefined;
  /** Records a function by itself, so that its paths add to those of its caller. It may not write to its `inputs`. */
  block<Result>(body: () => Result, inputs?: readonly unknown[]): Result;
  /** Records a loop, or gives `undefined` if its state is such that it must be unrolled. */
  loop<State>(
    initial: State,
    step: (state: State, index: number) => State,
    times: number,
    until?: (state: State) => unknown,
  ): [State] | undefined;
  /**
   * Records a loop over the packed arrays among `inputs`, which must be equally long. `step` gives the next state, and then
   * an element for each of `outputs`, whose classes the new arrays take. Without packed arrays it gives `undefined`.
   */
  sweep(
    inputs: readonly unknown[],
    initial: unknown,
    outputs: readonly unknown[],
    step: (state: never, elements: never[], index: number) => readonly unknown[],
  ): unknown[] | undefined;
}

/** The recording that is in progress, while the recorded function itself is running. */
export const recording: { active: Recorder | undefined } = { active: undefined };

/** The library's own elementary functions on scaled backends. Only these are known to give the nearest value. */
export const nearestFunctions: WeakSet<object> = /* @__PURE__ */ new WeakSet();

/** How a backend takes over a call of the library's on it. `called` is the function as the user knows it, and `run` its definition. */
export type Join = (
  run: AnyFunction,
  operands: readonly unknown[],
  spec: StepSpec | undefined,
  called: AnyFunction,
) => unknown;

/**
 * A backend that takes over such calls. A symbolic one serves the functions of another copy of this package, and
 * `gradient`'s differentiates them. The key is no symbol, since engines fold only a named read from a constant backend.
 */
export interface Joining {
  readonly "~join"?: Join | undefined;
}

/** The key under which `gradient`'s backend names the one that it is over. */
export const UNDER: unique symbol = /* @__PURE__ */ Symbol.for("numeric-traits.under");

/** The backend whose values `gradient`'s backend follows, at any depth. Any other stands for itself. */
export function underGradient(N: object): object {
  const under = (N as { readonly [UNDER]?: object })[UNDER];
  return under ? underGradient(under) : N;
}

/** Runs `body` with a recording in progress, or with none. */
export function recordingIn<Result>(recorder: Recorder | undefined, body: () => Result): Result {
  const { active } = recording;
  recording.active = recorder;
  try {
    return body();
  } finally {
    recording.active = active;
  }
}

/** The same function, which inside `compile` and `fuse` is one step. `describe` gets the operands of each such call. */
export function recordable<Run extends AnyFunction>(
  label: string,
  run: Run,
  describe?: (...operands: Parameters<Run>) => StepSpec,
): Run {
  const joined = (...operands: Parameters<Run>): unknown => {
    const [join, spec] = [(operands[0] as Joining | undefined)?.["~join"], { label, ...describe?.(...operands) }];
    return join ? join(run, operands, spec, called as AnyFunction) : recording.active?.join(run, operands, spec);
  };
  // This only passes its operands on, so that an engine inlines it and makes no array of them.
  const called = (first: Joining | undefined, ...rest: never[]): unknown =>
    recording.active === undefined && (typeof first !== "object" || first?.["~join"] === undefined)
      ? run(first as never, ...rest)
      : (joined as AnyFunction)(first as never, ...rest);
  return called as AnyFunction as Run;
}

/** The backend itself, or the one that a symbolic backend stands for. */
export function realOf<Backend>(N: Backend): Backend {
  return recording.active?.realOf(N) ?? N;
}

/** Whether a backend notes its operations, or is a wrapper over one that does. */
export function isSymbolic(N: object): boolean {
  return realOf(N) !== N;
}

/** The backend to compute with here: inside `compile` and `fuse` the one that notes its operations, and elsewhere `N`. */
export function inRecording<Backend extends object>(N: Backend): Backend {
  return recording.active === undefined ? N : recording.active.symbolic(N);
}
