import type { Ratio } from "../core/traits/options.js";
import { powerOfTen } from "../exact/integers.js";
import { type Literal, scan } from "./scan.js";

/** The exact value of a literal, whose exponent must already be within limits. */
export function literalToRatio({ negative, digits, exponent }: Literal): Ratio {
  const numerator = negative ? -BigInt(digits) : BigInt(digits);
  if (!digits) return { numerator, denominator: 1n };
  return exponent < 0
    ? { numerator, denominator: powerOfTen(-exponent) }
    : { numerator: numerator * powerOfTen(exponent), denominator: 1n };
}

/**
 * The shortest text that reads back as a double. At a power of two, that can lie above the nearest text of its length,
 * where some engines do not look: they print 17 digits, and the last must go.
 */
export function printDouble(value: number): string {
  const text = `${value}`;
  const shorter = text.replace(
    /\.(\d{15})\de/,
    (_, digits) => `.${`${1e15 + +digits + 1}`.slice(1).replace(/0+$/, "")}e`,
  );
  return +shorter === value ? shorter : text;
}

/** The value of a finite double as it prints, so that 0.29 is 29/100. */
export function printedRatio(value: number): Ratio {
  return literalToRatio(scan(printDouble(value), undefined, false) as Literal);
}
