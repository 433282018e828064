import { forEachPair } from "../algorithms/pairs.js";
import { checkMember } from "../errors/checks.js";
import { tooFewValues } from "../errors/common.js";
import { during } from "../errors/explain.js";
import { addRatios, multiplyRatios, ZERO } from "../exact/ratios.js";
import { fromExact } from "../exact/results.js";
import { recorderOf } from "../loops/recording.js";
import { screened } from "../loops/screen.js";
import { isFloating } from "../traits/catalog.js";
import type { Ordered } from "../traits/core.js";
import type { Exact } from "../traits/extended.js";
import { divideTotal, exactTotal, ratioReader } from "./totals.js";

/** Checks the arguments that every statistic takes, and returns the values to read. */
export function sampleOf<T>(algorithm: string, N: Exact<T>, values: Iterable<T>): Iterable<T> {
  checkMember(algorithm, N, "toRatio");
  return screened(algorithm, N, values);
}

/** The exact sum, rounded and fitted once. Nothing overflows on the way, and the order does not matter. */
export function sumExact<T>(N: Exact<T>, values: Iterable<NoInfer<T>>): T {
  const sample = sampleOf("sumExact", N, values);
  const record = recorderOf(N);
  if (record) return record(sumExact, [...sample]);
  const { total } = exactTotal(N, sample);
  return during("sumExact", N, () => divideTotal(N, total, 1));
}

/** The exact sum of products, rounded once as `mul` rounds, and fitted once. */
export function dotProductExact<T>(N: Exact<T>, a: Iterable<NoInfer<T>>, b: Iterable<NoInfer<T>>): T {
  checkMember("dotProductExact", N, "toRatio");
  const record = recorderOf(N);
  if (record) return record(dotProductExact, [...a], [...b]);
  const read = ratioReader(N);
  const floating = isFloating(N);
  let total = ZERO;
  let special = 0;
  forEachPair("dotProductExact", N, a, b, (left, right) => {
    if (floating && !(Number.isFinite(left) && Number.isFinite(right))) special += (left as number) * (right as number);
    else total = addRatios(total, multiplyRatios(read(left), read(right)));
  });
  return special !== 0 ? N.from(special) : during("dotProductExact", N, () => fromExact(N, total, "mul"));
}

/** The exact mean, rounded once as `div` rounds. */
export function mean<T>(N: Exact<T>, values: Iterable<NoInfer<T>>): T {
  const sample = sampleOf("mean", N, values);
  const record = recorderOf(N);
  if (record) return record(mean, [...sample]);
  const { total, count } = exactTotal(N, sample);
  if (count === 0) throw tooFewValues("mean", N);
  return during("mean", N, () => divideTotal(N, total, count));
}

/** The middle value, or the mean of the middle two. It keeps a copy of the values; a NaN among them gives NaN. */
export function median<T>(N: Exact<T> & Ordered<T>, values: Iterable<NoInfer<T>>): T {
  const sample = [...sampleOf("median", N, values)];
  checkMember("median", N, "compare");
  const record = recorderOf(N);
  if (record) return record(median, sample);
  const sorted = sample.sort(N.compare);
  if (sorted.length === 0) throw tooFewValues("median", N);
  if (isFloating(N) && sorted.some(Number.isNaN)) return N.from(Number.NaN);
  const middle = sorted.length >> 1;
  if (sorted.length % 2 === 1) return sorted[middle];
  return during("median", N, () => mean(N, sorted.slice(middle - 1, middle + 1)));
}
