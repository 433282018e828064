/** Takes one value, and says whether it wants more. */
export type Sink = (value: unknown) => boolean;

type Callback = (first: unknown, second: unknown) => unknown;

/** The kinds of step, in the order of their numbers in a pipeline's shape. */
export const STEP_KINDS = ["map", "filter", "takeWhile", "take", "scan"] as const;

/** A step of a pipeline. It passes on at most one value for each that it takes, so an iterator needs no queue. */
export interface Stage {
  readonly kind: (typeof STEP_KINDS)[number];
  /** `take` has none. */
  readonly callback: unknown;
  /** What the step keeps between values, at the start of a pass: an index, the count left, or a total. */
  readonly state: unknown;
}

function sinkOf(step: Stage, next: Sink): Sink {
  const callback = step.callback as Callback;
  let state = step.state as number;
  switch (step.kind) {
    case "map":
      return (value) => next(callback(value, state++));
    case "filter":
      return (value) => !callback(value, state++) || next(value);
    case "takeWhile":
      return (value) => !!callback(value, state++) && next(value);
    case "take":
      return (value) => next(value) && --state > 0;
    case "scan":
      return (value) => {
        state = callback(state, value) as number;
        return next(state);
      };
  }
}

/** The sink that sends values through every step and then into `last`, for one pass. */
export function chain(steps: readonly Stage[], last: Sink): Sink {
  let sink = last;
  for (let index = steps.length - 1; index >= 0; index--) sink = sinkOf(steps[index], sink);
  return sink;
}
