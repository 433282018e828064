import { divisionByZero } from "../../core/errors/common.js";
import { NumericError } from "../../core/errors/numeric-error.js";
import type { Rounding } from "../../core/traits/options.js";
import { divideRounded } from "../../exact/rounding/integers.js";
import type { Attempt, End, Side } from "./ends.js";
import {
  addEnds,
  compareEnds,
  invertEnd,
  multiplyEnds,
  negateEnd,
  ratioOfEnd,
  reducedEnd,
  scaleOfEnd,
  signOfEnd,
  wholeEnd,
} from "./ends.js";

/** A real number that lies between two ends. It is exact if both are one object. */
export interface Bounds {
  readonly low: End;
  readonly high: End;
}

/** Thrown where bounds are too wide to decide something. `error` is what to report if they never can. */
export class Unsettled {
  readonly error: NumericError;

  constructor(error: NumericError) {
    this.error = error;
  }
}

/** Bounds on a number that is known exactly. */
export function exactBounds(end: End): Bounds {
  return { low: end, high: end };
}

/** The same for a whole number. */
export function wholeBounds(value: number | bigint, exponent = 0): Bounds {
  return exactBounds(wholeEnd(BigInt(value), exponent));
}

/** Bounds from two ends, which are exact if those are equal. */
export function boundsBetween(low: End, high: End): Bounds {
  return compareEnds(low, high) === 0 ? exactBounds(low) : { low, high };
}

/** The whole number that bounds are, if they are exactly one, and it is short enough to write out. */
export function wholeIn({ low, high }: Bounds): bigint | undefined {
  if (low !== high || Math.abs(low.exponent) > 0x2_0000) return undefined;
  const { numerator, denominator } = ratioOfEnd(low);
  return numerator % denominator === 0n ? numerator / denominator : undefined;
}

/** Whether zero lies within bounds. */
export function holdsZero({ low, high }: Bounds): boolean {
  return low.numerator <= 0n && high.numerator >= 0n;
}

/** The order of two numbers, where their bounds prove it. */
export function certainOrder(a: Bounds, b: Bounds): -1 | 0 | 1 {
  if (a.low === a.high && b.low === b.high) return compareEnds(a.low, b.low);
  if (compareEnds(a.high, b.low) < 0) return -1;
  if (compareEnds(a.low, b.high) > 0) return 1;
  throw new Unsettled(new NumericError("domain", "the intervals overlap, so they have no order; compare their ends"));
}

const lesser = (a: End, b: End): End => (compareEnds(b, a) < 0 ? b : a);
const greater = (a: End, b: End): End => (compareEnds(b, a) > 0 ? b : a);

type Unary = (x: Bounds) => Bounds;
type Binary = (a: Bounds, b: Bounds) => Bounds;

/** Arithmetic whose result holds the exact one for every choice of numbers within the operands. */
export interface BoundsArithmetic
  extends Record<"add" | "sub" | "mul" | "div" | "rem" | "min" | "max" | "hull", Binary>,
    Record<"neg" | "abs", Unary> {
  readonly round: (x: Bounds, mode?: Rounding) => Bounds;
  readonly raise: (x: Bounds, exponent: bigint) => Bounds;
}

function roundEnd(attempt: Attempt, end: End, mode: Rounding, side: Side): End {
  const scale = scaleOfEnd(end);
  if (end.numerator === 0n || end.denominator === 0n) return end;
  if (scale < -2) return wholeEnd(divideRounded(BigInt(signOfEnd(end)), 4n, mode));
  if (end.exponent > 4 * attempt.precision) return addEnds(attempt, end, wholeEnd(BigInt(side)), side);
  const { numerator, denominator } = ratioOfEnd(end);
  return wholeEnd(divideRounded(numerator, denominator, mode));
}

