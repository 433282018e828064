import fc from "fast-check";
import { complex, decimal, number, rational, standard } from "numeric-traits/backends";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, held, outcome, scaledFormats } from "../support/formats.js";
import { fitted, MODES, model, round } from "../support/oracle.js";

const DIGITS = String.raw`\d+(?:_\d+)*`;
const GRAMMAR = new RegExp(String.raw`^\s*([-+−]?)(${DIGITS})?(?:\.(${DIGITS})?)?(?:[eE]([-+−]?${DIGITS}))?\s*$`);

/** The exact value of a text as `[n, d]`, "extreme" if its exponent is, or nothing if it is not a number. */
function reading(text) {
  const [, sign, whole = "", places = "", exponent = "0"] = GRAMMAR.exec(text) ?? [];
  if (whole + places === "") return undefined;
  const tidy = (part) => part.replaceAll("_", "").replace("−", "-");
  const shift = BigInt(tidy(exponent)) - BigInt(tidy(places).length);
  const digits = BigInt(tidy(sign + whole + places));
  if (shift > 9000n || shift < -9000n) return "extreme";
  return shift < 0n ? [digits, 10n ** -shift] : [digits * 10n ** shift, 1n];
}

const pieces = (...tokens) => fc.array(fc.constantFrom(...tokens), { maxLength: 9 }).map((list) => list.join(""));
const wellFormed = fc.stringMatching(/^ ?[-+]?\d{0,22}\.?\d{0,24}([eE][-+]?\d{1,3})?$/);

function damaged(texts, insertions) {
  return fc.tuple(texts, fc.nat(), fc.nat(1), insertions).map(([text, at, cut, piece]) => {
    const index = at % (text.length + 1);
    return text.slice(0, index) + piece + text.slice(index + cut);
  });
}

const junk = pieces(..."0159.-+−eE_, \u00a0\ufeff/i()x'", "00", "25", "999999999", "NaN", "Infinity", "٣", "\ud800");
const texts = fc
  .oneof(
    wellFormed,
    junk,
    damaged(
      wellFormed,
      junk.map((text) => text.slice(0, 1)),
    ),
    fc.string({ unit: "binary" }),
  )
  // Direction marks are for locales, whose tests cover them.
  .filter((text) => !/[\u200e\u200f\u061c]/.test(text));

test("parse gives the oracle's value or its error, on any text", () => {
  const property = fc.property(
    scaledFormats,
    texts,
    fc.constantFrom(undefined, undefined, ...MODES),
    (format, text, rounding) => {
      const got = outcome(() => backendOf(format).parse(text, rounding && { rounding }));
      const exact = reading(text);
      if (exact === "extreme") return void expect(got).not.toBe("syntax");
      const mode = rounding ?? model(format).mode("from");
      const expected = exact ? fitted(round(exact[0] * format.unit, exact[1], mode), format, "throw") : "syntax";
      // A result both inexact and out of range may be refused for either.
      if (expected === "inexact" && got === "overflow") {
        return void expect(fitted(round(exact[0] * format.unit, exact[1], "trunc"), format, "throw")).toBe("overflow");
      }
      expect(got).toBe(held(format, expected));
    },
  );
  fc.assert(property, runs(6000));
});

test("the decimal parser's quick path equals the general one", () => {
  const property = fc.property(fc.constantFrom(0, 2, 18, 24), texts, (scale, text) => {
    expect(outcome(() => decimal(scale).parse(text))).toBe(outcome(() => decimal(scale).parse(text, {})));
  });
  fc.assert(property, runs(2000));
});

test("number reads what the engine reads", () => {
  const property = fc.property(wellFormed.filter(reading), (text) => {
    expect(outcome(() => number.parse(text))).toBe(Number.isFinite(Number(text)) ? Number(text) : "overflow");
  });
  fc.assert(property, runs(1500));
});

test("fractions, complex numbers and locales give a value that prints and reads back, or a NumericError", () => {
  const backends = fc.constantFrom(rational, complex(rational), complex(complex(decimal(2))), decimal(4));
  const property = fc.property(
    backends,
    texts,
    fc.constantFrom(undefined, "de-DE", "ar-EG", "en-IN"),
    (N, text, locale) => {
      const got = outcome(() => N.parse(text, { locale }));
      if (typeof got === "string") expect(["syntax", "limit", "divide-by-zero"]).toContain(got);
      else expect(N.parse(N.format(got))).toEqual(got);
    },
  );
  fc.assert(property, runs(4000));
});

function isName(name, depth = 0) {
  const whole = (text, least, most) => String(Number(text)) === text && Number(text) >= least && Number(text) <= most;
  const [, inner] = /^complex<(.*)>$/s.exec(name) ?? [];
  if (inner !== undefined) return depth < 8 && isName(inner, depth + 1);
  const [, width, fraction = "0"] = /^fixed<[iu](\d+),(\d+)>$/.exec(name) ?? /^[iu](\d+)$/.exec(name) ?? [];
  if (width) return whole(width, 1, 512) && whole(fraction, 0, Number(width));
  return whole(/^decimal<(\d+)>$/.exec(name)?.[1], 0, 512) || ["number", "f32", "bigint", "rational"].includes(name);
}

test("resolve gives the backend of that name or unknown-backend, on any text", () => {
  const formed = fc.stringMatching(
    /^(complex<){0,2}([iu]\d{1,3}|fixed<[iu]\d{1,2},\d{1,2}>|decimal<\d{1,3}>|f32|rational)>{0,2}$/,
  );
  const noise = pieces(..."<>,iu-.0189", "fixed", "complex", "decimal", "number", "32", "__proto__", "constructor");
  const property = fc.property(
    fc.oneof(formed, noise, damaged(formed, noise), fc.string({ unit: "binary" })),
    (name) => {
      fc.pre(!/\s/.test(name));
      expect(outcome(() => standard.resolve(name).name)).toBe(isName(name) ? name : "unknown-backend");
    },
  );
  fc.assert(property, runs(3000));
});
