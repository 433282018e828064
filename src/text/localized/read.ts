import { checkOptions } from "../../core/errors/checks.js";
import type { Exact } from "../../core/traits/extended.js";
import { isFloat } from "../../core/traits/floats.js";
import type { ParseOptions } from "../../core/traits/options.js";
import type { Notation } from "../locale.js";
import { type Literal, scan, syntaxError } from "../scan.js";
import { checkReading, limitedRatio } from "../textual.js";
import { BLANKS, type Style, styleOf } from "./style.js";

const SIGNS = "-\u2212\uff0d+";

/** Peels labels, signs and parentheses off both ends. What is left, from `start` to `end`, should be the number. */
function peel(text: string, { labels, pairs }: Style): { start: number; end: number; negative: boolean } {
  // Blanks count for nothing outside the number, so the work is done on the other characters, whose places are kept.
  const blanked = text.replace(BLANKS, (blanks) => " ".repeat(blanks.length));
  const places = blanked.split("").flatMap((character, index) => (character === " " ? [] : [index]));
  const solid = blanked.replaceAll(" ", "");
  let [from, to] = [0, solid.length];
  let [before, after, marks] = ["", "", ""];

  while (from < to) {
    const label = before ? undefined : labels.find((word) => solid.startsWith(word, from));
    if (label) before = label;
    else if (`(${SIGNS}`.includes(solid[from])) marks += solid[from];
    else break;
    from += label?.length ?? 1;
  }
  while (from < to) {
    const label = after ? undefined : labels.find((word) => word.length <= to - from && solid.endsWith(word, to));
    if (label) after = label;
    else if (`)${SIGNS}`.includes(solid[to - 1])) marks += solid[to - 1];
    else break;
    to -= label?.length ?? 1;
  }

  if (marks.length > 1 ? marks !== "()" : marks === "(" || marks === ")") {
    throw syntaxError(places[0], "an amount takes one sign, or one pair of parentheses");
  }
  if (before && after && !pairs.has(`${before} ${after}`)) throw syntaxError(places[to], "the symbol is written twice");
  const start = places[from] ?? text.length;
  return { start, end: from < to ? places[to - 1] + 1 : start, negative: marks !== "" && marks !== "+" };
}

/** Reads the digits in the first notation that takes them. If none does, the first one's error stands. */
function scanDigits(digits: string, [notation, ...others]: readonly Notation[], specials: boolean): Literal | number {
  try {
    return scan(digits, notation, specials);
  } catch (error) {
    try {
      if (others.length > 0) return scanDigits(digits, others, specials);
    } catch {
      // The style's own notation explains the fault better.
    }
    throw error;
  }
}

/** Drops leading zeros, and the group marks among them. */
function withoutPadding(written: string, zero: string, group = ""): string {
  let rest = written;
  while (rest.startsWith(zero) || (group && rest !== written && rest.startsWith(group))) {
    rest = rest.slice(rest.startsWith(zero) ? zero.length : group.length);
  }
  return rest === written || /^\p{N}|^\p{Lo}/u.test(rest) ? rest : zero + rest;
}

/** Reads the text of one style as exact values of a backend. */
export function readerOf<T>(N: Exact<T>, intl: Intl.NumberFormat): (text: string, options?: ParseOptions) => T {
  const style = styleOf(intl);
  const { style: kind, minimumIntegerDigits } = intl.resolvedOptions();
  const floating = isFloat(N);
  const [{ digits, symbols }] = style.notations;

  return (text, options) => {
    const { rounding = "scale" in N ? "exact" : undefined } = checkOptions(options, "rounding");
    const { maxDigits } = checkReading(text, undefined);
    const phrase = style.phrases.get(text.replace(BLANKS, ""));
    if (phrase !== undefined) return N.from(phrase);

    const { start, end, negative } = peel(text, style);
    let written = text.slice(start, end);
    // Zeros that pad a number would look like a wrongly grouped fraction.
    if (minimumIntegerDigits > 1) written = withoutPadding(written, digits[0], symbols.group);
    // The spaces keep positions in messages true to the whole text.
    const literal = scanDigits(written.padStart(end), style.notations, floating);
    if (typeof literal === "number") return N.from(negative ? -literal : literal);
    if (floating && !literal.digits) return N.from(negative ? -0 : 0);
    const exponent = literal.exponent - (kind === "percent" ? 2 : 0);
    return N.fromRatio(limitedRatio({ ...literal, negative, exponent }, maxDigits, {}), { rounding });
  };
}
