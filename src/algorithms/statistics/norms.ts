import { checkMember } from "../../core/errors/checks.js";
import { tooFewValues } from "../../core/errors/common.js";
import { during } from "../../core/errors/explain.js";
import { recordable } from "../../core/recording.js";
import type { Exact } from "../../core/traits/extended.js";
import { isRebuildable } from "../../core/traits/wrappers.js";
import { nearestValue, roundedRoot } from "../../exact/roots.js";
import { asRoot, squaresOver, wrappedSquares } from "../../reals/squares.js";
import { exactDot, listedValues } from "./exact-dot.js";

function lengthOfList<T>(algorithm: string, N: Exact<T>, values: Iterable<T>, averages: boolean): T {
  checkMember(algorithm, N, "toRatio");
  if (isRebuildable(N)) {
    const list = listedValues(algorithm, N, values);
    if (averages && list.length === 0) throw tooFewValues(algorithm, N);
    const squares = squaresOver(averages ? list.length : 1);
    return during(algorithm, N, () => wrappedSquares(N, list, squares, asRoot("nearest"), norm));
  }
  const { sum, count } = exactDot(algorithm, N, values, values);
  if (averages && count === 0) throw tooFewValues(algorithm, N);
  if (typeof sum === "number") return N.from(sum);
  const square = { ...sum, denominator: sum.denominator * BigInt(averages ? count : 1) };
  return during(algorithm, N, () => roundedRoot(N, square, (root) => nearestValue(N, root)));
}

/** The nearest value to the root of the sum of squares. Nothing overflows or vanishes on the way. */
export const norm = /* @__PURE__ */ recordable("norm", function norm<T>(N: Exact<T>, values: Iterable<NoInfer<T>>): T {
  return lengthOfList("norm", N, values, false);
});

/** The nearest value to the root of the mean square. */
export const rootMeanSquare = /* @__PURE__ */ recordable("rootMeanSquare", function rootMeanSquare<
  T,
>(N: Exact<T>, values: Iterable<NoInfer<T>>): T {
  return lengthOfList("rootMeanSquare", N, values, true);
});
