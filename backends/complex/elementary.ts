import type { Field, Textual } from "../../src/index.js";
import {
  type Convertible,
  type Divisible,
  hasTrait,
  type Numeric,
  NumericError,
  type Ordered,
  power,
} from "../../src/index.js";
import type { FullElementary } from "../../src/toolkit/index.js";
import {
  addRatios,
  explained,
  invalidArgument,
  type Lift,
  multiplyRatios,
  numberToRatio,
  ratioToNumber,
  roundOnce,
  subtractRatios,
} from "../../src/toolkit/index.js";
import type { FunctionName } from "../../src/toolkit/shared.js";
import { wrapsScaled } from "../../src/toolkit/shared.js";
import { floatHookOf, shownBy } from "../composite/checks.js";
import { number } from "../floats/float.js";
import { composedFunctions } from "./composed.js";
import type { ComplexFormat } from "./types.js";
import { type Complex, type ComplexElementary, pair } from "./types.js";

type Part<T> = Numeric<T> &
  Convertible<T> &
  Divisible<T> &
  Partial<Ordered<T>> &
  Record<FunctionName, (...values: T[]) => T>;
type Functions<T> = Omit<ComplexElementary<T>, "abs" | "arg">;

/** The whole number that a value is, if it is one. */
function wholeIn<T>(C: Field<T>, value: T): bigint | undefined {
  try {
    const { numerator, denominator } = C.toRatio(value);
    return numerator % denominator === 0n ? numerator / denominator : undefined;
  } catch {
    return undefined;
  }
}

/** The textbook formulas, by a part's own functions. With the complex backend `C`, a whole power is a product. */
function formulas<T>(E: Part<T>, C?: Field<Complex<T>>): Functions<T> {
  const { zero, add, sub, mul, div, equals, compare, hypot, atan2, sin, cos, sinh, cosh } = E;
  const isZero = ({ re, im }: Complex<T>): boolean => equals(re, zero) && equals(im, zero);
  const neg = (value: T): T => (hasTrait(E, "Scalar") ? E.neg(value) : sub(zero, value));
  // A zero factor stays zero beside an infinite one, so that a real argument has a real result.
  const times = (size: T, wave: T): T => (equals(wave, zero) ? wave : mul(size, wave));
  const polar = (size: T, angle: T): Complex<T> => pair(times(size, cos(angle)), times(size, sin(angle)));
  const exp = ({ re, im }: Complex<T>): Complex<T> => polar(E.exp(re), im);
  const log = ({ re, im }: Complex<T>): Complex<T> => pair(E.log(hypot(re, im)), atan2(im, re));
  return {
    exp,
    log,
    sqrt: (z) => {
      const { re, im } = z;
      const half = E.from(0.5);
      if (isZero(z)) return pair(zero, im);
      if (!compare) return polar(E.sqrt(hypot(re, im)), mul(atan2(im, re), half));
      // The larger part comes from a sum, which cannot cancel, and the other from it.
      const isLeft = compare(re, zero) < 0;
      const larger = E.sqrt(add(mul(isLeft ? neg(re) : re, half), hypot(mul(re, half), mul(im, half))));
      const smaller = mul(div(im, larger), half);
      if (!isLeft) return pair(larger, smaller);
      return compare(im, zero) < 0 || Object.is(im, -0) ? pair(neg(smaller), neg(larger)) : pair(smaller, larger);
    },
    pow: (z, w) => {
      if (isZero(w)) return pair(E.from(1), zero);
      if (isZero(z)) {
        if (compare && compare(w.re, zero) > 0) return pair(zero, zero);
        if (!hasTrait(E, "Floating")) throw new NumericError("domain", "zero has no such power; check for it first");
      }
      const count = C && !isZero(z) ? wholeIn(C, w) : undefined;
      if (C && count !== undefined) return power(C, z, count);
      const { re, im } = log(z);
      return exp(pair(sub(mul(w.re, re), mul(w.im, im)), add(mul(w.re, im), mul(w.im, re))));
    },
    sin: ({ re, im }) => pair(times(cosh(im), sin(re)), times(sinh(im), cos(re))),
    cos: ({ re, im }) => pair(times(cosh(im), cos(re)), neg(times(sinh(im), sin(re)))),
  };
}

/** A function of complex numbers on real numbers, each part rounded to the nearest. */
function nearestOf<T>(C: Numeric<Complex<T>>, name: string): (...values: Complex<T>[]) => Complex<T> {
  const onReals = <Value>(W: object, z: Value, w: Value): Value => Reflect.get(W, name)(z, w);
  return (...values) => roundOnce(C, "nearest", onReals, ...values);
}

