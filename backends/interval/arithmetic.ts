import { NumericError } from "../../src/index.js";
import type { Directed } from "./directed.js";
import { type Ends, type Interval, type IntervalFormat, span } from "./types.js";

type Members<T> = Pick<
  IntervalFormat<T, string>,
  "add" | "sub" | "mul" | "div" | "neg" | "abs" | "min" | "max" | "hull"
>;

/** The tightest enclosures. The signs of the ends say which of them each end of a result comes from. */
export function intervalArithmetic<T>(
  N: Ends<T>,
  down: Directed<T>,
  up: Directed<T>,
  checked: (x: Interval<T>) => Interval<T>,
): Members<T> {
  const { zero, compare, min, max } = N;
  const isNegative = (end: T): boolean => compare(end, zero) < 0;
  const isPositive = (end: T): boolean => compare(end, zero) > 0;
  const { add: addDown, sub: subDown, mul: mulDown, div: divDown } = down;
  const { add: addUp, sub: subUp, mul: mulUp, div: divUp } = up;
  const neg = (x: Interval<T>): Interval<T> => span(subDown(zero, checked(x).high), subUp(zero, x.low));

  const mul = (a: Interval<T>, b: Interval<T>): Interval<T> => {
    // The factor that keeps one sign, if either does, comes second.
    const swaps = isNegative(checked(b).low) && isPositive(b.high);
    const { low, high } = swaps ? b : checked(a);
    const { low: from, high: to } = swaps ? checked(a) : b;
    const falls = isNegative(from);
    if (falls && isPositive(to))
      return span(min(mulDown(low, to), mulDown(high, from)), max(mulUp(low, from), mulUp(high, to)));
    const least = falls ? high : low;
    const most = falls ? low : high;
    return span(mulDown(least, isNegative(least) ? to : from), mulUp(most, isNegative(most) ? from : to));
  };

  return {
    add: (a, b) => span(addDown(checked(a).low, checked(b).low), addUp(a.high, b.high)),
    sub: (a, b) => span(subDown(checked(a).low, checked(b).high), subUp(a.high, b.low)),
    mul,
    div: (a, b) => {
      const falls = isNegative(checked(b).high);
      if (!falls && !isPositive(b.low))
        throw new NumericError("divide-by-zero", "the divisor holds zero; split it there, or narrow it");
      const least = falls ? checked(a).high : checked(a).low;
      const most = falls ? a.low : a.high;
      return span(divDown(least, isNegative(least) ? b.low : b.high), divUp(most, isNegative(most) ? b.high : b.low));
    },
    neg,
    abs: (x) =>
      !isNegative(checked(x).low) ? x : isPositive(x.high) ? span(zero, max(subUp(zero, x.low), x.high)) : neg(x),
    min: (a, b) => span(min(checked(a).low, checked(b).low), min(a.high, b.high)),
    max: (a, b) => span(max(checked(a).low, checked(b).low), max(a.high, b.high)),
    hull: (a, b) => span(min(checked(a).low, checked(b).low), max(a.high, b.high)),
  };
}
