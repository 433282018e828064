import type { Overflow, Rounding } from "../../src/index.js";
import { outOfRange, roundsUp } from "../../src/toolkit/index.js";
import type { LongFloat, LongFormat } from "./values.js";
import { digitsOf } from "./values.js";

/** Makes the values of one format. */
export interface Maker {
  readonly special: (double: number) => LongFloat;
  readonly maxValue: LongFloat;
  /** `sign` × `whole` × radix^`exponent`, rounded. `whole` is positive, and has at least `least` digits. */
  readonly rounded: (sign: number, whole: bigint, exponent: number, least: number, fit: Fit) => LongFloat;
  /** `sign` × `top` ÷ `bottom` × radix^`exponent`, rounded. `top` has at least `excess` more digits than `bottom`. */
  readonly quotient: (
    sign: number,
    top: bigint,
    bottom: bigint,
    exponent: number,
    excess: number,
    fit: Fit,
  ) => LongFloat;
  readonly is: (value: unknown) => value is LongFloat;
}

/** How a result is rounded and fitted. Under `wrap`, overflow is that of IEEE 754. */
export interface Fit {
  readonly rounding: Rounding;
  readonly overflow: Overflow;
}

/** The rounding of a format: once, to its digits, or below its normal range to its least step. */
export function makerOf({ name: type, radix, digits, maxPower }: LongFormat): Maker {
  const { power, shifted } = digitsOf(radix);
  const [leastExponent, mostExponent] = [2 - maxPower - digits, maxPower + 1 - digits];
  const [floor, ceiling] = [power(digits - 1), power(digits)];
  const special = (sign: number): LongFloat => ({ type, sign, significand: 0n, exponent: 0 });
  const largest = (sign: number): LongFloat => ({ type, sign, significand: ceiling - 1n, exponent: mostExponent });

  const fitted = (sign: number, significand: bigint, exponent: number, { rounding, overflow }: Fit): LongFloat => {
    if (significand === 0n) return special(sign * 0);
    if (exponent <= mostExponent) return { type, sign, significand, exponent };
    if (overflow === "throw") throw outOfRange();
    return overflow === "wrap" && roundsUp(rounding, sign, sign < 0, false) === sign > 0
      ? special(sign * Infinity)
      : largest(sign);
  };

  /** Rounds `top` ÷ `bottom`, which has as many digits as the result. */
  const divided = (sign: number, top: bigint, bottom: bigint, exponent: number, fit: Fit): LongFloat => {
    const inner = top / bottom;
    const rest = top - inner * bottom;
    if (rest === 0n) return fitted(sign, inner, exponent, fit);
    const twice = rest + rest;
    const pastHalf = twice > bottom ? 1 : twice < bottom ? -1 : 0;
    // Below zero the inner neighbour is the higher one, so distance and parity are mirrored.
    const isLowerOdd = pastHalf === 0 && ((inner & 1n) === 1n) === sign > 0;
    if (roundsUp(fit.rounding, sign * pastHalf, sign < 0, isLowerOdd) !== sign > 0)
      return fitted(sign, inner, exponent, fit);
    const outer = inner + 1n;
    return outer === ceiling ? fitted(sign, floor, exponent + 1, fit) : fitted(sign, outer, exponent, fit);
  };

  const rounded: Maker["rounded"] = (sign, whole, exponent, least, fit) => {
    let length = least;
    while (whole >= power(length)) length++;
    const dropped = Math.max(length - digits, leastExponent - exponent);
    if (dropped <= 0) return fitted(sign, shifted(whole, -dropped), exponent + dropped, fit);
    // Whatever lies far below the least step rounds alike.
    return divided(sign, whole, power(Math.min(dropped, length + 1)), exponent + dropped, fit);
  };

  const quotient: Maker["quotient"] = (sign, top, bottom, exponent, excess, fit) => {
    let length = excess;
    while (length < 0 ? shifted(top, -length) >= bottom : top >= shifted(bottom, length)) length++;
    const dropped = Math.max(length - digits, leastExponent - exponent);
    if (dropped <= 0) return divided(sign, shifted(top, -dropped), bottom, exponent + dropped, fit);
    return divided(sign, top, shifted(bottom, Math.min(dropped, Math.max(length, 0) + 1)), exponent + dropped, fit);
  };

  const is = (value: unknown): value is LongFloat => {
    const { type: own, sign, significand, exponent } = (value ?? {}) as LongFloat;
    if (own !== type || typeof sign !== "number" || typeof significand !== "bigint") return false;
    if (Math.abs(sign) !== 1)
      return significand === 0n && exponent === 0 && !(Math.abs(sign) > 0 && Number.isFinite(sign));
    const isFull = significand >= (exponent === leastExponent ? 1n : floor) && significand < ceiling;
    return isFull && Number.isInteger(exponent) && exponent >= leastExponent && exponent <= mostExponent;
  };

  return { special, maxValue: largest(1), rounded, quotient, is };
}
