import fc from "fast-check";
import { elementary } from "numeric-traits/elementary";
import { describe, expect, test } from "vitest";
import { preciseFunctions } from "../../build/modules/src/elementary/precise/functions.js";
import { nearest } from "../../build/modules/src/elementary/precise/nearest.js";
import { runs } from "../support/effort.js";
import {
  backendOf,
  binary,
  decimalFormat,
  held,
  longFormats,
  narrowFormats,
  outcome,
  rawStream,
  raws,
  withRaws,
} from "../support/formats.js";
import { fitted, limits } from "../support/oracle.js";
import { BINARY, reference, UNARY } from "../support/reference.js";

const Q16 = binary(32, true, 16);
const Q32 = binary(64, true, 32);

function expectNearest(name, format, a, b = 0n) {
  const got = outcome(() => elementary(backendOf(format))[name](held(format, a), held(format, b)));
  expect(got, `${name} ${a} ${b}`).toBe(held(format, reference(name, format, a, b)));
}

/** Arguments within a few units of zero, where every function has results in range. */
const moderate = (format) =>
  fc
    .noBias(fc.bigInt({ min: format.signed === false ? 0n : -format.unit, max: format.unit }))
    .chain((raw) => fc.constantFrom(raw, 3n * raw, 19n * raw))
    .map((raw) => fitted(raw, format, "saturate"));

describe.each([
  ["Q16.16", Q16],
  ["Q2.30", binary(32, true, 30, { overflow: "saturate" })],
  ["Q32.32", Q32],
  ["Q4.60", binary(64, false, 60)],
  ["Q38.90", binary(128, true, 90)],
  ["decimal(4)", decimalFormat(4)],
  ["decimal(18)", decimalFormat(18, { rounding: "floor" })],
  ["decimal(80)", decimalFormat(80)],
])("%s", (_, format) => {
  test.each([...UNARY, ...BINARY])("%s is the nearest value", (name) => {
    // On a decimal, a full-range power would have more digits than the reference can give.
    const anywhere =
      format.bits || !["exp", "pow", "exp2", "sinh", "cosh"].includes(name) ? raws(format) : moderate(format);
    const values = fc.oneof(anywhere, moderate(format));
    const property = fc.property(values, values, (a, b) => {
      fc.pre(name !== "pow" || format.bits !== undefined || a === 0n || a * a * 10n ** 12n > format.unit ** 2n);
      expectNearest(name, format, a, b);
    });
    fc.assert(property, runs(format.scale === 80 ? 8 : 30));
    for (const end of format.bits ? Object.values(limits(format)) : []) expectNearest(name, format, end, end);
  });
});

const gridOf = ({ unit, bits = 400 }) => ({ unit, unitBits: unit.toString(2).length, ceilingBits: bits + 1 });

test("the first attempt in doubles equals the precise function", () => {
  const formats = fc
    .oneof(narrowFormats, longFormats, fc.nat(12).map(decimalFormat))
    .filter(({ unit }) => unit <= 2n ** 40n);
  const property = fc.property(withRaws(formats, 2, fc.nat(), fc.nat(63)), ([format, a, b, seed, shorten]) => {
    const [E, precise] = [elementary(backendOf(format)), preciseFunctions(gridOf(format))];
    const next = rawStream(format, seed, shorten % (format.bits ?? 96));
    for (const [x, y] of [
      [a, b],
      [next(), next()],
      [next(), b],
    ]) {
      for (const name of [...UNARY, ...BINARY]) {
        const raw = outcome(() => precise[name](x, y));
        if (format.bits === undefined && (raw > 1e100 || raw < -1e100)) continue;
        const expected = held(format, fitted(raw, format, format.overflow === "saturate" ? "saturate" : "throw"));
        const got = outcome(() => E[name](held(format, x), held(format, y)));
        if (!Object.is(got, expected)) expect(got, `${name} ${x} ${y}`).toBe(expected);
      }
    }
  });
  fc.assert(property, runs(1200));
});

describe("results too close to a boundary for the first attempt", () => {
  test.each([
    ["sin", Q16, 0, 40_503],
    ["cos", Q16, 0, -40_503],
    ["exp", Q16, 0, 1],
    ["log", Q16, 1, 4099],
    ["tan", Q16, 0, 7],
    ["sin", Q32, 0, 104_729],
    ["atan", Q32, 0, 104_729],
    ["asin", Q32, 0, 8191],
    ["sqrt", Q32, 2 ** 62, 2 ** 40 + 1],
  ])("the hardest of many inputs to %s", (name, format, first, stride) => {
    const unit = Number(format.unit);
    const count =
      name === "exp" ? 680_000 : name === "log" ? 500_000 : name === "sin" || name === "cos" ? 53_000 : 500_000;
    const distance = (raw) => Math.abs((Math.abs(Math[name](raw / unit) * unit) % 1) - 0.5);
    const inputs = Float64Array.from({ length: count }, (_, index) => first + index * stride);
    const cutoff = inputs.map(distance).sort()[12];
    for (const raw of inputs.filter((input) => distance(input) <= cutoff).subarray(0, 13))
      expectNearest(name, format, BigInt(raw));
  });

  // With a step of 2^−f, each true result here is within about 2^−(f/2) of a step from a boundary.
  test.each([30, 40, 60, 200])("results built to lie beside a half step, with %i fraction bits", (fraction) => {
    const format = binary(fraction + 8, true, fraction);
    const small = 1n << BigInt(fraction / 2);
    for (const odd of [1n, 3n, -5n]) {
      for (const name of ["cos", "exp"]) expectNearest(name, format, odd * small);
      expectNearest("log", format, format.unit + odd * small);
      expectNearest("sqrt", format, format.unit + odd);
      expectNearest("pow", format, format.unit + odd, format.unit / 2n);
      expectNearest("atan2", format, odd, 2n * format.unit);
    }
  });

  test("precision rises until the result is certain", () => {
    const asked = [];
    const justOverHalf = (bits) =>
      asked.push(bits) && (1n << BigInt(bits - 1)) + (bits > 300 ? 1n << BigInt(bits - 200) : 0n);
    expect(nearest(gridOf({ unit: 1n }), justOverHalf)).toBe(1n);
    expect(asked.length).toBeGreaterThan(3);
  });
});
