import type { Convertible, Numeric, NumericError, Rounding, Textual } from "../../src/index.js";
import { checkValue, completeTextual, printScaled, textual } from "../../src/toolkit/index.js";
import { number } from "../floats/float.js";
import type { Maker } from "./rounding.js";
import type { LongFloat, LongFormat } from "./values.js";
import { digitsOf, isSpecial } from "./values.js";

type Backend = Pick<Convertible<LongFloat>, "toRatio" | "fromRatio"> & Pick<Numeric<LongFloat>, "equals">;

/** Decimal digits, without zeros at their end, and the power of ten of the last. */
type Decimals = readonly [digits: string, exponent: number];

function trimmed(whole: bigint, exponent: number): Decimals {
  const text = `${whole}`;
  let end = text.length;
  while (text[end - 1] === "0") end--;
  return [text.slice(0, end), exponent + text.length - end];
}

/** The fewest digits that read back as a binary float, both to the nearest and by the backend's own rounding. */
function shortest(x: LongFloat, { fromRatio, equals }: Backend, rounding: Rounding): Decimals {
  const { power, leastLength } = digitsOf(10);
  const exact =
    x.exponent < 0
      ? trimmed(x.significand * 5n ** BigInt(-x.exponent), x.exponent)
      : trimmed(x.significand << BigInt(x.exponent), 0);
  if (rounding === "exact") return exact;
  const [digits, exponent] = exact;
  const readsBack = (whole: bigint, place: number): boolean => {
    const ratio = {
      numerator: BigInt(x.sign) * whole * power(Math.max(place, 0)),
      denominator: power(Math.max(-place, 0)),
    };
    return [...new Set([rounding, "halfEven" as const])].every((mode) =>
      equals(fromRatio(ratio, { rounding: mode, overflow: "wrap" }), x),
    );
  };
  const ofLength = (length: number): Decimals | undefined => {
    const [below, place] = [BigInt(digits.slice(0, length)), exponent + digits.length - length];
    const isAboveNearer = digits.slice(length) > "5" || (digits.slice(length) === "5" && below % 2n === 1n);
    const found = (isAboveNearer ? [below + 1n, below] : [below, below + 1n]).find((whole) => readsBack(whole, place));
    return found === undefined ? undefined : trimmed(found, place);
  };
  // If some length serves, every greater one does.
  let [best, tooFew, enough] = [exact, 0, Math.min(digits.length, leastLength(x.significand) + 6)];
  while (enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    const found = ofLength(middle);
    if (found) [best, enough] = [found, middle];
    else tooFew = middle;
  }
  return best;
}

/** Digits laid out as JavaScript lays out a number's. */
function layOut([digits, exponent]: Decimals): string {
  const leading = digits.length - 1 + exponent;
  if (leading >= 21 || leading <= -7)
    return `${printScaled(BigInt(digits), digits.length - 1)}e${leading < 0 ? "" : "+"}${leading}`;
  return exponent >= 0 ? digits + "0".repeat(exponent) : printScaled(BigInt(digits), -exponent);
}

/** Exact text. NaN, the infinities and zeros are read and printed by `number`. */
export function longText(
  { name, radix }: LongFormat,
  { special, is }: Maker,
  N: Backend,
  rounding: Rounding,
): Textual<LongFloat> {
  const decimalsOf = (x: LongFloat): Decimals =>
    radix === 10 ? trimmed(x.significand, x.exponent) : shortest(x, N, rounding);
  const print = (x: LongFloat): string =>
    isSpecial(x) ? number.format(x.sign) : (x.sign < 0 ? "-" : "") + layOut(decimalsOf(x));
  // No step is as small as 10^−8000. Exponents far above the range are refused unread, as for unbounded formats.
  const finite = textual<LongFloat>({ name, ...N, print, vanishesAt: 8000 });

  const parse: Textual<LongFloat>["parse"] = (text, options) => {
    const asDouble = (): number | undefined => number.tryParse(text, options);
    try {
      const value = finite.parse(text, options);
      return value.sign === 0 ? special(asDouble() ?? value.sign) : value;
    } catch (error) {
      const double = (error as NumericError).code === "syntax" ? asDouble() : undefined;
      if (double === undefined) throw error;
      return special(double);
    }
  };
  const format: Textual<LongFloat>["format"] = (x, options) => {
    if (isSpecial(checkValue({ is }, x))) return number.format(x.sign, options);
    if (options?.locale === undefined || options.digits !== undefined) return finite.format(x, options);
    // A locale's text has no exponent.
    const [digits, exponent] = decimalsOf(x);
    const ratio = {
      numerator: BigInt(x.sign) * BigInt(digits + "0".repeat(Math.max(exponent, 0))),
      denominator: 10n ** BigInt(Math.max(-exponent, 0)),
    };
    return textual<LongFloat>({ name, ...N, print, toRatio: () => ratio }).format(x, {
      ...options,
      digits: Math.max(-exponent, 0),
    });
  };
  return completeTextual(name, parse, format);
}
