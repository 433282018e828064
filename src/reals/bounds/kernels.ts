// Roots, exponentials, logarithms and angles of one exact number, as bounds at the precision of an attempt.

import type { Ratio } from "../../core/traits/options.js";
import { bitLength } from "../../exact/integers.js";
import { ZERO } from "../../exact/ratios.js";
import { divideRounded } from "../../exact/rounding/integers.js";
import { floorSqrt } from "../../exact/square-root.js";
import { angleAt, ERROR_BITS, logAt, reducedExpAt, sineAt } from "../series/approximations.js";
import { ln2At, piAt } from "../series/constants.js";
import type { Bounds } from "./arithmetic.js";
import { exactBounds, wholeBounds } from "./arithmetic.js";
import type { Attempt, End } from "./ends.js";
import {
  compareEnds,
  endOf,
  infiniteEnd,
  MOST_EXPONENT,
  ratioOfEnd,
  scaleOfEnd,
  signOfEnd,
  spend,
  wholeEnd,
} from "./ends.js";

/** Bits beyond the precision and the errors of the approximations, so that those seldom leave a result in doubt. */
const GUARD_BITS = 8;

/** The approximations prove their error only for arguments and precisions of up to this many bits. */
const MOST_BITS = 0x2_0000;

/** The bits to work with. It charges for a series of that length. */
function workingBits(attempt: Attempt, extra = 0): number {
  const bits = attempt.precision + ERROR_BITS + GUARD_BITS + extra;
  spend(attempt, bits > MOST_BITS ? Infinity : 10 + (bits / 60) * (bits / 60));
  attempt.rounded = true;
  return bits;
}

function around(centre: bigint, exponent: number, furtherError = 0): Bounds {
  const error = (1n << BigInt(ERROR_BITS + 1)) + BigInt(furtherError);
  return { low: wholeEnd(centre - error, exponent), high: wholeEnd(centre + error, exponent) };
}

/** An end as a ratio, to within 2^−`bits`. */
function nearRatio(end: End, bits: number): Ratio {
  return scaleOfEnd(end) < -bits - 2 ? ZERO : ratioOfEnd(end);
}

/** The leading zeros of a small argument, which a result of the same size needs as further bits. */
function smallness(attempt: Attempt, end: End): number {
  return Math.min(Math.max(-scaleOfEnd(end), 0), 8 * attempt.precision);
}

/** The largest integer whose power is at most `value`, by Newton's steps from above. */
function floorRoot(value: bigint, degree: bigint): bigint {
  if (degree === 2n || value < 2n) return floorSqrt(value);
  const shift = BigInt(bitLength(value)) / (2n * degree);
  let root = shift === 0n ? 4n : (floorRoot(value >> (degree * shift), degree) + 1n) << shift;
  while (root ** degree > value) root = ((degree - 1n) * root + value / root ** (degree - 1n)) / degree;
  return root;
}

/** A root of an end that is not negative. It is exact where it is rational. */
export function rootOfEnd(attempt: Attempt, end: End, degree: number): Bounds {
  const { numerator, denominator, exponent } = end;
  if (numerator === 0n || denominator === 0n) return { low: end, high: numerator === 0n ? end : { ...end } };
  // The root of n ÷ d is that of n × d^(degree − 1), over d.
  const whole = numerator * denominator ** BigInt(degree - 1);
  const outer = Math.floor(exponent / degree) - Math.max(attempt.precision - Math.floor(bitLength(whole) / degree), 0);
  const scaled = whole << BigInt(exponent - outer * degree);
  const size = (bitLength(scaled) * degree) / 2048;
  spend(attempt, 2 + size * Math.sqrt(size) * 8);
  const root = floorRoot(scaled, BigInt(degree));
  const low = endOf({ numerator: root, denominator }, outer);
  if (root ** BigInt(degree) === scaled) return exactBounds(withoutTrailingZeros(low));
  attempt.rounded = true;
  return { low, high: endOf({ numerator: root + 1n, denominator }, outer) };
}

function withoutTrailingZeros({ numerator, denominator, exponent }: End): End {
  const zeros = bitLength(numerator & -numerator) - 1;
  return endOf({ numerator: numerator >> BigInt(zeros), denominator }, exponent + zeros);
}

/** e to the power of an end. */
export function expOfEnd(attempt: Attempt, end: End): Bounds {
  if (end.numerator === 0n) return wholeBounds(1);
  const scale = scaleOfEnd(end);
  if (scale > 38) {
    attempt.rounded = true;
    const far = wholeEnd(1n, signOfEnd(end) * (MOST_EXPONENT / 8));
    return end.numerator > 0n ? { low: far, high: infiniteEnd(1) } : { low: wholeEnd(0n), high: far };
  }
  const bits = workingBits(attempt, Math.max(scale, 0));
  const { numerator, denominator } = nearRatio(end, bits);
  const t = (numerator << BigInt(bits)) / denominator;
  const k = Number(divideRounded(t, ln2At(bits), "halfEven"));
  return around(reducedExpAt(t, k, bits), k - bits, 8 * Math.abs(k));
}

/** The logarithm of an end that is not negative. */
export function logOfEnd(attempt: Attempt, end: End): Bounds {
  const { numerator, denominator, exponent } = end;
  if (numerator === 0n || denominator === 0n)
    return { low: infiniteEnd(numerator === 0n ? -1 : 1), high: infiniteEnd(numerator === 0n ? -1 : 1) };
  if (compareEnds(end, wholeEnd(1n)) === 0) return wholeBounds(0);
  const bits = workingBits(attempt);
  const centre = logAt(numerator, denominator, bitLength(denominator), bits) + BigInt(exponent) * ln2At(bits);
  return around(centre, -bits, 2 * (Math.abs(exponent) + end.bits));
}

/** The sine of a finite end plus some quarter turns. */
export function sineOfEnd(attempt: Attempt, end: End, quarters: 0 | 1): Bounds {
  if (end.numerator === 0n) return wholeBounds(quarters);
  const bits = workingBits(attempt, quarters === 0 ? smallness(attempt, end) : 0);
  const scale = Math.max(scaleOfEnd(end), 0);
  spend(attempt, scale > MOST_BITS ? Infinity : scale / 4);
  const { numerator, denominator } = nearRatio(end, bits);
  return around(sineAt(numerator, denominator, quarters, bits), -bits);
}

/** The angle whose tangent is an end. */
export function angleOfEnd(attempt: Attempt, end: End): Bounds {
  if (end.numerator === 0n) return wholeBounds(0);
  const bits = workingBits(attempt, smallness(attempt, end));
  const isUpright = scaleOfEnd(end) > bits + 2;
  const { numerator, denominator } = isUpright ? infiniteEnd(signOfEnd(end)) : nearRatio(end, bits);
  return around(angleAt(numerator, denominator, bits), -bits);
}

/** π. */
export function piBounds(attempt: Attempt): Bounds {
  const bits = workingBits(attempt);
  return around(piAt(bits), -bits);
}
