import type {
  Bounded,
  Configurable,
  Convertible,
  Divisible,
  Numeric,
  Ordered,
  Rounded,
  Rounding,
  Scalar,
  Textual,
  Unital,
} from "../../src/index.js";
import type { Constants, Extensible, FloatHook, FullElementary, Opaque } from "../../src/toolkit/index.js";
import {
  checkValue,
  checkWhole,
  conversions,
  explained,
  freezeBackend,
  lowestTerms,
  nearestElementary,
  numberToRatio,
} from "../../src/toolkit/index.js";
import { shownBy } from "../composite/checks.js";
import { DECIMAL_ROUNDING } from "../decimal/decimal.js";
import type { OneOf } from "../scaled/types.js";
import { variant } from "../scaled/variants.js";
import { longArithmetic } from "./arithmetic.js";
import type { Maker } from "./rounding.js";
import { makerOf } from "./rounding.js";
import { longText } from "./text.js";
import type { LongFloat, LongFormat } from "./values.js";
import { digitsOf, isSpecial } from "./values.js";

/** A decimal float with `Digits` significant digits. */
export interface DecimalFloat<in out Digits extends number> extends Opaque<["decimalFloat", Digits]> {}

/** A binary float with `Bits` significant bits. */
export interface BinaryFloat<in out Bits extends number> extends Opaque<["binaryFloat", Bits]> {}

/** The type of `decimalFloat(digits)` and `binaryFloat(bits)`. `compare` puts NaN last; `min` and `max` return it. */
export interface LongFloatBackend<T, Name extends string>
  extends Numeric<T>,
    Unital<T>,
    Ordered<T>,
    Divisible<T>,
    Bounded<T>,
    Convertible<T>,
    Textual<T>,
    Scalar<T>,
    Rounded,
    Configurable,
    Extensible<FullElementary<T> & Constants<T>> {
  readonly name: Name;
  /** a × b + c, rounded once. */
  readonly mulAdd: (a: T, b: T, c: T) => T;
}

type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";
type Leading = Exclude<Digit, "0">;
type UpTo999 = Leading | `${Leading}${Digit}` | `${Leading}${Digit}${Digit}`;

/** The precisions that `decimalFloat` takes, as text. */
export type DecimalPrecision = UpTo999 | "1000";

/** The precisions that `binaryFloat` takes, as text. */
export type BinaryPrecision =
  Exclude<UpTo999, "1"> | `${1 | 2 | 3}${Digit}${Digit}${Digit}` | Exclude<`40${Digit}${Digit}`, `409${7 | 8 | 9}`>;

type Precision<N extends number, Allowed, Rule extends string> = OneOf<N, `${N}` extends Allowed ? N : never, Rule>;

function longConversions(
  { name, radix }: LongFormat,
  { special, quotient, is }: Maker,
  rounding: Rounding,
): ReturnType<typeof conversions<LongFloat>> {
  const { power, leastLength } = digitsOf(radix);
  const exact = conversions<LongFloat>({
    ...{ name, rounding, readsAsPrinted: radix === 10 },
    toRatio: (x) => {
      if (isSpecial(checkValue({ is }, x))) return numberToRatio(x.sign);
      const numerator = x.sign < 0 ? -x.significand : x.significand;
      return x.exponent < 0
        ? lowestTerms({ numerator, denominator: power(-x.exponent) })
        : { numerator: numerator * power(x.exponent), denominator: 1n };
    },
    fromRatio: ({ numerator, denominator }, fit) => {
      if (numerator === 0n) return special(0);
      const top = numerator < 0n ? -numerator : numerator;
      return quotient(
        numerator < 0n ? -1 : 1,
        top,
        denominator,
        0,
        leastLength(top) - leastLength(denominator) - 2,
        fit,
      );
    },
  });
  const withSpecials =
    (make: (value: number | bigint) => LongFloat): typeof make =>
    (value) =>
      value === 0 || (typeof value === "number" && !Number.isFinite(value)) ? special(value) : make(value);
  return {
    ...exact,
    from: withSpecials(exact.from),
    createChecked: withSpecials(exact.createChecked),
    createSaturating: withSpecials(exact.createSaturating),
    createTruncating: withSpecials(exact.createTruncating),
    toNumber: (x) => (isSpecial(checkValue({ is }, x)) ? x.sign : exact.toNumber(x)),
  };
}

function longFloat(format: LongFormat): Numeric<unknown> {
  const { name, radix, digits } = format;
  return variant<object>(name, DECIMAL_ROUNDING, {}, (policy, withOptions) => {
    const maker = makerOf(format);
    const converting = longConversions(format, maker, policy.from);
    const arithmetic = longArithmetic(format, maker, { rounding: policy.mul, overflow: policy.overflow });
    const text = longText(format, maker, { ...converting, ...arithmetic }, policy.from);
    // Under the default policy no operation on values throws, so the hot ones need no wrapper to name them.
    const mayThrow = policy.mul === "exact" || policy.overflow === "throw";
    const named = Object.entries(arithmetic)
      .filter(([member]) => mayThrow || member === "round")
      .map(([member, run]) => [
        member,
        explained(`${name}.${member}`, run as () => unknown, (x: LongFloat) => shownBy(text.format, x)),
      ]);
    const [zero, one, maxValue, minValue] = [
      maker.special(0),
      converting.from(1),
      maker.maxValue,
      arithmetic.neg(maker.maxValue),
    ].map((x) => Object.freeze(x));
    const members = {
      ...{ name, policy, zero, one, minValue, maxValue, is: maker.is, with: withOptions },
      ...arithmetic,
      ...(Object.fromEntries(named) as object),
      ...converting,
      ...text,
    };
    const float: FloatHook = {
      bits: radix === 2 ? digits : Math.ceil(digits * 3.322),
      classify: ({ sign }: LongFloat) => sign,
    };
    const N: Numeric<LongFloat> & Convertible<LongFloat> = freezeBackend(members, undefined, {
      float,
      elementary: () => nearestElementary(N),
    });
    return N;
  }) as Numeric<unknown>;
}

/** `decimalFloat` for a precision that only the program knows. */
export function decimalFloatOf(given: unknown): Numeric<unknown> {
  const digits = checkWhole("the number of digits", given, 1, 1000, "decimalFloat");
  return longFloat({ name: `decimalFloat<${digits}>`, radix: 10, digits, maxPower: 6144 });
}

/** `binaryFloat` for a precision that only the program knows. */
export function binaryFloatOf(given: unknown): Numeric<unknown> {
  const digits = checkWhole("the number of bits", given, 2, 4096, "binaryFloat");
  return longFloat({ name: `binaryFloat<${digits}>`, radix: 2, digits, maxPower: 16_383 });
}

/** IEEE 754 decimal arithmetic with 1 to 1,000 significant digits, and the range of decimal128, which has 34. */
export function decimalFloat<const Digits extends number>(
  digits: Precision<Digits, DecimalPrecision, "the number of digits must be a whole number from 1 to 1000">,
): LongFloatBackend<DecimalFloat<Digits>, `decimalFloat<${Digits}>`> {
  return decimalFloatOf(digits) as never;
}

/** IEEE 754 binary arithmetic with 2 to 4,096 significant bits, and the range of binary128, which has 113. */
export function binaryFloat<const Bits extends number>(
  bits: Precision<Bits, BinaryPrecision, "the number of bits must be a whole number from 2 to 4096">,
): LongFloatBackend<BinaryFloat<Bits>, `binaryFloat<${Bits}>`> {
  return binaryFloatOf(bits) as never;
}
