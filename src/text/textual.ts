import { checkOptions, checkWhole, invalidArgument } from "../core/errors/checks.js";
import { DIGIT_LIMIT, tooLong } from "../core/errors/common.js";
import { explained, showingFirst } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { Textual } from "../core/traits/core.js";
import type { FormatOptions, ParseOptions, Ratio, Rounding } from "../core/traits/options.js";
import { magnitude } from "../exact/integers.js";
import { literalToRatio } from "./literal.js";
import { localize, type Notation, notationOf } from "./locale.js";
import { printRounded } from "./print.js";
import { type Literal, scan } from "./scan.js";

/** The largest `maxDigits`. V8 refuses integers not much longer, and other engines far shorter ones. */
const MAX_DIGITS_CEILING = 100_000_000;

/** Checked options of one call to `parse`. */
export interface Reading {
  readonly notation: Notation | undefined;
  readonly maxDigits: number;
}

/** What `textual` needs to know about a backend. */
export interface TextSpec<T> {
  readonly name: string;
  readonly toRatio: (value: T) => Ratio;
  /** Must throw when out of range. */
  readonly fromRatio: (ratio: Ratio, options: { rounding: Rounding | undefined }) => T;
  /** The exact value in plain notation, as a decimal or as `n/d`. */
  readonly print: (value: T) => string;
  /** Magnitudes from 10^`overflowsAt` up are all out of range. Without it, the format is unbounded. */
  readonly overflowsAt?: number | undefined;
  /** Magnitudes below 10^−`vanishesAt` all round alike. Without it, the format has no smallest step. */
  readonly vanishesAt?: number | undefined;
  /** For floats, whose values are numbers: read and print NaN, infinities and −0. */
  readonly floating?: boolean;
}

/** Checks a `maxDigits` option. */
export function checkMaxDigits(maxDigits: number = DIGIT_LIMIT): number {
  return checkWhole("maxDigits", maxDigits, 1, MAX_DIGITS_CEILING);
}

/** Checks the arguments of `parse`, before any time is spent on the text. */
export function checkReading(text: string, options: ParseOptions | undefined): Reading {
  const { locale, maxDigits: limit } = checkOptions(options, "rounding", "locale", "maxDigits");
  const maxDigits = checkMaxDigits(limit);
  const notation = locale === undefined ? undefined : notationOf(locale);
  if (typeof text !== "string") throw invalidArgument("text", "a string", text);
  if (text.length > maxDigits) throw tooLong("the text", maxDigits);
  return { notation, maxDigits };
}

/** The value of a literal. An extreme exponent is refused, or replaced by a small one that gives the same result. */
export function limitedRatio(
  literal: Literal,
  maxDigits: number,
  { overflowsAt, vanishesAt }: Pick<TextSpec<unknown>, "overflowsAt" | "vanishesAt">,
): Ratio {
  const order = literal.digits ? literal.digits.length + literal.exponent : 0;
  const standIn = (exponent: number): Ratio => literalToRatio({ ...literal, digits: "1", exponent });
  if (overflowsAt !== undefined && order > overflowsAt) return standIn(overflowsAt);
  if (vanishesAt !== undefined && -order > vanishesAt) return standIn(-vanishesAt - 1);
  if ((order > 0 ? overflowsAt : vanishesAt) === undefined && Math.abs(order) > maxDigits) {
    throw tooLong("the result", maxDigits);
  }
  return literalToRatio(literal);
}

/** Completes `Textual` from its two halves: errors name the call, and `tryParse` is derived. */
export function completeTextual<T>(name: string, parse: Textual<T>["parse"], format: Textual<T>["format"]): Textual<T> {
  const explainedParse = explained(`${name}.parse`, parse);
  return {
    parse: explainedParse,
    tryParse: (text, options) => {
      try {
        return explainedParse(text, options);
      } catch (error) {
        const badOptions = typeof text === "string" && (error as NumericError).code === "invalid-argument";
        if (error instanceof NumericError && !badOptions) return undefined;
        throw error;
      }
    },
    format: explained(`${name}.format`, format, showingFirst(format)),
  };
}

/** Derives `parse`, `tryParse` and `format`. `read` replaces the grammar of one decimal number. */
export function textual<T>(spec: TextSpec<T>, read?: (text: string, reading: Reading) => Ratio): Textual<T> {
  const { toRatio, fromRatio, print, floating = false } = spec;

  const parse = (text: string, options?: ParseOptions): T => {
    const reading = checkReading(text, options);
    const { maxDigits, notation } = reading;
    let ratio = read?.(text, reading);
    if (!ratio) {
      const literal = scan(text, notation, floating);
      if (typeof literal === "number") return literal as T;
      if (floating && literal.negative && !literal.digits) return -0 as T;
      ratio = limitedRatio(literal, maxDigits, spec);
    }
    const value = fromRatio(ratio, { rounding: options?.rounding });
    // Terms of 99 digits print in well under 1,000 characters at any scale, so most results need no measuring.
    const mayBeLong = magnitude(ratio.numerator) + ratio.denominator > 1e99;
    if (spec.overflowsAt === undefined && (mayBeLong || maxDigits < 1000) && print(value).length > maxDigits) {
      throw tooLong("the result", maxDigits);
    }
    return value;
  };

  const format = (value: T, options?: FormatOptions): string => {
    const { digits, locale, rounding = "halfEven" } = checkOptions(options, "digits", "rounding", "locale");
    if (digits !== undefined && checkWhole("digits", digits) > DIGIT_LIMIT) {
      throw tooLong("the result", DIGIT_LIMIT, "ask for fewer");
    }
    const asItIs = digits === undefined || (floating && !Number.isFinite(value));
    const plain = asItIs ? print(value) : printRounded(toRatio(value), digits, rounding);
    if (locale === undefined) return plain;
    notationOf(locale);
    // Intl prints a double's shortest digits, with no exponent.
    if (floating && asItIs) return new Intl.NumberFormat(locale, { maximumSignificantDigits: 21 }).format(+plain);
    return plain.replace(/[^/]+/g, (part) => localize(part, locale));
  };

  return completeTextual(spec.name, parse, format);
}
