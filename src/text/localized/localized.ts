import { checkChoice, checkMember, checkValue, invalidArgument } from "../../core/errors/checks.js";
import { describe, during } from "../../core/errors/explain.js";
import type { Convertible } from "../../core/traits/core.js";
import type { Exact } from "../../core/traits/extended.js";
import type { Rounding } from "../../core/traits/options.js";
import { unitIn } from "../../core/traits/units.js";
import { testOf } from "../../core/traits/value-tests.js";
import { unboxed } from "../../core/traits/wrappers.js";
import { notationOf } from "../locale.js";
import { completeTextual } from "../textual.js";
import { intlFormat, printerOf } from "./print.js";
import { readerOf } from "./read.js";

/** Options of a localized `parse`. */
interface ReadOptions {
  /** Without it, a decimal refuses digits that it would lose, and other backends round as `from` does. */
  readonly rounding?: Rounding | undefined;
}

/** Text as people in one locale write it. */
export interface Localized<in out T> {
  /** What `Intl.NumberFormat` prints for the exact value. */
  readonly format: (value: T) => string;
  /** Reads what `format` prints, and what people type instead. */
  readonly parse: (text: string, options?: ReadOptions) => T;
  /** `undefined` for text that `parse` refuses. */
  readonly tryParse: (text: string, options?: ReadOptions) => T | undefined;
}

/** The options of `Intl.NumberFormat`, with those that older type libraries lack. */
export interface LocalizedOptions extends Omit<Intl.NumberFormatOptions, "useGrouping" | "signDisplay"> {
  readonly useGrouping?: boolean | "always" | "auto" | "min2" | "true" | "false" | undefined;
  readonly signDisplay?: "auto" | "always" | "exceptZero" | "negative" | "never" | undefined;
  readonly roundingMode?: Exclude<Rounding, "exact"> | undefined;
  readonly roundingPriority?: "auto" | "morePrecision" | "lessPrecision" | undefined;
  readonly roundingIncrement?:
    | 1
    | 2
    | 5
    | 10
    | 20
    | 25
    | 50
    | 100
    | 200
    | 250
    | 500
    | 1000
    | 2000
    | 2500
    | 5000
    | undefined;
  readonly trailingZeroDisplay?: "auto" | "stripIfInteger" | undefined;
}

const OPTIONS = `style currency currencyDisplay currencySign unit unitDisplay notation compactDisplay signDisplay useGrouping
  numberingSystem localeMatcher minimumIntegerDigits minimumFractionDigits maximumFractionDigits minimumSignificantDigits
  maximumSignificantDigits roundingMode roundingPriority roundingIncrement trailingZeroDisplay locale`;

function checkedFormat(locale: string, options: LocalizedOptions, unit: string | undefined): Intl.NumberFormat {
  notationOf(locale);
  if (!options || typeof options !== "object") throw invalidArgument("options", "an object", options);
  for (const key in options) checkChoice("an option", key, OPTIONS.split(/\s+/));
  return intlFormat(locale, options as Intl.NumberFormatOptions, unit);
}

/** Currency, accounting, percent and unit text in a locale, printed exactly and read back. */
export function localized<T>(N: Convertible<T>, locale: string, options: LocalizedOptions = {}): Localized<T> {
  checkMember("localized", N, "toRatio");
  const { part: backend, open, close } = unboxed(N as Exact<T>);
  const intl = during("localized", N, () => checkedFormat(locale, options, unitIn(N)));
  const print = printerOf(backend, intl);
  // Learning a style's words takes some milliseconds, which those who only print need not spend.
  let read: ReturnType<typeof readerOf<T>> | undefined;
  const { parse, tryParse, format } = completeTextual<T>(
    `localized(${backend.name}, ${describe(locale)})`,
    (text, given) => {
      read ??= readerOf(backend, intl);
      return close(read(text, given)) as T;
    },
    (value) => print(open(checkValue({ is: testOf(N) }, value)) as T),
  );
  return Object.freeze({ format: (value: T) => format(value), parse, tryParse });
}
