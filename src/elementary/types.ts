/** Roots, exponentials and trigonometry. Angles are in radians. */
export interface Elementary<in out T> {
  readonly sqrt: (x: T) => T;
  /** √(x² + y²), with no overflow on the way. */
  readonly hypot: (x: T, y: T) => T;
  readonly exp: (x: T) => T;
  /** The natural logarithm. */
  readonly log: (x: T) => T;
  readonly log2: (x: T) => T;
  readonly log10: (x: T) => T;
  /** x^y. A negative x needs a whole y, and `pow(0, 0)` is 1. */
  readonly pow: (x: T, y: T) => T;
  readonly sin: (x: T) => T;
  readonly cos: (x: T) => T;
  readonly tan: (x: T) => T;
  readonly asin: (x: T) => T;
  readonly acos: (x: T) => T;
  readonly atan: (x: T) => T;
  /** The angle of the point (x, y), above −π and up to π. `atan2(0, 0)` is 0. */
  readonly atan2: (y: T, x: T) => T;
}

/** The nearest values to three constants. A format has those that fit it. */
export interface Constants<T> {
  readonly pi: T;
  readonly e: T;
  /** 2π. */
  readonly tau: T;
}

type ByIntegerBits<Bits, T> = number extends Bits
  ? Partial<Constants<T>>
  : Bits extends 0 | 1
    ? unknown
    : Bits extends 2
      ? Omit<Constants<T>, "tau">
      : Constants<T>;

/** The constants that a backend's type proves to fit. Where it cannot tell, they are optional. */
export type ConstantsOf<Backend, T> = Backend extends { readonly integerBits: infer Bits }
  ? ByIntegerBits<Bits, T>
  : Backend extends { readonly significandBits: number }
    ? Constants<T>
    : Backend extends { readonly name: infer Name; readonly maxValue?: undefined }
      ? string extends Name
        ? Partial<Constants<T>>
        : Constants<T>
      : Partial<Constants<T>>;
