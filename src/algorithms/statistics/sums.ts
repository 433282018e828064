import { checkMember } from "../../core/errors/checks.js";
import { tooFewValues } from "../../core/errors/common.js";
import { during } from "../../core/errors/explain.js";
import { recordable } from "../../core/recording.js";
import type { Exact } from "../../core/traits/extended.js";
import { isRebuildable } from "../../core/traits/wrappers.js";
import { wrappedDot } from "../../reals/products.js";
import { checkedElements } from "../../runtime/check-elements.js";
import { roundedSum } from "../../runtime/exact-products.js";
import { checkSameLength } from "../pairs.js";
import { exactDot, listedValues } from "./exact-dot.js";
import { divideTotal, exactTotal } from "./totals.js";

/** Checks the arguments that every statistic takes, and returns the values to read. */
export function sampleOf<T>(algorithm: string, N: Exact<T>, values: Iterable<T>): Iterable<T> {
  checkMember(algorithm, N, "toRatio");
  return checkedElements(algorithm, N, values);
}

/** The exact sum, rounded and fitted once. Nothing overflows on the way, and the order does not matter. */
export const sumExact = /* @__PURE__ */ recordable("sumExact", function sumExact<
  T,
>(N: Exact<T>, values: Iterable<NoInfer<T>>): T {
  const sample = sampleOf("sumExact", N, values);
  const { total } = exactTotal(N, sample);
  return during("sumExact", N, () => divideTotal(N, total, 1));
});

/** The exact sum of products, rounded once as `mul` rounds, and fitted once. */
export const dotProductExact = /* @__PURE__ */ recordable("dotProductExact", function dotProductExact<
  T,
>(N: Exact<T>, a: Iterable<NoInfer<T>>, b: Iterable<NoInfer<T>>): T {
  checkMember("dotProductExact", N, "toRatio");
  if (isRebuildable(N)) {
    const left = listedValues("dotProductExact", N, a);
    const right = a === b ? left : listedValues("dotProductExact", N, b);
    checkSameLength("dotProductExact", N, left, right);
    return during("dotProductExact", N, () => wrappedDot(N, left, right));
  }
  const { sum } = exactDot("dotProductExact", N, a, b);
  return during("dotProductExact", N, () => roundedSum(N, sum));
});

/** The exact mean, rounded once as `div` rounds. */
export const mean = /* @__PURE__ */ recordable("mean", function mean<T>(N: Exact<T>, values: Iterable<NoInfer<T>>): T {
  const sample = sampleOf("mean", N, values);
  const { total, count } = exactTotal(N, sample);
  if (count === 0) throw tooFewValues("mean", N);
  return during("mean", N, () => divideTotal(N, total, count));
});
