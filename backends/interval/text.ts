import { type FormatOptions, hasTrait, NumericError, type ParseOptions, type Textual } from "../../src/index.js";
import {
  addRatios,
  checkOptions,
  checkReading,
  completeTextual,
  readFraction,
  subtractRatios,
} from "../../src/toolkit/index.js";
import { floatHookOf } from "../composite/checks.js";
import type { Directed } from "./directed.js";
import type { Ends, Interval } from "./types.js";

/** A sign, which a pair puts before its second part, and the ends in brackets. */
const BRACKETS = /^(\s*([-+\u2212]?)\s*\[)([^\]]*)\]\s*$/;

const PLUS_MINUS = /±|\+\/-/;

/** Text of the form `[1.5, 2]`, or with a locale `[1,5; 2]`. Reading also takes `3 ± 0.5`. Both round outward. */
export function intervalText<T>(
  name: string,
  N: Ends<T>,
  {
    of,
    neg,
    split,
  }: {
    of: (low: T, high: T) => Interval<T>;
    neg: (x: Interval<T>) => Interval<T>;
    split: (x: Interval<T>) => readonly T[];
  },
  down: Directed<T>,
  up: Directed<T>,
): Textual<Interval<T>> {
  const floating = hasTrait(N, "Floating");

  /** A float's shortest text is seldom its value, and would read back as a wider interval. So it gets all its places. */
  const placesOf = (end: T): number | undefined =>
    floating && Number.isFinite(end) ? N.toRatio(end).denominator.toString(2).length - 1 : undefined;

  // Floats of any precision print their exact value where that is all that would read back.
  const printer = floatHookOf(N) && hasTrait(N, "Configurable") ? N.with({ rounding: "exact" }) : N;

  const format = (x: Interval<T>, options?: FormatOptions): string => {
    const { digits, locale } = checkOptions(options, "digits", "rounding", "locale");
    const ends = split(x).map((end, side) =>
      printer.format(end, { digits: digits ?? placesOf(end), locale, rounding: side === 0 ? "floor" : "ceil" }),
    );
    return `[${ends.join(locale === undefined ? ", " : "; ")}]`;
  };

  const parseEnd = (text: string, side: number, options: ParseOptions | undefined): T => {
    try {
      return N.parse(text.replace(/\binf(inity)?\b/i, "Infinity"), {
        ...options,
        rounding: side === 0 ? "floor" : "ceil",
      });
    } catch (error) {
      if (!hasTrait(N, "Bounded") || !floating || (error as NumericError).code !== "overflow") throw error;
      const negative = /^\P{N}*[-\u2212]/u.test(text);
      return side === 0 ? (negative ? N.from(-Infinity) : N.maxValue) : negative ? N.minValue : N.from(Infinity);
    }
  };

  const parse = (text: string, options?: ParseOptions): Interval<T> => {
    const { notation } = checkReading(text, options);
    const mark = PLUS_MINUS.exec(text);
    if (mark) {
      // Each half is read at its own place in the text, so that messages point there.
      const [centre, radius] = [
        text.slice(0, mark.index),
        text.slice(mark.index + mark[0].length).padStart(text.length),
      ].map((half) => readFraction(half, checkReading(text, options)));
      if (radius.numerator < 0n)
        throw new NumericError("syntax", `at position ${mark.index}, the radius is negative`, { position: mark.index });
      return of(down.round(subtractRatios(centre, radius)), up.round(addRatios(centre, radius)));
    }
    const [, opening, sign, inside] = BRACKETS.exec(text) ?? [];
    const divide = inside?.search(inside.includes(";") ? /;/ : notation ? /,\s/ : /,/) ?? -1;
    // The padding keeps positions in messages true to the whole text.
    const pad = (from: number, to?: number): string => " ".repeat(opening.length + from) + inside.slice(from, to);
    const written =
      inside === undefined ? [text, text] : divide < 0 ? [pad(0), pad(0)] : [pad(0, divide), pad(divide + 1)];
    const [low, high] = written.map((end, side) => parseEnd(end, side, options));
    try {
      return sign && sign !== "+" ? neg(of(low, high)) : of(low, high);
    } catch (error) {
      throw (error as NumericError).code === "invalid-argument"
        ? new NumericError("syntax", (error as NumericError).reason, { position: 0 })
        : error;
    }
  };

  return completeTextual(name, parse, format);
}
