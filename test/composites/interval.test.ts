import { Decimal } from "decimal.js";
import fc from "fast-check";
import { compile, mean, power, range, sumAll, sumExact } from "numeric-traits";
import { complex, Dot16, decimal, f32, fixed, i8, i32, interval, number, rational } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { determinant, solve, vec2 } from "numeric-traits/linear";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, binary, decimalFormat, held, outcome, raws, scaledFormats, withRaws } from "../support/formats.js";
import { exactDouble, fitted, limits, round } from "../support/oracle.js";
import { minus, order, over, plus, times } from "../support/ratios.js";
import { BINARY, UNARY } from "../support/reference.js";

const EXACT = { add: plus, sub: minus, mul: times, div: over };
const ascending = (list) => list.toSorted((a, b) => (a < b ? -1 : a > b ? 1 : 0));
const extremes = (exact, a, b) =>
  a
    .flatMap((x) => b.map((y) => exact(x, y)))
    .sort(order)
    .toSpliced(1, 2);

function expectTightest(format, a, b) {
  const I = interval(backendOf(format));
  const [x, y] = [a, b].map((ends) => I.of(...ends.map((raw) => held(format, raw))));
  for (const [name, exact] of Object.entries(EXACT)) {
    const ends = () =>
      extremes(exact, ...[a, b].map((pair) => pair.map((raw) => [raw, format.unit]))).map(([n, d], side) =>
        held(format, fitted(round(n * format.unit, d, side ? "ceil" : "floor"), format, "throw")),
      );
    const expected =
      name === "div" && b[0] <= 0n && b[1] >= 0n ? "divide-by-zero" : ends().includes("overflow") ? "overflow" : ends();
    expect(
      outcome(() => I.split(I[name](x, y))),
      name,
    ).toEqual(expected);
  }
}

test("scaled operations give the tightest enclosure, or overflow under every policy", () => {
  fc.assert(
    fc.property(withRaws(scaledFormats, 4), ([format, ...ends]) =>
      expectTightest(format, ascending(ends.slice(0, 2)), ascending(ends.slice(2))),
    ),
    runs(500),
  );
  const all = [-4n, -3n, -1n, 0n, 1n, 3n].flatMap((low, at, list) => list.slice(at).map((high) => [low, high]));
  for (const a of all) for (const b of all) expectTightest(binary(3, true, 1), a, b);
});

/** The float some steps above or below another. */
function stepped(N, value, steps) {
  const [Floats, Integers, whole] =
    N === f32 ? [Float32Array, Int32Array, Number] : [Float64Array, BigInt64Array, BigInt];
  const size = (x) => BigInt(new Integers(Floats.of(Math.abs(x)).buffer)[0]);
  const place = (value < 0 ? -size(value) : size(value)) + BigInt(steps);
  const bits = place < 0n ? -place : place;
  return Math.sign(Number(place)) * (bits > size(Infinity) ? Infinity : new Floats(Integers.of(whole(bits)).buffer)[0]);
}

const floats = (N) =>
  fc.oneof(
    (N === f32 ? fc.float : fc.double)({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: -60, max: 60 }).map((n) => N.from(n / 7)),
    fc.integer({ min: -9, max: 9 }).map((n) => n * stepped(N, 0, 1)),
    fc.constantFrom(0, 1, -1, N.maxValue, N.minValue, N.from(Math.PI), N.from(Math.PI / 2)),
  );
const below = (float, ratio) => float === -Infinity || (float !== Infinity && order(exactDouble(float), ratio) <= 0);
const above = (float, [n, d]) => below(-float, [-n, d]);

test.each([number, f32])(
  "float operations give the tightest enclosure on $name, subnormals and overflow included",
  (N) => {
    const I = interval(N);
    const ends = fc.tuple(floats(N), floats(N)).map(ascending);
    const property = fc.property(ends, ends, (a, b) => {
      for (const [name, exact] of Object.entries(EXACT).filter(
        ([member]) => member !== "div" || b[0] > 0 || b[1] < 0,
      )) {
        const [least, most] = extremes(exact, a.map(exactDouble), b.map(exactDouble));
        const { low, high } = I[name](I.of(...a), I.of(...b));
        expect(
          [below(low, least), below(stepped(N, low, 1), least), above(high, most), above(stepped(N, high, -1), most)],
          name,
        ).toEqual([true, false, true, false]);
      }
      expect(I.parse(I.format(I.of(...a)))).toEqual(I.of(...a));
    });
    fc.assert(property, runs(N === number ? 1500 : 300));
  },
);

