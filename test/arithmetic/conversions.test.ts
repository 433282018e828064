import fc from "fast-check";
import { allocate, convert } from "numeric-traits";
import { bigint, Dot16, decimal, f32, fixed, i8, i32, i64, number, rational } from "numeric-traits/backends";
import { describe, expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, held, options, outcome, scaledFormats, withRaws } from "../support/formats.js";
import { exactDouble, fitted, MODES, model, nearestDouble, round } from "../support/oracle.js";

const Q = fixed(i32, Dot16);
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });

function asPrinted(value) {
  const [, digits, places, exponent] = /^(-?\d)\.?(\d*)e(.+)$/.exec(value.toExponential());
  const shift = BigInt(exponent) - BigInt(places.length);
  return shift < 0n ? [BigInt(digits + places), 10n ** -shift] : [BigInt(digits + places) * 10n ** shift, 1n];
}

test("from and the three create functions equal the oracle", () => {
  const property = fc.property(
    withRaws(scaledFormats, 1, fc.integer({ min: -6, max: 6 }), finite, fc.nat(3)),
    ([format, raw, quarters, anyDouble, kind]) => {
      const N = backendOf(format);
      const nearRaw = (Number(raw) + quarters / 4) / Number(format.unit);
      const input = [nearRaw, nearRaw, anyDouble, raw / format.unit + BigInt(quarters)][kind];
      const [n, d] =
        typeof input === "bigint" ? [input, 1n] : format.kind === "decimal" ? asPrinted(input) : exactDouble(input);
      const expected = (mode, overflow) => held(format, fitted(round(n * format.unit, d, mode), format, overflow));
      expect(outcome(() => N.from(input))).toBe(expected(model(format).mode("from"), "throw"));
      expect(outcome(() => N.createChecked(input))).toBe(expected("trunc", "throw"));
      expect(N.createSaturating(input)).toBe(expected("trunc", "saturate"));
      expect(N.createTruncating(input)).toBe(expected("trunc", "wrap"));
    },
  );
  fc.assert(property, runs(2500));
});

test("NaN, infinities and other types are refused, or clamped by createSaturating", () => {
  fc.assert(
    fc.property(scaledFormats, (format) => {
      const N = backendOf(format);
      for (const make of [N.from, N.createChecked, N.createTruncating, N.createSaturating]) {
        const clamps = make === N.createSaturating && format.bits !== undefined;
        expect([Number.NaN, Infinity, -Infinity, -0].map((input) => outcome(() => make(input)))).toEqual([
          "domain",
          ...(clamps ? [N.maxValue, N.minValue] : ["overflow", "overflow"]),
          N.zero,
        ]);
        for (const input of ["1", null, undefined, {}, true])
          expect(outcome(() => make(input))).toBe("invalid-argument");
      }
    }),
  );
});

test("toNumber is the nearest double, and toRatio the exact value", () => {
  const property = fc.property(withRaws(scaledFormats, 1), ([format, raw]) => {
    const N = backendOf(format);
    expect(N.toNumber(N.fromRaw(raw))).toBe(nearestDouble(raw, format.unit));
    const { numerator, denominator } = N.toRatio(N.fromRaw(raw));
    expect(numerator * format.unit).toBe(raw * denominator);
  });
  fc.assert(property, runs(600));
});

test("convert rounds once, and throws when out of range unless told otherwise", () => {
  const property = fc.property(
    withRaws(scaledFormats, 1, scaledFormats, fc.option(options, { nil: undefined })),
    ([from, raw, to, given]) => {
      const rounded = round(raw * to.unit, from.unit, given?.rounding ?? model(to).mode("from"));
      const got = outcome(() => convert(backendOf(from), backendOf(to), held(from, raw), given));
      expect(got).toBe(held(to, fitted(rounded, to, given?.overflow ?? "throw")));
    },
  );
  fc.assert(property, runs(1500));
});

