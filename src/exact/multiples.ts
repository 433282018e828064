import type { Ratio, Rounding } from "../core/traits/options.js";
import { divideRatios, multiplyRatios } from "./ratios.js";
import { divideRounded } from "./rounding/integers.js";

/** The multiple of `step` that `mode` picks for `x ÷ step`. */
export function multipleOf(x: Ratio, step: Ratio, mode: Rounding): Ratio {
  const { numerator, denominator } = divideRatios(x, step);
  return multiplyRatios(step, { numerator: divideRounded(numerator, denominator, mode), denominator: 1n });
}
