import { NumericError } from "../core/errors/numeric-error.js";
import type { Notation } from "./locale.js";

/** A decimal number as written: `digits` × 10^`exponent`. The digits have no leading zeros, so zero has none. */
export interface Literal {
  readonly negative: boolean;
  readonly digits: string;
  readonly exponent: number;
}

// `\s` includes the byte-order mark and the no-break spaces. The rest are the direction marks that `Intl` prints.
const SPACE = /[\s\u200e\u200f\u061c]*/y;
const SIGN = /[\u200e\u200f\u061c]*[-+\u2212][\u200e\u200f\u061c]*/y;
const MINUS = /[-\u2212]/;
const TYPED_GROUP_MARK = /[ \u00a0\u202f\u2009'\u2019]/y;

/** The error for text that is not what it should be. */
export function syntaxError(position: number, cause: string): NumericError {
  return new NumericError("syntax", `at position ${position}, ${cause}`, { position });
}

/**
 * Reads the number that fills `text`, in plain notation or a locale's. Where `specials` is set it also reads NaN
 * and infinities, which it returns as numbers.
 */
export function scan(written: string, notation: Notation | undefined, specials: boolean): Literal | number {
  // Keyboards in East Asia type full-width digits and marks, each of which is one character, as its plain form is.
  const text = notation ? written.replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize("NFKC")) : written;
  const symbols = notation?.symbols ?? {};
  const point = symbols.decimal ?? ".";
  let at = 0;

  const take = (token: RegExp | string = ""): string => {
    let found = "";
    if (typeof token !== "string") {
      token.lastIndex = at;
      found = token.exec(text)?.[0] ?? "";
    } else if (text.startsWith(token, at)) found = token;
    at += found.length;
    return found;
  };

  const takeDigits = (): string => {
    let digits = "";
    for (let end = at; ; end = at) {
      if (digits) take("_");
      const run = take(/\d+/y) || `${notation?.digits.findIndex((digit) => take(digit)) ?? -1}`;
      if (run === "-1") {
        at = end;
        return digits;
      }
      digits += run;
    }
  };

  const takeWholePart = (): string => {
    let digits = takeDigits();
    let group = digits;
    let firstMark = "";
    let markAt = at;
    let wellGrouped = !digits.startsWith("0");
    while (notation && digits) {
      const start = at;
      const mark = take(symbols.group) || take(TYPED_GROUP_MARK);
      const next = mark && takeDigits();
      if (!next) at = start;
      else if (wellGrouped) {
        wellGrouped = firstMark
          ? mark === firstMark && group.length === notation.otherGroups
          : group.length <= notation.otherGroups;
        if (wellGrouped) markAt = start;
      }
      if (!next) break;
      firstMark ||= mark;
      group = next;
      digits += next;
    }
    if (firstMark && !(wellGrouped && group.length === notation?.lastGroup)) {
      throw syntaxError(markAt, `the digits are not grouped as this locale does it; its decimal mark is "${point}"`);
    }
    return digits;
  };

  const unexpected = (): NumericError => {
    const [found] = text.slice(at, at + 2);
    if (!found) return syntaxError(at, "the text ends too soon");
    const wayOut = found === "," && !notation ? "; pass a locale to read commas" : "";
    return syntaxError(at, `${JSON.stringify(found)} is not part of a number${wayOut}`);
  };

  const takeNumber = (negative: boolean): Literal | number => {
    if (specials) {
      if (take("NaN") || take(symbols.nan)) return Number.NaN;
      if (take("Infinity") || take("∞") || take(symbols.infinity)) return negative ? -Infinity : Infinity;
    }
    const whole = takeWholePart();
    const fraction = (take(point) || (symbols.group === "." ? "" : take("."))) && takeDigits();
    if (!whole && !fraction) throw unexpected();
    let exponent = 0;
    if (take(symbols.exponentSeparator) || take(/e/iy)) {
      const sign = MINUS.test(take(SIGN)) ? -1 : 1;
      const digits = takeDigits();
      if (!digits) throw unexpected();
      // An exponent too long for a double becomes huge or infinite, which the limits treat alike.
      exponent = sign * Number(digits);
    }
    return { negative, digits: (whole + fraction).replace(/^0+/, ""), exponent: exponent - fraction.length };
  };

  take(SPACE);
  const number = takeNumber(MINUS.test(take(SIGN)));
  take(SPACE);
  if (at < text.length) throw unexpected();
  return number;
}
