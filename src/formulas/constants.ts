// Exact arithmetic on the constants of a formula, and on every value of `calcExact`.
import { divisionByZero } from "../core/errors/common.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { Ratio } from "../core/traits/options.js";
import { bitLength, magnitude } from "../exact/integers.js";
import { addRatios, divideRatios, lowestTerms, multiplyRatios, subtractRatios } from "../exact/ratios.js";
import type { Operator } from "./syntax.js";

/** The most bits in either term of a constant: about 1,200 digits. */
export const CONSTANT_BITS = 4096;

function tooLarge(bits: number): NumericError {
  return new NumericError("limit", `an exact value has more than ${bits} bits; use smaller numbers or powers`);
}

/** Returns a ratio whose terms have at most `bits` bits. */
export function bounded(ratio: Ratio, bits: number): Ratio {
  if ((magnitude(ratio.numerator) | ratio.denominator) >> BigInt(bits) === 0n) return ratio;
  throw tooLarge(bits);
}

/** The whole number that a ratio is, if it is one. */
export function wholeOf({ numerator, denominator }: Ratio): bigint | undefined {
  return numerator % denominator === 0n ? numerator / denominator : undefined;
}

/** The opposite of a ratio. */
export function negated({ numerator, denominator }: Ratio): Ratio {
  return { numerator: -numerator, denominator };
}

function raise(base: Ratio, exponent: bigint, bits: number): Ratio {
  if (exponent < 0n && base.numerator === 0n) throw divisionByZero();
  const { numerator, denominator } = lowestTerms(
    exponent < 0n ? { numerator: base.denominator, denominator: base.numerator } : base,
  );
  const doublings = bitLength(magnitude(numerator) | denominator) - 1;
  // Powers of 0, 1 and −1 depend only on whether the exponent is zero, odd or even.
  const count = doublings > 0 || exponent === 0n ? magnitude(exponent) : 2n + (exponent & 1n);
  if (count * BigInt(doublings) > bits) throw tooLarge(bits);
  return { numerator: numerator ** count, denominator: denominator ** count };
}

/** An operator on ratios, before any rounding. It gives `undefined` for a power whose exponent is not whole. */
export function applyExactly(operator: Operator, a: Ratio, b: Ratio, bits: number): Ratio | undefined {
  if (operator !== "pow")
    return { add: addRatios, sub: subtractRatios, mul: multiplyRatios, div: divideRatios }[operator](a, b);
  const exponent = wholeOf(b);
  return exponent === undefined ? undefined : raise(a, exponent, bits);
}

/** An operator on two constants, whose result is a constant too. */
export function foldConstants(operator: Operator, a: Ratio, b: Ratio): Ratio | undefined {
  const result = applyExactly(operator, a, b, CONSTANT_BITS);
  return result && bounded(lowestTerms(result), CONSTANT_BITS);
}
