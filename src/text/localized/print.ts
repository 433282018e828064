import { invalidArgument } from "../../core/errors/checks.js";
import { NumericError } from "../../core/errors/numeric-error.js";
import { isFloating } from "../../core/traits/catalog.js";
import type { Exact } from "../../core/traits/extended.js";
import { specialOf } from "../../core/traits/floats.js";
import type { Ratio } from "../../core/traits/options.js";
import { bitLength, magnitude, powerOfTen } from "../../exact/integers.js";
import { printScaled } from "../print.js";

/** Intl shows at most 100 places, or 21 significant digits, and a percentage moves the point by two. */
const PLACES = 104;

/** Decimal text that rounds as the ratio does at every place that Intl can show. A last 1 stands for what was cut off. */
function decimalText({ numerator, denominator }: Ratio): string {
  const places = PLACES + Math.ceil(Math.max(bitLength(denominator) - bitLength(numerator), 0) / 3);
  const scaled = magnitude(numerator) * powerOfTen(places);
  const digits = 10n * (scaled / denominator) + (scaled % denominator === 0n ? 0n : 1n);
  return printScaled(numerator < 0n ? -digits : digits, places + 1);
}

/** Whether a unit is three capitals, and so names a currency. */
export function isCurrency(unit = ""): boolean {
  return /^[A-Z]{3}$/.test(unit);
}

/** An `Intl.NumberFormat`. The currency of its style is the unit, if that names one. */
export function intlFormat(
  locale: string | readonly string[] | undefined,
  options: Intl.NumberFormatOptions,
  unit?: string,
): Intl.NumberFormat {
  const currency = options.style === "currency" && isCurrency(unit) ? unit : undefined;
  if (currency && `${options.currency ?? currency}`.toUpperCase() !== currency)
    throw invalidArgument("the currency", `${currency}, which is the backend's unit`, options.currency);
  try {
    return new Intl.NumberFormat(locale, currency ? { ...options, currency } : options);
  } catch (error) {
    throw new NumericError(
      "invalid-argument",
      `Intl refuses the locale or options: ${(error as Error).message.slice(0, 200)}`,
    );
  }
}

/** Prints a backend's exact values through `Intl`. A float goes as it is, and Intl reads it as it prints. */
export function printerOf<T>(N: Exact<T>, intl: Intl.NumberFormat): (value: T) => string {
  if (isFloating(N)) return (value) => intl.format(value as number);
  // Before ES2023, Intl turns text into a double first.
  const readsTextExactly = new Intl.NumberFormat("en").format("9007199254740993" as never).endsWith("3");
  return (value) => {
    const special = specialOf(N, value);
    if (special !== undefined) return intl.format(special);
    const ratio = N.toRatio(value);
    if (ratio.numerator % ratio.denominator === 0n) return intl.format(ratio.numerator / ratio.denominator);
    const text = decimalText(ratio);
    const double = Math.abs(Number(text));
    const fitsDouble = /^-?[0.]*[\d.]{0,15}0*$/.test(text);
    if (double > 0 && double < Infinity && (readsTextExactly || fitsDouble)) return intl.format(text as never);
    // Where Intl would see a zero, any other value too small to show prints the same.
    if (double === 0 && intl.format(1e-300) === intl.format(2e-300))
      return intl.format(ratio.numerator < 0n ? -1e-300 : 1e-300);
    throw new NumericError("limit", "this engine's Intl cannot print so many digits exactly; use format with a locale");
  };
}
