import { checkMember, checkOptions, checkValue } from "../errors/checks.js";
import { describe, inCall, shorten } from "../errors/explain.js";
import { isFloating } from "../traits/catalog.js";
import type { Convertible, Numeric, Textual } from "../traits/core.js";
import type { FitOptions } from "../traits/options.js";

/**
 * Moves a value to another backend through its exact ratio, rounding once. It rounds as the target's `from` does,
 * and throws when out of range, unless told otherwise.
 */
export function convert<From, To>(
  source: Convertible<From>,
  target: Convertible<To>,
  value: NoInfer<From>,
  options?: FitOptions,
): To {
  checkMember("convert", source, "toRatio");
  checkMember("convert", target, "fromRatio");
  try {
    // NaN, the infinities and −0 have no ratio. Another float keeps them; the rest refuse or clamp.
    if (isFloating(source) && (value === 0 || !Number.isFinite(value))) {
      const { overflow } = checkOptions(options, "rounding", "overflow");
      return (overflow === "saturate" ? target.createSaturating : target.from)(value as number);
    }
    return target.fromRatio(source.toRatio(checkValue(source, value)), options);
  } catch (error) {
    const { name, format = describe } = source as Partial<Numeric<From> & Textual<From>>;
    const shown = source.is(value) ? shorten(format(value)) : describe(value);
    throw inCall(error, `convert(${name}, ${(target as Partial<Numeric<To>>).name}, ${shown})`);
  }
}
