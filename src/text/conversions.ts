import { checkOptions, invalidArgument } from "../core/errors/checks.js";
import { divisionByZero } from "../core/errors/common.js";
import { explained } from "../core/errors/explain.js";
import type { Bounded, Convertible, Numeric } from "../core/traits/core.js";
import type { FitOptions, Overflow, Ratio, Rounding } from "../core/traits/options.js";
import { numberToRatio, ratioToNumber } from "../exact/doubles.js";
import { printedRatio } from "./literal.js";

/** Makes a value from a ratio whose denominator is positive, rounding and fitting as told. */
export type RatioReader<T> = (ratio: Ratio, fit: { readonly rounding: Rounding; readonly overflow: Overflow }) => T;

/** What `conversions` needs to know about a backend. */
interface ConversionSpec<T> {
  readonly name: string;
  readonly toRatio: (value: T) => Ratio;
  readonly fromRatio: RatioReader<T>;
  /** The rounding of `from`, and the default of `fromRatio`. */
  readonly rounding: Rounding;
  /** Read a `number` as it prints, rather than by its exact binary value. */
  readonly readsAsPrinted?: boolean | undefined;
  readonly bounds?: Bounded<T> | undefined;
}

/** Derives every conversion from `toRatio` and `fromRatio`, with checked input and explained errors. */
export function conversions<T>(
  spec: ConversionSpec<T>,
): Omit<Convertible<T>, "is"> & Pick<Numeric<T>, "createTruncating"> {
  const { name, toRatio, fromRatio, bounds } = spec;

  const maker = (operation: string, rounding: Rounding, overflow: Overflow): ((value: number | bigint) => T) =>
    explained(`${name}.${operation}`, (value: number | bigint): T => {
      if (typeof value === "bigint") return fromRatio({ numerator: value, denominator: 1n }, { rounding, overflow });
      if (typeof value !== "number") throw invalidArgument("the value", "a number or bigint (parse reads text)", value);
      if (bounds && overflow === "saturate" && Math.abs(value) === Infinity) {
        return value > 0 ? bounds.maxValue : bounds.minValue;
      }
      const printed = spec.readsAsPrinted && Number.isFinite(value);
      return fromRatio(printed ? printedRatio(value) : numberToRatio(value), { rounding, overflow });
    });

  return {
    from: maker("from", spec.rounding, "throw"),
    createChecked: maker("createChecked", "trunc", "throw"),
    createSaturating: maker("createSaturating", "trunc", "saturate"),
    createTruncating: maker("createTruncating", "trunc", "wrap"),
    toNumber: (value) => ratioToNumber(toRatio(value)),
    toRatio: explained(`${name}.toRatio`, toRatio),
    fromRatio: explained(`${name}.fromRatio`, (ratio: Ratio, options?: FitOptions): T => {
      const { rounding = spec.rounding, overflow = "throw" } = checkOptions(options, "rounding", "overflow");
      const { numerator, denominator } = ratio ?? {};
      if (typeof numerator !== "bigint" || typeof denominator !== "bigint") {
        throw invalidArgument("the ratio", "{ numerator, denominator } in bigints", ratio);
      }
      if (denominator === 0n) throw divisionByZero();
      const positive = denominator > 0n ? ratio : { numerator: -numerator, denominator: -denominator };
      return fromRatio(positive, { rounding, overflow });
    }),
  };
}
