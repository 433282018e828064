import fc from "fast-check";
import { convert, mixed, mod, power, roundTo, sign } from "numeric-traits";
import { complex, Dot16, decimal, f32, fixed, i32, number, rational } from "numeric-traits/backends";
import { freezeBackend } from "numeric-traits/toolkit";
import { expect, test } from "vitest";
import { decimalJs } from "../../examples/decimal-js.js";
import { modPrime } from "../../examples/mod-prime.js";
import { runs } from "../support/effort.js";
import {
  backendOf,
  binary,
  held,
  narrowFormats,
  options,
  outcome,
  rawStream,
  scaledFormats,
  withRaws,
} from "../support/formats.js";
import { exactDouble, fitted, MODES, model, nearestDouble, POLICIES, round } from "../support/oracle.js";
import { minus, order, over, plus, rawOf, times } from "../support/ratios.js";

const [Money, Rate, Q] = [decimal(2), decimal(6), fixed(i32, Dot16)];
const EXACT = { add: plus, sub: minus, mul: times, div: over };

test.each([
  ["any", scaledFormats],
  ["narrow", narrowFormats],
])("mixed rounds once between %s formats", (_, formats) => {
  const property = fc.property(
    withRaws(formats, 4),
    withRaws(formats, 4),
    formats,
    ([A, ...lefts], [B, ...rights], R) => {
      const M = mixed(backendOf(A), backendOf(B), backendOf(R));
      for (const [a, b] of lefts.flatMap((left) => rights.map((right) => [left, right]))) {
        const [x, y] = [
          [a, A.unit],
          [b, B.unit],
        ];
        for (const [name, exact] of Object.entries(EXACT)) {
          const expected = held(R, rawOf(R, exact(x, y), name === "div" ? "div" : "mul"));
          expect(
            outcome(() => M[name](held(A, a), held(B, b))),
            name,
          ).toBe(expected);
        }
        expect(M.compare(held(A, a), held(B, b))).toBe(order(x, y));
      }
    },
  );
  fc.assert(property, runs(400));
});

test("mixed mul is right on every pair of 8 bits", () => {
  const [A, B] = [binary(8, true, 5), binary(8, false, 3)];
  for (const [index, rounding] of MODES.entries()) {
    const R = binary(8, true, 2, { rounding, overflow: POLICIES[index % 3] });
    const { mul } = mixed(backendOf(A), backendOf(B), backendOf(R));
    const wrong = [];
    for (let a = -128; a < 128; a += rounding === "exact" || R.overflow === "throw" ? 5 : 1) {
      for (let b = 0; b < 256; b++)
        if (outcome(() => mul(a, b)) !== held(R, rawOf(R, [BigInt(a * b), 256n], "mul"))) wrong.push([a, b]);
    }
    expect(wrong).toEqual([]);
  }
});

test("tax and prices are right to the cent", () => {
  expect(Money.format(mixed(Money, Rate).mul(Money.parse("1000"), Rate.parse("0.08875")))).toBe("88.75");
  const [Price, Quantity] = [decimal(4), decimal(3)];
  expect(Money.format(mixed(Price, Quantity, Money).mul(Price.parse("10.0064"), Quantity.parse("2.345")))).toBe(
    "23.47",
  );
  expect(mixed(Money, Rate)).toBe(mixed(Money, Rate, Money));
});

test("mixed takes floats, fractions and strangers' backends", () => {
  expect(Money.format(mixed(Money, rational).mul(Money.from(100), rational.parse("1/3")))).toBe("33.33");
  expect(decimalJs.format(mixed(decimalJs, Q).add(decimalJs.from(0.1), Q.from(0.5)))).toBe("0.6");
  expect(mixed(modPrime, i32).div(modPrime.one, 2)).toBe(modPrime.parse("1/2"));
  const F = mixed(number, Money);
  expect([
    F.add(0.1, 20n),
    F.div(-1, 0n),
    F.mul(Infinity, -1n),
    F.mul(-0, 5n),
    F.sub(Number.NaN, 1n),
    F.sub(1, 100n),
    F.div(0, 0n),
  ]).toEqual([nearestDouble(...plus(exactDouble(0.1), [1n, 5n])), -Infinity, -Infinity, -0, Number.NaN, 0, Number.NaN]);
  expect([F.compare(0.1, 10n), F.compare(Number.NaN, 1n), F.compare(-Infinity, 1n)]).toEqual([1, 1, -1]);
  const G = mixed(Money, number);
  expect(
    [
      () => G.mul(1n, Number.NaN),
      () => G.add(1n, Infinity),
      () => G.div(1n, 0),
      () => G.div(1n, Infinity),
      () => G.mul(1, 1),
    ].map(outcome),
  ).toEqual(["domain", "overflow", "divide-by-zero", 0n, "invalid-argument"]);
  expect(() => mixed(Money, Rate).div(510n, 0n)).toThrow(
    "mixed(decimal<2>, decimal<6>).div(5.10, 0.000000): the divisor is zero",
  );
});

test("conversions in doubles equal the oracle", () => {
  const doubles = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer().map((n) => n / 512),
    fc.integer({ min: -40, max: 40 }).map((n) => n / 2),
  );
  const property = fc.property(
    withRaws(narrowFormats, 1),
    narrowFormats,
    fc.option(options, { nil: undefined }),
    doubles,
    ([A, a], R, given, x) => {
      const N = backendOf(R);
      const into = ([n, d], mode, overflow) => held(R, fitted(round(n * R.unit, d, mode), R, overflow));
      const asked = [given?.rounding ?? model(R).mode("from"), given?.overflow ?? "throw"];
      expect(outcome(() => convert(backendOf(A), N, held(A, a), given))).toBe(into([a, A.unit], ...asked));
      expect(outcome(() => convert(number, N, x, given))).toBe(into(exactDouble(x), ...asked));
      const makers = { createSaturating: "saturate", createChecked: "throw", createTruncating: "wrap" };
      for (const [name, overflow] of Object.entries(makers))
        expect(outcome(() => N[name](x))).toBe(into(exactDouble(x), "trunc", overflow));
    },
  );
  fc.assert(property, runs(2000));
});

