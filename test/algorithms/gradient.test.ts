import fc from "fast-check";
import * as core from "numeric-traits";
import { Dot16, decimal, dual, fixed, i32, number, rational } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { solve, vec3 } from "numeric-traits/linear";
import { expect, test } from "vitest";
import { modPrime } from "../../examples/mod-prime.js";
import { runs } from "../support/effort.js";
import { outcome } from "../support/formats.js";
import { CODEGEN } from "../support/modes.js";
import { functionOf, programs } from "../support/random-programs.js";

const { calc, compile, gradient, loop, mixed, planOf, power } = core;
const F = elementary(number);

/** The same by forward mode, one pass for each input. */
function byDuals(N, f, point) {
  const D = "exp" in N ? elementary(dual(N)) : dual(N);
  const passes = point.map((_, varying) =>
    f(
      D,
      point.map((x, at) => (at === varying ? D.variable(x) : D.constant(x))),
    ),
  );
  return { value: passes[0].value, gradient: passes.map(({ derivative }) => derivative) };
}

test("on fractions it equals dual exactly, on random programs, plainly and compiled", () => {
  // Dual numbers break ties by their derivatives, so the oracle's comparisons are made to look at values too.
  const byValues = (D) => {
    const compare = (a, b) => rational.compare(a.value, b.value);
    const abs = (x) => (compare(x, D.zero) < 0 ? D.neg(x) : x);
    return {
      ...D,
      compare,
      abs,
      equals: (a, b) => compare(a, b) === 0,
      min: (a, b) => (compare(b, a) < 0 ? b : a),
      max: (a, b) => (compare(b, a) > 0 ? b : a),
    };
  };
  const points = fc.array(
    fc.integer({ min: -9, max: 9 }).map((n) => rational.parse(`${n}/7`)),
    { minLength: 3, maxLength: 3 },
  );
  const property = fc.property(programs, points, (steps, point) => {
    const f = (M, [x, y, z]) => M.mul(...functionOf(steps, M.from(3))(M, x, y, z));
    const wanted = outcome(() => byDuals(rational, (D, values) => f(byValues(D), values), point));
    expect(outcome(() => gradient(rational, f)(point))).toEqual(wanted);
    expect(outcome(() => compile(rational, (N, at) => gradient(N, f)(at))(point))).toEqual(wanted);
  });
  fc.assert(property, runs(250));
});

const Rate = decimal(6);
const UNARY =
  "sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh atanh sinPi cosPi toDegrees".split(
    " ",
  );
const CALLS = {
  ...Object.fromEntries(UNARY.map((name) => [name, (M, [x, y]) => M.mul(M[name](x), y)])),
  ...Object.fromEntries(["hypot", "pow", "atan2", "div", "rem"].map((name) => [name, (M, [x, y]) => M[name](y, x)])),
  ...Object.fromEntries(
    [
      "sumAll",
      "sumExact",
      "mean",
      "median",
      "variance",
      "standardDeviation",
      "norm",
      "rootMeanSquare",
      "maxAll",
      "productAll",
    ].map((name) => [name, (M, values) => core[name](M, new Set(values))]),
  ),
  lerp: (M, values) => core.lerp(M, ...values),
  clamp: (M, [x, y, z]) => core.clamp(M, y, x, z),
  power: (M, [x, y]) => M.add(power(M, x, -2), power(M, y, 5)),
  mod: (M, [x, y]) => core.mod(M, y, x),
  linspace: (M, [x, y]) => core.linspace(M, x, y, 5).toList()[1],
  calc: (M, [x, y]) => calc(M, "x < y ? 0.1 * x ** 2 / y : 0", { x, y }),
  rounding: (M, [x, y]) => calc(M, "round(x, 1) * y + floor(y)", { x, y }),
  calcExact: (M, [x, y]) => core.calcExact(M, "exp(x) * y / 3", { x, y }),
  mixed: (M, [x, y]) => M.add(mixed(M, Rate).mul(x, Rate.parse("0.08875")), mixed(M, M).div(y, x)),
  convert: (M, [x]) => M.mul(core.convert(M, M, x), core.convert(Rate, M, Rate.parse("1.5"))),
  solve: (M, [x, y, z]) => solve(M, [x, y, z, M.one], [z, y])[1],
  vectors: (M, [x, y, z]) => vec3(M).normalize(vec3(M).of(x, y, z)).x,
  loop: (M, [x, y]) => loop(x, (z) => M.sub(M.mul(z, z), M.mul(x, y)), { times: 3 }),
};

