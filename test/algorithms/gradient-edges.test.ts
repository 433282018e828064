// Gradients near the ends of a range, at zero, on an axis, behind guards, and over many terms.
import * as core from "numeric-traits";
import { boxed, Dot16, Dot32, decimal, dual, f16, fixed, i32, i64, number, rational } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { determinant, inverse, quaternion, solve, vec2, vec3 } from "numeric-traits/linear";
import { biquad, fft, inverseFft } from "numeric-traits/signal";
import { describe, expect, test } from "vitest";
import { gradientHash } from "../../scripts/engines/scenes.js";

const { calc, calcExact, compile, gradient } = core;
const [Q, Long, Cents, R] = [fixed(i32, Dot16), fixed(i64, Dot32), decimal(2), number].map((N) => elementary(N));
const STEPS = new Map([
  [Q, 2 ** -16],
  [Long, 2 ** -32],
  [Cents, 0.01],
  [R, 1e-13],
]);

/** The slopes as doubles. The value must be the plain call's, and compiling must change nothing. */
function slopes(N, f, given) {
  const point = Array.isArray(given) ? given.map((x) => N.from(x)) : N.from(given);
  const found = gradient(N, f)(point);
  expect(found.value).toEqual(f(N, point));
  if ([point].flat().length < 100) {
    const compiled = compile(N, (M, at) => gradient(M, f)(at));
    expect([compiled(point), compiled(point)]).toEqual([found, found]);
  }
  return [found.gradient].flat().map((slope) => N.toNumber(slope) + 0);
}

const formula = (text) => (M, x) => calc(M, text, { x });
const vector = ([x, y, z]) => ({ x, y, z });
const slopeBy = (f, at) => (M, point) => gradient(M, f)(point).gradient[at];
const length = (M, point) => vec3(M).length(vector(point));
const logistic = (x) => 1 / (1 + Math.exp(-x));

describe.each([Q, Long, Cents, R])("on $name", (N) => {
  test.each([
    ["a guard", formula("x == 1 ? 5 : x * x"), 1, [0]],
    ["a guard against zero", formula("x == 0 ? 1 : sin(x) / x"), 0, [0]],
    ["a guard that is passed", formula("x != 1 ? x * 0.123 : 0"), 2, [0.123]],
    ["softplus", formula("log(1 + exp(x))"), 10, [logistic(10)]],
    ["the logistic function", formula("1 / (1 + exp(-x))"), -6, [logistic(6) * logistic(-6)]],
    ["there and back", (M, x) => M.div(M.mul(x, M.from(1000)), M.from(1000)), 3, [1]],
    [
      "a spread",
      (M, xs) => core.standardDeviation(M, xs),
      [30000, -30000, -30000, -30000],
      [0.5, -1 / 6, -1 / 6, -1 / 6],
    ],
    ["a long way", (M, t) => M.div(core.lerp(M, M.from(-20000), M.from(20000), t), M.from(4)), 0.5, [10000]],
    ["a root of a bound", formula("sqrt(max(x, 0))"), -1, [0]],
    ["a clamped angle", (M, x) => M.acos(core.clamp(M, x, M.from(-1), M.one)), 2, [0]],
    ["a root of zero", formula("sqrt(x * 0) + sqrt(x - x) + x"), 3, [1]],
    ["the origin", length, [0, 0, 0], [0, 0, 0]],
    ["a plane, twice", slopeBy(length, 2), [3, 4, 0], [0, 0, 0.2]],
    ["an axis, twice", slopeBy(length, 0), [0, 0, 5], [0.2, 0, 0]],
    ["a singular matrix", (M, m) => determinant(M, m), [1, 2, 2, 4], [4, -2, -2, 1]],
    ["a determinant, twice", slopeBy((M, m) => determinant(M, m), 0), [1, 2, 3, 4], [0, 0, 0, 1]],
    ["a system, twice", slopeBy((M, [a, b]) => solve(M, [a], [b])[0], 0), [2, 3], [0.75, -0.25]],
    ["an inverse, twice", slopeBy((M, m) => inverse(M, m)[0], 0), [2], [0.25]],
    ["a median, twice", slopeBy((M, xs) => core.power(M, core.median(M, xs), 2), 1), [9, 1, 2, -3], [0, 0.5, 0.5, 0]],
    ["a remainder, twice", slopeBy((M, [a, b]) => core.power(M, core.mod(M, a, b), 2), 0), [7, 3], [2, -4]],
    ["a constant, twice", slopeBy((M, [x]) => calc(M, "x * x * 0.123", { x }), 0), [2], [0.246]],
    ["a power spectrum, twice", slopeBy((M, xs) => core.power(M, fft(M, xs, xs)[0][1], 2), 0), [5, 1], [2, -2]],
  ])("%s", (_, f, point, wanted) => {
    for (const [at, slope] of slopes(N, f, point).entries())
      expect(Math.abs(slope - wanted[at])).toBeLessThanOrEqual(STEPS.get(N) * (N === Long ? 1 : 0.6));
  });

  test("a slope that is truly infinite is no zero", () => {
    const run = () => gradient(N, formula("sqrt(x)"))(N.zero).gradient;
    if (N === R) expect(run()).toBe(Infinity);
    else expect(run).toThrow(core.NumericError);
  });

  test.each(["backward", "ortho", "forward"])("a transform and its inverse cancel under %s", (norm) => {
    const back = (M, xs) => inverseFft(M, ...fft(M, xs.slice(0, 4), xs.slice(4), { norm }), { norm })[1][1];
    expect(slopes(N, back, [1, 2, 3, 4, 5, 6, 7, 8]).map((slope) => +slope.toFixed(9) + 0)).toEqual([
      0, 0, 0, 0, 0, 1, 0, 0,
    ]);
  });
});

