import { checkChoice, checkOptions } from "../../core/errors/checks.js";
import { tooFewValues } from "../../core/errors/common.js";
import { during } from "../../core/errors/explain.js";
import { recordable } from "../../core/recording.js";
import type { Exact } from "../../core/traits/extended.js";
import { isAllFinite, isFloat } from "../../core/traits/floats.js";
import type { Ratio } from "../../core/traits/options.js";
import { isRebuildable } from "../../core/traits/wrappers.js";
import { addRatios, multiplyRatios, subtractRatios, ZERO } from "../../exact/ratios.js";
import { fromExact, ratioOf } from "../../exact/results.js";
import { roundedRoot } from "../../exact/roots.js";
import type { Finishing } from "../../reals/squares.js";
import { asRoot, asSquare, deviationsOver, wrappedSquares } from "../../reals/squares.js";
import { sampleOf } from "./sums.js";

/** Options of `variance` and `standardDeviation`. */
interface SpreadOptions {
  /** Divide by n, not by n − 1. */
  readonly population?: boolean | undefined;
}

function spread<T>(
  algorithm: string,
  N: Exact<T>,
  values: Iterable<T>,
  options: SpreadOptions | undefined,
  finishWrapped: Finishing,
  finish: (variance: Ratio) => T,
): T {
  const sample = sampleOf(algorithm, N, values);
  const population = during(algorithm, N, () => {
    const { population = false } = checkOptions(options, "population");
    checkChoice("population", population, [true, false]);
    return population;
  });
  const divisorFor = (count: number): number => {
    if (count > +!population) return count - +!population;
    throw tooFewValues(algorithm, N, population ? "one value" : "two values, or { population: true }");
  };
  if (isRebuildable(N)) {
    const list = [...sample];
    const onScalar = (part: Exact<unknown>): unknown => part.from(Number.NaN);
    const squares = deviationsOver(divisorFor(list.length), list.length);
    return during(algorithm, N, () => wrappedSquares(N, list, squares, finishWrapped, onScalar));
  }
  const floating = isFloat(N);
  let [sum, squares, count, finite] = [ZERO, ZERO, 0, true];
  for (const value of sample) {
    count++;
    finite &&= !floating || isAllFinite(N, value);
    if (!finite) continue;
    const ratio = ratioOf(N, value);
    sum = addRatios(sum, ratio);
    squares = addRatios(squares, multiplyRatios(ratio, ratio));
  }
  const divisor = divisorFor(count);
  if (!finite) return N.from(Number.NaN);

  // The textbook formula cancels badly in floats, but loses nothing in exact arithmetic.
  const n = BigInt(count);
  const deviations = subtractRatios({ ...squares, numerator: squares.numerator * n }, multiplyRatios(sum, sum));
  const denominator = deviations.denominator * n * BigInt(divisor);
  return during(algorithm, N, () => finish({ numerator: deviations.numerator, denominator }));
}

/** The exact variance, rounded once as `div` rounds. It divides by n − 1 unless told otherwise. */
export const variance = /* @__PURE__ */ recordable("variance", function variance<
  T,
>(N: Exact<T>, values: Iterable<NoInfer<T>>, options?: SpreadOptions): T {
  return spread("variance", N, values, options, asSquare, (exact) => fromExact(N, exact, "div"));
});

/** The square root of the exact variance, rounded once as `div` rounds. */
export const standardDeviation = /* @__PURE__ */ recordable("standardDeviation", function standardDeviation<
  T,
>(N: Exact<T>, values: Iterable<NoInfer<T>>, options?: SpreadOptions): T {
  return spread("standardDeviation", N, values, options, asRoot("div"), (exact) =>
    roundedRoot(N, exact, (root) => fromExact(N, root, "div")),
  );
});
