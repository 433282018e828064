import fc from "fast-check";
import { compile, fuse, mean, median, polynomial, power, sumAll } from "numeric-traits";
import {
  complex,
  Dot16,
  decimal,
  dual,
  fixed,
  i32,
  interval,
  number,
  rational,
  standard,
} from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { determinant, solve, vec2 } from "numeric-traits/linear";
import { freezeBackend } from "numeric-traits/toolkit";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { outcome } from "../support/formats.js";
import { BINARY, UNARY } from "../support/reference.js";

const R = dual(rational);
const coefficients = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 6 });
const derived = (list) => list.slice(1).map((coefficient, at) => coefficient * (at + 1));

test("first and second derivatives of quotients of polynomials equal the symbolic ones", () => {
  const property = fc.property(
    coefficients,
    coefficients,
    fc.integer({ min: -30, max: 30 }),
    (top, bottom, sevenths) => {
      const { sub, mul, div, add } = rational;
      const x = rational.parse(`${sevenths}/7`);
      const at = (list) => polynomial(rational, list.map(rational.from), x);
      const [p, p1, p2, q, q1, q2] = [top, bottom].flatMap((list) => [
        at(list),
        at(derived(list)),
        at(derived(derived(list))),
      ]);
      fc.pre(q.numerator !== 0n);
      const f = (N, y) => N.div(polynomial(N, top.map(N.from), y), polynomial(N, bottom.map(N.from), y));
      const slope = sub(mul(p1, q), mul(p, q1));
      const bend = div(sub(mul(sub(mul(p2, q), mul(p, q2)), q), mul(add(q1, q1), slope)), mul(q, mul(q, q)));
      expect([f(R, R.variable(x)), compile(R, f)(R.variable(x))]).toEqual(
        Array(2).fill(R.of(div(p, q), div(slope, mul(q, q)))),
      );
      const RR = dual(R);
      expect(compile(RR, f)(RR.variable(R.variable(x))).derivative.derivative).toEqual(bend);
    },
  );
  fc.assert(property, runs(150));
});

test.each([...UNARY, ...BINARY])("the derivative of %s matches a difference quotient in 60 digits", (name) => {
  const N = elementary(decimal(60));
  const D = elementary(dual(decimal(60)));
  const [x, y, h] = ["0.37", "1.9", "1e-20"].map((text) => N.parse(text));
  const moved = (step) => N[name](N.add(x, step), N.add(y, N.mul(step, N.from(3))));
  const { value, derivative } = D[name](D.variable(x), D.of(y, N.from(3)));
  expect([value, N.format(derivative, { digits: 30 })]).toEqual([
    N[name](x, y),
    N.format(N.div(N.sub(moved(h), moved(-h)), 2n * h), { digits: 30 }),
  ]);
});

test("constants have no derivative, even where the slope is infinite", () => {
  const D = elementary(dual(fixed(i32, Dot16)));
  expect([D.sqrt(D.zero), D.hypot(D.zero, D.zero), D.pow(D.variable(0), D.from(2)), D.pi.derivative]).toEqual([
    D.zero,
    D.zero,
    D.zero,
    0,
  ]);
});

test("statistics, equality, text and systems keep the derivative", () => {
  const D = elementary(dual(number));
  const values = [D.of(1, 2), D.of(3, 6)];
  expect([mean(D, values), median(D, values), sumAll(D, values), power(D, values[1], -1)]).toEqual([
    D.of(2, 4),
    D.of(2, 4),
    D.of(4, 8),
    D.of(1 / 3, -2 / 3),
  ]);
  expect([
    D.equals(D.of(1, 2), D.one),
    D.compare(D.of(1, 2), D.one),
    outcome(() => D.toRatio(values[0])),
    D.format(D.parse("1.5 + 2ε")),
  ]).toEqual([false, 1, "domain", "1.5+2ε"]);
  expect([D.abs(D.variable(-2)), D.rem(D.variable(7), D.variable(2)), D.round(D.variable(1.4))]).toEqual([
    D.of(2, -1),
    D.of(1, -2),
    D.one,
  ]);
  expect(vec2(D).length({ x: D.variable(3), y: D.from(4) })).toEqual(D.of(5, 0.6));
  expect(solve(D, [D.variable(2)], [D.one])).toEqual([D.of(0.5, -0.25)]);
  // The value of this determinant is zero, but its derivative is not.
  expect(
    determinant(
      R,
      ["1+1ε", "2", "3", "2", "4", "1", "1", "2", "5"].map((text) => R.parse(text)),
    ),
  ).toEqual(R.parse("0+18ε"));
  expect(fuse(D, (M, x) => (M.compare(x, M.from(2)) < 0 ? M.sin(x) : x))(values)).toEqual([
    D.sin(values[0]),
    values[1],
  ]);
  const f = (M, a, b) => [M.exp(M.max(a, b)), mean(M, [a, b])];
  expect(compile(D, f)(...values)).toEqual(f(D, ...values));
});

test("backends nest, by call and by name", () => {
  expect(standard.resolve("dual<interval<number>>")).toBe(dual(interval(number)));
  expect(standard.resolve("complex<dual<rational>>")).toBe(complex(R));
  const [C, DC, DI] = [complex(R), elementary(dual(complex(number))), elementary(dual(interval(number)))];
  expect(C.format(C.div(C.one, C.parse("(0+0ε)+(2+1ε)i")))).toBe("(0+0ε)+(-1/2+1/4ε)i");
  expect(DC.exp(DC.parse("(0+0i)+(0+2i)ε")).derivative).toEqual({ re: 0, im: 2 });
  const slope = DI.sin(DI.variable(interval(number).of(0, 4))).derivative;
  expect(slope).toEqual({ low: -1, high: 1 });
  const mine = { name: "dual<number>", zero: 0 };
  expect(standard.register(mine).resolve("dual<number>")).toBe(mine);
});

test("a stranger's backend gets elementary functions through the hook", () => {
  const pairs = (N) =>
    freezeBackend({ name: "pairs", zero: [N.zero, N.zero] }, undefined, {
      elementary: (lift) => ({ sqrt: (pair) => pair.map((part) => lift(N).sqrt(part)) }),
    });
  expect(elementary(pairs(i32)).sqrt([9, 17])).toEqual([3, 4]);
  expect(outcome(() => elementary(R))).toBe("invalid-argument");
});
