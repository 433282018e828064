import { divisionByZero, tooLong } from "../core/errors/common.js";
import { isScaled } from "../core/traits/catalog.js";
import type { Bounded, Numeric } from "../core/traits/core.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import { machineOf } from "../core/traits/hooks.js";
import type { Ratio } from "../core/traits/options.js";
import { bitLength, magnitude, powerOfTen } from "../exact/integers.js";
import { lowestTerms } from "../exact/ratios.js";
import { rawRange } from "../exact/raw-range.js";
import { fromExact } from "../exact/results.js";
import { divideRounded, fitRange } from "../exact/rounding/integers.js";

/** log₂ 10. */
export const BITS_PER_DIGIT = 3.321928094887362;

/** An exact power this short is quicker to compute than to bracket. */
const SHORT_BITS = 1024;

/** Bounds on `base`^`count` × 2^`precision`, or nothing once the power has reached 2^`ceilingBits`. */
function bracket(base: Ratio, count: bigint, precision: bigint, ceilingBits: number): [bigint, bigint] | undefined {
  const ceiling = 1n << (precision + BigInt(ceilingBits));
  const baseLow = (base.numerator << precision) / base.denominator;
  let low = 1n << precision;
  let high = low;
  for (const bit of count.toString(2)) {
    low = (low * low) >> precision;
    high = ((high * high) >> precision) + 1n;
    if (bit === "1") {
      low = (low * baseLow) >> precision;
      high = ((high * (baseLow + 1n)) >> precision) + 1n;
    }
    // Partial powers move steadily away from 1, so the last is past the ceiling too.
    if (low >= ceiling) return undefined;
  }
  return [low, high];
}

/**
 * A positive ratio that rounds to steps of 1/`unit` as `base`^`count` does in every mode, or nothing if the power
 * reaches 2^`ceilingBits`. The exact power may have billions of digits where the rounded one has ten.
 */
export function standIn(base: Ratio, count: bigint, unit: bigint, ceilingBits: number): Ratio | undefined {
  const { numerator, denominator } = base;
  if (numerator === 0n || numerator === denominator) return base;
  const exact = (): Ratio => ({ numerator: numerator ** count, denominator: denominator ** count });
  if (Number(count) * bitLength(numerator | denominator) <= SHORT_BITS) return exact();

  for (let precision = bitLength(unit) + bitLength(count) + 64; ; ) {
    const bounds = bracket(base, count, BigInt(precision), ceilingBits);
    if (!bounds) return undefined;
    // A power that falls on a half step has a short denominator, so it is found here and the loop ends.
    if (count * BigInt(bitLength(denominator) - 1) <= precision) return exact();
    const [low, high] = bounds.map((bound) => (bound * 2n * unit) >> BigInt(precision));
    if (low === high) return { numerator: 2n * low + 1n, denominator: 4n * unit };
    precision += Math.max(precision, bitLength(high));
  }
}

function isLongerThan(whole: bigint, digits: number): boolean {
  return bitLength(whole) > 3 * digits && whole >= powerOfTen(digits);
}

/** The exact power of a scaled value, rounded once and fitted once. `count` is not zero. */
export function roundedPower<T>(
  N: Exact<T> & Scaled<T> & Partial<Bounded<T>>,
  x: T,
  count: bigint,
  maxDigits: number,
): T {
  const raw = BigInt(N.toRaw(x));
  if (raw === 0n && count < 0n) throw divisionByZero();
  const [numerator, denominator] = count > 0n ? [magnitude(raw), N.denominator] : [N.denominator, magnitude(raw)];
  const sign = raw < 0n && count % 2n !== 0n ? -1n : 1n;

  // Past the range, every result clamps or throws alike. Wrapping needs all the digits, as an unbounded format does.
  const rangeBits =
    N.maxValue === undefined || N.policy.overflow === "wrap" ? undefined : bitLength(BigInt(N.toRaw(N.maxValue))) + 1;
  const ceilingBits = rangeBits ?? Math.ceil(maxDigits * BITS_PER_DIGIT);
  let result = standIn(lowestTerms({ numerator, denominator }), magnitude(count), N.denominator, ceilingBits);
  if (result && N.maxValue === undefined && isLongerThan(result.numerator / result.denominator, maxDigits))
    result = undefined;
  if (!result) {
    if (rangeBits === undefined) throw tooLong("the result", maxDigits);
    result = { numerator: 1n << BigInt(rangeBits), denominator: 1n };
  }
  return fromExact(N, { ...result, numerator: sign * result.numerator }, count > 0n ? "mul" : "div");
}

/** The exact power of a machine's value is at most 1,024 bits long up to this exponent. */
const SHORT_EXPONENT = 16;

/** A small power on a machine's scaled format, straight from the raw value. Anything else gives `undefined`. */
export function shortPower<T>(N: Numeric<T>, x: T, exponent: number | bigint): T | undefined {
  const isShort =
    typeof exponent === "number" &&
    Number.isInteger(exponent) &&
    exponent !== 0 &&
    Math.abs(exponent) <= SHORT_EXPONENT;
  const range = isShort && machineOf(N) && isScaled(N) && rawRange(N);
  if (!range || !isScaled(N)) return undefined;
  const [raw, count, { denominator: unit, policy }] = [BigInt(N.toRaw(x)), BigInt(Math.abs(exponent as number)), N];
  const rounded =
    exponent > 0
      ? divideRounded(raw ** count, unit ** (count - 1n), policy.mul)
      : divideRounded(unit ** (count + 1n), raw ** count, policy.div);
  return N.fromRaw(fitRange(rounded, range[0], range[1], policy.overflow));
}
