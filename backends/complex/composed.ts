import type { Field } from "../../src/index.js";
import type { FunctionName } from "../../src/toolkit/shared.js";
import type { Complex, ComplexComposed, ComplexElementary } from "./types.js";
import { pair } from "./types.js";

type Part<T> = Field<T> & Record<FunctionName, (...values: T[]) => T>;

/** The functions that are written in terms of others. These formulas cancel, so they are meant to run on real numbers. */
export function composedFunctions<T>(
  E: Part<T>,
  { add, sub, mul, from }: Field<Complex<T>>,
  { exp, log, sqrt }: Pick<ComplexElementary<T>, "exp" | "log" | "sqrt">,
): ComplexComposed<T> {
  const byPi = (value: T): T => E.toRadians(E.mul(value, E.from(180)));
  const neg = (value: T): T => E.sub(E.zero, value);
  return {
    expm1: (z) => sub(exp(z), from(1)),
    log1p: (z) => log(add(z, from(1))),
    asinh: (z) => log(add(z, sqrt(add(mul(z, z), from(1))))),
    acosh: (z) => log(add(z, mul(sqrt(add(z, from(1))), sqrt(sub(z, from(1)))))),
    // log(1 − z) is taken by its conjugate, so that a real z lies above the cut, as it does for the other functions.
    atanh: (z) => {
      const [rising, falling] = [log(add(from(1), z)), log(pair(E.sub(E.from(1), z.re), z.im))];
      return mul(pair(E.sub(rising.re, falling.re), E.add(rising.im, falling.im)), from(0.5));
    },
    sinPi: ({ re, im }) => pair(E.mul(E.cosh(byPi(im)), E.sinPi(re)), E.mul(E.sinh(byPi(im)), E.cosPi(re))),
    cosPi: ({ re, im }) => pair(E.mul(E.cosh(byPi(im)), E.cosPi(re)), neg(E.mul(E.sinh(byPi(im)), E.sinPi(re)))),
  };
}
