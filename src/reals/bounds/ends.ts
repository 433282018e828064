// The ends of bounds: fractions with a binary exponent. They are exact while they are short, and are then rounded outward.

import { NumericError } from "../../core/errors/numeric-error.js";
import type { Ratio } from "../../core/traits/options.js";
import { bitLength, comparePrimitives, magnitude } from "../../exact/integers.js";
import { addRatios, compareRatios, lowestTerms } from "../../exact/ratios.js";
import { divideRounded } from "../../exact/rounding/integers.js";

/** numerator ÷ denominator × 2^exponent. An infinity has the denominator 0. */
export interface End extends Ratio {
  readonly exponent: number;
  /** At least the length of both terms together. Measuring costs more than arithmetic, so it is put off. */
  readonly bits: number;
}

/** Which way an end is rounded: −1 for a low end, and 1 for a high one. */
export type Side = -1 | 1;

/** How much work may still be done, in units of about a microsecond. No clock is read, so refusals repeat. */
export interface Budget {
  left: number;
}

/** One attempt at a calculation. */
export interface Attempt {
  /** How many bits a rounded end keeps. An exact one may have four times as many. */
  readonly precision: number;
  /** Whether any end has been rounded. If not, more precision would change nothing. */
  rounded: boolean;
  budget: Budget;
}

/** Past 2^±this, an end is moved outward to a power of two, to zero or to an infinity. */
export const MOST_EXPONENT = 0x100_0000_0000;

/** A ratio with a positive denominator, times 2^`exponent`. */
export function endOf({ numerator, denominator }: Ratio, exponent = 0): End {
  const isShort = numerator < 0x1_0000_0000n && numerator > -0x1_0000_0000n && denominator < 0x1_0000_0000n;
  return { numerator, denominator, exponent, bits: isShort ? 64 : bitLength(numerator) + bitLength(denominator) };
}

/** A whole number times 2^`exponent`. */
export function wholeEnd(numerator: bigint, exponent = 0): End {
  return endOf({ numerator, denominator: 1n }, exponent);
}

/** The infinity of a sign. */
export function infiniteEnd(sign: number): End {
  return { numerator: BigInt(sign), denominator: 0n, exponent: 0, bits: 1 };
}

/** −1, 0 or 1. */
export function signOfEnd({ numerator }: End): -1 | 0 | 1 {
  return comparePrimitives(numerator, 0n);
}

/** The opposite of an end. */
export function negateEnd({ numerator, denominator, exponent, bits }: End): End {
  return { numerator: -numerator, denominator, exponent, bits };
}

/** The binary logarithm of an end's magnitude, to within 1. */
export function scaleOfEnd({ numerator, denominator, exponent }: End): number {
  if (numerator === 0n) return -Infinity;
  return denominator === 0n ? Infinity : exponent + bitLength(numerator) - bitLength(denominator);
}

/** An end as a ratio. The caller has checked that its exponent is of a size that can be written out. */
export function ratioOfEnd({ numerator, denominator, exponent }: End): Ratio {
  if (exponent === 0) return { numerator, denominator };
  return exponent > 0
    ? { numerator: numerator << BigInt(exponent), denominator }
    : { numerator, denominator: denominator << BigInt(-exponent) };
}

/** Orders two ends exactly. */
export function compareEnds(a: End, b: End): -1 | 0 | 1 {
  const sign = signOfEnd(a);
  if (sign !== signOfEnd(b) || sign === 0) return comparePrimitives(sign, signOfEnd(b));
  const gap = a.exponent - b.exponent;
  const isFar = a.denominator !== 0n && b.denominator !== 0n && Math.abs(gap) > a.bits + b.bits;
  return isFar ? comparePrimitives(gap * sign, 0) : compareRatios(ratioOfEnd({ ...a, exponent: gap }), b);
}

/** Takes work from a budget, and throws `limit` when none is left. */
export function spend({ budget }: Pick<Attempt, "budget">, work: number): void {
  budget.left -= work;
  if (!(budget.left >= 0))
    throw new NumericError("limit", "the calculation takes too much work; split it, or use smaller numbers");
}

