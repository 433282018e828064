import { checkOperand } from "../compiler/templates/check-elements.js";
import { checkMember, checkOptions } from "../core/errors/checks.js";
import { describe, during, shorten } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { recorderOf } from "../core/recording.js";
import { hasFloatParts, isFloating } from "../core/traits/catalog.js";
import type { Additive, Numeric, Ordered, Textual } from "../core/traits/core.js";
import type { Exact, Scalar } from "../core/traits/extended.js";
import type { Ratio, Rounding } from "../core/traits/options.js";
import { divideRatios, multiplyRatios, subtractRatios } from "../exact/ratios.js";
import { fromExact } from "../exact/results.js";
import { divideRounded } from "../exact/rounding/integers.js";

/** The multiple of `step` that `mode` picks for `x ÷ step`. */
function multipleOf(x: Ratio, step: Ratio, mode: Rounding): Ratio {
  const { numerator, denominator } = divideRatios(x, step);
  return multiplyRatios(step, { numerator: divideRounded(numerator, denominator, mode), denominator: 1n });
}

/** The multiple of `step`, a positive value, that `mode` picks: `roundTo(Money, x, Money.parse("0.05"))`. */
export function roundTo<T>(N: Exact<T>, x: NoInfer<T>, step: NoInfer<T>, mode: Rounding = "halfEven"): T {
  checkMember("roundTo", N, "toRatio");
  const record = recorderOf(N);
  if (record) return record(roundTo, x, step, mode);
  checkOperand("roundTo", N, x, "the value");
  checkOperand("roundTo", N, step, "the step");
  return during("roundTo", N, () => {
    checkOptions({ rounding: mode }, "rounding");
    if ((isFloating(N) && !Number.isFinite(step)) || N.toRatio(step).numerator <= 0n) {
      const shown = (N as Partial<Textual<T>>).format?.(step) ?? describe(step);
      throw new NumericError("invalid-argument", `the step must be finite and above zero, not ${shorten(shown)}`);
    }
    if (isFloating(N) && (x === 0 || !Number.isFinite(x))) return x;
    const multiple = multipleOf(N.toRatio(x), N.toRatio(step), mode);
    // A float keeps its sign when it rounds to zero, as in `round`.
    return isFloating(N) && multiple.numerator === 0n ? N.from((x as number) * 0) : fromExact(N, multiple, "mul");
  });
}

/** The remainder of division rounded down, which has the sign of `b`: `mod(N, -1, 360)` is 359. */
export function mod<T>(
  N: Exact<T> | (Numeric<T> & Ordered<T> & Pick<Scalar<T>, "rem">),
  a: NoInfer<T>,
  b: NoInfer<T>,
): T {
  if (!(N as Partial<Scalar<T>> | undefined)?.rem) checkMember("mod", N, "toRatio");
  const record = recorderOf(N);
  if (record) return record(mod, a, b);
  checkOperand("mod", N, a);
  checkOperand("mod", N, b);
  return during("mod", N, () => {
    if (!("rem" in N && "compare" in N)) {
      const [x, y] = [a, b].map(N.toRatio);
      return fromExact(N, subtractRatios(x, multipleOf(x, y, "floor")), "mul");
    }
    const remainder = N.rem(a, b);
    const side = N.compare(remainder, N.zero);
    if (side === 0) return isFloating(N) ? (((b as number) < 0 ? -0 : 0) as T) : remainder;
    return side === N.compare(b, N.zero) ? remainder : N.add(remainder, b);
  });
}

/** −1, 0 or 1, as a plain number. NaN gives NaN. */
export function sign<T>(N: Additive<T> & Ordered<T>, x: NoInfer<T>): number {
  if (!N?.compare) checkMember("sign", N, "compare");
  checkOperand("sign", N, x, "the value");
  const { equals } = N as Partial<Numeric<T>>;
  return equals && hasFloatParts(N as never) && !equals(x, x) ? Number.NaN : N.compare(x, N.zero);
}
