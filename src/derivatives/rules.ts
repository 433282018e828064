import type { FullElementary } from "../core/traits/elementary.js";
import type { Field, Scalar } from "../core/traits/extended.js";
import { piAt } from "../reals/series/constants.js";

/** The operations that the rules use. */
export type Differentiable<T> = Pick<Field<T>, "zero" | "add" | "sub" | "mul" | "div" | "equals" | "from"> &
  FullElementary<T> &
  Pick<Scalar<T>, "rem">;

/** The partial derivative of an operation by one operand, times `d`. The operands are `a` and `b`, and the result is `y`. */
export type Rule = <T>(E: Differentiable<T>, d: T, y: T, a: T, b: T) => T;

/** The operations that have a rule. Sums need none. */
export type RuleName = keyof FullElementary<unknown> | "mul" | "div" | "rem";

const negative =
  (rule: Rule): Rule =>
  (E, d, y, a, b) =>
    E.sub(E.zero, rule(E, d, y, a, b));

const arcSine: Rule = ({ add, sub, mul, div, sqrt, from }, d, _, x) =>
  div(d, sqrt(mul(sub(from(1), x), add(from(1), x))));

/** `other` ÷ (a² + b²) × d. Dividing twice by a length, rather than once by its square, keeps the steps in range. */
function overSquare<T>({ mul, div, hypot }: Differentiable<T>, d: T, other: T, a: T, b: T): T {
  const size = hypot(a, b);
  return div(mul(div(other, size), d), size);
}

/** More bits than any float has. */
const PI_BITS = 4400;

/** π. Complex numbers have no `acos`, and take it as a ratio. */
function piOf<T>(E: Differentiable<T>): T {
  if (typeof E.acos === "function") return E.acos(E.from(-1));
  return (E as Differentiable<T> & Field<T>).fromRatio({
    numerator: piAt(PI_BITS),
    denominator: 1n << BigInt(PI_BITS),
  });
}

const powerByBase: Rule = ({ zero, add, sub, mul, div, pow, from, equals }, d, y, x, exponent) => {
  if (equals(exponent, zero)) return zero;
  const lower = sub(exponent, from(1));
  // The rounding of a float exponent would grow by the logarithm of the base.
  const isExact = equals(x, zero) || equals(add(lower, from(1)), exponent);
  return mul(mul(exponent, isExact ? pow(x, lower) : div(y, x)), d);
};

/** One rule for each operand of each operation. Forward mode sums them, and reverse mode hands each to its operand. */
export const DERIVATIVE_RULES: Readonly<Record<RuleName, readonly Rule[]>> = {
  mul: [({ mul }, d, _, __, b) => mul(d, b), ({ mul }, d, _, a) => mul(a, d)],
  div: [({ div }, d, _, __, b) => div(d, b), /* @__PURE__ */ negative(({ mul, div }, d, y, _, b) => div(mul(y, d), b))],
  rem: [(_, d) => d, /* @__PURE__ */ negative(({ sub, mul, div }, d, y, a, b) => mul(div(sub(a, y), b), d))],
  sqrt: [({ add, div }, d, y) => div(d, add(y, y))],
  cbrt: [({ add, div }, d, y) => div(div(d, y), add(y, add(y, y)))],
  hypot: [({ mul, div }, d, y, a) => mul(div(a, y), d), ({ mul, div }, d, y, _, b) => mul(div(b, y), d)],
  exp: [({ mul }, d, y) => mul(y, d)],
  exp2: [({ mul, log, from }, d, y) => mul(mul(y, log(from(2))), d)],
  log: [({ div }, d, _, x) => div(d, x)],
  log2: [({ div, log, from }, d, _, x) => div(div(d, x), log(from(2)))],
  log10: [({ div, log, from }, d, _, x) => div(div(d, x), log(from(10)))],
  pow: [powerByBase, ({ zero, mul, log, equals }, d, y, x) => (equals(x, zero) ? zero : mul(mul(y, log(x)), d))],
  sin: [({ mul, cos }, d, _, x) => mul(cos(x), d)],
  cos: [/* @__PURE__ */ negative(({ mul, sin }, d, _, x) => mul(sin(x), d))],
  tan: [({ add, mul }, d, y) => add(d, mul(y, mul(y, d)))],
  asin: [arcSine],
  acos: [/* @__PURE__ */ negative(arcSine)],
  atan: [({ div, hypot, from }, d, _, x) => div(div(d, hypot(from(1), x)), hypot(from(1), x))],
  atan2: [
    (E, d, _, y, x) => overSquare(E, d, x, x, y),
    /* @__PURE__ */ negative((E, d, _, y, x) => overSquare(E, d, y, x, y)),
  ],
  sinh: [({ mul, cosh }, d, _, x) => mul(cosh(x), d)],
  cosh: [({ mul, sinh }, d, _, x) => mul(sinh(x), d)],
  // 1 − y² would cancel as y nears 1.
  tanh: [({ div, cosh }, d, _, x) => div(div(d, cosh(x)), cosh(x))],
  expm1: [({ mul, exp }, d, _, x) => mul(exp(x), d)],
  log1p: [({ add, div, from }, d, _, x) => div(d, add(x, from(1)))],
  asinh: [({ add, mul, div, sqrt, from }, d, _, x) => div(d, sqrt(add(mul(x, x), from(1))))],
  acosh: [({ add, sub, div, sqrt, from }, d, _, x) => div(div(d, sqrt(sub(x, from(1)))), sqrt(add(x, from(1))))],
  atanh: [({ add, sub, div, from }, d, _, x) => div(div(d, sub(from(1), x)), add(from(1), x))],
  sinPi: [(E, d, _, x) => E.mul(E.mul(piOf(E), E.cosPi(x)), d)],
  cosPi: [/* @__PURE__ */ negative((E, d, _, x) => E.mul(E.mul(piOf(E), E.sinPi(x)), d))],
  toRadians: [({ toRadians }, d) => toRadians(d)],
  toDegrees: [({ toDegrees }, d) => toDegrees(d)],
};
