import { powerOfTen } from "../exact/integers.js";
import type { Ratio } from "../traits/options.js";
import { type Literal, scan } from "./scan.js";

/** The exact value of a literal, whose exponent must already be within limits. */
export function literalToRatio({ negative, digits, exponent }: Literal): Ratio {
  const numerator = negative ? -BigInt(digits) : BigInt(digits);
  if (!digits) return { numerator, denominator: 1n };
  return exponent < 0
    ? { numerator, denominator: powerOfTen(-exponent) }
    : { numerator: numerator * powerOfTen(exponent), denominator: 1n };
}

/** The value of a finite double as it prints, so that 0.29 is 29/100. */
export function printedRatio(value: number): Ratio {
  return literalToRatio(scan(`${value}`, undefined, false) as Literal);
}
