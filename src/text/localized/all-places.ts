import { checkMember, invalidArgument } from "../../core/errors/checks.js";
import { during } from "../../core/errors/explain.js";
import type { Exact } from "../../core/traits/extended.js";
import { unitIn } from "../../core/traits/units.js";
import { intlFormat, isCurrency, printerOf } from "./print.js";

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
  return during("toLocaleString", N, () => {
    checkMember("toLocaleString", N, "toRatio");
    if (!options || typeof options !== "object") throw invalidArgument("options", "an object", options);
    const [given, unit] = [Object.entries(options).filter(([, option]) => option !== undefined), unitIn(N)];
    const style: Options = { ...(isCurrency(unit) && { style: "currency" }), ...Object.fromEntries(given) };
    return printerOf(N, intlFormat(locale, { ...placesFor(N as object, style), ...style }, unit))(value);
  });
}
