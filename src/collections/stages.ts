/** Takes one value, and says whether it wants more. */
export type Sink<T> = (value: T) => boolean;

/**
 * A step of a pipeline: it makes the sink for its input from the sink for its output, once per pass.
 * It passes on at most one value for each that it takes, which lets an iterator drive it with no queue.
 */
export type Stage<In, Out> = (next: Sink<Out>) => Sink<In>;

/** The stage of `map`. */
export function mapping<T, U>(transform: (value: T, index: number) => U): Stage<T, U> {
  return (next) => {
    let index = 0;
    return (value) => next(transform(value, index++));
  };
}

/** The stage of `filter`. */
export function filtering<T>(keep: (value: T, index: number) => unknown): Stage<T, T> {
  return (next) => {
    let index = 0;
    return (value) => !keep(value, index++) || next(value);
  };
}

/** The stage of `take`, for a count above zero. */
export function taking<T>(count: number): Stage<T, T> {
  return (next) => {
    let taken = 0;
    return (value) => next(value) && ++taken < count;
  };
}

/** The stage of `takeWhile`. */
export function takingWhile<T>(keep: (value: T, index: number) => unknown): Stage<T, T> {
  return (next) => {
    let index = 0;
    return (value) => !!keep(value, index++) && next(value);
  };
}

/** The stage of `scan`. */
export function scanning<T, Total>(step: (total: Total, value: T) => Total, initial: Total): Stage<T, Total> {
  return (next) => {
    let total = initial;
    return (value) => {
      total = step(total, value);
      return next(total);
    };
  };
}
