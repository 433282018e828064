import type { Convertible, Divisible, Numeric } from "../../src/index.js";
import type { FunctionName } from "../scaled/extra-precision.js";
import { type Dual, pair } from "./types.js";

type Part<T> = Numeric<T> &
  Convertible<T> &
  Divisible<T> &
  Record<FunctionName, (...values: T[]) => T> &
  Partial<Record<"pi" | "e" | "tau", T>>;

/** The derivative of a function at `x`, where its value is `y`, times that of its argument, `dx`. */
type Rule<T> = (x: T, y: T, dx: T) => T;

/** Where a slope can be infinite, a constant argument must still have the derivative 0. */
const STEEP = /^(sqrt|cbrt|asin|acos)$/;

function rulesOf<T>(E: Part<T>): Partial<Record<FunctionName, Rule<T>>> {
  const { zero, add, sub, mul, div, from } = E;
  const otherLeg = (x: T): T => E.sqrt(mul(sub(from(1), x), add(from(1), x)));
  return {
    sqrt: (_, y, dx) => div(dx, add(y, y)),
    cbrt: (_, y, dx) => div(div(dx, y), add(y, add(y, y))),
    exp: (_, y, dx) => mul(y, dx),
    exp2: (_, y, dx) => mul(mul(y, E.log(from(2))), dx),
    log: (x, _, dx) => div(dx, x),
    log2: (x, _, dx) => div(div(dx, x), E.log(from(2))),
    log10: (x, _, dx) => div(div(dx, x), E.log(from(10))),
    sin: (x, _, dx) => mul(E.cos(x), dx),
    cos: (x, _, dx) => sub(zero, mul(E.sin(x), dx)),
    tan: (_, y, dx) => add(dx, mul(y, mul(y, dx))),
    asin: (x, _, dx) => div(dx, otherLeg(x)),
    acos: (x, _, dx) => sub(zero, div(dx, otherLeg(x))),
    // Dividing twice by a length, rather than once by its square, keeps fixed-point in range.
    atan: (x, _, dx) => div(div(dx, E.hypot(from(1), x)), E.hypot(from(1), x)),
    sinh: (x, _, dx) => mul(E.cosh(x), dx),
    cosh: (x, _, dx) => mul(E.sinh(x), dx),
    tanh: (_, y, dx) => sub(dx, mul(y, mul(y, dx))),
    toRadians: (_, __, dx) => E.toRadians(dx),
    toDegrees: (_, __, dx) => E.toDegrees(dx),
  };
}

/** The functions and constants of a part, on dual numbers, by the chain rule. */
export function dualElementary<T>(E: Part<T>, checked: (x: Dual<T>) => Dual<T>): object {
  const { zero, add, sub, mul, div, equals } = E;
  const isConstant = ({ derivative }: Dual<T>): boolean => equals(derivative, zero);

  const unary = Object.entries(rulesOf(E)).map(([name, rule]): [string, unknown] => {
    const [run, isSteep] = [E[name as FunctionName], STEEP.test(name)];
    const differentiated = (x: Dual<T>): Dual<T> => {
      const value = run(checked(x).value);
      return pair(value, isSteep && isConstant(x) ? zero : rule(x.value, value, x.derivative));
    };
    return [name, differentiated];
  });

  const binary = (name: FunctionName, rule: (a: Dual<T>, b: Dual<T>, value: T) => T): [string, unknown] => [
    name,
    (a: Dual<T>, b: Dual<T>): Dual<T> => {
      const value = E[name](checked(a).value, checked(b).value);
      return pair(value, isConstant(a) && isConstant(b) ? zero : rule(a, b, value));
    },
  ];

  const members = [
    ...unary,
    binary("hypot", (a, b, size) => add(mul(div(a.value, size), a.derivative), mul(div(b.value, size), b.derivative))),
    binary("atan2", (y, x) => {
      const size = E.hypot(x.value, y.value);
      return div(sub(mul(div(x.value, size), y.derivative), mul(div(y.value, size), x.derivative)), size);
    }),
    binary("pow", (x, y, value) => {
      // Each term is left out where it is zero, since its logarithm or power may not exist there.
      const byBase =
        isConstant(x) || equals(y.value, zero)
          ? zero
          : mul(mul(y.value, E.pow(x.value, sub(y.value, E.from(1)))), x.derivative);
      return isConstant(y) || equals(x.value, zero)
        ? byBase
        : add(byBase, mul(mul(value, E.log(x.value)), y.derivative));
    }),
    ...(["pi", "e", "tau"] as const).map((name): [string, unknown] => [name, Object.freeze(pair(E[name] as T, zero))]),
  ];
  return Object.fromEntries(members.filter(([name]) => name in E));
}
