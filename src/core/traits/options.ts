/** The rounding modes of `Intl.NumberFormat`, and `exact`, which throws `inexact` where rounding is needed. */
export type Rounding =
  "ceil" | "floor" | "expand" | "trunc" | "halfCeil" | "halfFloor" | "halfExpand" | "halfTrunc" | "halfEven" | "exact";

/** What happens to a result that is out of range: keep its low bits, clamp it, or throw `overflow`. */
export type Overflow = "wrap" | "saturate" | "throw";

/** How an exact result becomes a value. */
export interface FitOptions {
  readonly rounding?: Rounding | undefined;
  readonly overflow?: Overflow | undefined;
}

/** Options of `parse` and `tryParse`. */
export interface ParseOptions {
  /** The default is the backend's rounding for `from`. */
  readonly rounding?: Rounding | undefined;
  /** A BCP 47 tag such as `"de-DE"`, whose digits and separators are read. */
  readonly locale?: string | undefined;
  /** The longest text, and the longest unbounded result, to accept. The default is 10,000. */
  readonly maxDigits?: number | undefined;
}

/** Options of `format`. */
export interface FormatOptions {
  /** Print exactly this many places after the point. */
  readonly digits?: number | undefined;
  /** How to round to `digits`. The default is `halfEven`. */
  readonly rounding?: Rounding | undefined;
  /** A BCP 47 tag such as `"de-DE"`, whose digits and separators are printed. */
  readonly locale?: string | undefined;
}

/** Options of `toBytes` and `fromBytes`. */
export interface ByteOptions {
  /** The default is `"little"`. */
  readonly endian?: "little" | "big" | undefined;
}

/** An exact fraction. Those that built-in backends return are in lowest terms, with a positive denominator. */
export interface Ratio {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** The option of `parse` and `format` that only integers have. */
export interface RadixOptions {
  /** The base of the digits, from 2 to 36. It does not go with `locale` or `digits`. */
  readonly radix?: number | undefined;
}
