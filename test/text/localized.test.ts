import fc from "fast-check";
import { localized } from "numeric-traits";
import { Dot16, decimal, fixed, i32, number, rational } from "numeric-traits/backends";
import { expect, test } from "vitest";
import { runs, THOROUGH } from "../support/effort.js";
import { outcome } from "../support/formats.js";

const Money = decimal(2);
const usd = localized(Money, "en-US", { style: "currency", currency: "USD" });
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const languages = Intl.NumberFormat.supportedLocalesOf(
  LETTERS.flatMap((a) => LETTERS.flatMap((b) => [a + b, ...(THOROUGH ? LETTERS.map((c) => a + b + c) : [])])),
);
const LOCALES = [
  ...languages,
  ..."de-AT de-CH fr-CH en-IN en-NL en-ZA pt-CV pt-PT es-MX ar-EG ar-MA ckb ccp ff-Adlm zh-u-nu-hanidec ja-u-nu-fullwide".split(
    " ",
  ),
];
const STYLES = [
  {},
  { style: "currency", currency: "USD", currencySign: "accounting" },
  { style: "currency", currency: "EUR", currencyDisplay: "name", signDisplay: "always" },
  { style: "currency", currency: "CVE", currencyDisplay: "narrowSymbol" },
  { style: "currency", currency: "CHF", currencyDisplay: "code", minimumIntegerDigits: 5 },
  { style: "percent" },
  { style: "unit", unit: "kilometer-per-hour", unitDisplay: "long" },
  { style: "unit", unit: "day", unitDisplay: "long" },
  { style: "unit", unit: "foot", unitDisplay: "narrow" },
  { notation: "scientific", maximumFractionDigits: 20 },
];
const TEXTS = ["0.00", "1.00", "2.00", "-2.00", "0.50", "-1234.56", "1000000.00", "12345678901234567.89"];

test("every style prints what Intl prints, and reads it back, in every locale", () => {
  const wrong = [];
  for (const [index, locale] of LOCALES.entries()) {
    for (const options of STYLES.filter((_, at) => THOROUGH || index >= languages.length || (at + index) % 4 === 0)) {
      const [L, intl] = [localized(Money, locale, options), new Intl.NumberFormat(locale, options)];
      for (const text of TEXTS) {
        const printed = L.format(Money.parse(text));
        // Arabic writes one or two of a unit without digits, and so without a sign.
        const isAmbiguous = printed === intl.format(text.slice(1)) && text[0] === "-";
        // ICU garbles a long exponent in digits that take two code units.
        if (
          printed !== intl.format(text) ||
          (!isAmbiguous && printed.isWellFormed() && L.tryParse(printed) !== Money.parse(text))
        )
          wrong.push([locale, options, printed]);
      }
    }
  }
  expect(wrong.slice(0, 20)).toEqual([]);
});

test.each([
  ["($1,234.50)", "-1234.50"],
  ["1234.5", "1234.50"],
  ["USD 5", "5.00"],
  ["5 $", "5.00"],
  ["5-", "-5.00"],
  ["$-5", "-5.00"],
  ["$ (5)", "-5.00"],
  ["−$.5", "-0.50"],
  ["5 US dollars", "5.00"],
  ["€5", "syntax"],
  ["CA$5", "syntax"],
  ["5 EUR", "syntax"],
  ["$5$", "syntax"],
  ["(-5)", "syntax"],
  ["--5", "syntax"],
  ["-5-", "syntax"],
  ["(5", "syntax"],
  ["$", "syntax"],
  ["", "syntax"],
  ["5%", "syntax"],
  ["1,5", "syntax"],
  ["5 5", "syntax"],
  ["$1.005", "inexact"],
  ["1e99999", "limit"],
])("dollars read %j as %s", (text, expected) => {
  expect(outcome(() => Money.format(usd.parse(text)))).toBe(expected);
});

test("percentages, rounding and other backends", () => {
  const percent = localized(decimal(6), "en-US", { style: "percent" });
  expect([percent.parse("8.875"), percent.parse("8.875 %")]).toEqual([88_750n, 88_750n]);
  expect(usd.parse("$1.005", { rounding: "halfExpand" })).toBe(101n);
  expect(localized(fixed(i32, Dot16), "de").parse("0,1")).toBe(6554);
  expect(
    localized(rational, "en", { maximumFractionDigits: 20, roundingMode: "ceil" }).format(rational.parse("1/3")),
  ).toBe("0.33333333333333333334");
  const floats = localized(number, "sv");
  expect([-0, Number.NaN, -Infinity, 0.25].map((x) => floats.parse(floats.format(x)))).toEqual([
    -0,
    Number.NaN,
    -Infinity,
    0.25,
  ]);
  expect(outcome(() => usd.format(10n ** 400n + 1n))).toBe("limit");
  expect(outcome(() => localized(Money, "en-CA", { style: "currency", currency: "USD" }).parse("$5"))).toBe("syntax");
  const wrong = [{ style: "currency" }, { currencey: "USD" }, { maximumFractionDigits: -1 }];
  expect(wrong.map((options) => outcome(() => localized(Money, "en", options)))).toEqual(
    wrong.map(() => "invalid-argument"),
  );
});

/** What a person would take en-US dollars for, written apart from the reader. */
function dollarsIn(text) {
  const [, before, digits, after] = /^([^\d.]*)(.*?)([^\d.]*)$/s.exec(text);
  const marks = (before + after).replace(/\$|USD|\s/g, "");
  const isGrouped = /^(\d*|[1-9]\d{0,2}((,\d{3})+|( \d{3})+))(\.\d*)?$/.test(digits) && /\d/.test(digits);
  if (!isGrouped || !/^([-+]?|\(\))$/.test(marks)) return undefined;
  return rational.parse((/[-(]/.test(marks) ? "-" : "") + digits.replace(/[, ]/g, ""));
}

test("any text gives the right value or a NumericError", () => {
  const { parse } = localized(rational, "en-US", { style: "currency", currency: "USD" });
  const pieces = fc.constantFrom(
    "$",
    "USD",
    "€",
    "-",
    "+",
    "(",
    ")",
    " ",
    ",",
    ".",
    "1",
    "0",
    "234",
    "50",
    "7",
    "%",
    "\u0000",
  );
  let accepted = 0;
  const property = fc.property(
    fc.string({ unit: pieces, maxLength: 7 }),
    fc.string({ unit: "binary" }),
    (text, noise) => {
      const got = outcome(() => parse(text));
      if (typeof got !== "string" && ++accepted) expect(got).toEqual(dollarsIn(text));
      outcome(() => parse(noise));
    },
  );
  fc.assert(property, runs(8000));
  expect(accepted).toBeGreaterThan(400);
});
