import { checkMember, invalidArgument } from "../../core/errors/checks.js";
import { tooFewValues } from "../../core/errors/common.js";
import { algorithmCall, during } from "../../core/errors/explain.js";
import { recordable } from "../../core/recording.js";
import { isComposite } from "../../core/traits/catalog.js";
import type { Ordered } from "../../core/traits/core.js";
import type { Exact } from "../../core/traits/extended.js";
import { hasFloatParts, leadingSign, specialOf } from "../../core/traits/floats.js";
import type { Ratio } from "../../core/traits/options.js";
import { handedBack } from "../../core/traits/wrappers.js";
import { addRatios, multiplyRatios, subtractRatios } from "../../exact/ratios.js";
import { fromExact } from "../../exact/results.js";
import { printedRatio } from "../../text/literal.js";
import { sampleOf } from "./sums.js";

/** The point at `share` of the way between two values, rounded once as `div` rounds. */
function between<T>(N: Exact<T>, low: T, high: T, share: Ratio): T {
  if (isComposite(N)) {
    const highs = N.split(high);
    return N.join(N.split(low).map((part, at) => between(N.part as Exact<unknown>, part, highs[at], share)));
  }
  // Infinities and zeros keep their signs, as in a sum.
  const [first, second] = [low, high].map((end) => specialOf(N, end) ?? 1);
  if (!Number.isFinite(first + second) || (first === 0 && second === 0)) return N.add(low, high);
  const [from, to] = [low, high].map((end) => N.toRatio(end));
  return fromExact(N, addRatios(from, multiplyRatios(subtractRatios(to, from), share)), "div");
}

function positionOf(p: number, count: number): Ratio {
  return multiplyRatios(printedRatio(p), { numerator: BigInt(count - 1), denominator: 1n });
}

/** How much each value counts toward a quantile, which is its slope by that value. */
export const rankWeights = /* @__PURE__ */ recordable(
  "the slopes of a quantile",
  <T>(N: Exact<T> & Ordered<T>, values: readonly T[], p: number): T[] => {
    const weights = values.map(() => N.zero);
    const firstNaN = hasFloatParts(N) ? values.findIndex((value) => Number.isNaN(leadingSign(N, value))) : -1;
    const order = firstNaN >= 0 ? [firstNaN] : [...values.keys()].sort((a, b) => N.compare(values[a], values[b]));
    const { numerator, denominator } = positionOf(p, order.length);
    const [below, past] = [Number(numerator / denominator), numerator % denominator];
    weights[order[below]] = N.fromRatio({ numerator: denominator - past, denominator });
    if (past > 0n) weights[order[below + 1]] = N.fromRatio({ numerator: past, denominator });
    return weights;
  },
  (_, values) => ({ count: values.length, isFlat: true }),
);

function atRank<T>(algorithm: string, N: Exact<T> & Ordered<T>, values: Iterable<T>, p: number): T {
  const sample = [...sampleOf(algorithm, N, values)];
  checkMember(algorithm, N, "compare");
  if (sample.length === 0) throw tooFewValues(algorithm, N);
  const leadsWithNaN = (value: T): boolean => Number.isNaN(leadingSign(N, value));
  if (hasFloatParts(N) && sample.some(leadsWithNaN)) return handedBack(N, sample.find(leadsWithNaN) as T);
  const sorted = sample.sort(N.compare);
  const { numerator, denominator } = positionOf(p, sorted.length);
  const below = Number(numerator / denominator);
  if (numerator % denominator === 0n) return handedBack(N, sorted[below]);
  return during(algorithm, N, () =>
    between(N, sorted[below], sorted[below + 1], { numerator: numerator % denominator, denominator }),
  );
}

/** The middle value, or the mean of the middle two. It keeps a copy of the values; a NaN among them gives NaN. */
export const median = /* @__PURE__ */ recordable("median", function median<
  T,
>(N: Exact<T> & Ordered<T>, values: Iterable<NoInfer<T>>): T {
  return atRank("median", N, values, 0.5);
});

/** Interpolates between the sorted values at position (n − 1) × p, and rounds as `median` does. A `p` of 0.1 is exactly 1/10. */
export const quantile = /* @__PURE__ */ recordable("quantile", function quantile<
  T,
>(N: Exact<T> & Ordered<T>, values: Iterable<NoInfer<T>>, p: number): T {
  if (typeof p === "number" && p >= 0 && p <= 1) return atRank("quantile", N, values, p);
  throw invalidArgument("p", "a number from 0 to 1", p, algorithmCall("quantile", N));
});
