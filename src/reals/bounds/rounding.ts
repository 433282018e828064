import { DIGIT_LIMIT, tooLong } from "../../core/errors/common.js";
import { isScaled } from "../../core/traits/catalog.js";
import type { Exact, Floating, Rounded } from "../../core/traits/extended.js";
import { isFloat } from "../../core/traits/floats.js";
import type { FitOptions, Ratio, Rounding } from "../../core/traits/options.js";
import { isEnclosure } from "../../core/traits/wrappers.js";
import { addRatios } from "../../exact/ratios.js";
import { rawRange } from "../../exact/raw-range.js";
import { nearestFit } from "../../exact/roots.js";
import { divideRounded } from "../../exact/rounding/integers.js";
import { spanOfValue } from "../round-exactly.js";
import type { Bounds } from "./arithmetic.js";
import { exactBounds } from "./arithmetic.js";
import type { End } from "./ends.js";
import { compareEnds, endOf, ratioOfEnd, scaleOfEnd, signOfEnd, wholeEnd } from "./ends.js";

/** How a result becomes a value: as one of the backend's operations rounds and fits, to the nearest, or as told. */
export type Finish = "mul" | "div" | "from" | "nearest" | FitOptions;

/** No result is written out with more bits before or after the point: about 21,000 digits. */
const MOST_SCALE = 70_000;

function fitOf(N: Exact<unknown> & Partial<Rounded>, finish: Finish): FitOptions | undefined {
  const { policy } = N;
  if (typeof finish === "object") return finish;
  if (finish === "nearest") return nearestFit(N);
  return finish === "from" || !policy ? undefined : { rounding: policy[finish], overflow: policy.overflow };
}

/** An end as a ratio. One too far from 1 to write out is replaced by one that the backend treats alike, or refused. */
function ratioFor(N: Exact<unknown>, end: End, fit: FitOptions | undefined): Ratio {
  if (Math.abs(end.exponent) < MOST_SCALE && end.denominator !== 0n) return ratioOfEnd(end);
  const scale = scaleOfEnd(end);
  if (Math.abs(scale) <= MOST_SCALE) return ratioOfEnd(end);
  const isAlike = scale < 0 ? "policy" in N : "maxValue" in N && !(isScaled(N) && fit?.overflow === "wrap");
  if (!isAlike) throw tooLong("the result", DIGIT_LIMIT, "use smaller numbers or powers");
  return ratioOfEnd(wholeEnd(BigInt(signOfEnd(end)), Math.sign(scale) * MOST_SCALE));
}

/** Whether two ratios round alike. Where it can, it asks without the backend, which may be counting its operations. */
function roundAlike(
  N: Exact<unknown> & Partial<Rounded & Floating>,
  ends: readonly Ratio[],
  fit: FitOptions | undefined,
): boolean {
  const mode = fit?.rounding ?? N.policy?.from ?? "exact";
  const agreeUnder = (rounding: Rounding): boolean => {
    if (isScaled(N)) {
      const range = fit?.overflow === "wrap" || mode === "exact" ? undefined : rawRange(N);
      const [low, high] = ends.map(({ numerator, denominator }) =>
        divideRounded(numerator * N.denominator, denominator, rounding),
      );
      return low === high || (range !== undefined && (low > range[1] || high < range[0]));
    }
    const [low, high] = ends.map((end) =>
      N.fromRatio(end, { rounding, overflow: "maxValue" in N ? "wrap" : undefined }),
    );
    return N.equals(low, high);
  };
  return mode === "exact" ? "policy" in N && agreeUnder("floor") && agreeUnder("ceil") : agreeUnder(mode);
}

/** Whether bounds are narrow enough to give a value of a scalar backend. */
export function isSettled(N: Exact<unknown>, { low, high }: Bounds, finish: Finish): boolean {
  const fit = fitOf(N, finish);
  try {
    return (
      low === high ||
      roundAlike(
        N,
        [low, high].map((end) => ratioFor(N, end, fit)),
        fit,
      )
    );
  } catch (error) {
    // Both ends on one side of zero are refused alike. Otherwise narrower bounds may not be.
    if (low.numerator > 0n || high.numerator < 0n) throw error;
    return false;
  }
}

/** The float, or the tie between two floats, that narrow bounds hold. */
function boundaryWithin(N: Exact<unknown>, { low, high }: Bounds): Ratio | undefined {
  if (!isFloat(N)) return undefined;
  const [below, above] = (["floor", "ceil"] as const).map((rounding) =>
    N.toRatio(N.fromRatio(ratioFor(N, low, undefined), { rounding, overflow: "saturate" })),
  );
  const sum = addRatios(below, above);
  return [above, { ...sum, denominator: 2n * sum.denominator }].find(
    (ratio) => compareEnds(low, endOf(ratio)) <= 0 && compareEnds(endOf(ratio), high) <= 0,
  );
}

/** Bounds as a value of a scalar backend, which they must have settled, or of an enclosure. */
export function valueOfBounds<T>(N: Exact<T>, { low, high }: Bounds, finish: Finish, wasSettled = true): T {
  const backend = N as Exact<unknown>;
  if (!isEnclosure(N)) {
    const fit = fitOf(backend, finish);
    const isHighNearer = high.numerator <= 0n || (low.numerator < 0n && high.denominator !== 0n);
    const ratio = ratioFor(backend, isHighNearer ? high : low, fit);
    if (low === high) return N.fromRatio(ratio, fit);
    if (!isScaled(N)) return N.fromRatio(wasSettled ? ratio : (boundaryWithin(backend, { low, high }) ?? ratio), fit);
    // Bounds that still hold a step or a tie are taken to be on it.
    const nearest = {
      numerator: divideRounded(2n * ratio.numerator * N.denominator, ratio.denominator, "halfEven"),
      denominator: 2n * N.denominator,
    };
    const isWithin = compareEnds(low, endOf(nearest)) <= 0 && compareEnds(endOf(nearest), high) <= 0;
    return N.fromRatio(isWithin ? nearest : ratio, fit);
  }
  const enclose = (end: End): T => N.fromRatio(ratioFor(N.part, end, undefined));
  return low === high ? enclose(low) : N.of(N.split(enclose(low))[0], N.split(enclose(high))[1]);
}

/** A value of a scalar backend, or of an enclosure, as bounds. */
export function boundsOfValue<T>(N: Exact<T>, value: T): Bounds {
  const { low, high } = spanOfValue(N, value);
  return low === high ? exactBounds(endOf(low)) : { low: endOf(low), high: endOf(high) };
}