const Real = Decimal.clone({ precision: 60 });
const Wide = Decimal.clone({ precision: 420 });
const toReal = ([n, d]) => new (Decimal.clone({ precision: 1300 }))(n).div(d);

/** A function's value to some 50 digits, or 400 where 1 plus it must be told from 1 or a huge angle reduced. */
function trueValue(name, x, y) {
  const R = [x, y].some((value) => !value.isZero() && Math.abs(value.e) > 9) ? Wide : Real;
  const huge = x.abs().greaterThan(9999);
  const exp = (t) => (t.abs().greaterThan(99_999) ? new R(t.isNegative() ? "1e-9999" : "1e9999") : R.exp(t));
  const custom = {
    exp: () => exp(x),
    exp2: () => exp(R.ln(2).times(x)),
    log: () => R.ln(x),
    sinh: () => (x.e < -99 ? x : exp(x).minus(exp(x.neg())).div(2)),
    cosh: () => exp(x).plus(exp(x.neg())).div(2),
    tanh: () =>
      x.e < -99
        ? x
        : huge
          ? new R(x.s)
          : exp(x.times(2))
              .minus(1)
              .div(exp(x.times(2)).plus(1)),
    toRadians: () => R.acos(-1).times(x).div(180),
    toDegrees: () => new R(x).times(180).div(R.acos(-1)),
    pow: () => (x.isZero() || y.isZero() || x.isNegative() ? R.pow(x, y) : exp(R.ln(x).times(y))),
  };
  return custom[name]?.() ?? (BINARY.includes(name) ? R[name](x, y) : R[name](x.toSignificantDigits(R.precision)));
}

const Q = binary(32, true, 16);
const KINDS = [
  {
    N: number,
    values: floats(number),
    real: (x) => toReal(exactDouble(x)),
    step: (x, count) => stepped(number, x, count),
  },
  { N: f32, values: floats(f32), real: (x) => toReal(exactDouble(x)), step: (x, count) => stepped(f32, x, count) },
  ...[Q, binary(8, true, 5), decimalFormat(3)].map((format) => ({
    N: backendOf(format),
    values: fc
      .oneof(format.bits ? raws(format) : fc.constant(0n), fc.bigInt(-3n * format.unit, 3n * format.unit))
      .map((raw) => held(format, raw)),
    real: (raw) => toReal([BigInt(raw), format.unit]),
    step: (raw, count) => held(format, BigInt(raw) + BigInt(count)),
  })),
];

test.each([...UNARY, ...BINARY])("%s holds its true value everywhere, and is tight on a point", (name) => {
  let checked = 0;
  for (const { N, values, real, step } of KINDS) {
    const I = elementary(interval(N));
    const triples = fc.tuple(values, values, values).map(ascending);
    const toBound = (end) => (Math.abs(Number(end)) === Infinity ? new Real(end) : real(end));
    const property = fc.property(triples, triples, (a, b) => {
      const [x, y] = [a[1], b[1]];
      const point = outcome(() => I[name](I.of(x, x), I.of(y, y)));
      const whole = outcome(() => I[name](I.of(a[0], a[2]), I.of(b[0], b[2])));
      if (typeof point === "string") {
        // A float interval may end at a pole, such as that of log at zero, and its result is then unbounded.
        const isRefused = (code) => /^(domain|overflow)$/.test(code);
        const isUnbounded = whole.low === -Infinity || whole.high === Infinity;
        expect([isRefused(point), isRefused(whole) || isUnbounded]).toEqual([true, true]);
        return;
      }
      const value = trueValue(name, real(x), BINARY.includes(name) ? real(y) : real(x));
      if (!value.isFinite()) return;
      const slack = value.abs().times("1e-45");
      for (const { low, high } of typeof whole === "string" ? [point] : [point, whole]) {
        expect([toBound(low).lte(value.plus(slack)), toBound(high).gte(value.minus(slack))]).toEqual([true, true]);
      }
      const width = name === "sqrt" ? 1 : 2;
      checked++;
      expect([
        toBound(step(point.low, width)).gte(value.minus(slack)),
        toBound(step(point.high, -width)).lte(value.plus(slack)),
      ]).toEqual([true, true]);
    });
    fc.assert(property, runs(10));
  }
  expect(checked).toBeGreaterThan(8);
});

