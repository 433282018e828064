import { invalidArgument } from "../../core/errors/checks.js";
import { NumericError } from "../../core/errors/numeric-error.js";
import type { Exact } from "../../core/traits/extended.js";
import { unitIn } from "../../core/traits/units.js";
import { printerOf } from "./print.js";

type Options = Intl.NumberFormatOptions;

/** The most places that this engine's Intl shows: 100 since ES2023, and 20 before. */
function mostPlaces(): number {
  try {
    return new Intl.NumberFormat("en", { maximumFractionDigits: 100 }).resolvedOptions().maximumFractionDigits ?? 20;
  } catch {
    return 20;
  }
}

/** The options that show every place of a value, unless the given ones say how many to show. */
function placesFor({ scale }: { readonly scale?: number }, given: Options): Options {
  const { maximumFractionDigits, maximumSignificantDigits, minimumSignificantDigits, notation, style } = given;
  if ((maximumFractionDigits ?? maximumSignificantDigits ?? minimumSignificantDigits) !== undefined) return {};
  if (notation === "compact" || "roundingIncrement" in given) return {};
  const most = mostPlaces();
  if (scale === undefined) return { maximumFractionDigits: most };
  const places = Math.min(Math.max(scale - (style === "percent" ? 2 : 0), 0), most);
  return { minimumFractionDigits: places, maximumFractionDigits: most };
}

/** A value's exact text in a locale. A unit of three capitals is shown as a currency. */
export function localeText<T>(
  N: Exact<T>,
  value: T,
  locale?: string | readonly string[],
  options: Options = {},
): string {
  const call = "toLocaleString";
  if (typeof options !== "object" || !options) throw invalidArgument("options", "an object", options, call);
  const given: Options = Object.fromEntries(Object.entries(options).filter(([, option]) => option !== undefined));
  const currency = /^[A-Z]{3}$/.exec(unitIn(N) ?? "")?.[0];
  if (currency && `${given.currency ?? currency}`.toUpperCase() !== currency)
    throw invalidArgument("the currency", `${currency}, which the amount is in`, given.currency, call);
  const style: Options = { ...(currency && { style: "currency", currency }), ...given };
  let intl: Intl.NumberFormat;
  try {
    intl = new Intl.NumberFormat(locale, { ...placesFor(N as object, style), ...style });
  } catch (error) {
    throw new NumericError("invalid-argument", `Intl refuses the locale or options: ${(error as Error).message}`, {
      call,
    });
  }
  return printerOf(N, intl)(value);
}