test.each(Object.entries(CALLS))("%s has the gradient that dual gives it, and the plain value", (name, f) => {
  for (const [N, tolerance] of [
    [F, 1e-13],
    [elementary(fixed(i32, Dot16)), 2e-3],
  ]) {
    const point = [0.375, 1.25, 2.5].map(N.from);
    const [got, wanted] = [gradient(N, f)(point), byDuals(N, f, point)];
    if (name !== "vectors") expect(got.value).toBe(f(N, point));
    for (const [at, slope] of got.gradient.entries())
      expect(Math.abs(N.toNumber(slope) - N.toNumber(wanted.gradient[at]))).toBeLessThan(tolerance);
    expect(compile(N, (M, at) => gradient(M, f)(at))(point)).toEqual(got);
  }
});

test("the gradient has the shape of the point, and the function runs once", () => {
  let calls = 0;
  const f = (M, { line: [slope, offset] }) => ++calls && M.add(M.mul(slope, 3), M.mul(offset, offset));
  expect([gradient(number, f)({ line: [2, 5], unused: 1 }), calls]).toEqual([
    { value: 31, gradient: { line: [3, 10], unused: 0 } },
    1,
  ]);
  expect(gradient(modPrime, (M, x) => M.div(M.one, x))(modPrime.from(2)).gradient).toBe(
    modPrime.div(modPrime.from(-1), modPrime.from(4)),
  );
  const mistakes = [
    [f, { line: ["2", 5] }],
    [(_, x) => x * 2, 1],
    [(_, x) => [x], 1],
  ];
  expect(mistakes.map(([g, point]) => outcome(() => gradient(number, g)(point)))).toEqual(
    Array(3).fill("invalid-argument"),
  );
  expect(outcome(() => gradient(number, (M, x) => core.convert(Rate, M, core.convert(M, Rate, x)))(1))).toBe("domain");
});

test("gradients nest, with each other and with dual, also where an inner derivative is zero", () => {
  const f = (M, x) => M.mul(M.sin(x), M.sin(x));
  const second = (N) => gradient(N, (M, x) => gradient(M, f)(x).gradient);
  const D = elementary(dual(number));
  const throughDual = (M, x) => f(elementary(dual(M)), dual(M).variable(x)).derivative;
  expect([
    second(F)(0).gradient,
    gradient(D, f)(D.variable(0)).gradient.derivative,
    gradient(F, throughDual)(0).gradient,
    compile(F, (N, x) => second(N)(x))(0).gradient,
  ]).toEqual([2, 2, 2, 2]);
  // The inner gradient must take the outer variable for a constant.
  expect(
    gradient(number, (M, x) => M.mul(x, gradient(M, (Inner, y) => Inner.add(x, y))(M.one).gradient))(1).gradient,
  ).toBe(1);
});

test("a loop under a gradient is fused on duals whose parts are objects", () => {
  const D = dual(rational);
  const slope = (N, x) => gradient(N, (M, y) => loop(y, (z) => M.mul(z, y), { times: 2 }))(x).gradient;
  expect(
    core
      .fuse(
        D,
        slope,
      )([D.variable(rational.from(2))])
      .map((x) => D.format(x)),
  ).toEqual(["12+12ε"]);
});

test("min, max and abs do not multiply the paths of a compiled gradient", () => {
  const loss = (M, xs) =>
    core.sumAll(
      M,
      xs.map((x) => M.add(M.abs(x), M.min(M.max(x, M.zero), M.from(4)))),
    );
  for (const N of [number, fixed(i32, Dot16), rational]) {
    const slopes = compile(N, (M, xs) => gradient(M, loss)(xs).gradient);
    for (const shift of [0, 1]) {
      const point = Array.from({ length: 30 }, (_, at) => [-2, 3, 5][(at + shift) % 3]);
      expect(slopes(point.map(N.from)).map(N.toNumber)).toEqual(point.map((x) => (x < 0 ? -1 : x < 4 ? 2 : 1)));
    }
  }
});

test("a million steps and long lists take no deep stack, and a compiled gradient is generated code", () => {
  expect(gradient(number, (M, x) => loop(M.zero, (sum) => M.add(sum, x), { times: 1e6 }))(0.5)).toEqual({
    value: 5e5,
    gradient: 1e6,
  });
  expect(gradient(number, core.norm)(Array(40_000).fill(1)).gradient[7]).toBe(1 / 200);
  const slope = gradient(F, CALLS.power);
  const compiled = compile(F, (_, point) => slope(point));
  expect([compiled([1, 2]), planOf(compiled).target]).toEqual([
    { value: 33, gradient: [-2, 80] },
    CODEGEN ? "javascript" : "interpreter",
  ]);
});