test("extrema, poles, cuts and infinite ends", () => {
  const [I, J] = [elementary(interval(number)), elementary(interval(fixed(i32, Dot16)))];
  const [all, text] = [I.of(-Infinity, Infinity), (x) => I.format(x, { digits: 3 })];
  expect(
    [
      I.sin(I.of(1, 2)),
      I.cos(I.of(3, 7)),
      I.cosh(I.of(-1, 2)),
      I.atan2(I.of(-1, 1), I.of(-2, -1)),
      I.pow(I.of(-2, 1), I.from(2)),
      I.atan(all),
    ].map(text),
  ).toEqual([
    "[0.841, 1.000]",
    "[-1.000, 1.000]",
    "[1.000, 3.763]",
    "[-3.142, 3.142]",
    "[0.000, 4.001]",
    "[-1.571, 1.571]",
  ]);
  expect([
    I.tan(I.of(1, 2)),
    I.log(I.of(0, Infinity)),
    I.exp(all),
    I.mul(all, I.zero),
    I.div(I.one, I.of(1, Infinity)),
    I.parse("1e999"),
  ]).toEqual([all, all, I.of(0, Infinity), I.zero, I.of(0, 1), I.of(Number.MAX_VALUE, Infinity)]);
  expect(
    [
      () => J.tan(J.parse("[1, 2]")),
      () => J.sqrt(J.parse("[-1, 2]")),
      () => J.log(J.parse("[0, 1]")),
      () => I.of(2, 1),
      () => I.of(Number.NaN, 1),
      () => I.parse("[2, 1]"),
    ].map(outcome),
  ).toEqual(["overflow", "domain", "domain", "invalid-argument", "invalid-argument", "syntax"]);
  expect([I.pi, I.midpoint(all), I.width(I.of(1e-30, 1)), I.contains(I.parse("0.1"), 0.1)]).toEqual([
    I.of(Math.PI, stepped(number, Math.PI, 1)),
    0,
    1,
    true,
  ]);
  expect(
    [Q, binary(8, true)].map((format) =>
      outcome(() => interval(backendOf(format)).from(Number(limits(format).max) + 0.5)),
    ),
  ).toEqual(["overflow", "overflow"]);
});

test("intervals work in algorithms, and nest", () => {
  const [M, I, C] = [interval(decimal(2)), elementary(interval(number)), complex(interval(rational))];
  const values = ["[1, 2]", "0.005", "0"].map((text) => M.parse(text));
  expect(
    [
      sumAll(M, values),
      sumExact(M, values),
      mean(M, values),
      power(M, values[0], 3),
      M.from(0.1),
      range(M, values[1], 3).toList()[2],
    ].map((x) => M.format(x)),
  ).toEqual(["[1.00, 2.01]", "[1.00, 2.01]", "[0.33, 0.67]", "[1.00, 8.00]", "[0.10, 0.10]", "[2.00, 2.01]"]);
  expect(mean(I, [I.of(-Infinity, 1), I.from(2)])).toEqual(I.of(-Infinity, 1.5));
  expect(M.parse(M.format(values[0], { locale: "de" }), { locale: "de" })).toEqual(values[0]);
  expect(C.format(C.div(C.one, C.parse("[-1, 1]-[1, 1]i")))).toBe("[-1, 1]+[1/2, 1]i");
  const f = (N, x) => (N.contains(x, 0) ? N.abs(x) : N.hull(N.sqrt(x), vec2(N).length({ x, y: x })));
  for (const x of [I.of(-1, 1), I.of(4, 9)]) expect(compile(I, f)(x)).toEqual(f(I, x));
  expect(I.contains(solve(I, [3, 1, 1, 2].map(I.from), [I.one, I.one])[0], 0.2)).toBe(true);
  expect([determinant(I, [I.of(-1, 2)]), interval(i8).from(1.5), outcome(() => interval(complex(number)))]).toEqual([
    I.of(-1, 2),
    { low: 1, high: 2 },
    "invalid-argument",
  ]);
});
