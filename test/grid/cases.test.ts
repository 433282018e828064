// Inputs on which algorithms and formulas once went wrong on wrappers, with others of their kinds.
import fc from "fast-check";
import {
  calc,
  calcExact,
  compile,
  convert,
  dotProductExact,
  localized,
  median,
  mixed,
  mod,
  NumericError,
  norm,
  power,
  productAll,
  variance,
} from "numeric-traits";
import {
  audited,
  bigint,
  complex,
  Dot15,
  Dot16,
  Dot30,
  decimal,
  dot,
  dual,
  f32,
  fixed,
  i16,
  i32,
  int,
  interval,
  number,
  rational,
} from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { determinant, inverse, solve, vec3 } from "numeric-traits/linear";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";

const [Q, M] = [fixed(i32, Dot16), decimal(2)];
const [D, I, C] = [dual, interval, complex].map((wrap) => elementary(wrap(number)));
const refuses = (run, code, words = "") =>
  expect(run).toThrow(expect.objectContaining({ code, message: expect.stringContaining(words) }));
const read = (N, list) => list.map((text) => N.parse(`${text}`));
const slope = (N, name, x) => N.toNumber(elementary(dual(N))[name](dual(N).variable(N.from(x))).derivative);
const near = (got, want, share = 1e-15) => expect(Math.abs(got / want - 1)).toBeLessThan(share);

test("exact algorithms reach through wrappers", () => {
  const [DM, CB, CR] = [dual(M), complex(bigint), complex(rational)];
  expect(["x * 0.08875", "x * 0.004"].map((text) => DM.format(calc(DM, text, { x: DM.from(1000) })))).toEqual([
    "88.75+0.00ε",
    "4.00+0.00ε",
  ]);
  for (const N of [dual(Q), interval(Q)].map(elementary)) {
    expect(vec3(N).length(vec3(N).of(...read(N, [100, 200, 200])))).toEqual(N.from(300));
    expect(vec3(N).length(vec3(N).of(...read(N, [240, 100, 0])))).toEqual(N.from(260));
  }
  expect(determinant(CB, read(CB, [2, 1, 1, 2]))).toEqual(CB.from(3));
  expect(determinant(DM, read(DM, [300, 100, 100, 200]))).toEqual(DM.from(50000));
  expect(determinant(DM, read(DM, ["1ε", 2, 0, 3]))).toEqual(DM.parse("3ε"));
  expect(solve(CB, read(CB, [3, 1, 2, 5]), read(CB, [40, 70]))).toEqual(read(CB, [10, 10]));
  expect(solve(CR, read(CR, ["1e-400"]), [CR.one])).toEqual(read(CR, ["1e400"]));
  expect(norm(D, [D.variable(3), D.from(4)])).toEqual(D.of(5, 0.6));
  expect(norm(D, [D.variable(0), D.zero])).toEqual(D.of(0, 1));
  expect(norm(D, [D.from(Infinity), D.one]).value).toBe(Infinity);
  expect(variance(C, read(C, ["1+i", "-1-i"]))).toEqual(C.from(4));
  expect(dotProductExact(C, read(C, ["i"]), read(C, ["i"]))).toEqual(C.from(-1));
  expect(mod(dual(Q), dual(Q).parse("360-1ε"), dual(Q).from(360))).toEqual(dual(Q).parse("0-1ε"));
  expect(convert(D, dual(Q), D.of(1.5, 2))).toEqual(dual(Q).parse("1.5+2ε"));
  expect(convert(I, interval(M), I.parse("[0.001, 0.011]"))).toEqual(interval(M).parse("[0, 0.02]"));
  expect(mixed(M, dual(decimal(6)), DM).mul(M.from(1000), dual(decimal(6)).parse("0.08875+1ε"))).toEqual(
    DM.parse("88.75+1000ε"),
  );
  refuses(() => mixed(I, I, number).add(I.of(0, 1), I.one), "domain");
  refuses(() => mixed(I, I).compare(I.of(0, 2), I.one), "domain", "overlap");
});

