import type { Composite, Convertible, Divisible, Numeric, Ordered, Scalar, Textual, Unital } from "../../src/index.js";
import type { ElementaryOf, UnitOf } from "../../src/toolkit/index.js";
import type { ExtensibleOver, Named, NameOver, Where } from "../composite/types.js";

/** A value with its derivative: value + derivative × ε, where ε² is 0. */
export interface Dual<in out T> {
  readonly value: T;
  readonly derivative: T;
}

/** The members of every dual backend. */
export interface DualFormat<T, PartName extends string> extends Numeric<Dual<T>>, Composite<Dual<T>, T> {
  readonly name: NameOver<"dual", PartName>;
  readonly of: (value: T, derivative: T) => Dual<T>;
  /** A value whose derivative is 0. */
  readonly constant: (value: T) => Dual<T>;
  readonly neg: (x: Dual<T>) => Dual<T>;
}

/** The part's functions and constants, on dual numbers. */
type Differentiated<Added, T> = {
  readonly [Name in keyof Added as Exclude<Name, "abs" | "arg">]: Name extends "pi" | "e" | "tau"
    ? Dual<T>
    : Name extends "hypot" | "pow" | "atan2"
      ? (a: Dual<T>, b: Dual<T>) => Dual<T>
      : (x: Dual<T>) => Dual<T>;
};

/** The type of `dual(N)`. It has the traits of `N` that a derivative can follow. */
export type DualBackend<Part extends Named, T = Part["zero"]> = DualFormat<T, Part["name"]> &
  UnitOf<Part> &
  Where<
    Part,
    "one",
    Unital<Dual<T>> & {
      /** The value to differentiate by: its derivative is 1. */ readonly variable: (value: T) => Dual<T>;
    }
  > &
  Where<Part, "div", Divisible<Dual<T>>> &
  Where<Part, "compare", Ordered<Dual<T>>> &
  Where<Part, "rem", Scalar<Dual<T>>> &
  Where<Part, "hull", Pick<Scalar<Dual<T>>, "abs">> &
  Where<Part, "toRatio", Convertible<Dual<T>>> &
  Where<Part, "parse", Textual<Dual<T>>> &
  ExtensibleOver<Part, Differentiated<ElementaryOf<Part>, T>>;

/** Makes a value from its parts. It is not frozen, which would cost more than the arithmetic. */
export function pair<T>(value: T, derivative: T): Dual<T> {
  return { value, derivative };
}