/** The arithmetic of an attempt. */
export function boundsArithmetic(attempt: Attempt): BoundsArithmetic {
  /** Applies an operation to exact operands. The upper end is computed only if the lower one had to be rounded. */
  const onPoints = (operation: typeof addEnds, a: End, b: End): Bounds => {
    const before = attempt.rounded;
    attempt.rounded = false;
    const low = operation(attempt, a, b, -1);
    const high = attempt.rounded ? operation(attempt, a, b, 1) : low;
    attempt.rounded ||= before;
    return { low, high };
  };
  const neg: Unary = ({ low, high }) =>
    low === high ? exactBounds(negateEnd(low)) : { low: negateEnd(high), high: negateEnd(low) };
  const abs: Unary = (x) => {
    if (x.low.numerator >= 0n) return x;
    return x.high.numerator <= 0n ? neg(x) : { low: wholeEnd(0n), high: greater(negateEnd(x.low), x.high) };
  };
  const add: Binary = (a, b) =>
    a.low === a.high && b.low === b.high
      ? onPoints(addEnds, a.low, b.low)
      : { low: addEnds(attempt, a.low, b.low, -1), high: addEnds(attempt, a.high, b.high, 1) };
  const mul: Binary = (a, b) => {
    if (a.low === a.high && b.low === b.high) return onPoints(multiplyEnds, a.low, b.low);
    // One object is one number, whose square is never negative.
    if (a === b && a.low.numerator < 0n) return raise(a, 2n);
    if (a.low.numerator >= 0n && b.low.numerator >= 0n) {
      const high = multiplyEnds(attempt, a.high, b.high, 1);
      return high.numerator === 0n ? exactBounds(high) : { low: multiplyEnds(attempt, a.low, b.low, -1), high };
    }
    if (a.high.numerator <= 0n && a.low.numerator < 0n) return neg(mul(neg(a), b));
    if (b.high.numerator <= 0n && b.low.numerator < 0n) return neg(mul(a, neg(b)));
    return boundsBetween(
      lesser(multiplyEnds(attempt, a.low, b.high, -1), multiplyEnds(attempt, a.high, b.low, -1)),
      greater(multiplyEnds(attempt, a.low, b.low, 1), multiplyEnds(attempt, a.high, b.high, 1)),
    );
  };
  const invert: Unary = (x) => {
    if (x.low === x.high && holdsZero(x)) throw divisionByZero();
    if (holdsZero(x))
      throw new Unsettled(new NumericError("divide-by-zero", "the divisor holds zero; split it there, or narrow it"));
    return x.low === x.high ? exactBounds(invertEnd(x.low)) : { low: invertEnd(x.high), high: invertEnd(x.low) };
  };
  const div: Binary = (a, b) => {
    const quotient = mul(a, invert(b));
    // Nothing else keeps the terms of an endless precision short.
    return attempt.precision === Infinity && quotient.low === quotient.high
      ? exactBounds(reducedEnd(attempt, quotient.low))
      : quotient;
  };
  const raiseEnd = (end: End, exponent: bigint): Bounds => {
    if (end.denominator === 0n) return { low: end, high: { ...end } };
    const base = exactBounds(end.bits < 256 || exponent > 4n ? reducedEnd(attempt, end) : end);
    let result = base;
    for (const bit of exponent.toString(2).slice(1)) {
      const size = abs(result);
      result = bit === "1" ? mul(mul(size, size), base) : mul(size, size);
    }
    return result;
  };
  const raise = (x: Bounds, exponent: bigint): Bounds => {
    if (exponent === 0n) return wholeBounds(1);
    if (exponent < 0n) return raise(invert(x), -exponent);
    const { low, high } = exponent % 2n === 0n ? abs(x) : x;
    return low === high
      ? raiseEnd(low, exponent)
      : { low: raiseEnd(low, exponent).low, high: raiseEnd(high, exponent).high };
  };
  const round: BoundsArithmetic["round"] = ({ low, high }, mode = "halfEven") =>
    boundsBetween(roundEnd(attempt, low, mode, -1), roundEnd(attempt, high, mode, 1));
  const sub: Binary = (a, b) => add(a, neg(b));
  const min: Binary = (a, b) => ({ low: lesser(a.low, b.low), high: lesser(a.high, b.high) });
  const max: Binary = (a, b) => ({ low: greater(a.low, b.low), high: greater(a.high, b.high) });
  return {
    ...{ add, sub, mul, div, neg, abs, raise, round, min, max },
    rem: (a, b) => sub(a, mul(b, round(div(a, b), "trunc"))),
    hull: (a, b) => ({ low: lesser(a.low, b.low), high: greater(a.high, b.high) }),
  };
}