test("powers of intervals are tight", () => {
  const x = I.of(-1, 2);
  expect([2, 3, 0].map((n) => power(I, x, n))).toEqual([I.of(0, 4), I.of(-1, 8), I.one]);
  expect(power(I, I.of(-Infinity, 2), 2)).toEqual(I.of(0, Infinity));
  expect(power(I, I.of(0.5, 2), 10n ** 30n)).toEqual(I.of(0, Infinity));
  expect(calc(I, "1 / (1 + x ** 2)", { x })).toEqual(I.of(0.19999999999999998, 1));
  refuses(() => I.pow(I.zero, I.from(-1)), "domain");
  expect([I.intersect(x, I.of(2, 3)), I.intersect(x, I.of(3, 4))]).toEqual([I.of(2, 2), undefined]);
  expect(read(I, ["3 ± 0.5", "[1, +infinity]", "[-inf, 0]"])).toEqual([
    I.of(2.5, 3.5),
    I.of(1, Infinity),
    I.of(-Infinity, 0),
  ]);
});

test.each([number, f32, Q, decimal(40)])("systems of intervals over $name are proved", (part) => {
  const N = interval(part);
  let seed = 1;
  const draw = () => {
    seed = (seed * 48271) % 2147483647;
    return (seed % 19) - 9;
  };
  for (const size of [3, 30, 100]) {
    const [matrix, wanted] = [size * size, size].map((length) => Array.from({ length }, draw));
    const right = wanted.map((_, row) => wanted.reduce((total, x, at) => total + x * matrix[row * size + at], 0));
    for (const [at, x] of solve(N, matrix.map(N.from), right.map(N.from)).entries()) {
      expect(N.contains(x, part.from(wanted[at]))).toBe(true);
      expect(part.toNumber(N.width(x))).toBeLessThan(part === f32 || part === Q ? 1e-4 : 1e-14);
    }
  }
});

test("a system of wide intervals holds the solution at each corner, or is not proved", () => {
  const entries = fc.array(fc.tuple(fc.integer({ min: -40, max: 40 }), fc.boolean()), {
    minLength: 14 * 15,
    maxLength: 14 * 15,
  });
  const property = fc.property(entries, fc.constantFrom(2, 14), (all, size) => {
    const given = all
      .slice(0, size * (size + 1))
      .map(([value, isHigh], at) => [value + (at % (size + 1) === 0 ? 400 : 0), isHigh]);
    const split = (list) => [list.slice(0, size * size), list.slice(size * size)];
    const bounds = solve(I, ...split(given.map(([value]) => I.of(value, value + 0.25))));
    const exact = solve(rational, ...split(given.map(([value, isHigh]) => rational.from(value + +isHigh / 4))));
    for (const [at, { low, high }] of bounds.entries())
      expect([low, high].map((end) => mixed(number, rational).compare(end, exact[at]))).toEqual([
        expect.toBeOneOf([-1, 0]),
        expect.toBeOneOf([0, 1]),
      ]);
  });
  fc.assert(property, runs(30));
  expect(I.width(solve(I, read(I, ["1e-20", 1, 1, 1]), read(I, [1, 2]))[0])).toBeLessThan(1e-15);
  refuses(() => solve(I, read(I, ["[-1, 1]"]), [I.one]), "domain", "cannot be proved");
});

test("floats find out a singular matrix, and a determinant that fits", () => {
  const nine = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  for (const N of [number, f32, D, C]) {
    refuses(() => inverse(N, nine.map(N.from)), "domain");
    expect(determinant(N, nine.map(N.from))).toEqual(N.zero);
  }
  expect(solve(number, [1, 1, 1, 1 + 2 ** -40], [2, 2 + 2 ** -40])).toEqual([1, 1]);
  near(determinant(number, [1e200, 0, 0, 0, 1e200, 0, 0, 0, 1e-200]), 1e200);
  refuses(() => solve(decimal(40), Array(40_000).fill(0n), Array(200).fill(0n)), "limit", "interval(N)");
});

