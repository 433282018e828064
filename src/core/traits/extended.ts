import type { Convertible, Divisible, Numeric, Ordered, Textual, Unital } from "./core.js";
import type { ByteOptions, FitOptions, Overflow, Rounding } from "./options.js";

/** What every built-in scalar adds to the four operations. */
export interface Scalar<in out T> {
  readonly neg: (value: T) => T;
  readonly abs: (value: T) => T;
  /** The remainder of truncating division; it has the sign of the dividend. */
  readonly rem: (a: T, b: T) => T;
  /** Rounds to a whole number, `halfEven` by default. */
  readonly round: (value: T, mode?: Rounding) => T;
}

/** The rounding of each kind of operation, and the overflow policy. */
export interface Policy {
  /** For `mul`, `mulAdd` and other products. */
  readonly mul: Rounding;
  /** For `div`, `mulDiv`, `mean` and other quotients. */
  readonly div: Rounding;
  /** For `from`, `parse` and `convert`. */
  readonly from: Rounding;
  readonly overflow: Overflow;
}

/** A backend that states its policy, so that exact algorithms round and fit as its own operations do. */
export interface Rounded {
  readonly policy: Policy;
}

/** A backend that comes in every rounding mode and overflow policy. */
export interface Configurable {
  /** The same format, name and values, with another rounding or overflow policy. */
  readonly with: (options: FitOptions) => this;
}

/** Integers, fixed-point and decimals: each value is a whole number, its raw value, over one denominator. */
export interface Scaled<in out T, Raw extends number | bigint = number | bigint> extends Rounded {
  /** 1 for integers, 2^16 for Q16.16, 100 for `decimal(2)`. */
  readonly denominator: bigint;
  /** Throws when out of range. */
  readonly fromRaw: (raw: number | bigint) => T;
  readonly toRaw: (value: T) => Raw;
  /** a × b ÷ c, rounded once. */
  readonly mulDiv: (a: T, b: T, c: T) => T;
  /** a × b + c, rounded once. */
  readonly mulAdd: (a: T, b: T, c: T) => T;
}

/** IEEE 754 binary floats no wider than a double, with NaN, infinities and −0. */
export interface Floating extends Rounded {
  /** 53 for doubles, 24 for singles. */
  readonly significandBits: number;
}

/** Values that fit a fixed number of bytes. Law: `fromBytes(toBytes(x))` is `x`. */
export interface FixedWidth<in out T> {
  readonly toBytes: (value: T, options?: ByteOptions) => Uint8Array<ArrayBuffer>;
  readonly fromBytes: (bytes: Uint8Array, options?: ByteOptions) => T;
}

/** Values made of parts that add independently, as complex numbers are. Sums and ranges go part by part. */
export interface Composite<in out T, in out Part> {
  readonly part: Numeric<Part>;
  readonly split: (value: T) => readonly Part[];
  readonly join: (parts: readonly Part[]) => T;
}

/** What algorithms with exact intermediate results need. */
export type Exact<T> = Numeric<T> & Convertible<T>;

/** The four operations, with 1 and conversions: what most generic mathematics asks for. */
export type Field<T> = Numeric<T> & Unital<T> & Divisible<T> & Convertible<T>;

/** A `Field` that also has an order, signs and text. */
export type Real<T> = Field<T> & Ordered<T> & Scalar<T> & Textual<T>;
