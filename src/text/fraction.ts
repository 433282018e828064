import { divisionByZero } from "../errors/common.js";
import type { Ratio } from "../traits/options.js";
import { type Literal, scan } from "./scan.js";
import { limitedRatio, type Reading, type TextSpec } from "./textual.js";

/** Reads a decimal number, or two with a slash between them: `0.5`, `1/3`. */
export function readFraction(
  text: string,
  { notation, maxDigits }: Reading,
  limits: Pick<TextSpec<unknown>, "overflowsAt" | "vanishesAt"> = {},
): Ratio {
  const read = (part: string, within: typeof limits): Ratio =>
    limitedRatio(scan(part, notation, false) as Literal, maxDigits, within);
  const slash = text.indexOf("/");
  if (slash < 0) return read(text, limits);
  // No stand-in for an extreme term here: it would change the quotient.
  const top = read(text.slice(0, slash), {});
  // The padding keeps positions in messages true to the whole text.
  const bottom = read(text.slice(slash + 1).padStart(text.length), {});
  if (bottom.numerator === 0n) throw divisionByZero();
  return { numerator: top.numerator * bottom.denominator, denominator: top.denominator * bottom.numerator };
}
