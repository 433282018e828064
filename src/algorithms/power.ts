import { checkMember, checkOptions, invalidArgument } from "../core/errors/checks.js";
import { tooLong } from "../core/errors/common.js";
import { during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { recordable } from "../core/recording.js";
import { hasTrait, innermostPart, isComposite, isScaled } from "../core/traits/catalog.js";
import type { Divisible, Numeric, Textual, Unital } from "../core/traits/core.js";
import { hasFloatParts, isAllFinite, isFloat, isModerate, leadingSign } from "../core/traits/floats.js";
import {
  hasConjugate,
  isEnclosure,
  isRebuildable,
  leadsWithValue,
  leavesOf,
  scalarOf,
  withValuesOf,
} from "../core/traits/wrappers.js";
import { bitLength, magnitude } from "../exact/integers.js";
import { isOverBounds } from "../reals/bounds/backend.js";
import type { OverReals } from "../reals/rebuild.js";
import { roundEachOnce } from "../reals/round-once.js";
import { checkOperand } from "../runtime/check-elements.js";
import { checkMaxDigits } from "../text/textual.js";
import { floatPower } from "./float-power.js";
import { numbersFirst, powerOfNumber } from "./on-numbers.js";
import { BITS_PER_DIGIT, roundedPower, shortPower } from "./rounded-power.js";

const MAX_EXPONENT_BITS = 4096;

const powerAsOneStep = /* @__PURE__ */ recordable("power", generalPower, (N, _, exponent, options) => ({
  name: options === undefined && "one" in N ? "power" : undefined,
  takes: [N],
  parameters: [exponent],
}));

/**
 * x to a whole power. Integers, fixed-point and decimals round the exact power once, as wrappers over them do for each part.
 * Floats give the nearest value, and intervals the tightest bounds; other backends square and multiply. A negative exponent needs `div`. An unbounded result longer than
 * `maxDigits` throws `limit`.
 */
export const power = /* @__PURE__ */ numbersFirst(powerOfNumber, powerAsOneStep);

function generalPower<T>(
  N: Numeric<T> & Unital<T> & Partial<Divisible<T>>,
  x: NoInfer<T>,
  exponent: number | bigint,
  options?: { readonly maxDigits?: number | undefined },
): T {
  checkMember("power", N, "one");
  checkOperand("power", N, x, "the base");
  return during("power", N, () => {
    const short = options === undefined ? shortPower(N, x, exponent) : undefined;
    if (short !== undefined) return short;
    const maxDigits = checkMaxDigits(checkOptions(options, "maxDigits").maxDigits);
    if (typeof exponent !== "bigint" && !Number.isInteger(exponent)) {
      throw invalidArgument("the exponent", "a whole number (elementary's pow takes others)", exponent);
    }
    const count = BigInt(exponent);
    if (count === 0n) return N.one;
    if (bitLength(count) > MAX_EXPONENT_BITS) {
      throw new NumericError("limit", `the exponent has more than ${MAX_EXPONENT_BITS} bits; reduce it first`);
    }
    if (isOverBounds(N as Numeric<unknown>)) return raiseReal(N as OverReals, x, count) as T;
    if (isFloat(N) && hasTrait(N, "Convertible")) return floatPower(N, x, count);
    if (isScaled(N)) {
      const wraps = hasTrait(N, "Bounded") && N.policy.overflow === "wrap";
      // Products of whole numbers need no rounding, and wrapping each one equals wrapping the last.
      const stepwiseIsExact = wraps && count > 0n && BigInt(N.toRaw(x)) % N.denominator === 0n;
      if (!stepwiseIsExact) return roundedPower(N, x, count, maxDigits);
    }
    if (roundsPowersOnce(N, x, count)) return wrappedPower(N, x, count, maxDigits);
    const stepwise = stepwisePower(N, x, count, maxDigits);
    return hasFloatParts(N)
      ? withValuesOf(N, [stepwise], (part, valueIn) => [power(part, valueIn(x), count)])[0]
      : stepwise;
  });
}

/** Whether a wrapper's power goes through real numbers. Its own products serve where they are exact, or nearly so. */
function roundsPowersOnce<T>(N: Numeric<T>, x: T, count: bigint): boolean {
  if (!isRebuildable(N)) return false;
  const scalar = scalarOf(N);
  if (isEnclosure(innermostPart(N))) return true;
  if (isScaled(scalar))
    return scalar.denominator > 1n || count < 0n || ("maxValue" in scalar && scalar.policy.overflow !== "wrap");
  if (!isFloat(scalar) || hasConjugate(N) || !isAllFinite(N, x) || leadingSign(N, x) === 0) return false;
  return count > 4n || count < -1n || !isModerate(N, x);
}

function wrappedPower<T>(N: Numeric<T>, x: T, count: bigint, maxDigits: number): T {
  const [result] = roundEachOnce(N, count > 0n ? "mul" : "div", ({ W, lift }) => [raiseReal(W, lift(x), count)]);
  if (!("maxValue" in scalarOf(N)) && digitsOf(N, result) > maxDigits * leavesOf(N, x).length * 2)
    throw tooLong("the result", maxDigits);
  return result;
}

/** A whole power on a wrapper over real numbers. Products would widen an interval, which `pow` does not. */
export function raiseReal(W: OverReals, x: unknown, count: bigint): unknown {
  if (!isComposite(W) || (leadsWithValue(W) && !hasConjugate(W) && W.pow)) return W.pow?.(x, W.from(count));
  return count === 0n ? W.one : squareAndMultiply(W, count < 0n ? W.div(W.one, x) : x, magnitude(count), Infinity);
}

function digitsOf<T>(N: Numeric<T> & Partial<Textual<T>>, value: T): number {
  return N.format?.(value).length ?? (typeof value === "bigint" ? bitLength(value) / BITS_PER_DIGIT : 0);
}

function stepwisePower<T>(
  N: Numeric<T> & Unital<T> & Partial<Divisible<T>>,
  x: T,
  count: bigint,
  maxDigits: number,
): T {
  if (count > 0n) return squareAndMultiply(N, x, count, maxDigits);
  if (!N.div) throw invalidArgument("the exponent", "positive, as this backend has no div", count);
  const inverse = squareAndMultiply(N, x, -count, maxDigits);
  // Where the positive power overflows, the negative one may still have a value.
  if (hasFloatParts(N) && !isAllFinite(N, inverse) && isAllFinite(N, x)) {
    return squareAndMultiply(N, N.div(N.one, x), -count, maxDigits);
  }
  return N.div(N.one, inverse);
}

function squareAndMultiply<T>(N: Numeric<T> & Partial<Textual<T>>, x: T, count: bigint, maxDigits: number): T {
  const canGrow = maxDigits < Infinity && !("maxValue" in innermostPart(N)) && typeof x !== "number";
  // A short power of a short base is not worth measuring. Bringing parts over one denominator can double a length.
  const measures = canGrow && (count >= 16n || 4 * digitsOf(N, x) * Number(count) > maxDigits);
  const bits = count.toString(2);
  let result = x;
  for (let index = 1; index < bits.length; index++) {
    result = N.mul(result, result);
    if (bits[index] === "1") result = N.mul(result, x);
    if (measures && digitsOf(N, result) > maxDigits) throw tooLong("the result", maxDigits);
  }
  return result;
}