test("roundTo, mod and sign equal the oracle", () => {
  const property = fc.property(withRaws(scaledFormats, 2, fc.constantFrom(...MODES)), ([format, a, b, mode]) => {
    const [N, x, y] = [backendOf(format), held(format, a), held(format, b)];
    const count = round(a, b, mode);
    const multiple =
      b <= 0n ? "invalid-argument" : typeof count === "string" ? count : fitted(count * b, format, format.overflow);
    expect(outcome(() => roundTo(N, x, y, mode))).toBe(held(format, multiple));
    expect(outcome(() => mod(N, x, y))).toBe(b === 0n ? "divide-by-zero" : held(format, a - b * round(a, b, "floor")));
    expect(sign(N, x)).toBe(Math.sign(Number(a)));
  });
  fc.assert(property, runs(1000));
  expect([
    mod(number, -1, 360),
    mod(number, 1, -360),
    mod(number, 4, -2),
    mod(number, 1, 0),
    sign(number, Number.NaN),
    sign(number, -0),
  ]).toEqual([359, -359, -0, Number.NaN, Number.NaN, 0]);
  expect([roundTo(number, 7.3, 0.25), roundTo(number, -0.1, 1), roundTo(number, Infinity, 1)]).toEqual([
    7.25,
    -0,
    Infinity,
  ]);
  expect(decimalJs.format(mod(decimalJs, decimalJs.from(-0.5), decimalJs.from(3)))).toBe("2.5");
});

test("a float's power is the nearest value", () => {
  const bases = fc.oneof(
    fc.double({ min: -3, max: 3, noNaN: true }),
    fc.integer({ min: -2000, max: 2000 }).map((n) => n / 1000),
    fc.integer({ min: -40, max: 40 }),
  );
  const exponents = fc.oneof(fc.integer({ min: -40, max: 40 }), fc.integer({ min: -400, max: 400 }));
  const property = fc.property(bases, exponents, (x, n) => {
    fc.pre(Math.abs(x) > 1e-9);
    for (const N of [number, f32]) {
      const { numerator, denominator } = N.toRatio(N.from(x));
      const [top, bottom] = (n < 0 ? [denominator, numerator] : [numerator, denominator]).map(
        (term) => term ** BigInt(Math.abs(n)),
      );
      const expected =
        N === number
          ? nearestDouble(top, bottom)
          : N.fromRatio({ numerator: top, denominator: bottom }, { overflow: "wrap" });
      expect(power(N, N.from(x), n)).toBe(expected);
    }
  });
  fc.assert(property, runs(600));
  for (let n = -330; n <= 310; n++) expect(power(number, 10, n)).toBe(Number(`1e${n}`));
  expect([
    power(number, 2, -1024),
    power(number, -2, -1075),
    power(number, -0, -3),
    power(number, 1 + 2 ** -52, 2n ** 52n),
    power(number, -1, 2n ** 99n + 1n),
  ]).toEqual([Number("5.562684646268003e-309"), -0, -Infinity, Math.E, -1]);
  const C = complex(number);
  expect(power(C, C.from(2), -1024).re).toBe(power(number, 2, -1024));
});

test("sumOfProducts equals the oracle between any three formats, on short and long lists", () => {
  const formats = fc.oneof(narrowFormats, narrowFormats, scaledFormats);
  const lengths = fc.constantFrom(1, 2, 3, 30, 1024);
  const property = fc.property(
    formats,
    formats,
    formats,
    lengths,
    fc.nat(),
    fc.nat(31),
    (a, b, result, length, seed, cut) => {
      const [left, right] = [a, b].map((format, side) => rawStream(format, seed + side, seed % 2 ? cut : 0));
      const pairs = Array.from({ length }, () => [left(), right()]);
      const count = seed % (length + 1);
      const exact = pairs.reduce((sum, [x, y], at) => sum + (at < count ? x * y : -x * y), 0n);
      const given = pairs.map(([x, y]) => [held(a, x), held(b, y)]);
      const { sumOfProducts } = mixed(...[a, b, result].map(backendOf));
      expect(outcome(() => sumOfProducts(given.slice(0, count), given.slice(count)))).toBe(
        held(result, model(result).ratio(exact, a.unit * b.unit, "mul")),
      );
    },
  );
  fc.assert(property, { numRuns: 1500 });
});

test("sumOfProducts on words makes no ratio, on small operands and on full-range ones", () => {
  const Q = fixed(i32, Dot16);
  let ratios = 0;
  const Spy = freezeBackend(
    { ...Q, fromRatio: (...operands) => ++ratios && Q.fromRatio(...operands) },
    undefined,
    Q.hooks,
  );
  for (const size of [70_001, 2 ** 31 - 3]) {
    const exact = BigInt(size) * BigInt(size - 7) - 5n * BigInt(size);
    const sum = mixed(Q, Q, Spy).sumOfProducts([[size, size - 7]], [[5, size]]);
    expect([sum, ratios]).toEqual([Number(BigInt.asIntN(32, exact >> 16n)), 0]);
  }
});
