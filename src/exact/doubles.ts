import { NumericError } from "../core/errors/numeric-error.js";
import type { Ratio, Rounding } from "../core/traits/options.js";
import { bitLength, magnitude } from "./integers.js";
import { divideRounded } from "./rounding/integers.js";

/** 2^exponent, exactly. The language lets engines approximate `**` and `Math.pow`. */
export function powerOfTwo(exponent: number): number {
  if (exponent < -1000) return powerOfTwo(exponent + 1000) * powerOfTwo(-1000);
  return exponent < 0 ? 1 / powerOfTwo(-exponent) : Number(1n << BigInt(Math.min(exponent, 1024)));
}

/** The exact value of a double, in lowest terms. NaN throws `domain`, and an infinity `overflow`. */
export function numberToRatio(value: number): Ratio {
  if (!Number.isFinite(value)) {
    throw new NumericError(Number.isNaN(value) ? "domain" : "overflow", "the value is not finite; check it first");
  }
  let whole = value;
  let doublings = 0;
  for (; !Number.isInteger(whole); whole *= 2) doublings++;
  return { numerator: BigInt(whole), denominator: 1n << BigInt(doublings) };
}

/**
 * Rounds a ratio with a positive denominator once, to a binary float whose smallest step is 2^`minExponent`.
 * The defaults describe a double. A result past the largest double is an infinity.
 */
export function ratioToNumber(
  { numerator, denominator }: Ratio,
  mode: Rounding = "halfEven",
  significandBits = 53,
  minExponent = -1074,
): number {
  if (numerator === 0n) return 0;
  const scaledBy = (exponent: number): [bigint, bigint] =>
    exponent < 0 ? [numerator << BigInt(-exponent), denominator] : [numerator, denominator << BigInt(exponent)];
  // The lengths place the leading bit to within one; a comparison settles which.
  const estimate = bitLength(numerator) - bitLength(denominator);
  const [top, bottom] = scaledBy(estimate);
  const exponent = Math.max(estimate + (magnitude(top) >= bottom ? 1 : 0) - significandBits, minExponent);
  const result = Number(divideRounded(...scaledBy(exponent), mode)) * powerOfTwo(exponent);
  return result === 0 && numerator < 0n ? -0 : result;
}

/** The top 26 bits of a double (Veltkamp's split, by 2^27 + 1). The product of two such tops is exact. */
export function topHalf(value: number): number {
  const spread = value * 134_217_729;
  return spread - (spread - value);
}

/** Whether `productError` is exact for two doubles: neither is huge, and their product is not tiny. */
function splitsExactly(a: number, b: number): boolean {
  return Math.abs(a) < 1e150 && Math.abs(b) < 1e150 && Math.abs(a * b) > 1e-280;
}

/** The rounding error of the product of two doubles (Dekker's method), or NaN at extreme sizes. */
export function productError(a: number, b: number): number {
  const aTop = topHalf(a);
  const bTop = topHalf(b);
  const error = aTop * bTop - a * b + aTop * (b - bTop) + (a - aTop) * bTop + (a - aTop) * (b - bTop);
  return splitsExactly(a, b) ? error : Number.NaN;
}
