import type { Convertible, Divisible, Numeric, Ordered, Textual, Unital } from "../../src/index.js";
import type { ElementaryOf, UnitOf } from "../../src/toolkit/index.js";
import type { ExtensibleOver, Named, NameOver, Where } from "../composite/types.js";

/** All numbers from `low` to `high`, both included. Over floats an end may be infinite. */
export interface Interval<in out T> {
  readonly low: T;
  readonly high: T;
}

/** What a type must have for its values to be ends: order, ratios and text, and no parts. */
export type Endpoints = Record<"compare" | "toRatio" | "parse" | "div", unknown> & { readonly join?: undefined };

/** The same, at run time. */
export type Ends<T> = Numeric<T> & Ordered<T> & Divisible<T> & Convertible<T> & Textual<T>;

/** The members of every interval backend. Each result holds every value that the operation can take on its operands. */
export interface IntervalFormat<T, PartName extends string>
  extends Numeric<Interval<T>>,
    Divisible<Interval<T>>,
    Convertible<Interval<T>>,
    Textual<Interval<T>> {
  readonly name: NameOver<"interval", PartName>;
  readonly part: Numeric<T>;
  /** The two ends. */
  readonly split: (x: Interval<T>) => readonly T[];
  readonly of: (low: T, high: T) => Interval<T>;
  readonly neg: (x: Interval<T>) => Interval<T>;
  readonly abs: (x: Interval<T>) => Interval<T>;
  readonly min: (a: Interval<T>, b: Interval<T>) => Interval<T>;
  readonly max: (a: Interval<T>, b: Interval<T>) => Interval<T>;
  readonly contains: (x: Interval<T>, value: T) => boolean;
  /** `high` − `low`, rounded up. */
  readonly width: (x: Interval<T>) => T;
  /** The value nearest to the middle. With an infinite end it is the largest finite value on that side, and with two, zero. */
  readonly midpoint: (x: Interval<T>) => T;
  /** The narrowest interval that holds both. */
  readonly hull: (a: Interval<T>, b: Interval<T>) => Interval<T>;
  /** The numbers that lie in both, or `undefined` if there are none. */
  readonly intersect: (a: Interval<T>, b: Interval<T>) => Interval<T> | undefined;
}

/** The part's functions and constants, on intervals. */
type Enclosed<Added, T> = {
  readonly [Name in keyof Added]: Name extends "pi" | "e" | "tau"
    ? Interval<T>
    : Name extends "hypot" | "pow" | "atan2"
      ? (a: Interval<T>, b: Interval<T>) => Interval<T>
      : (x: Interval<T>) => Interval<T>;
};

/** The type of `interval(N)`. */
export type IntervalBackend<Part extends Named, T = Part["zero"]> = IntervalFormat<T, Part["name"]> &
  UnitOf<Part> &
  Where<Part, "one", Unital<Interval<T>>> &
  ExtensibleOver<Part, Enclosed<ElementaryOf<Part>, T>>;

/** Makes a value from its ends. It is not frozen, which would cost more than the arithmetic. */
export function span<T>(low: T, high: T): Interval<T> {
  return { low, high };
}
