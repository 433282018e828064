import type { Ratio, Rounding } from "../core/traits/options.js";
import { bitLength, powerOfTen } from "../exact/integers.js";
import { divideRounded } from "../exact/rounding/integers.js";

/** Prints `scaled` ÷ 10^`places` with exactly that many places. */
export function printScaled(scaled: bigint, places: number): string {
  const text = `${scaled}`;
  if (places === 0) return text;
  const signLength = scaled < 0n ? 1 : 0;
  const point = text.length - places;
  if (point > signLength) return `${text.slice(0, point)}.${text.slice(point)}`;
  return (signLength ? "-0." : "0.") + text.slice(signLength).padStart(places, "0");
}

/** Prints a ratio rounded to exactly `places` places. */
export function printRounded({ numerator, denominator }: Ratio, places: number, mode: Rounding): string {
  return printScaled(divideRounded(numerator * powerOfTen(places), denominator, mode), places);
}

/** Prints a ratio with as few places as show it exactly, or as `n/d` if no number of places does. */
export function printExact(ratio: Ratio): string {
  const { numerator, denominator } = ratio;
  // A denominator 2^a × 5^b needs max(a, b) places, which is less than its length in bits.
  const places = bitLength(denominator);
  const scaled = numerator * powerOfTen(places);
  if (scaled % denominator !== 0n) return `${numerator}/${denominator}`;
  const text = printScaled(scaled / denominator, places);
  let end = text.length;
  while (text[end - 1] === "0") end--;
  return text.slice(0, text[end - 1] === "." ? end - 1 : end);
}
