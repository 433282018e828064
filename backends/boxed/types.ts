import type { Composite, FormatOptions } from "../../src/index.js";
import type { InUnit, Opaque, UnitOf } from "../../src/toolkit/index.js";
import type { Retyped } from "../composite/retyped.js";
import type { Named, NameOver } from "../composite/types.js";
import type { DecimalBackend } from "../decimal/decimal.js";
import type { Unit, UnitBackend } from "../unit/unit.js";

declare const isBox: unique symbol;

/** What a box's `mul` and `div` take: a box of any format without a unit, a bigint, or a number, read as it prints. */
export type Factor = bigint | number | ({ readonly [isBox]: true } & InUnit<undefined>);

/** What every box has. */
export interface BoxOf<in out T>
  extends Opaque<["box", T]>,
    InUnit<T extends Unit<infer _, infer Label> ? Label : undefined> {
  readonly [isBox]: true;
  /** The label of its unit, if it has one. */
  readonly unit: T extends Unit<infer _, infer Label> ? Label : string | undefined;
  /** The exact value as `Intl.NumberFormat` prints it, with all its places. A unit of three capitals is a currency. */
  readonly toLocaleString: (locale?: string | readonly string[], options?: Intl.NumberFormatOptions) => string;
  /** The value's exact text, without its unit. */
  readonly toString: () => string;
  /** The same, so that `JSON.stringify` writes text which `parse` reads back. */
  readonly toJSON: () => string;
}

/** The methods of a box, of which it has those that its backend has. */
export interface BoxMethods<in out T, in out Has extends Method> {
  /** The sum of two boxes of one format. */
  readonly add: (other: Box<T, Has>) => Box<T, Has>;
  /** The difference of two boxes of one format. */
  readonly sub: (other: Box<T, Has>) => Box<T, Has>;
  /** The exact product, rounded once to this box's format by its policy. */
  readonly mul: (factor: Factor) => Box<T, Has>;
  /** The exact quotient, rounded likewise. For a ratio of two amounts, use `mixed(USD, USD, Rate).div`. */
  readonly div: (divisor: Factor) => Box<T, Has>;
  /** The value with its sign turned. */
  readonly neg: () => Box<T, Has>;
  /** The value without its sign. */
  readonly abs: () => Box<T, Has>;
  /** -1, 0 or 1, as this box is less than, equal to or greater than the other. */
  readonly compare: (other: Box<T, Has>) => -1 | 0 | 1;
  /** Whether two boxes of one format have the same value. */
  readonly equals: (other: Box<T, Has>) => boolean;
  /** The exact text, without the unit. */
  readonly format: (options?: FormatOptions) => string;
  /** The nearest double. */
  readonly toNumber: () => number;
}

/** The name of a method of boxes. */
export type Method = "add" | "sub" | "mul" | "div" | "neg" | "abs" | "compare" | "equals" | "format" | "toNumber";

/** A box with every method. The compiler's messages about one name are shorter than those about an intersection. */
export interface Boxed<in out T> extends BoxOf<T>, BoxMethods<T, Method> {}

/** An immutable object that holds a `T`, and knows its backend. */
export type Box<T, Has extends Method = Method> = [Method] extends [Has]
  ? Boxed<T>
  : BoxOf<T> & Pick<BoxMethods<T, Has>, Has>;

/** What a boxed backend has beside the members of its part. */
export interface Boxing<in out T, in out Inner> {
  /** Puts a value of the part in a box. */
  readonly box: (value: Inner) => T;
  /** The value in a box. */
  readonly unbox: (box: T) => Inner;
  /** The box that `structuredClone`, `postMessage` or a deep copy has made another object of. */
  readonly revive: (copy: unknown) => T;
}

/** The type of `boxed(N)`. */
export type BoxedBackend<Part extends Named, T = Box<Part["zero"], Extract<Method, keyof Part>>> = Retyped<Part, T> &
  Composite<T, Part["zero"]> &
  UnitOf<Part> &
  Boxing<T, Part["zero"]> & { readonly name: NameOver<"boxed", Part["name"]> };

/** Boxed decimals with a unit. Without type arguments, it is any currency that comes from data. */
export type Currency<Code extends string = string, Scale extends number = number> = BoxedBackend<
  UnitBackend<DecimalBackend<Scale>, Code>
>;

/** Nothing more, if a backend has the members of a decimal with a unit and no others. */
export type OnlyAmounts<
  Part,
  Code extends string,
  Scale extends number,
  Amounts = UnitBackend<DecimalBackend<Scale>, Code>,
> = [Part, Amounts] extends [Amounts, Part] ? unknown : never;
