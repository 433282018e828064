import { Readable } from "node:stream";
import fc from "fast-check";
import {
  allocate,
  clamp,
  cumulativeSum,
  dotProduct,
  lerp,
  maxAll,
  minAll,
  polynomial,
  power,
  productAll,
  sequence,
  sumAll,
  sumAllAsync,
} from "numeric-traits";
import { bigint, Dot15, Dot16, decimal, fixed, i16, i32, number, rational, u64 } from "numeric-traits/backends";
import { describe, expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, held, outcome, raws, scaledFormats, withRaws } from "../support/formats.js";
import { abs, model } from "../support/oracle.js";
import { boxed } from "../support/strangers.js";

const Q = fixed(i32, Dot16);
const withLists = (formats) => formats.chain((format) => fc.tuple(fc.constant(format), fc.array(raws(format))));
const isCode = (value) => typeof value === "string";

/** A left fold on the oracle, which stops at the first error. */
const fold = (list, step, first) =>
  list.reduce((total, raw, index) => (isCode(total) ? total : step(total, raw, index)), first);

test("folds equal the oracle's left fold, on arrays, sequences and generators", () => {
  const property = fc.property(withLists(scaledFormats), fc.nat(2), ([format, list], kind) => {
    const [N, { add, mul, min, max }] = [backendOf(format), model(format)];
    const input = (values) => [values, sequence(values), values.values()][kind];
    const values = list.map(N.fromRaw);
    const check = (compute, expected) => expect(outcome(compute)).toBe(held(format, expected));
    check(() => sumAll(N, input(values)), fold(list, add, 0n));
    if ("one" in N) check(() => productAll(N, input(values)), fold(list, mul, format.unit));
    check(() => minAll(N, input(values)), list.length > 0 ? list.reduce(min) : "empty");
    check(() => maxAll(N, input(values)), list.length > 0 ? list.reduce(max) : "empty");
    const addProduct = (total, a, b) => (isCode(mul(a, b)) ? mul(a, b) : add(total, mul(a, b)));
    const dot = fold(list, (total, raw, index) => addProduct(total, raw, list.at(-1 - index)), 0n);
    check(() => dotProduct(N, input(values), input(values.toReversed())), dot);
    const x = list[0] ?? 0n;
    check(
      () => polynomial(N, input(values), N.fromRaw(x)),
      fold(list.toReversed(), (total, raw) => addProduct(raw, total, x), 0n),
    );
  });
  fc.assert(property, runs(800));
});

test("float folds keep their order once a loop is compiled", () => {
  const values = Array.from({ length: 10_000 }, (_, index) => Math.sin(index) * 10 ** (index % 17));
  for (const input of [values, Float64Array.from(values), new Set(values)]) {
    for (let pass = 0; pass < 20; pass++) expect(sumAll(number, input)).toBe(values.reduce((a, b) => a + b));
  }
  expect(dotProduct(number, values, values)).toBe(values.reduce((total, x) => total + x * x, 0));
});

test("a plain object is a full citizen", () => {
  const values = Array.from({ length: 5000 }, (_, index) => boxed.createTruncating(index));
  expect([sumAll(boxed, values), dotProduct(boxed, values, values)]).toEqual([
    { n: 12_497_500 },
    { n: 41_654_167_500 },
  ]);
  expect(sumAll({ zero: "", add: (a, b) => a + b }, ["a", "b", "c"])).toBe("abc");
});

test("cumulativeSum is a frozen list of running totals", () => {
  const totals = cumulativeSum(bigint, [1n, 2n, 3n].values());
  expect([totals, Object.isFrozen(totals)]).toEqual([[1n, 3n, 6n], true]);
});

test("sumAllAsync takes streams and promises, and passes errors on", async () => {
  expect(await sumAllAsync(bigint, Readable.from([1n, 2n, 3n]))).toBe(6n);
  expect(await sumAllAsync(number, [1, Promise.resolve(2)])).toBe(3);
  const stream = Readable.from([i32.maxValue, 1, 1]);
  await expect(sumAllAsync(i32.with({ overflow: "throw" }), stream)).rejects.toMatchObject({ code: "overflow" });
  expect(stream.destroyed).toBe(true);
});

