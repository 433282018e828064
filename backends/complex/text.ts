import type { FormatOptions, Numeric, ParseOptions, Textual } from "../../src/index.js";
import { checkReading, completeTextual } from "../../src/toolkit/index.js";
import { type Complex, pair } from "./types.js";

// Direction marks, which some locales print around a sign, count as white space.
const BLANK = /[\s\u200e\u200f\u061c]/;
const SIGN = /[-+\u2212]/;
const STARTS_NEGATIVE = /^[\u200e\u200f\u061c]*[-\u2212]/;
const ENDS_EXPONENT_MARK = /[eE^]/;

/** The index of the last character before `end` that is not blank, or −1. */
function lastBefore(text: string, end: number): number {
  let index = end - 1;
  while (index >= 0 && BLANK.test(text[index])) index--;
  return index;
}

/** The index of the sign between the real and the imaginary part, or −1. */
function dividingSign(text: string, end: number): number {
  for (let index = end - 1, depth = 0; index > 0; index--) {
    if (text[index] === ")") depth++;
    else if (text[index] === "(") depth--;
    else if (depth === 0 && SIGN.test(text[index])) {
      const before = text[lastBefore(text, index)];
      if (before !== undefined && !ENDS_EXPONENT_MARK.test(before) && !SIGN.test(before) && before !== "/")
        return index;
    }
  }
  return -1;
}

/** Text of the form `1.5-2i`. Parts that are themselves complex stand in parentheses. */
export function complexText<T>(name: string, N: Numeric<T> & Textual<T>): Textual<Complex<T>> {
  const nested = "split" in N;

  const formatPart = (part: T, options: FormatOptions | undefined): string =>
    nested ? `(${N.format(part, options)})` : N.format(part, options);

  const format = (value: Complex<T>, options?: FormatOptions): string => {
    const im = formatPart(value.im, options);
    return `${formatPart(value.re, options)}${STARTS_NEGATIVE.test(im) ? "" : "+"}${im}i`;
  };

  const parsePart = (text: string, start: number, end: number, options: ParseOptions | undefined): T => {
    let part = text.slice(start, end);
    const open = part.indexOf("(");
    const close = lastBefore(part, part.length);
    if (nested && open >= 0 && part[close] === ")" && /^\+?$/.test(part.slice(0, open).trim())) {
      part = part.slice(open + 1, close).padStart(close);
    } else if (start > 0) {
      // Space after the dividing sign moves in front of it, where the part's own grammar takes it.
      part = part.replace(/^(.)(\s+)/, "$2$1");
    }
    // The padding keeps positions in messages true to the whole text.
    return N.parse(" ".repeat(start) + part, options);
  };

  const parse = (text: string, options?: ParseOptions): Complex<T> => {
    checkReading(text, options);
    const unit = lastBefore(text, text.length);
    if (text[unit] !== "i") return pair(parsePart(text, 0, text.length, options), N.zero);
    const sign = dividingSign(text, unit);
    const re = sign < 0 ? N.zero : parsePart(text, 0, sign, options);
    return pair(re, parsePart(text, Math.max(sign, 0), unit, options));
  };

  return completeTextual(name, parse, format);
}
