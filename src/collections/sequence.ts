/** A lazy series of values that can be iterated again. Nothing runs, and nothing is stored, until it is read. */
export interface Sequence<out T> extends Iterable<T> {
  /** Transforms each value. */
  map<U>(transform: (value: T, index: number) => U): Sequence<U>;
  /** Keeps the values that pass. */
  filter<U extends T>(keep: (value: T, index: number) => value is U): Sequence<U>;
  filter(keep: (value: T, index: number) => unknown): Sequence<T>;
  /** Replaces each value with any number of others. */
  flatMap<U>(expand: (value: T, index: number) => Iterable<U>): Sequence<U>;
  /** The first `count` values; no later one is computed. */
  take(count: number): Sequence<T>;
  /** The values before the first that fails. */
  takeWhile(keep: (value: T, index: number) => unknown): Sequence<T>;
  /** All but the first `count` values. */
  drop(count: number): Sequence<T>;
  /** The running result after each value; `initial` itself is not included. */
  scan<Total>(step: (total: Total, value: T) => Total, initial: Total): Sequence<Total>;
  /** Pairs values with those of `other`, until either ends. */
  zip<U>(other: Iterable<U>): Sequence<[T, U]>;
  /** Frozen lists of `size` values; the last may be shorter. */
  chunk(size: number): Sequence<readonly T[]>;
  /** The left fold. */
  reduce<Total>(step: (total: Total, value: T) => Total, initial: Total): Total;
  /** Computes every value now, into a frozen list that is safe to cache and share. */
  toList(): readonly T[];
  /** Computes each value once, when first needed, and keeps it. The source stays open for later passes. */
  cached(): Sequence<T>;
}
