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

/** Cube roots, powers of two, hyperbolic functions and degrees. */
export interface ExtendedElementary<in out T> {
  readonly cbrt: (x: T) => T;
  /** 2^x. */
  readonly exp2: (x: T) => T;
  readonly sinh: (x: T) => T;
  readonly cosh: (x: T) => T;
  readonly tanh: (x: T) => T;
  readonly toRadians: (degrees: T) => T;
  readonly toDegrees: (radians: T) => T;
}

/** Every function that `elementary` gives a scalar backend. Those that it adds stay accurate where a formula would cancel. */
export interface FullElementary<in out T> extends Elementary<T>, ExtendedElementary<T> {
  /** e^x − 1. */
  readonly expm1: (x: T) => T;
  /** log(1 + x). */
  readonly log1p: (x: T) => T;
  readonly asinh: (x: T) => T;
  readonly acosh: (x: T) => T;
  readonly atanh: (x: T) => T;
  /** sin(π × x), with an exact π. */
  readonly sinPi: (x: T) => T;
  /** cos(π × x), with an exact π. */
  readonly cosPi: (x: T) => T;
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

/** A backend that says through its hook what `elementary` adds to it. */
export interface Extensible<Added> {
  readonly hooks: { readonly elementary: (lift: Lift) => Added };
}

/** The members that `elementary` adds to a backend, or `never` if it takes no such backend. */
export type ElementaryOf<Backend extends { readonly zero: unknown }> =
  Backend extends Extensible<infer Added>
    ? Added
    : Backend extends { readonly fromRatio: unknown } & (
          | { readonly toRaw: unknown }
          | { readonly significandBits: number }
        )
      ? FullElementary<Backend["zero"]> & ConstantsOf<Backend, Backend["zero"]>
      : Backend extends Record<keyof Elementary<unknown>, unknown>
        ? Pick<Backend, keyof Backend & keyof (FullElementary<unknown> & Constants<unknown>)>
        : never;

type Supported =
  | Extensible<unknown>
  | Record<keyof Elementary<unknown>, unknown>
  | ({ readonly fromRatio: unknown } & ({ readonly toRaw: unknown } | { readonly significandBits: number }));

/** The type of `elementary`. */
export type Lift = <Backend extends { readonly zero: unknown }>(
  N: Backend extends Supported
    ? Backend
    : "elementary needs a float, an integer, fixed-point, a decimal, or a backend over one of those",
) => Backend & ElementaryOf<Backend>;