test("derivatives neither cancel nor overflow", () => {
  near(slope(fixed(i32, Dot30), "sqrt", 1.5), 0.5 / Math.sqrt(1.5), 1e-8);
  near(slope(fixed(i32, Dot30), "log2", 1.5), 1 / (1.5 * Math.LN2), 1e-8);
  near(slope(number, "tanh", 20), 4 * Math.exp(-40));
  expect(calc(D, "1 / (1 + exp(-x))", { x: D.variable(-709.783) })).toEqual(D.zero);
  expect(compile(D, (N, x) => calc(N, "1 / (1 + exp(-x))", { x }))(D.variable(-709.783))).toEqual(D.zero);
  expect([D.log(D.zero).derivative, D.mul(D.from(Infinity), D.one).derivative]).toEqual([0, 0]);
  expect(D.hypot(D.variable(0), D.zero)).toEqual(D.abs(D.variable(0)));
  expect([D.min(D.from(Number.NaN), D.one).value, D.max(D.one, D.from(Number.NaN)).value]).toEqual([
    Number.NaN,
    Number.NaN,
  ]);
  expect(dual(I).abs(dual(I).variable(I.of(-2, 2))).derivative).toEqual(I.of(-1, 1));
  expect(dual(Q).div(...read(dual(Q), [30000, "100+200ε"]))).toEqual(dual(Q).parse("300-600ε"));
});

test("on fixed-point, each derivative is within four steps of a far finer one", () => {
  const [E, F] = [Q, fixed(int(256), dot(128))].map((N) => elementary(dual(N)));
  const names = "sqrt cbrt exp exp2 log log2 log10 sin cos tan asin acos atan sinh cosh tanh hypot pow atan2".split(
    " ",
  );
  const raw = fc.tuple(fc.integer(), fc.nat(24)).map(([bits, shift]) => bits >> shift);
  const property = fc.property(
    fc.constantFrom(...names),
    fc.array(fc.record({ value: raw, derivative: raw }), { minLength: 2, maxLength: 2 }),
    (name, operands) => {
      let fine: { derivative: number };
      try {
        fine = convert(F, E, F[name](...operands.map((x) => convert(E, F, x))));
      } catch (error) {
        // Outside a function's domain or the format's range there is nothing to compare with.
        if (!["domain", "divide-by-zero", "overflow"].includes(error.code)) throw error;
        fc.pre(false);
      }
      expect(Math.abs(E[name](...operands).derivative - fine.derivative)).toBeLessThanOrEqual(4);
    },
  );
  fc.assert(property, runs(1500));
});

test("complex functions are right at the edges of the range", () => {
  near(C.exp(C.of(710, 1.5)).re, Math.exp(709) * Math.cos(1.5) * Math.E);
  expect(C.format(C.cos(C.of(0.75, 710.7)))).toMatch(/^1\.64\d+e\+308-1\.53\d+e\+308i$/);
  expect([C.pow(C.of(0, 2), C.from(2)), C.pow(C.from(10), C.from(2))]).toEqual([C.from(-4), C.from(100)]);
  expect(C.equals(C.div(C.one, C.of(Infinity, Infinity)), C.zero)).toBe(true);
  near(C.log(C.of(1, 1e-12)).re, 5e-25);
});

test.each([
  [number, (A) => A.exp(1000), [1, 0]],
  [Q, (A) => A.exp(A.from(-1000)), [0, 1]],
  [number, (A) => [power(A, 10, 400), power(A, 10, -400), A.log(0)], [1, 1]],
  [Q, (A) => A.parse("1e-9"), [0, 1]],
  [interval(number), (A) => productAll(A, [A.of(1, 1e200), A.of(1, 1e200)]), [1, 0]],
  [dual(Q), (A) => norm(A, read(A, [300, 400])), [0, 0]],
])("an audit counts what is lost, case %#", (N, run, counts) => {
  const A = elementary(audited(N));
  run(A);
  expect([A.report().overflows, A.report().underflows]).toEqual(counts);
});

test.each([
  ["x ^ (1/3)", 64, "4.00"],
  ["x * max(0.005, 0.0025)", 1000, "5.00"],
  ["x * abs(-0.004) + x * min(1, 0.002, 3)", 1000, "6.00"],
  ["1.005 ^ x", 360, "6.02"],
  ["mul(x, 0.08875)", 1000, "88.75"],
  ["x * (1 + 0.06 / 365) ** 3650", 1000, "1822.03"],
  ["x * (1 + 0.06 / 365) ** 3650 > 1822 && !(x < 0 || x == 0.001) ? x % 0.07 : 1 / 0", 1000, "0.05"],
  ["floor(x) + ceil(x) + trunc(−x) + round(x, 1) + round(x * 100, -2)", 2.55, "305.60"],
])("the constants of %s are exact on decimals and on wrappers over them", (text, x, expected) => {
  for (const N of [M, dual(M), audited(M)].map(elementary)) {
    const f = (B, value) => calc(B, text, { x: value });
    for (const result of [f(N, N.from(x)), compile(N, f)(N.from(x))]) expect(result).toEqual(N.parse(expected));
  }
});

