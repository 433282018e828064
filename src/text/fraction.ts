import { divisionByZero } from "../core/errors/common.js";
import type { Ratio } from "../core/traits/options.js";
import { type Literal, scan } from "./scan.js";
import { limitedRatio, type Reading, type TextSpec } from "./textual.js";

/** A sign, a whole number and a space, before a proper fraction. With a locale, the space could be a group mark. */
const WHOLE_PART = /^\s*([-+\u2212]?)(\d+)\s+(?=\d+\s*\/\s*\d+\s*$)/;

/** Reads a decimal number, a fraction, or a whole number and a fraction: `0.5`, `1/3`, `1 1/2`. */
export function readFraction(
  text: string,
  { notation, maxDigits }: Reading,
  limits: Pick<TextSpec<unknown>, "overflowsAt" | "vanishesAt"> = {},
): Ratio {
  const read = (part: string, within: typeof limits): Ratio =>
    limitedRatio(scan(part, notation, false) as Literal, maxDigits, within);
  const slash = text.indexOf("/");
  if (slash < 0) return read(text, limits);
  const [lead, sign, whole] = WHOLE_PART.exec(text) ?? [];
  // "1 000/3" is a grouped number where a locale allows it, and a leading zero marks no proper fraction anywhere.
  const isMixed =
    lead !== undefined && text[lead.length] !== "0" && !(notation && /^\d{3}/.test(text.slice(lead.length)));
  // No stand-in for an extreme term here: it would change the quotient.
  const top = read(text.slice(isMixed ? lead.length : 0, slash), {});
  // The padding keeps positions in messages true to the whole text.
  const { numerator, denominator } = read(text.slice(slash + 1).padStart(text.length), {});
  if (numerator === 0n) throw divisionByZero();
  if (!isMixed) return { numerator: top.numerator * denominator, denominator: top.denominator * numerator };
  const size = BigInt(whole) * numerator + top.numerator;
  return { numerator: sign === "" || sign === "+" ? size : -size, denominator: numerator };
}