/** Rounds an end toward its side, if it has grown too long to keep. */
function shortened(attempt: Attempt, end: End, side: Side): End {
  const { numerator, denominator, exponent, bits } = end;
  spend(attempt, 0.3 + (bits / 2048) * Math.sqrt(bits / 2048));
  if (numerator === 0n) return wholeEnd(0n);
  if (Math.abs(exponent) > MOST_EXPONENT) {
    attempt.rounded = true;
    const [sign, isHuge] = [signOfEnd(end), exponent > 0];
    if ((sign === side) === isHuge) return isHuge ? infiniteEnd(sign) : wholeEnd(0n);
    return wholeEnd(BigInt(sign), Math.sign(exponent) * (MOST_EXPONENT / 2));
  }
  if (bits <= 4 * attempt.precision) return end;
  const [top, bottom] = [bitLength(numerator), bitLength(denominator)];
  if (top + bottom <= 4 * attempt.precision) return { ...end, bits: top + bottom };
  attempt.rounded = true;
  const shift = attempt.precision - top + bottom;
  const scaled = ratioOfEnd({ ...end, exponent: shift });
  const whole = divideRounded(scaled.numerator, scaled.denominator, side < 0 ? "floor" : "ceil");
  return { numerator: whole, denominator: 1n, exponent: exponent - shift, bits: attempt.precision + 3 };
}

/** The sum of two ends. */
export function addEnds(attempt: Attempt, a: End, b: End, side: Side): End {
  if (a.denominator === 0n || b.numerator === 0n) return a;
  if (b.denominator === 0n || a.numerator === 0n) return b;
  if (a.exponent < b.exponent) return addEnds(attempt, b, a, side);
  const gap = a.exponent - b.exponent;
  const reach = 4 * attempt.precision + a.bits;
  if (gap > reach + b.bits) {
    // The smaller term only says which way the larger one moves.
    attempt.rounded = true;
    return signOfEnd(b) === side ? addEnds(attempt, a, wholeEnd(BigInt(side), a.exponent - reach), side) : a;
  }
  const isAlike = a.denominator === b.denominator;
  if (!isAlike && a.denominator > 1n && b.denominator > 1n) spend(attempt, (a.bits / 600) * (b.bits / 600));
  const { numerator, denominator } = addRatios(gap === 0 ? a : ratioOfEnd({ ...a, exponent: gap }), b);
  const bits = isAlike ? Math.max(a.bits + gap, b.bits) + 1 : 2 * (a.bits + b.bits) + gap;
  const sum = { numerator, denominator, exponent: b.exponent, bits };
  return shortened(attempt, bits > 4096 ? endOf(sum, sum.exponent) : sum, side);
}

/** The product of two ends. An infinite end stands for finite numbers without bound, so zero times it is zero. */
export function multiplyEnds(attempt: Attempt, a: End, b: End, side: Side): End {
  const numerator = a.numerator * b.numerator;
  const denominator = a.denominator * b.denominator;
  if (denominator === 0n && numerator !== 0n) return infiniteEnd(signOfEnd(a) * signOfEnd(b));
  return shortened(attempt, { numerator, denominator, exponent: a.exponent + b.exponent, bits: a.bits + b.bits }, side);
}

/** The inverse of an end that is not zero. */
export function invertEnd({ numerator, denominator, exponent, bits }: End): End {
  if (denominator === 0n) return wholeEnd(0n);
  return {
    numerator: numerator < 0n ? -denominator : denominator,
    denominator: magnitude(numerator),
    exponent: 0 - exponent,
    bits,
  };
}

/** The same exact value with shorter terms. A quotient that is whole needs no search for a common divisor. */
export function reducedEnd(attempt: Attempt, end: End): End {
  const { numerator, denominator, exponent } = end;
  if (denominator <= 1n) return end;
  if (numerator % denominator === 0n) return wholeEnd(numerator / denominator, exponent);
  const short = endOf(end);
  spend(attempt, short.bits / 100 + (short.bits / 700) * (short.bits / 700));
  return endOf(lowestTerms(end), exponent);
}