test("long constants, untaken branches and whole exponents", () => {
  expect(calc(number, "1000 * (1 + 0.06 / 365) ^ (365 * 3)")).toBe(
    rational.toNumber(rational.mul(rational.from(1000), power(rational, rational.parse("36506/36500"), 1095))),
  );
  expect(calc(number, "0 > 1 ? 1/0 : 1")).toBe(1);
  expect(calc(dual(Q), "x > 0 ? x : x * 100000", { x: dual(Q).one })).toEqual(dual(Q).one);
  expect(calc(rational, "x ^ n", { x: rational.from(0.5), n: rational.from(-3) })).toEqual(rational.from(8));
  expect(calc(fixed(i16, Dot15), "min(x, 1)", { x: 5 })).toBe(5);
  expect([2.675, -0.001, Infinity].map((x) => calc(number, "round(x, 2)", { x }))).toEqual([2.67, -0, Infinity]);
});

test("calcExact rounds any formula correctly", () => {
  const [E, p] = [elementary(M), M.from(1000)];
  expect(M.format(calcExact(M, "p * (0.0649/12) / (1 - (1 + 0.0649/12) ^ -360)", { p: M.from(200000) }))).toBe(
    "1262.82",
  );
  expect(
    ["p * (1 + 0.06 / 365) ** 3650", "p * exp(0.05 * 10)", "floor(log10(p)) + 0.125 ^ (1/3) / 20", "sin(pi)"].map(
      (text) => M.format(calcExact(E, text, { p })),
    ),
  ).toEqual(["1822.03", "1648.72", "3.02", "0.00"]);
  refuses(() => calcExact(elementary(M.with({ rounding: "floor" })), "sqrt(2) ** 2"), "limit");
  const W = elementary(decimal(30));
  const names = "sqrt cbrt exp exp2 log log2 log10 sin cos tan asin acos atan sinh cosh tanh toRadians toDegrees".split(
    " ",
  );
  const texts = [
    ...names.map((name) => [name, `${name}(x)`]),
    ...["hypot", "pow", "atan2"].map((name) => [name, `${name}(x, y)`]),
  ];
  const value = fc.oneof(
    fc.bigInt(-(10n ** 30n), 10n ** 30n),
    fc.bigInt(-(10n ** 32n), 10n ** 32n),
    fc.bigInt(-3n, 3n).map((whole) => whole * 10n ** 30n),
  );
  const outcome = (run) => {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof NumericError)) throw error;
      return error.code === "divide-by-zero" ? "domain" : error.code;
    }
  };
  fc.assert(
    fc.property(fc.constantFrom(...texts), value, value, ([name, text], x, y) => {
      const nearest = outcome(() => W[name](x, y));
      // A result with hundreds of digits may take more than a formula's budget.
      fc.pre(typeof nearest === "string" || (nearest < 10n ** 300n && nearest > -(10n ** 300n)));
      expect(outcome(() => calcExact(W, text, { x, y }))).toBe(nearest);
      if (typeof nearest === "string") return;
      const J = elementary(interval(W));
      expect(J.contains(calcExact(J, text, { x: J.of(x, x), y: J.of(y, y) }), nearest)).toBe(true);
    }),
    runs(1500),
  );
});

test.each([
  [rational, `(x${"*3^2500".repeat(280)}+1)/(x${"*7^1400".repeat(280)}+1)`],
  [elementary(complex(M)), Array(370).fill("exp(20000)").join("+")],
])("a costly formula is refused by its budget, case %#", (N, text) => {
  refuses(() => calc(N, text, { x: N.one }), "limit");
});

test("detached arrays, and amounts as people type them", () => {
  const detached = Q.alloc(3);
  structuredClone(detached.buffer, { transfer: [detached.buffer] });
  refuses(() => median(Q, detached), "empty");
  const money = (locale, currency) => localized(M, locale, { style: "currency", currency });
  expect([
    money("en-US", "USD").parse("US$5.00"),
    money("en-US", "USD").parse("5.00 usd"),
    money("da-DK", "DKK").parse("4.200,00 kr"),
  ]).toEqual([500n, 500n, 420000n]);
  expect(M.parse("１，２３４．５", { locale: "zh-CN" })).toBe(123450n);
});
