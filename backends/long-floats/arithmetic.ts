import type { Divisible, Numeric, Ordered, Scalar, Scaled } from "../../src/index.js";
import { checkOptions, divideRounded, invalidArgument } from "../../src/toolkit/index.js";
import { number } from "../floats/float.js";
import type { Fit, Maker } from "./rounding.js";
import type { LongFloat, LongFormat } from "./values.js";
import { digitsOf, isSpecial } from "./values.js";

type Members = Pick<Numeric<LongFloat>, "add" | "sub" | "mul" | "equals"> &
  Divisible<LongFloat> &
  Ordered<LongFloat> &
  Scalar<LongFloat> &
  Pick<Scaled<LongFloat>, "mulAdd">;

/** The operations of IEEE 754. Where an operand is special, the same operation on the doubles in `sign` gives the result. */
export function longArithmetic(
  { name, radix, digits }: LongFormat,
  { special, rounded, quotient }: Maker,
  fit: Fit,
): Members {
  const { power, shifted, leastLength } = digitsOf(radix);
  const full = power(digits - 1);
  const own = (value: LongFloat): LongFloat => {
    if (value?.type === name) return value;
    throw invalidArgument(
      "each operand",
      `a value of ${name}, made by from or parse (mixed takes another format's)`,
      value,
    );
  };
  const lengthOf = (whole: bigint): number => {
    let length = leastLength(whole);
    while (whole >= power(length)) length++;
    return length;
  };
  const digitsIn = ({ significand }: LongFloat): number => (significand >= full ? digits : lengthOf(significand));
  const withSign = ({ type, significand, exponent }: LongFloat, sign: number): LongFloat => ({
    type,
    sign,
    significand,
    exponent,
  });
  const neg = (x: LongFloat): LongFloat => withSign(own(x), -x.sign);

  /** The sum of two terms of at most `length` digits each. The second takes the sign that is given. */
  const sum = (a: LongFloat, b: LongFloat, sign: number, length: number): LongFloat => {
    if (isSpecial(a) || isSpecial(b)) {
      const double = a.sign + sign;
      if (!Number.isFinite(double)) return special(double);
      if (double === 0) return special(fit.rounding === "floor" ? -(-a.sign - sign) : double);
      const { significand, exponent } = isSpecial(a) ? b : a;
      return rounded(double, significand, exponent, leastLength(significand), fit);
    }
    if (a.exponent < b.exponent) return sum(withSign(b, sign), a, a.sign, length);
    // A term far below the last place of the other only says which way that one moves.
    const reach = digits + 3;
    const isFar = a.exponent - b.exponent > length + reach;
    const gap = isFar ? reach : a.exponent - b.exponent;
    const [left, right] = [shifted(a.significand, gap), isFar ? 1n : b.significand];
    const whole = a.sign === sign ? left + right : left - right;
    if (whole === 0n) return special(fit.rounding === "floor" ? -0 : 0);
    const size = whole < 0n ? -whole : whole;
    const least = size >= power(digits + gap - 1) ? digits + gap : leastLength(size);
    return rounded(whole < 0n ? sign : a.sign, size, a.exponent - gap, least, fit);
  };

  const order = (a: LongFloat, b: LongFloat): -1 | 0 | 1 => {
    if (own(a).sign !== own(b).sign || isSpecial(a)) return number.compare(a.sign, b.sign);
    const larger = a.exponent - b.exponent || +(a.significand > b.significand) - +(a.significand < b.significand);
    return larger === 0 ? 0 : larger * a.sign < 0 ? -1 : 1;
  };
  const extreme =
    (pick: (a: number, b: number) => number, side: number) =>
    (a: LongFloat, b: LongFloat): LongFloat => {
      const double = pick(own(a).sign, own(b).sign);
      return Math.abs(double) !== 1 ? special(double) : order(a, b) === side ? a : b;
    };

  return {
    add: (a, b) => sum(own(a), own(b), b.sign, digits),
    sub: (a, b) => sum(own(a), own(b), -b.sign, digits),
    mul: (a, b) => {
      const sign = own(a).sign * own(b).sign;
      if (Math.abs(sign) !== 1) return special(sign);
      return rounded(sign, a.significand * b.significand, a.exponent + b.exponent, digitsIn(a) + digitsIn(b) - 1, fit);
    },
    div: (a, b) => {
      const sign = own(a).sign / own(b).sign;
      if (Math.abs(sign) !== 1) return special(sign);
      return quotient(sign, a.significand, b.significand, a.exponent - b.exponent, digitsIn(a) - digitsIn(b), fit);
    },
    mulAdd: (a, b, c) => {
      const product = {
        type: name,
        sign: own(a).sign * own(b).sign,
        significand: a.significand * b.significand,
        exponent: a.exponent + b.exponent,
      };
      return sum(product, own(c), c.sign, 2 * digits);
    },
    rem: (a, b) => {
      if (isSpecial(own(a)) || isSpecial(own(b))) return Math.abs(a.sign % b.sign) === 1 ? a : special(a.sign % b.sign);
      if (a.exponent < b.exponent) return a;
      const rest = shifted(a.significand, a.exponent - b.exponent) % b.significand;
      return rest === 0n ? special(a.sign * 0) : rounded(a.sign, rest, b.exponent, leastLength(rest), fit);
    },
    round: (x, rounding = "halfEven") => {
      checkOptions({ rounding }, "rounding");
      if (own(x).exponent >= 0) return x;
      const whole =
        divideRounded(BigInt(x.sign) * x.significand, power(Math.min(-x.exponent, digits + 1)), rounding) *
        BigInt(x.sign);
      return whole === 0n ? special(x.sign * 0) : rounded(x.sign, whole, 0, leastLength(whole), fit);
    },
    neg,
    abs: (x) => withSign(own(x), Math.abs(x.sign)),
    equals: (a, b) => own(a).sign === own(b).sign && a.exponent === b.exponent && a.significand === b.significand,
    compare: order,
    min: extreme(Math.min, -1),
    max: extreme(Math.max, 1),
  };
}
