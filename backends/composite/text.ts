import type { FormatOptions, Numeric, ParseOptions, Textual } from "../../src/index.js";
import { checkReading, completeTextual } from "../../src/toolkit/index.js";

// Direction marks, which some locales print around a sign, count as white space.
const BLANK = /[\s\u200e\u200f\u061c]/;
const SIGN = /[-+\u2212]/;
const STARTS_NEGATIVE = /^[\u200e\u200f\u061c]*[-\u2212]/;

/** The index of the last character before `end` that is not blank, or −1. */
function lastBefore(text: string, end: number): number {
  let index = end - 1;
  while (index >= 0 && BLANK.test(text[index])) index--;
  return index;
}

/** The index of the sign between the two parts, or −1. */
function dividingSign(text: string, end: number, exponentMark = "e"): number {
  for (let index = end - 1, depth = 0; index > 0; index--) {
    if (")]".includes(text[index])) depth++;
    else if ("([".includes(text[index])) depth--;
    else if (depth === 0 && SIGN.test(text[index])) {
      const last = lastBefore(text, index);
      const inExponent = /[eE^]/.test(text[last] ?? "") || text.endsWith(exponentMark, last + 1);
      if (last >= 0 && !inExponent && !SIGN.test(text[last]) && text[last] !== "/") return index;
    }
  }
  return -1;
}

/** Text of the form `1.5-2i`, with the first of `units`, any of which is read. Parts that are pairs stand in parentheses. */
export function pairText<T, Pair>(
  name: string,
  N: Numeric<T> & Textual<T>,
  units: readonly string[],
  pair: (first: T, second: T) => Pair,
  split: (value: Pair) => readonly T[],
): Textual<Pair> {
  const nested = "join" in N;

  const formatPart = (part: T, options: FormatOptions | undefined): string =>
    nested ? `(${N.format(part, options)})` : N.format(part, options);

  const format = (value: Pair, options?: FormatOptions): string => {
    const [first, second] = split(value).map((part) => formatPart(part, options));
    return `${first}${STARTS_NEGATIVE.test(second) ? "" : "+"}${second}${units[0]}`;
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

  const parse = (text: string, options?: ParseOptions): Pair => {
    const { notation } = checkReading(text, options);
    const unit = lastBefore(text, text.length);
    if (!units.includes(text[unit])) return pair(parsePart(text, 0, text.length, options), N.zero);
    const sign = dividingSign(text, unit, notation?.symbols.exponentSeparator);
    const first = sign < 0 ? N.zero : parsePart(text, 0, sign, options);
    // A bare unit, with or without a sign, has the coefficient 1.
    const last = lastBefore(text, unit);
    const isBare = last < 0 || (SIGN.test(text[last]) && (last === sign || lastBefore(text, last) < 0));
    const written = isBare ? `${text.slice(0, last + 1)}1` : text.slice(0, unit);
    return pair(first, parsePart(written, Math.max(sign, 0), written.length, options));
  };

  return completeTextual(name, parse, format);
}
