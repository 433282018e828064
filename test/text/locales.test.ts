import fc from "fast-check";
import { bigint, complex, Dot8, decimal, f32, fixed, i32, i64, number, rational } from "numeric-traits/backends";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { outcome } from "../support/formats.js";

const D = decimal(3);
const letters = [..."abcdefghijklmnopqrstuvwxyz"];
const LOCALES = Intl.NumberFormat.supportedLocalesOf([
  ...letters.flatMap((first) => letters.map((second) => first + second)),
  ...[
    "de-CH",
    "de-AT",
    "fr-CH",
    "en-IN",
    "ar-EG",
    "ar-MA",
    "pt-PT",
    "es-MX",
    "ccp",
    "ff-Adlm",
    "ckb",
    "en-ZA",
    "en-US-u-va-posix",
  ],
  ...Intl.supportedValuesOf("numberingSystem").map((system) => `en-u-nu-${system}`),
]);

test("parse reads what Intl prints, and format prints it, in every locale", () => {
  expect(LOCALES.length).toBeGreaterThan(100);
  for (const locale of LOCALES) {
    const printers = [
      {},
      { useGrouping: false },
      { signDisplay: "always" },
      { notation: "scientific", maximumFractionDigits: 20 },
    ].map((options) => new Intl.NumberFormat(locale, { minimumFractionDigits: 3, ...options }));
    for (const plain of ["-1234567890.125", "1234.500", "0.001", "-12345.000", "100000.000"]) {
      for (const printer of printers) {
        const text = printer.format(plain);
        expect(
          outcome(() => D.parse(text, { locale })),
          `${locale} ${text}`,
        ).toBe(D.parse(plain));
      }
      expect(D.format(D.parse(plain), { locale }), locale).toBe(printers[0].format(plain));
    }
    for (const special of [Number.NaN, Infinity, -Infinity]) {
      expect(number.parse(printers[0].format(special), { locale }), locale).toBe(special);
    }
  }
});

test("every backend reads back its own text in any locale", () => {
  const backends = [number, f32, bigint, i32, fixed(i64, Dot8), D, rational];
  const whole = fc.integer({ min: -(2 ** 31), max: 2 ** 31 - 1 });
  const property = fc.property(
    fc.constantFrom(...LOCALES),
    fc.constantFrom(...backends),
    whole,
    whole,
    (locale, N, a, b) => {
      const [x, y] = [a, b].map((value) => N.div(N.from(value), N.from(7)));
      expect(N.parse(N.format(x, { locale }), { locale })).toEqual(x);
      const C = complex(N);
      expect(C.parse(C.format(C.of(x, y), { locale }), { locale })).toEqual(C.of(x, y));
    },
  );
  fc.assert(property, runs(1000));
});

test.each([
  ["fr-FR", "1 234,5"],
  ["fr-FR", "1\u00a0234,5"],
  ["de-CH", "1'234.5"],
  ["de-DE", "1234,5"],
  ["sv-SE", "1 234,5"],
  ["ar-EG", "1234\u066b5"],
])("%s reads %j as people type it", (locale, text) => {
  expect(D.format(D.parse(text, { locale }))).toBe("1234.500");
});

test.each([
  ["de-DE", "1.5", 1],
  ["de-DE", "0.500", 1],
  ["de-DE", "1.2345", 1],
  ["de-DE", "1234.567", 4],
  ["en-US", "1,5", 1],
  ["en-US", "12,34,567", 2],
  ["en-US", "1,234 567", 1],
  ["en-US", "1.234,5", 5],
  ["en-IN", "1,234,567", 1],
])("%s refuses %j", (locale, text, position) => {
  expect(() => D.parse(text, { locale })).toThrow(expect.objectContaining({ code: "syntax", position }));
});
