import {
  type Convertible,
  type Divisible,
  hasTrait,
  mixed,
  type Numeric,
  type Ordered,
  type Ratio,
} from "../../src/index.js";
import type { Hooks } from "../../src/toolkit/index.js";
import { addRatios, divisionByZero, fromExact, multiplyRatios, subtractRatios } from "../../src/toolkit/index.js";
import { floatHookOf } from "../composite/checks.js";
import { nearestQuotient } from "./quotient.js";
import { type Complex, pair } from "./types.js";

type Operation<T> = (a: Complex<T>, b: Complex<T>) => Complex<T>;

/** Scaled parts are computed exactly and rounded once each; others by the textbook formula, step by step. */
export function multiplication<T>(N: Numeric<T>): Operation<T> {
  const { add, sub, mul } = N;
  const stepwise: Operation<T> = (x, y) =>
    pair(sub(mul(x.re, y.re), mul(x.im, y.im)), add(mul(x.re, y.im), mul(x.im, y.re)));
  if (!hasTrait(N, "Scaled") || !hasTrait(N, "Convertible")) return stepwise;
  // Whole numbers need no rounding, and wrapping each step equals wrapping the result.
  if (N.denominator === 1n && N.policy.overflow === "wrap") return stepwise;
  const { sumOfProducts } = mixed(N, N);
  return ({ re: a, im: b }, { re: c, im: d }) =>
    pair(
      sumOfProducts([[a, c]], [[b, d]]),
      sumOfProducts([
        [a, d],
        [b, c],
      ]),
    );
}

function exactDivision<T>(N: Convertible<T>): Operation<T> {
  return (x, y) => {
    const [a, b, c, d] = [x.re, x.im, y.re, y.im].map((part) => N.toRatio(part));
    const norm = addRatios(multiplyRatios(c, c), multiplyRatios(d, d));
    if (norm.numerator === 0n) throw divisionByZero();
    const overNorm = (ratio: Ratio): T =>
      fromExact(N, multiplyRatios(ratio, { numerator: norm.denominator, denominator: norm.numerator }), "div");
    return pair(
      overNorm(addRatios(multiplyRatios(a, c), multiplyRatios(b, d))),
      overNorm(subtractRatios(multiplyRatios(b, c), multiplyRatios(a, d))),
    );
  };
}

/** Smith's method: dividing through by the larger part of the divisor avoids squaring it. */
function scaledDivision<T>({
  zero,
  add,
  sub,
  mul,
  div,
  compare,
  max,
}: Numeric<T> & Divisible<T> & Ordered<T>): Operation<T> {
  const size = (value: T): T => max(value, sub(zero, value));
  return ({ re: a, im: b }, { re: c, im: d }) => {
    if (compare(size(c), size(d)) >= 0) {
      const slope = compare(d, zero) === 0 ? zero : div(d, c);
      const divisor = add(c, mul(d, slope));
      if (slope === zero) return pair(div(a, divisor), div(b, divisor));
      return pair(div(add(a, mul(b, slope)), divisor), div(sub(b, mul(a, slope)), divisor));
    }
    const slope = div(c, d);
    const divisor = add(mul(c, slope), d);
    return pair(div(add(mul(a, slope), b), divisor), div(sub(mul(b, slope), a), divisor));
  };
}

/** For parts without an order, such as a finite field, which have no sizes to overflow. */
function conjugateDivision<T>(
  { add, sub, mul, div, abs }: Numeric<T> & Divisible<T> & { abs?: (value: T) => T },
  encloses: boolean,
): Operation<T> {
  // The square of an interval that holds zero must not reach below it.
  const square = (part: T): T => (abs && encloses ? mul(abs(part), abs(part)) : mul(part, part));
  return ({ re: a, im: b }, { re: c, im: d }) => {
    const norm = add(square(c), square(d));
    return pair(div(add(mul(a, c), mul(b, d)), norm), div(sub(mul(b, c), mul(a, d)), norm));
  };
}

/** Where the parts have exact ratios, each part of the quotient is rounded once, and nothing overflows on the way. */
export function division<T>(N: Numeric<T> & Divisible<T>): Operation<T> {
  const { enclosure, realNumbers } = (N as { readonly hooks?: Hooks }).hooks ?? {};
  if (!hasTrait(N, "Ordered") || realNumbers) return conjugateDivision(N, enclosure === true);
  const scaled = scaledDivision(N);
  // A dual number has no ratio while it has a derivative.
  if (!hasTrait(N, "Convertible") || "join" in N) return scaled;
  const exact = exactDivision(N);
  const classify = floatHookOf(N)?.classify;
  if (classify) {
    return (x, y) => {
      const [a, b, c, d] = [x.re, x.im, y.re, y.im].map((part) => classify(part as never));
      return (Number.isFinite(a + b + c + d) && (c !== 0 || d !== 0) ? exact : scaled)(x, y);
    };
  }
  if (!hasTrait(N, "Floating")) return exact;
  const areDoubles = N.significandBits === 53;
  return (x, y) => {
    const { re: a, im: b } = x as Complex<unknown> as Complex<number>;
    const { re: c, im: d } = y as Complex<unknown> as Complex<number>;
    const re = areDoubles ? nearestQuotient(a, c, b, d, c, d) : Number.NaN;
    const im = areDoubles ? nearestQuotient(b, c, -a, d, c, d) : Number.NaN;
    if (!Number.isNaN(re + im)) return pair(re as T, im as T);
    const hasRatio = [a, b, c, d].every((part) => Math.abs(part) < Infinity) && (c !== 0 || d !== 0);
    if (hasRatio) return exact(x, y);
    // A finite number over an infinite one is zero, though Smith's slope may be ∞ ÷ ∞.
    if (Number.isFinite(a) && Number.isFinite(b) && Math.abs(c) === Infinity && Math.abs(d) === Infinity)
      return pair(
        (0 * Math.sign(a * Math.sign(c) + b * Math.sign(d))) as T,
        (0 * Math.sign(b * Math.sign(c) - a * Math.sign(d))) as T,
      );
    return scaled(x, y);
  };
}
