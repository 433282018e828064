import type { Ratio } from "../core/traits/options.js";

/** An exact sum: a ratio, or a float that has none (NaN, an infinity, −0), or one total for each part. */
export type ExactTotal = Ratio | number | ExactTotal[];

/** Sums blocks of values without rounding. */
export interface Accumulator<T> {
  readonly add: (values: ArrayLike<T>, start: number, end: number) => void;
  readonly total: (count: number) => ExactTotal;
}
