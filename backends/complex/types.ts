import type { Composite, Convertible, Divisible, Numeric, Textual, Unital } from "../../src/index.js";
import type { ElementaryOf, UnitOf } from "../../src/toolkit/index.js";
import type { ExtensibleOver, Where } from "../composite/types.js";

/** A frozen complex number over parts of type `T`. */
export interface Complex<in out T> {
  readonly re: T;
  readonly im: T;
}

/** The members of every complex backend. */
export interface ComplexFormat<T, PartName extends string> extends Numeric<Complex<T>>, Composite<Complex<T>, T> {
  readonly name: string extends PartName ? string : `complex<${PartName}>`;
  /** The number re + im × i. */
  readonly of: (re: T, im: T) => Complex<T>;
  readonly neg: (value: Complex<T>) => Complex<T>;
  /** The complex conjugate. */
  readonly conj: (value: Complex<T>) => Complex<T>;
}

/** What `elementary` adds to complex numbers. The cuts of `sqrt`, `log` and `pow` lie along the negative real axis. */
export interface ComplexElementary<T>
  extends Record<"sqrt" | "exp" | "log" | "sin" | "cos", (z: Complex<T>) => Complex<T>> {
  readonly abs: (z: Complex<T>) => T;
  /** The angle, above −π and up to π. */
  readonly arg: (z: Complex<T>) => T;
  readonly pow: (z: Complex<T>, exponent: Complex<T>) => Complex<T>;
}

/** The rest of what `elementary` adds to complex numbers. The inverse hyperbolic functions have their usual cuts. */
export type ComplexComposed<T> = Record<
  "expm1" | "log1p" | "asinh" | "acosh" | "atanh" | "sinPi" | "cosPi",
  (z: Complex<T>) => Complex<T>
>;

/** The type of `complex(N)`. It is `Unital`, `Divisible`, `Convertible` and `Textual` where `N` is. */
export type ComplexBackend<Part extends { readonly name: string; readonly zero: unknown }> = ComplexFormat<
  Part["zero"],
  Part["name"]
> &
  UnitOf<Part> &
  Where<Part, "one", Unital<Complex<Part["zero"]>>> &
  Where<Part, "div", Divisible<Complex<Part["zero"]>>> &
  Where<Part, "toRatio", Convertible<Complex<Part["zero"]>>> &
  Where<Part, "parse", Textual<Complex<Part["zero"]>>> &
  ("atan2" extends keyof ElementaryOf<Part>
    ? ExtensibleOver<
        Part,
        ComplexElementary<Part["zero"]> &
          ("sinPi" extends keyof ElementaryOf<Part> ? ComplexComposed<Part["zero"]> : unknown)
      >
    : unknown);

/** Makes a value from its parts. */
export function pair<T>(re: T, im: T): Complex<T> {
  return Object.freeze({ re, im });
}