test("fromRaw, fromRatio and is check their input", () => {
  expect([2 ** 31, 1n << 31n, 0.5, "1", 2 ** 53].map((raw) => outcome(() => Q.fromRaw(raw)))).toEqual([
    "overflow",
    "overflow",
    "invalid-argument",
    "invalid-argument",
    "invalid-argument",
  ]);
  expect([Q.fromRaw(-0), Q.fromRaw(5n), i64.fromRaw(5), decimal(2).fromRaw(-0)]).toEqual([0, 5, 5n, 0n]);
  expect(Q.fromRatio({ numerator: 1n, denominator: -2n })).toBe(-32768);
  expect(outcome(() => Q.fromRatio({ numerator: 1n, denominator: 0n }))).toBe("divide-by-zero");
  expect(outcome(() => Q.fromRatio({ numerator: 1, denominator: 2 }))).toBe("invalid-argument");
  expect([127, 128, -0, 0.5, 1n, "1"].map(i8.is)).toEqual([true, false, false, false, false, false]);
});

test("a plain number is not mistaken for a value where that can be told", () => {
  const D = decimal(2);
  const calls = [Q, D, i64, rational].flatMap((N) => [
    () => N.format(1.5),
    () => N.format(1.5, { digits: 1 }),
    () => N.toRatio(1.5),
    () => convert(N, number, 1.5),
  ]);
  calls.push(
    () => allocate(D, 100, [1, 1]),
    () => i8.format(128),
    () => Q.format(undefined),
  );
  expect(calls.map(outcome)).toEqual(calls.map(() => "invalid-argument"));
});

describe("floats", () => {
  test("follow IEEE 754", () => {
    const property = fc.property(fc.float(), fc.float(), fc.double(), fc.double(), (a, b, x, y) => {
      const single = (value) => Float32Array.of(value)[0];
      const all = (N, p, q) => [N.add(p, q), N.sub(p, q), N.mul(p, q), N.div(p, q), N.rem(p, q), N.neg(p), N.min(p, q)];
      const native = (p, q) => [p + q, p - q, p * q, p / q, p % q, -p, Math.min(p, q)];
      expect(all(number, x, y)).toEqual(native(x, y));
      expect(all(f32, a, b)).toEqual(native(a, b).map(single));
      expect([f32.from(x), number.createChecked(x)]).toEqual([single(x), x]);
    });
    fc.assert(property, runs(400));
  });

  test("round in every mode", () => {
    const values = fc.oneof(
      finite,
      fc.integer({ min: -20, max: 20 }).map((quarters) => quarters / 4),
    );
    const property = fc.property(values, fc.constantFrom(...MODES), (x, mode) => {
      const expected = round(...exactDouble(x), mode);
      expect(outcome(() => BigInt(number.round(x, mode)))).toBe(expected);
    });
    fc.assert(property, runs(500));
  });

  test("take a ratio with one rounding", () => {
    const term = fc.tuple(fc.bigInt({ min: 1n, max: 1n << 70n }), fc.nat(1100)).map(([x, shift]) => x << BigInt(shift));
    const property = fc.property(term, term, (numerator, denominator) => {
      expect(number.fromRatio({ numerator, denominator }, { overflow: "wrap" })).toBe(
        nearestDouble(numerator, denominator),
      );
    });
    fc.assert(property, runs(400));
    // Through a double, this would land on a tie and round down.
    expect(f32.from(2n ** 60n + 2n ** 36n + 1n)).toBe(2 ** 60 + 2 ** 37);
  });

  test("keep NaN, infinities and −0 only among themselves", () => {
    expect([Number.NaN, -Infinity, -0].map((x) => convert(number, f32, x))).toEqual([Number.NaN, -Infinity, -0]);
    expect([Number.NaN, Infinity, -0].map((x) => outcome(() => convert(number, Q, x)))).toEqual([
      "domain",
      "overflow",
      0,
    ]);
    expect(convert(number, Q, Infinity, { overflow: "saturate" })).toBe(Q.maxValue);
    expect(outcome(() => convert(number, f32, 1e300))).toBe("overflow");
    expect(outcome(() => convert(rational, bigint, rational.parse("1/3")))).toBe("inexact");
  });

  test("order NaN last", () => {
    expect([Number.NaN, 1, -Infinity, Number.NaN].sort(number.compare)).toEqual([-Infinity, 1, Number.NaN, Number.NaN]);
  });
});
