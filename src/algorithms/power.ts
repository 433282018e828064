import { checkOperand } from "../compiler/templates/check-elements.js";
import { checkMember, checkOptions, invalidArgument } from "../core/errors/checks.js";
import { tooLong } from "../core/errors/common.js";
import { during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { recorderOf } from "../core/recording.js";
import { hasFloatParts, hasTrait, innermostPart, isAllFinite, isFloating, isScaled } from "../core/traits/catalog.js";
import type { Divisible, Numeric, Textual, Unital } from "../core/traits/core.js";
import { machineOf } from "../core/traits/hooks.js";
import { bitLength } from "../exact/integers.js";
import { checkMaxDigits } from "../text/textual.js";
import { floatPower, quickFloatPower } from "./float-power.js";
import { BITS_PER_DIGIT, roundedPower } from "./rounded-power.js";

const MAX_EXPONENT_BITS = 4096;

/**
 * x to a whole power. Integers, fixed-point and decimals round the exact power once, and floats give the nearest
 * value; other backends square and multiply. A negative exponent needs `div`. An unbounded result longer than
 * `maxDigits` throws `limit`.
 */
export function power<T>(
  N: Numeric<T> & Unital<T> & Partial<Divisible<T>>,
  x: NoInfer<T>,
  exponent: number | bigint,
  options?: { readonly maxDigits?: number | undefined },
): T {
  if (options === undefined && typeof x === "number" && N && machineOf(N)?.ieee754 === 64) {
    const quick = Number.isInteger(exponent) ? quickFloatPower(x, exponent as number) : Number.NaN;
    if (!Number.isNaN(quick)) return quick as T;
  }
  return generalPower(N, x, exponent, options);
}

function generalPower<T>(
  N: Numeric<T> & Unital<T> & Partial<Divisible<T>>,
  x: T,
  exponent: number | bigint,
  options: { readonly maxDigits?: number | undefined } | undefined,
): T {
  checkMember("power", N, "one");
  const record = recorderOf(N);
  if (record) return record(power, x, exponent, options);
  checkOperand("power", N, x, "the base");
  return during("power", N, () => {
    const maxDigits = checkMaxDigits(checkOptions(options, "maxDigits").maxDigits);
    if (typeof exponent !== "bigint" && !Number.isInteger(exponent)) {
      throw invalidArgument("the exponent", "a whole number (elementary's pow takes others)", exponent);
    }
    const count = BigInt(exponent);
    if (count === 0n) return N.one;
    if (bitLength(count) > MAX_EXPONENT_BITS) {
      throw new NumericError("limit", `the exponent has more than ${MAX_EXPONENT_BITS} bits; reduce it first`);
    }
    if (isFloating(N) && hasTrait(N, "Convertible")) return floatPower(N, x, count);
    if (isScaled(N)) {
      const wraps = hasTrait(N, "Bounded") && N.policy.overflow === "wrap";
      // Products of whole numbers need no rounding, and wrapping each one equals wrapping the last.
      const stepwiseIsExact = wraps && count > 0n && BigInt(N.toRaw(x)) % N.denominator === 0n;
      if (!stepwiseIsExact) return roundedPower(N, x, count, maxDigits);
    }
    if (count > 0n) return squareAndMultiply(N, x, count, maxDigits);
    if (!N.div) throw invalidArgument("the exponent", "positive, as this backend has no div", exponent);
    const inverse = squareAndMultiply(N, x, -count, maxDigits);
    // Where the positive power overflows, the negative one may still have a value.
    if (hasFloatParts(N) && !isAllFinite(N, inverse) && isAllFinite(N, x)) {
      return squareAndMultiply(N, N.div(N.one, x), -count, maxDigits);
    }
    return N.div(N.one, inverse);
  });
}

function squareAndMultiply<T>(N: Numeric<T> & Partial<Textual<T>>, x: T, count: bigint, maxDigits: number): T {
  const digitsOf = (value: T): number =>
    N.format?.(value).length ?? (typeof value === "bigint" ? bitLength(value) / BITS_PER_DIGIT : 0);
  const canGrow = !("maxValue" in innermostPart(N)) && typeof x !== "number";
  // A short power of a short base is not worth measuring. Bringing parts over one denominator can double a length.
  const measures = canGrow && (count >= 16n || 4 * digitsOf(x) * Number(count) > maxDigits);
  const bits = count.toString(2);
  let result = x;
  for (let index = 1; index < bits.length; index++) {
    result = N.mul(result, result);
    if (bits[index] === "1") result = N.mul(result, x);
    if (measures && digitsOf(result) > maxDigits) throw tooLong("the result", maxDigits);
  }
  return result;
}
