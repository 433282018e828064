import type { FitOptions, FormatOptions, ParseOptions, RadixOptions, Ratio } from "./options.js";

// Members are properties, not methods: methods are bivariant, which would let formats mix by widening.

/** Addition. Laws: `add(x, zero)` is `x`, and `add` commutes. */
export interface Additive<in out T> {
  readonly zero: T;
  /** The sum, fitted to the range by the backend's policy. */
  readonly add: (a: T, b: T) => T;
}

/** The least a backend needs. Laws: `sub(x, x)` and `mul(x, zero)` are `zero`; `equals` is symmetric. */
export interface Numeric<in out T> extends Additive<T> {
  /** The name under which a registry finds the backend. */
  readonly name: string;
  /** The difference, fitted to the range by the backend's policy. */
  readonly sub: (a: T, b: T) => T;
  /** The exact product, rounded once and fitted to the range by the backend's policy. */
  readonly mul: (a: T, b: T) => T;
  /** Whether two values are the same number. */
  readonly equals: (a: T, b: T) => boolean;
  /** Drops what is finer than one step, toward zero, and keeps the low bits of what is out of range. */
  readonly createTruncating: (value: number | bigint) => T;
}

/** Absent where 1 does not fit. Law: `mul(x, one)` is `x`. */
export interface Unital<in out T> {
  readonly one: T;
}

/** A total order. Law: `min` and `max` agree with `compare`. */
export interface Ordered<in out T> {
  /** -1, 0 or 1, as `a` is less than, equal to or greater than `b`. */
  readonly compare: (a: T, b: T) => -1 | 0 | 1;
  /** The lesser value. */
  readonly min: (a: T, b: T) => T;
  /** The greater value. */
  readonly max: (a: T, b: T) => T;
}

/** Division. Dividing by zero throws `divide-by-zero`, floats aside. */
export interface Divisible<in out T> {
  /** The exact quotient, rounded once and fitted to the range by the backend's policy. */
  readonly div: (a: T, b: T) => T;
}

/** A finite range. Law: every finite value lies between the two. */
export interface Bounded<in out T> {
  readonly minValue: T;
  readonly maxValue: T;
}

/** Conversions. Law: `fromRatio(toRatio(x))` is `x`. */
export interface Convertible<in out T> {
  /** Rounds by the backend's rule for conversions, and throws when out of range. */
  readonly from: (value: number | bigint) => T;
  /** Rounds toward zero, and throws when out of range. */
  readonly createChecked: (value: number | bigint) => T;
  /** Rounds toward zero, and clamps when out of range. */
  readonly createSaturating: (value: number | bigint) => T;
  /** The nearest double. */
  readonly toNumber: (value: T) => number;
  /** The exact value. */
  readonly toRatio: (value: T) => Ratio;
  /** Rounds as `from` does and throws when out of range, unless told otherwise. */
  readonly fromRatio: (ratio: Ratio, options?: FitOptions) => T;
  /** Whether the value has this backend's representation. A primitive cannot tell which format made it. */
  readonly is: (value: unknown) => value is T;
}

/** Exact text. Law: `parse(format(x))` is `x`. */
export interface Textual<in out T> {
  /** The value that text stands for. */
  readonly parse: (text: string, options?: ParseOptions) => T;
  /** `undefined` for text that `parse` refuses. Wrong options still throw. */
  readonly tryParse: (text: string, options?: ParseOptions) => T | undefined;
  /** Text that `parse` reads back as the same value. */
  readonly format: (value: T, options?: FormatOptions) => string;
}

/** Operations on two's complement bits. Counts run from 0 to width − 1. */
export interface Bitwise<in out T> {
  readonly and: (a: T, b: T) => T;
  readonly or: (a: T, b: T) => T;
  readonly xor: (a: T, b: T) => T;
  readonly not: (value: T) => T;
  /** Multiplies by 2^count, under the overflow policy. */
  readonly shl: (value: T, count: number) => T;
  /** Divides by 2^count, rounding down. */
  readonly shr: (value: T, count: number) => T;
}

/** The type of a backend's values: `ValueOf<typeof Q>`. */
export type ValueOf<Backend extends { readonly zero: unknown }> = Backend["zero"];

/** The text of integers, which may be in any radix. */
export interface RadixTextual<in out T> {
  readonly parse: (text: string, options?: ParseOptions & RadixOptions) => T;
  readonly tryParse: (text: string, options?: ParseOptions & RadixOptions) => T | undefined;
  readonly format: (value: T, options?: FormatOptions & RadixOptions) => string;
}
