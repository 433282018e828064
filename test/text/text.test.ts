import fc from "fast-check";
import { bigint, Dot16, decimal, f32, fixed, i32, number } from "numeric-traits/backends";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, held, outcome, scaledFormats, withRaws } from "../support/formats.js";
import { MODES, round } from "../support/oracle.js";

const Q = fixed(i32, Dot16);

test("format prints the exact value, which parse reads back", () => {
  const property = fc.property(withRaws(scaledFormats, 1), ([format, raw]) => {
    const N = backendOf(format);
    const text = N.format(held(format, raw));
    const [whole, places = ""] = text.split(".");
    expect(BigInt(whole + places) * format.unit).toBe(raw * 10n ** BigInt(places.length));
    expect(text).toMatch(/^(?!-0(\.0+)?$)-?(0|[1-9]\d*)(\.\d+)?$/);
    expect(format.kind === "decimal" ? places.length === format.scale : !places.endsWith("0")).toBe(true);
    expect(N.parse(text)).toBe(held(format, raw));
  });
  fc.assert(property, runs(800));
});

test("digits rounds once, in any mode, and never prints -0", () => {
  const property = fc.property(
    withRaws(scaledFormats, 1, fc.nat(25), fc.constantFrom(undefined, ...MODES)),
    ([format, raw, digits, rounding]) => {
      const text = outcome(() => backendOf(format).format(held(format, raw), { digits, rounding }));
      const expected = round(raw * 10n ** BigInt(digits), format.unit, rounding ?? "halfEven");
      if (expected === "inexact") expect(text).toBe(expected);
      else
        expect([BigInt(text.replace(".", "")), text.split(".")[1]?.length ?? 0, text[0] === "-"]).toEqual([
          expected,
          digits,
          expected < 0n,
        ]);
    },
  );
  fc.assert(property, runs(800));
});

test("floats print as JavaScript does, and read back", () => {
  const property = fc.property(fc.double(), fc.float(), (double, single) => {
    expect(number.format(double)).toBe(String(double));
    expect([number.parse(number.format(double)), f32.parse(f32.format(single))]).toEqual([double + 0, single + 0]);
  });
  fc.assert(property, runs(500));
  expect(
    ["-0", "-Infinity", "NaN", "1e309", "2e-324", "3e-324"].map((text) => outcome(() => number.parse(text))),
  ).toEqual([-0, -Infinity, Number.NaN, "overflow", 0, 5e-324]);
  // Through a double, this would land on a tie and round down.
  expect(f32.parse("1.00000005960464477539062500000001")).toBe(1 + 2 ** -23);
});

test("parse takes the forms that people write", () => {
  const forms = ["1.5", "+1.5", " 1.5\t\r\n", "\ufeff1.5\u00a0", "15e-1", ".15E+1", "0_1.5_0", "001.50"];
  expect(forms.map((text) => Q.parse(text))).toEqual(forms.map(() => Q.from(1.5)));
  expect(Q.parse("\u22121.5")).toBe(Q.from(-1.5));
});

test.each([
  ["", 0, "the text ends"],
  ["  ", 2, "the text ends"],
  ["1,5", 1, "locale"],
  ["1.2.3", 3, '"."'],
  ["1__0", 1, '"_"'],
  ["_1", 0, '"_"'],
  ["1e", 2, "the text ends"],
  ["--1", 1, '"-"'],
  ["0x10", 1, '"x"'],
  ["1 000", 2, '"0"'],
  ["NaN", 0, '"N"'],
])("%j is a syntax error that names its position and cause", (text, position, cause) => {
  for (const N of [Q, bigint, decimal(2)]) {
    expect(() => N.parse(text)).toThrow(expect.objectContaining({ code: "syntax", position }));
    expect(() => N.parse(text)).toThrow(cause);
    expect(N.tryParse(text)).toBeUndefined();
  }
});

test("wrong options throw, even from tryParse", () => {
  const calls = [
    () => Q.parse(1.5),
    () => Q.tryParse("1", { rounding: "up" }),
    () => Q.tryParse("1", { locale: "no such place" }),
    () => Q.parse("1", { maxDigits: 0 }),
    () => Q.format(Q.one, { digits: -1 }),
    () => Q.format(Q.one, { places: 2 }),
  ];
  expect(calls.map(outcome)).toEqual(calls.map(() => "invalid-argument"));
  expect(Q.tryParse(undefined)).toBeUndefined();
});

test("parse ignores the overflow policy", () => {
  expect(outcome(() => Q.with({ overflow: "saturate" }).parse("32768"))).toBe("overflow");
});
