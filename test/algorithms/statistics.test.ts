import fc from "fast-check";
import { dotProductExact, mean, median, repeat, standardDeviation, sumExact, variance } from "numeric-traits";
import { Dot16, f32, fixed, i32, number, rational, u32 } from "numeric-traits/backends";
import { expect, test } from "vitest";
import { decimalJs } from "../../examples/decimal-js.js";
import { runs } from "../support/effort.js";
import { backendOf, held, outcome, raws, scaledFormats } from "../support/formats.js";
import { exactDouble, model, nearestDouble } from "../support/oracle.js";

const total = (list) => list.reduce((a, b) => a + b, 0n);

/** The variance of whole numbers as `[n, d]`, from the deviations themselves. */
function exactVariance(list, divisor) {
  const n = BigInt(list.length);
  return [total(list.map((x) => (x * n - total(list)) ** 2n)), n * n * divisor];
}

/** √(n ÷ d) as a ratio that is exact, or else lies strictly between the same two quarters as the root. By bisection. */
function root(n, d) {
  let quarters = 0n;
  for (let bit = 1n << BigInt(n.toString(16).length * 2 + 3); bit > 0n; bit /= 2n) {
    if ((quarters + bit) ** 2n * d <= 16n * n) quarters += bit;
  }
  return quarters ** 2n * d === 16n * n ? [quarters, 4n] : [2n * quarters + 1n, 8n];
}

test("scaled statistics are exact, rounded once, on one-shot iterators too", () => {
  const samples = scaledFormats.chain((format) =>
    fc.tuple(fc.constant(format), fc.array(raws(format), { minLength: 2 })),
  );
  const property = fc.property(samples, fc.boolean(), fc.boolean(), ([format, list], population, oneShot) => {
    const [N, { ratio }, { unit }] = [backendOf(format), model(format), format];
    const values = () => (oneShot ? list.map(N.fromRaw).values() : list.map(N.fromRaw));
    const check = (compute, n, d, use = "div") => expect(outcome(compute)).toBe(held(format, ratio(n, d, use)));
    const count = BigInt(list.length);
    const sorted = list.toSorted((a, b) => (a < b ? -1 : 1));
    const [n, d] = exactVariance(list, population ? count : count - 1n);
    const [rootTop, rootBottom] = root(n, d);
    check(() => sumExact(N, values()), total(list), unit);
    check(() => mean(N, values()), total(list), unit * count);
    check(() => median(N, values()), sorted[list.length >> 1] + sorted[(list.length - 1) >> 1], 2n * unit);
    check(() => dotProductExact(N, values(), values()), total(list.map((x) => x * x)), unit * unit, "mul");
    check(() => variance(N, values(), { population }), n, d * unit * unit);
    check(() => standardDeviation(N, values(), { population }), rootTop, rootBottom * unit);
  });
  fc.assert(property, runs(600));
});

test("float statistics are what exact arithmetic on the doubles gives", () => {
  const anySize = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 2 });
  const close = fc.array(fc.double({ min: 1e8, max: 1e8 + 1, noNaN: true }), { minLength: 2 });
  const property = fc.property(
    fc.oneof(
      anySize,
      close,
      anySize.map((list) => [...list, 1e-9, ...list.map((x) => -x)]),
    ),
    (list) => {
      const [exact, scale, count] = [list.map((x) => exactDouble(x)[0]), 2n ** 1075n, BigInt(list.length)];
      const [n, d] = exactVariance(exact, count - 1n);
      expect(sumExact(number, list) + 0).toBe(nearestDouble(total(exact), scale));
      expect(mean(number, list.values()) + 0).toBe(nearestDouble(total(exact), scale * count) + 0);
      expect(variance(number, list)).toBe(nearestDouble(n, d * scale * scale));
      expect(dotProductExact(number, list, list)).toBe(nearestDouble(total(exact.map((x) => x * x)), scale * scale));
      const [top, bottom] = root(n << 128n, d);
      expect(standardDeviation(number, list)).toBe(nearestDouble(top, (bottom * scale) << 64n));
    },
  );
  fc.assert(property, runs(150));
});

test("float sumExact handles what has no ratio", () => {
  const sums = [
    [1e308, 1e308, -1e308],
    [1e308, 1e308],
    [Infinity, -1e308],
    [Infinity, -Infinity],
    [1, Number.NaN],
    [-0, -0],
    [-0, 0],
    [1, -1],
    [],
  ];
  expect(sums.map((list) => sumExact(number, list))).toEqual([
    1e308,
    Infinity,
    Infinity,
    Number.NaN,
    Number.NaN,
    -0,
    0,
    0,
    0,
  ]);
  expect([
    variance(number, [1, Infinity]),
    median(number, [1, 2, Number.NaN]),
    dotProductExact(number, [0], [Infinity]),
  ]).toEqual(Array(3).fill(Number.NaN));
  expect(sumExact(f32, [2 ** 24, 1, 2 ** -40])).toBe(2 ** 24 + 2);
});

test("long inputs stay exact across blocks", () => {
  const count = 3 * 2 ** 20 + 5;
  expect(mean(u32, new Uint32Array(count).fill(u32.maxValue))).toBe(u32.maxValue);
  expect(mean(fixed(i32, Dot16), repeat(-(2 ** 31), 300_000))).toBe(-(2 ** 31));
  for (const value of [2 ** 16 - 2 ** -37, -(2 ** 17 - 2 ** -36), 0.1, Number.MAX_VALUE]) {
    expect(mean(number, new Float64Array(count).fill(value))).toBe(value);
  }
});

test("other backends go through their ratios", () => {
  const thirds = ["1/3", "2/3", "1"].map((text) => rational.parse(text));
  expect([mean, variance, standardDeviation].map((statistic) => rational.format(statistic(rational, thirds)))).toEqual([
    "2/3",
    "1/9",
    "1/3",
  ]);
  expect(outcome(() => standardDeviation(rational, thirds.slice(1)))).toBe("inexact");
  expect(decimalJs.format(standardDeviation(decimalJs, [0, 2].map(decimalJs.from)))).toBe(
    "1.414213562373095048801688724209698",
  );
});

test("too few values are `empty`, and unequal lists `length`", () => {
  const calls = [
    () => mean(i32, []),
    () => median(i32, []),
    () => variance(i32, [1]),
    () => standardDeviation(i32, [], { population: true }),
  ];
  expect(calls.map(outcome)).toEqual(calls.map(() => "empty"));
  expect(outcome(() => dotProductExact(i32, [1], []))).toBe("length");
  expect(outcome(() => variance(i32, [1, 2], { sample: true }))).toBe("invalid-argument");
});