/** Formulas on real numbers instead. Floats keep the formula's own result where no real one exists, or a zero's sign counts. */
function eachNearest<T, Members extends object>(
  C: Numeric<Complex<T>> & ComplexFormat<T, string>,
  plain: Members,
): Members {
  const { part } = C;
  const classify = floatHookOf(part)?.classify ?? ((value: unknown) => value);
  const isFloat = hasTrait(part, "Floating") || floatHookOf(part) !== undefined;
  const members = Object.entries(plain).map(([name, own]) => {
    const nearest = nearestOf(C, name);
    const onFloats = (z: Complex<T>, ...rest: Complex<T>[]): Complex<T> => {
      if (rest.length === 0 && Object.is(classify(z.im as never), -0)) return C.conj(onFloats(C.conj(z)));
      try {
        return nearest(z, ...rest);
      } catch (error) {
        if (error instanceof NumericError && error.code !== "limit") return own(z, ...rest);
        throw error;
      }
    };
    return [name, isFloat ? onFloats : nearest];
  });
  return Object.fromEntries(members);
}

/** The same formulas on floats. Where a step would leave their range or cancel, another way takes over. */
function onFloats(E: Part<number>, C: Field<Complex<number>>, doubles: FullElementary<number>): Functions<number> {
  const plain = formulas(E);
  const { from } = E;
  const isSound = ({ re, im }: Complex<number>): boolean => Number.isFinite(re) && Number.isFinite(im);
  const shift = (z: Complex<number>): number => {
    const size = Math.max(Math.abs(z.re), Math.abs(z.im));
    return size > 1e30 ? 1 / 0x1_0000_0000 : size < 1e-30 ? 0x1_0000_0000 : 1;
  };
  const scaled = ({ re, im }: Complex<number>, factor: number): Complex<number> =>
    pair(from(re * factor), from(im * factor));
  const inRange = (
    name: "exp" | "sin" | "cos" | "pow",
  ): ((z: Complex<number>, w?: Complex<number>) => Complex<number>) => {
    const nearest = nearestOf(C, name);
    return (z, w = z) => {
      const result = plain[name](z, w);
      return isSound(result) || !isSound(z) || !isSound(w) || (z.re === 0 && z.im === 0) ? result : nearest(z, w);
    };
  };
  const sqrt: Functions<number>["sqrt"] = (z) =>
    Math.abs(z.im) === Infinity
      ? pair(Infinity, z.im)
      : scaled(plain.sqrt(scaled(z, shift(z))), 1 / Math.sqrt(shift(z)));
  const logOfSize = (z: Complex<number>): number => {
    const rough = doubles.log(doubles.hypot(z.re * shift(z), z.im * shift(z))) - doubles.log(shift(z));
    if (!(Math.abs(rough) < 0.25)) return rough;
    // Near the unit circle, the rounding of the size would be most of its logarithm.
    const [re, im] = [z.re, z.im].map((part) => multiplyRatios(numberToRatio(part), numberToRatio(part)));
    return doubles.log1p(ratioToNumber(subtractRatios(addRatios(re, im), { numerator: 1n, denominator: 1n }))) / 2;
  };
  const [anyPower, nearestPower] = [inRange("pow"), nearestOf(C, "pow")];
  return {
    ...{ sqrt, exp: inRange("exp"), sin: inRange("sin"), cos: inRange("cos") },
    log: (z) => pair(from(logOfSize(z)), E.atan2(z.im, z.re)),
    pow: (z, w) => {
      if (w.im !== 0 || !isSound(z) || !isSound(w) || (z.re === 0 && z.im === 0)) return anyPower(z, w);
      if (Number.isInteger(w.re)) return nearestPower(z, w);
      if (w.re === 0.5) return sqrt(z);
      return z.im === 0 && z.re > 0 ? pair(E.pow(z.re, w.re), 0) : anyPower(z, w);
    },
  };
}

/** What `elementary` adds to complex numbers over `N`. */
export function complexElementary<T>(
  lift: Lift,
  N: Numeric<T>,
  C: Field<Complex<T>> & Partial<Textual<Complex<T>>>,
  checked: (value: Complex<T>) => Complex<T>,
): ComplexElementary<T> {
  const E = lift(N as never) as Part<T>;
  if (typeof E.atan2 !== "function") throw invalidArgument("the part", "real", N.name, "elementary");
  const { name, format } = C;
  const isLongFloat = floatHookOf(N) !== undefined;
  const keepsFormulas = !hasTrait(N, "Floating") && !hasTrait(N, "Scaled") && !isLongFloat && !wrapsScaled(N);
  let functions = formulas(E, C);
  if (hasTrait(N, "Floating")) functions = onFloats(E as never, C as never, lift(number)) as never;
  else if (!keepsFormulas) functions = eachNearest(C as never, functions);
  const composed = typeof E.sinPi === "function" ? composedFunctions(E as never, C, functions) : {};
  const all: ComplexElementary<T> = {
    ...functions,
    ...(keepsFormulas ? composed : eachNearest(C as never, composed)),
    abs: ({ re, im }) => E.hypot(re, im),
    arg: ({ re, im }) => E.atan2(im, re),
  };
  const members = Object.entries(all).map(([member, run]) => {
    const onOperands = (z: Complex<T>, w: Complex<T>): unknown =>
      member === "pow" ? run(checked(z), checked(w)) : run(checked(z));
    return [member, explained(`${name}.${member}`, onOperands, (value: Complex<T>) => shownBy(format, value))];
  });
  return Object.fromEntries(members);
}
