import { checkMember, checkOptions, invalidArgument } from "../errors/checks.js";
import { tooLong } from "../errors/common.js";
import { during } from "../errors/explain.js";
import { NumericError } from "../errors/numeric-error.js";
import { bitLength, magnitude } from "../exact/integers.js";
import { recorderOf } from "../loops/recording.js";
import { checkMaxDigits } from "../text/textual.js";
import { hasTrait, isScaled } from "../traits/catalog.js";
import type { Divisible, Numeric, Textual, Unital } from "../traits/core.js";
import { BITS_PER_DIGIT, roundedPower } from "./rounded-power.js";

const MAX_EXPONENT_BITS = 4096;

/** Powers below the 16th are at most 15 times as long as their base, so they are not worth measuring. */
const UNMEASURED_BITS = 4;

/**
 * x to a whole power. Integers, fixed-point and decimals round the exact power once; other backends square and
 * multiply. A negative exponent needs `div`. An unbounded result longer than `maxDigits` throws `limit`.
 */
export function power<T>(
  N: Numeric<T> & Unital<T> & Partial<Divisible<T>>,
  x: NoInfer<T>,
  exponent: number | bigint,
  options?: { readonly maxDigits?: number | undefined },
): T {
  checkMember("power", N, "one");
  const record = recorderOf<T>(N);
  if (record) return record(power, x, exponent, options);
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
    if (isScaled(N)) {
      const wraps = hasTrait(N, "Bounded") && N.policy.overflow === "wrap";
      // Products of whole numbers need no rounding, and wrapping each one equals wrapping the last.
      const stepwiseIsExact = wraps && count > 0n && BigInt(N.toRaw(x)) % N.denominator === 0n;
      if (!stepwiseIsExact) return roundedPower(N, x, count, maxDigits);
    }
    if (count > 0n) return squareAndMultiply(N, x, count, maxDigits);
    if (!N.div) throw invalidArgument("the exponent", "positive, as this backend has no div", exponent);
    return N.div(N.one, squareAndMultiply(N, x, magnitude(count), maxDigits));
  });
}

function squareAndMultiply<T>(N: Numeric<T> & Partial<Textual<T>>, x: T, count: bigint, maxDigits: number): T {
  const canGrow = !("maxValue" in N) && typeof x !== "number";
  const digitsOf = (value: T): number =>
    N.format?.(value).length ?? (typeof value === "bigint" ? bitLength(value) / BITS_PER_DIGIT : 0);
  const bits = count.toString(2);
  let result = x;
  for (let index = 1; index < bits.length; index++) {
    result = N.mul(result, result);
    if (bits[index] === "1") result = N.mul(result, x);
    if (canGrow && bits.length > UNMEASURED_BITS && digitsOf(result) > maxDigits)
      throw tooLong("the result", maxDigits);
  }
  return result;
}
