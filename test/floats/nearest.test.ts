// Elementary functions against decimal.js, at far more digits than any result has.
import Decimal from "decimal.js";
import fc from "fast-check";
import { compile, fuse } from "numeric-traits";
import * as backends from "numeric-traits/backends";
import { correctlyRounded, elementary } from "numeric-traits/elementary";
import { expect, test } from "vitest";
import { estimate, expKernel, logKernel, sineKernel } from "../../build/modules/src/elementary/nearest/kernels.js";
import { runs } from "../support/effort.js";
import { outcome } from "../support/formats.js";

const { binaryFloat, complex, Dot16, decimal, decimalFloat, dual, f32, fixed, i32, interval, number } = backends;
const C = correctlyRounded(number);

function oracle(precision) {
  const Real = Decimal.clone({ precision });
  const pi = Real.acos(-1);
  const named =
    "sqrt cbrt exp log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh hypot pow atan2".split(" ");
  return {
    Real,
    functions: {
      ...Object.fromEntries(named.map((name) => [name, (...values) => Real[name](...values)])),
      log: (x) => x.ln(),
      exp2: (x) => Real.pow(2, x),
      expm1: (x) => x.exp().minus(1),
      log1p: (x) => x.plus(1).ln(),
      sinPi: (x) => (x.isInteger() ? new Real(0) : x.times(pi).sin()),
      cosPi: (x) => (x.plus(0.5).isInteger() ? new Real(0) : x.times(pi).cos()),
      toRadians: (x) => x.times(pi).div(180),
      toDegrees: (x) => x.times(180).div(pi),
    },
  };
}
const NAMES = Object.keys(oracle(5).functions);
const NEW = ["expm1", "log1p", "asinh", "acosh", "atanh", "sinPi", "cosPi"];
const arity = (name) => (/^(hypot|pow|atan2)$/.test(name) ? 2 : 1);
const moderate = fc
  .tuple(fc.integer({ min: -(2 ** 30), max: 2 ** 30 }).filter(Boolean), fc.constantFrom(3e7, 1e9, 1.1e9, 7e12))
  .map(([whole, scale]) => whole / scale);
const exactly = (N, Real, x) => new Real(`${N.toRatio(x).numerator}`).div(`${N.toRatio(x).denominator}`);

test.each([
  [C, NAMES, 60, 12],
  [correctlyRounded(f32), NAMES, 40, 6],
  [elementary(decimalFloat(34)), NAMES, 70, 4],
  [elementary(binaryFloat(400)), NAMES, 160, 2],
  [elementary(fixed(i32, Dot16)), NEW, 40, 40],
  [elementary(decimal(30)), NEW, 80, 10],
])("each function gives the nearest value (%#)", (N, names, precision, count) => {
  const { Real, functions } = oracle(precision);
  for (const name of names) {
    const property = fc.property(moderate, moderate, (...doubles) => {
      const values = doubles.slice(0, arity(name)).map((double) => N.div(N.from(double), N.from(3)));
      const truth = functions[name](...values.map((x) => exactly(N, Real, x)));
      const expected = truth.isNaN() && "toRaw" in N ? "domain" : outcome(() => N.parse(`${truth}`));
      const got = outcome(() => N[name](...values));
      if (typeof expected === "string" || typeof got === "string") expect(got, name).toBe(expected);
      else expect(N.format(got), name).toBe(N.format(expected));
    });
    fc.assert(property, runs(count));
  }
});

test("the quick path of doubles equals the exact one, over the whole range", () => {
  const Exact = elementary(binaryFloat(160));
  const doubles = fc.oneof(
    moderate,
    moderate.map((x) => 1 + x / 4096),
    moderate.map((x) => 30 * x),
    fc.double(),
  );
  for (const name of NAMES) {
    const property = fc.property(doubles, doubles, (a, b) => {
      // Only a power can be so near to a tie that rounding twice would show, and then it is on it.
      expect(C[name](a, b), name).toBe(Exact.toNumber(Exact[name](Exact.from(a), Exact.from(b))));
    });
    fc.assert(property, runs(120));
  }
});

test("each kernel is within its own bound", () => {
  const E = elementary(binaryFloat(160));
  const sine = sineKernel();
  const kernels = [
    ["exp", expKernel(), 600],
    ["log", logKernel(), 1e300],
    ["sin", (high, low) => sine(high, low, 0), 3e5],
    ["cos", (high, low) => sine(high, low, 1), 3e5],
  ];
  for (const [name, kernel, reach] of kernels) {
    const property = fc.property(
      moderate,
      fc.constantFrom(1e-3, 0.1, 1, reach / 40),
      fc.constantFrom(0, 1, Math.PI),
      fc.integer({ min: -9, max: 9 }),
      (x, scale, near, tenths) => {
        const high = name === "log" ? Math.abs(near + x * scale) : near + x * scale;
        const low = high * tenths * 5e-18;
        kernel(high, low);
        const [head, tail, error] = estimate;
        const missing = E.toNumber(E.sub(E.sub(E[name](E.add(E.from(high), E.from(low))), E.from(head)), E.from(tail)));
        expect(Math.abs(missing), name).toBeLessThanOrEqual(error);
      },
    );
    fc.assert(property, runs(2500));
  }
});

