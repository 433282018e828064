import { Decimal } from "decimal.js";
import { addEach, convert, fuse, hasTrait, matMul, mean, sumAll } from "numeric-traits";
import { decimal, standard } from "numeric-traits/backends";
import { defineNumeric, divideRounded, fitRange } from "numeric-traits/toolkit";
import { describe, expect, test } from "vitest";
import { decimalJs } from "../../examples/decimal-js.js";
import { modPrime } from "../../examples/mod-prime.js";
import { outcome } from "../support/formats.js";

const wrap = (raw) => (raw << 16) >> 16;
const tenths = {
  name: "tenths",
  zero: 0,
  add: (a, b) => wrap(a + b),
  sub: (a, b) => wrap(a - b),
  mul: (a, b) => wrap(Math.floor((a * b) / 10)),
  toRatio: (raw) => ({ numerator: BigInt(raw), denominator: 10n }),
  fromRatio: ({ numerator, denominator }, { rounding, overflow }) =>
    Number(fitRange(divideRounded(numerator * 10n, denominator, rounding), -32768n, 32767n, overflow)),
};
const everything = {
  ...tenths,
  one: 10,
  compare: (a, b) => a - b,
  minValue: -32768,
  maxValue: 32767,
  storage: Int16Array,
};

test("it has exactly the traits that were supplied or derived", () => {
  const traits = ["Convertible", "Textual", "Unital", "Ordered", "Bounded", "Packable", "Divisible", "Bitwise"];
  const present = (N) => traits.filter((trait) => hasTrait(N, trait));
  expect(present(defineNumeric(tenths))).toEqual(traits.slice(0, 2));
  expect(present(defineNumeric(everything))).toEqual(traits.slice(0, 6));
  expect(Object.isFrozen(defineNumeric(tenths))).toBe(true);
});

test("conversions, text and order are derived", () => {
  const N = defineNumeric(everything);
  expect([
    N.from(1.25),
    N.createChecked(-1.29),
    N.createSaturating(Infinity),
    N.createTruncating(3276.9),
    N.toNumber(15),
  ]).toEqual([12, -12, 32767, -32767, 1.5]);
  expect([
    N.parse("1.234,56", { locale: "de-DE" }),
    N.parse("1/4"),
    N.parse("1e-999999999"),
    N.format(-15),
    N.format(15, { digits: 2 }),
  ]).toEqual([12346, 2, 0, "-1.5", "1.50"]);
  expect([() => N.from(4000), () => N.parse("1e999999999"), () => N.from(Number.NaN)].map(outcome)).toEqual([
    "overflow",
    "overflow",
    "domain",
  ]);
  expect([
    N.compare(1, 9),
    N.max(1, 9),
    N.is(1.5),
    N.is(15),
    mean(N, [32767, 32765]),
    convert(N, decimal(2), 15),
  ]).toEqual([-1, 9, false, true, 32766, 150n]);
});

test("a stranger's kernels are used for long packed arrays", () => {
  const memory = new Int16Array(1024);
  let handled = 0;
  const add = (a, b, out, length) => {
    for (let index = 0; index < length; index++) memory[out + index] = memory[a + index] + memory[b + index];
    handled += length;
    return length;
  };
  const N = defineNumeric({ ...everything, kernels: () => ({ memory, add }) });
  const values = N.pack(Array.from({ length: 1600 }, (_, index) => index));
  expect([addEach(N, values, values), handled]).toEqual([values.map((x) => 2 * x), 1600]);
});

test.each([
  [{ mul: undefined }, "mul must be a function"],
  [{ name: "" }, "name must be text"],
  [{ zero: undefined }, "zero must be a value"],
  [{ multiply: tenths.mul }, 'not "multiply"'],
  [{ div: 2 }, "div must be a function"],
  [{ minValue: 0 }, "minValue and maxValue go together"],
  [{ toRatio: (raw) => ({ numerator: raw, denominator: 10 }) }, "two bigints"],
  [{ zero: 1 }, "zero must be 0"],
  [{ one: 1 }, "one must be 1"],
  [{ one: 10, mul: (a, b) => a * b }, "mul(one, one) must be 1"],
  [{ policy: { mul: "up" } }, "rounding must be one of"],
])("a wrong definition is refused at once: %o", (change, message) => {
  expect(() => defineNumeric({ ...tenths, ...change })).toThrow(message);
  expect(outcome(() => defineNumeric({ ...tenths, ...change }))).toBe("invalid-argument");
});

describe.each([modPrime, decimalJs])("the example $name", (example) => {
  test("is registered, and runs sumAll, matMul and fuse unchanged", () => {
    const N = standard.register(example).resolve(example.name);
    const values = [1, 2, 3, 4].map(N.from);
    const shown = (list) => list.map((value) => N.format(value));
    expect(N.format(sumAll(N, values))).toBe("10");
    expect(shown(matMul(N, values, values, { rows: 2, inner: 2, columns: 2 }))).toEqual(["7", "10", "15", "22"]);
    expect(shown(fuse(N, (M, x, y) => M.add(M.mul(x, y), x))(values, values))).toEqual(["2", "6", "12", "20"]);
  });
});

test("the examples compute in their own arithmetic", () => {
  expect([modPrime.parse("1/2"), modPrime.from(-1)]).toEqual([500_000_004n, 1_000_000_006n]);
  expect(decimalJs.format(decimalJs.parse("2/3"))).toBe(`0.${"6".repeat(33)}7`);
  expect(decimalJs.from(0.1).equals(new Decimal("0.1"))).toBe(true);
});
