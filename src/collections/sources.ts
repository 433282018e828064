import { freshPasses, guarded } from "./passes.js";
import { checkCallback, checkCount, startingAt } from "./pipeline.js";
import type { Sequence } from "./sequence.js";
import { computed, stored } from "./sequence-source.js";

/**
 * A lazy view of an iterable, or of a function that makes an iterator, such as a generator function.
 * A second pass over a one-shot iterator throws.
 */
export function sequence<T>(source: Iterable<T> | (() => Iterator<T>)): Sequence<T> {
  return startingAt(stored(typeof source === "function" ? freshPasses(source) : guarded(source, "sequence")));
}

/** The sequence with no values. */
export function empty<T = never>(): Sequence<T> {
  return startingAt(stored([]));
}

/** One value `count` times, or without end. */
export function repeat<T>(value: T, count: number = Infinity): Sequence<T> {
  return startingAt(computed("indexed", checkCount("repeat", count), () => value));
}

/** `seed`, `next(seed)`, `next(next(seed))` and so on, without end. */
export function iterate<T>(seed: T, next: (value: T) => T): Sequence<T> {
  checkCallback("iterate", next);
  return startingAt(computed("stepped", Infinity, (value: T) => next(value), seed));
}
