import { divisionByZero } from "../core/errors/common.js";
import type { Ratio } from "../core/traits/options.js";
import { bitLength, comparePrimitives, magnitude } from "./integers.js";

const LEADING_BITS = 48;
const LEHMER_THRESHOLD = 0xffff_ffff_ffff_ffff_ffff_ffffn;

/** The steps of Euclid's algorithm that the leading bits alone decide, as one matrix (Lehmer's method). */
function leadingSteps(larger: number, smaller: number): [number, number, number, number] {
  let [x, y, a, b, c, d] = [larger, smaller, 1, 0, 0, 1];
  // Every term stays below 2^49, so these doubles are exact.
  while (y + c !== 0 && y + d !== 0) {
    const quotient = Math.floor((x + a) / (y + c));
    if (quotient !== Math.floor((x + b) / (y + d))) break;
    [x, y, a, b, c, d] = [y, x - quotient * y, c, d, a - quotient * c, b - quotient * d];
  }
  return [a, b, c, d];
}

/** The greatest common divisor. */
export function gcd(first: bigint, second: bigint): bigint {
  let x = magnitude(first);
  let y = magnitude(second);
  if (x < y) [x, y] = [y, x];
  for (let shift = y > LEHMER_THRESHOLD ? bitLength(x) : 0; y > LEHMER_THRESHOLD; ) {
    shift = Math.max(shift - LEADING_BITS, 0);
    shift += bitLength(x >> BigInt(shift));
    const dropped = BigInt(shift - LEADING_BITS);
    const [a, b, c, d] = leadingSteps(Number(x >> dropped), Number(y >> dropped));
    [x, y] = b === 0 ? [y, x % y] : [BigInt(a) * x + BigInt(b) * y, BigInt(c) * x + BigInt(d) * y];
    if (b === 0) shift = bitLength(x);
  }
  while (y > 0n) {
    const remainder = x % y;
    x = y;
    y = remainder;
  }
  return x;
}

/** The same value in lowest terms, with a positive denominator. The denominator must not be zero. */
export function lowestTerms({ numerator, denominator }: Ratio): Ratio {
  const common = denominator < 0n ? -gcd(numerator, denominator) : gcd(numerator, denominator);
  return { numerator: numerator / common, denominator: denominator / common };
}

/** The exact sum, over the least common denominator, so that a running total stays as small as its terms allow. */
export function addRatios(a: Ratio, b: Ratio): Ratio {
  if (a.denominator === b.denominator) return { numerator: a.numerator + b.numerator, denominator: a.denominator };
  const common = gcd(a.denominator, b.denominator);
  const widening = b.denominator / common;
  return {
    numerator: a.numerator * widening + b.numerator * (a.denominator / common),
    denominator: a.denominator * widening,
  };
}

/** The exact product, not reduced. */
export function multiplyRatios(a: Ratio, b: Ratio): Ratio {
  return { numerator: a.numerator * b.numerator, denominator: a.denominator * b.denominator };
}

/** The exact quotient, not reduced, with a positive denominator. It throws `divide-by-zero`. */
export function divideRatios(a: Ratio, { numerator, denominator }: Ratio): Ratio {
  if (numerator === 0n) throw divisionByZero();
  return multiplyRatios(a, {
    numerator: numerator < 0n ? -denominator : denominator,
    denominator: magnitude(numerator),
  });
}

/** Orders two ratios whose denominators are positive. */
export function compareRatios(a: Ratio, b: Ratio): -1 | 0 | 1 {
  return comparePrimitives(a.numerator * b.denominator, b.numerator * a.denominator);
}

/** The ratio 0. */
export const ZERO: Ratio = { numerator: 0n, denominator: 1n };

/** The exact difference. */
export function subtractRatios(a: Ratio, b: Ratio): Ratio {
  return addRatios(a, { numerator: -b.numerator, denominator: b.denominator });
}