test("tens of thousands of terms", () => {
  const many = (count) => Array(count).fill(1);
  const quarters = (M, w) =>
    core.mean(
      M,
      many(30_000).map(() => M.div(w, M.from(4))),
    );
  expect([Q, Cents].flatMap((N) => slopes(N, quarters, 1))).toEqual([0.25, 0.25]);
  expect(slopes(Q, core.mean, many(32_768))[0]).toBe(1 / 32_768);
  expect(slopes(f16, core.mean, many(70_000))[0]).toBe(f16.from(1 / 70_000));
});

test("vectors give what they give outside", () => {
  const inside = (f, x) => gradient(Q, (M, own) => f(M, vec2(M), own))(x).value;
  const ends = (M, x) => [x, M.neg(x)].map((end) => ({ x: end, y: M.zero }));
  expect(inside((M, V, x) => (V.closerThan(...ends(M, x), M.from(100)) ? M.one : M.zero), Q.from(32_750))).toBe(0);
  expect(() => inside((M, V, x) => V.distance(...ends(M, x)), Q.from(20_000))).toThrow(/range/);
  expect(inside((_, V, x) => V.normalize({ x, y: x }).x, 2)).toBe(Q.from(Math.SQRT1_2));
});

test("wrappers over scaled formats carry their derivatives in floats too", () => {
  const [D, B] = [elementary(dual(Q)), boxed(decimal(2))];
  expect(D.split(gradient(D, formula("x * x * 1000 / 1000"))(D.variable(Q.from(3))).gradient)).toEqual(
    [6, 2].map(Q.from),
  );
  expect(`${gradient(B, formula("x * 1000 / 1000"))(B.one).gradient}`).toBe("1.00");
});

test("an inner gradient on the outer one's backend is refused", () => {
  const confused = (_, x) => gradient(R, (K, y) => K.mul(x, y))(1).gradient;
  expect(() => gradient(R, confused)(4)).toThrow(/outer gradient/);
  expect(gradient(R, (M, x) => gradient(M, (K, y) => K.mul(x, y))(M.one).gradient)(4).gradient).toBe(1);
});

test("exact products, a remainder in a loop, and packed constants", () => {
  const shape = { rows: 1, inner: 2, columns: 1 };
  const intoOut = (M, xs) => core.matMulExact(M, xs, [M.from(3), M.from(5)], shape, [M.zero])[0];
  expect(slopes(R, intoOut, [1, 2])).toEqual([3, 5]);
  const wound = (M, x) => core.loop(x, (state) => core.mod(M, M.add(state, x), M.from(5)), { times: 3 });
  expect(slopes(rational, wound, 2)).toEqual([4]);
  const samples = Float64Array.of(1, 2, 3);
  const sums = (M, w) => core.mapWithState(samples, M.zero, (sum, x) => [M.add(sum, M.mul(x, w)), sum])[1][2];
  const filtered = (M, w) => biquad(M, M, [{ b0: w, b1: w, b2: M.zero, a1: M.zero, a2: M.zero }]).process(samples)[2];
  expect([sums, filtered].map((f) => gradient(R, f)(2))).toEqual([
    { value: 6, gradient: 3 },
    { value: 10, gradient: 5 },
  ]);
});

test("a gradient through fft, median and solve calls the backend about as often as they do", () => {
  let calls = 0;
  const Counted = { ...R, mul: (a, b) => ++calls && a * b, compare: (a, b) => ++calls && R.compare(a, b) };
  const point = Array.from({ length: 1024 }, (_, at) => Math.sin(at * at));
  const works = [
    (M, xs) => fft(M, xs, xs)[0][3],
    core.median,
    (M, xs) => solve(M, xs.slice(0, 576), xs.slice(0, 24))[0],
  ];
  for (const f of works) {
    const [plain, whole] = [() => f(Counted, point), () => gradient(Counted, f)(point)].map((run) => {
      calls = 0;
      run();
      return calls;
    });
    expect([plain > 1000, whole < 4 * plain]).toEqual([true, true]);
  }
});

test("a rotation that overflows on the way has its value and its slope", () => {
  const turned = (M, z) =>
    quaternion(M).rotate({ x: M.zero, y: M.zero, z: M.one, w: M.zero }, { x: M.zero, y: M.zero, z }).z;
  const H = elementary(f16);
  expect([turned(H, 40_000), turned(R, 1e308), compile(R, turned)(1e308), ...slopes(H, turned, 40_000)]).toEqual([
    40_000, 1e308, 1e308, 1,
  ]);
});

test("the method on scaled formats keeps its bits", () => {
  expect(gradientHash()).toMatchInlineSnapshot(`"70cea3ec"`);
});

test("on integers that wrap, the slope of a polynomial wraps exactly", () => {
  const found = gradient(i32, (M, x) => M.mul(x, M.mul(x, x)))(123_456_789).gradient;
  expect(BigInt(found)).toBe(BigInt.asIntN(32, 3n * 123_456_789n ** 2n));
});

test("a ratio among the variables of calcExact is a constant, though its terms look like decimals", () => {
  const D = decimal(4);
  const third = { numerator: 1n, denominator: 3n };
  expect(gradient(D, (M, x) => calcExact(M, "x * x * third", { x, third }))(D.from(3))).toEqual({
    value: D.from(3),
    gradient: D.from(2),
  });
});