test("special values follow Math, on every float", () => {
  const specials = [0, -0, 1, -1, 2, -3, -0.5, Infinity, -Infinity, Number.NaN];
  const Engine = elementary(number);
  for (const N of [C, elementary(decimalFloat(20))])
    for (const name of NAMES)
      for (const a of specials)
        for (const b of specials.slice(0, arity(name) > 1 ? undefined : 1)) {
          const [got, wanted] = [N.toNumber(N[name](N.from(a), N.from(b))), Engine[name](a, b)];
          if (wanted === 0 || !Number.isFinite(wanted)) expect(got, `${name}(${a}, ${b})`).toBe(wanted);
          else expect(Math.abs(got / wanted - 1), `${name}(${a}, ${b})`).toBeLessThan(5e-16);
        }
});

test("hard arguments: near multiples of π/2, ties, and subnormal results", () => {
  const { Real } = oracle(400);
  for (const x of [6381956970095103 * 2 ** 797, 1e308, 1e22, 355, Math.PI / 2, 122925461 * Math.PI])
    for (const name of ["sin", "cos"]) expect(C[name](x)).toBe(exactly(number, Real, x)[name]().toNumber());
  expect([
    C.pow(94906267, 2),
    C.pow(2, -1075),
    C.pow(-2, -1075),
    C.exp(-745),
    C.exp(710),
    C.hypot(3e-320, 4e-320),
    C.log10(1e22),
    C.cbrt(-27),
  ]).toEqual([94906267 * 94906267, 0, -0, 5e-324, Infinity, 5e-320, 22, -3]);
});

test("wrappers and compiled functions use the correctly rounded part", () => {
  const xs = Float64Array.from({ length: 3000 }, (_, at) => at / 7 + 0.01);
  const differs = xs.find((x) => C.exp(x / 99) !== Math.exp(x / 99)) / 99;
  const [D, Z] = [dual(number), complex(number)].map(correctlyRounded);
  const f = (N, x) => N.mul(N.exp(x), N.sinPi(x));
  expect([D.exp(D.variable(differs)), elementary(dual(C)).exp(D.variable(differs)), Z.exp(Z.from(differs)).re]).toEqual(
    [...Array(2).fill(D.of(C.exp(differs), C.exp(differs))), C.exp(differs)],
  );
  expect([
    compile(C, f)(differs),
    compile(D, f)(D.variable(differs)),
    compile(number, (N, x) => correctlyRounded(N).exp(x))(differs),
    fuse(C, f)(xs),
  ]).toEqual([f(C, differs), f(D, D.variable(differs)), C.exp(differs), xs.map((x) => f(C, x))]);
});

test.each([number, fixed(i32, Dot16), decimalFloat(20)])("the added functions work on wrappers over $name", (Part) => {
  const [E, D, I, Z] = [Part, dual(Part), interval(Part), complex(Part)].map(elementary);
  const Fine = elementary(complex(binaryFloat(100)));
  const inverses = { expm1: (w) => Fine.log1p(w), log1p: (w) => Fine.sub(Fine.exp(w), Fine.one) };
  for (const name of NEW) {
    const at = name === "acosh" ? 1.375 : 0.375;
    const [x, slope] = [E.from(at), (C[name](at + 1e-6) - C[name](at - 1e-6)) / 2e-6];
    expect(D[name](D.variable(x)).value).toEqual(E[name](x));
    expect(E.toNumber(D[name](D.variable(x)).derivative)).toBeCloseTo(slope, 3);
    const wide = I[name](I.of(x, E.from(at + 0.5)));
    for (const inside of [0.01, 0.125, 0.49]) expect(I.contains(wide, E[name](E.from(at + inside)))).toBe(true);
    // A small imaginary part shows the derivative.
    const { re, im } = Z[name](Z.of(x, E.from(1 / 64)));
    expect(E.toNumber(re)).toBeCloseTo(C[name](at), 2);
    expect(64 * E.toNumber(im)).toBeCloseTo(slope, 2);
    const z = Fine.parse("0.5+2i");
    if (inverses[name])
      expect(Fine.part.toNumber(Fine.abs(Fine.sub(inverses[name](Fine[name](z)), z)))).toBeLessThan(1e-28);
  }
  const [above, below] = [0, -0].map((im) => elementary(complex(number)).atanh({ re: 2, im }).im);
  expect([above, below]).toEqual([Math.PI / 2, -Math.PI / 2]);
});
