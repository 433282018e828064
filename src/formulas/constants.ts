// Exact arithmetic on the constants of a formula. One that grows too long stays an expression.

import type { Ratio } from "../core/traits/options.js";
import { bitLength, magnitude } from "../exact/integers.js";
import { addRatios, divideRatios, lowestTerms, multiplyRatios, subtractRatios } from "../exact/ratios.js";
import type { Expression, Operator } from "./syntax.js";

/** The most bits in either term of a short constant: about 1,200 digits. */
const CONSTANT_BITS = 4096;

/** The whole number that a ratio is, if it is one. */
export function wholeOf({ numerator, denominator }: Ratio): bigint | undefined {
  return numerator % denominator === 0n ? numerator / denominator : undefined;
}

/** The opposite of a ratio. */
export function negated({ numerator, denominator }: Ratio): Ratio {
  return { numerator: -numerator, denominator };
}

function raise(base: Ratio, exponent: bigint): Ratio | undefined {
  const { numerator, denominator } = exponent < 0n ? divideRatios({ numerator: 1n, denominator: 1n }, base) : base;
  const doublings = bitLength(magnitude(numerator) | denominator) - 1;
  // Powers of 0, 1 and −1 depend only on whether the exponent is zero, odd or even.
  const count = doublings > 0 || exponent === 0n ? magnitude(exponent) : 2n + (exponent & 1n);
  return count * BigInt(doublings) > CONSTANT_BITS
    ? undefined
    : { numerator: numerator ** count, denominator: denominator ** count };
}

/** The operators other than the power, on ratios. */
export const ON_RATIOS: Readonly<Record<Exclude<Operator, "pow">, (a: Ratio, b: Ratio) => Ratio>> = {
  add: addRatios,
  sub: subtractRatios,
  mul: multiplyRatios,
  div: divideRatios,
  rem: (a, b) => {
    const { numerator, denominator } = divideRatios(a, b);
    return multiplyRatios(b, { numerator: numerator % denominator, denominator });
  },
};

/** An operator on two parts. On short constants it gives a short constant, if there is one. */
export function operationOn(operator: Operator, left: Expression, right: Expression, at: number): Expression {
  const unfolded: Expression = { kind: "operation", at, operator, left, right };
  if (left.kind !== "constant" || right.kind !== "constant") return unfolded;
  const [a, b] = [left.value, right.value];
  // A zero divisor is left for the evaluation, which a branch that is not taken never reaches.
  if (
    operator === "pow"
      ? a.numerator === 0n && b.numerator < 0n
      : b.numerator === 0n && (operator === "div" || operator === "rem")
  )
    return unfolded;
  const exponent = operator === "pow" ? wholeOf(b) : undefined;
  const exact = operator === "pow" ? exponent !== undefined && raise(a, exponent) : ON_RATIOS[operator](a, b);
  const value = exact && (operator === "pow" ? exact : lowestTerms(exact));
  const isShort = value && (magnitude(value.numerator) | value.denominator) >> BigInt(CONSTANT_BITS) === 0n;
  return isShort ? { kind: "constant", at: left.at, value } : unfolded;
}

/** The opposite of a part. */
export function negationOf(operand: Expression, at: number): Expression {
  return operand.kind === "constant"
    ? { kind: "constant", at, value: negated(operand.value) }
    : { kind: "negation", at, operand };
}

/** A whole number as a constant. */
export function wholeConstant(numerator: bigint, at: number): Expression {
  return { kind: "constant", at, value: { numerator, denominator: 1n } };
}