test("wrong arguments are refused", () => {
  expect(outcome(() => dotProduct(number, [1], [1, 2]))).toBe("length");
  expect(outcome(() => dotProduct(number, [1].values(), [1, 2].values()))).toBe("length");
  expect(outcome(() => dotProduct(number, [1, 2].values(), [1].values()))).toBe("length");
  const calls = [
    () => sumAll([1, 2]),
    () => sumAll(number, "12"),
    () => sumAll(number, undefined),
    () => sumAll(number, new DataView(new ArrayBuffer(8))),
    () => productAll(fixed(i16, Dot15), []),
    () => clamp(number, 1, 3, 2),
    () => power(number, 2, 0.5),
    () => power(boxed, boxed.zero, 2),
  ];
  expect(calls.map(outcome)).toEqual(calls.map(() => "invalid-argument"));
});

test("clamp, and lerp with one rounding", () => {
  expect([0, 2, 9].map((x) => clamp(number, x, 1, 3))).toEqual([1, 2, 3]);
  expect([lerp(number, 1e20, 1, 1), lerp(number, 2, 4, 0.25)]).toEqual([1, 2.5]);
  const property = fc.property(withRaws(scaledFormats, 3), ([format, a, b, t]) => {
    const N = backendOf(format);
    const expected = model(format).ratio(a * format.unit + (b - a) * t, format.unit ** 2n, "mul");
    expect(outcome(() => lerp(N, ...[a, b, t].map(N.fromRaw)))).toBe(held(format, expected));
  });
  fc.assert(property, runs(800));
});

describe("power", () => {
  test("is the exact power, rounded once and fitted once", () => {
    const formats = scaledFormats.filter((format) => "one" in backendOf(format));
    const property = fc.property(
      withRaws(formats, 1, fc.integer({ min: -40, max: 40 }), fc.boolean()),
      ([format, drawn, exponent, nearOne]) => {
        const N = backendOf(format);
        const raw = nearOne ? format.unit - (abs(drawn) % (format.unit / 8n + 1n)) : drawn;
        const [top, bottom] = [raw, format.unit].map((base) => base ** BigInt(Math.abs(exponent)));
        const expected =
          exponent < 0 ? model(format).ratio(bottom, top, "div") : model(format).ratio(top, bottom, "mul");
        const got = outcome(() => power(N, N.fromRaw(raw), exponent, { maxDigits: 100_000 }));
        // A result both inexact and far out of range may be answered as either.
        if (expected === "inexact" && got !== expected)
          expect(abs(exponent < 0 ? bottom / top : top / bottom) * format.unit).toBeGreaterThan(N.toRaw(N.maxValue));
        else expect(got).toBe(held(format, expected));
      },
    );
    fc.assert(property, runs(1500));
  });

  test("takes long exponents where the answer is short", () => {
    const D = decimal(18);
    expect(D.format(power(D, D.parse("1.000000001"), 1e9))).toBe("2.718281827099904322");
    expect([power(Q, Q.from(0.5), 1e15), power(Q, Q.from(-1), 10n ** 100n + 1n)]).toEqual([0, -65536]);
    expect(power(u64, 3n, 2n ** 64n)).toBe(1n);
  });

  test("squares and multiplies on other backends", () => {
    expect([power(number, 2, 10), power(number, 2, -2), power(number, Number.NaN, 0)]).toEqual([1024, 0.25, 1]);
    expect(rational.format(power(rational, rational.parse("2/3"), -3))).toBe("27/8");
  });
});

describe("allocate", () => {
  test("gives parts that add up, each within one step of its share", () => {
    const weights = fc.array(fc.bigInt({ min: 0n, max: 1000n }), { minLength: 1 }).filter((list) => list.some(Boolean));
    const property = fc.property(withRaws(scaledFormats, 1, weights), ([format, amount, list]) => {
      const parts = allocate(backendOf(format), held(format, amount), list).map(BigInt);
      const total = list.reduce((a, b) => a + b);
      expect(parts.reduce((a, b) => a + b)).toBe(amount);
      for (const [index, part] of parts.entries()) expect(abs(part * total - amount * list[index])).toBeLessThan(total);
    });
    fc.assert(property, runs(400));
  });

  test("gives spare steps to the largest remainders, and mirrors negative amounts", () => {
    const D = decimal(2);
    const split = (amount, weights) => allocate(D, D.parse(amount), weights).map((part) => D.format(part));
    expect(split("100", [1, 1, 1])).toEqual(["33.34", "33.33", "33.33"]);
    expect(split("-100", [1, 1, 1])).toEqual(["-33.34", "-33.33", "-33.33"]);
    expect(split("0.10", [0, 0.33, 0.67])).toEqual(["0.00", "0.03", "0.07"]);
    expect([[], [0, 0], [1, -1], [Number.NaN], ["1"]].map((weights) => outcome(() => split("1", weights)))).toEqual([
      "empty",
      ...Array(4).fill("invalid-argument"),
    ]);
  });
});
