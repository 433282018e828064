// Loops that are ordinary functions, and that `compile` and `fuse` turn into loops of the generated code.

import { checkWhole, invalidArgument } from "../core/errors/checks.js";
import { isList } from "../core/lists.js";
import { recording } from "../core/recording.js";
import type { Packed, Slots } from "../core/traits/packed.js";
import { isPacked } from "../core/traits/packed.js";
import { classOf } from "../runtime/wasm/storage.js";
import { spendSteps, trial } from "./checks/allowance.js";

/** When `loop` ends. */
export interface LoopOptions<State> {
  /** The most steps to take. */
  readonly times: number;
  /** Asked before each step. The loop ends when it holds. */
  readonly until?: ((state: State) => boolean) | undefined;
}

function checkCallback(call: string, what: string, callback: unknown): void {
  if (typeof callback !== "function") throw invalidArgument(what, "a function", callback, call);
}

/** Repeats `state = step(state, index)` at most `times` times, or until `until(state)` holds, and returns the last state. */
export function loop<State>(
  initial: State,
  step: (state: NoInfer<State>, index: number) => NoInfer<State>,
  options: LoopOptions<NoInfer<State>>,
): State {
  const { times, until } = options ?? {};
  checkCallback("loop", "the step", step);
  if (until !== undefined) checkCallback("loop", "until", until);
  for (const key in options)
    if (key !== "times" && key !== "until") throw invalidArgument("an option", "one of times, until", key, "loop");
  const recorded = recording.active?.loop(initial, step, times, until);
  if (recorded) return recorded[0];
  const count = checkWhole("times", times, 0, undefined, "loop");
  const { allowance } = trial;
  let state = initial;
  for (let index = 0; index < count && !until?.(state); index++) {
    if (allowance !== undefined) spendSteps(allowance, 1);
    state = step(state, index);
  }
  return state;
}

/** One step of `mapWithState`: from a state and a value to the next state and an output. */
type StatefulStep<T, State> = (state: State, value: T, index: number) => readonly [next: State, output: T];

/** Maps values in order while carrying a state, as a filter does. It returns the last state, and outputs of the class of `values`. */
export function mapWithState<T, State>(
  values: Packed<T>,
  initial: State,
  step: NoInfer<StatefulStep<T, State>>,
): [State, Packed<T>];
/** The same for an ordinary array, whose outputs may be of any type. */
export function mapWithState<T, State, Output>(
  values: readonly T[],
  initial: State,
  step: (state: NoInfer<State>, value: T, index: number) => readonly [NoInfer<State>, Output],
): [State, Output[]];
export function mapWithState<T, State>(
  values: Packed<T> | readonly T[],
  initial: State,
  step: StatefulStep<T, State>,
): unknown[] {
  checkCallback("mapWithState", "the step", step);
  const pairFor: StatefulStep<T, State> = (state, value, index) => {
    const pair = step(state, value, index);
    if (Array.isArray(pair) && pair.length === 2) return pair;
    throw invalidArgument("each result of the step", "a pair of the next state and an output", pair, "mapWithState");
  };
  const recorded = recording.active?.sweep([values], initial, [values], (state, [value], index) =>
    pairFor(state, value, index),
  );
  if (recorded) return recorded;
  if (!isList(values)) throw invalidArgument("the values", "an array or a packed array", values, "mapWithState");
  let outputs = (isPacked(values) ? new (classOf(values))(values.length) : []) as Slots<T>;
  let state = initial;
  for (let index = 0; index < values.length; index++) {
    const pair = pairFor(state, values[index], index);
    state = pair[0];
    // The values of `gradient` do not fit in a packed array.
    if (index === 0 && typeof pair[1] === "object") outputs = [];
    outputs[index] = pair[1];
  }
  return [state, outputs];
}
