import type { Composite, FormatOptions } from "../../src/index.js";
import type { InUnit, Opaque, UnitOf } from "../../src/toolkit/index.js";
import type { Retyped } from "../composite/retyped.js";
import type { Named, NameOver } from "../composite/types.js";
import type { Unit } from "../unit/unit.js";

declare const isBox: unique symbol;

/** What a box's `mul` and `div` take: a box of any format without a unit, a bigint, or a number, read as it prints. */
export type Factor = bigint | number | ({ readonly [isBox]: true } & InUnit<undefined>);

/** What every box has. */
export interface BoxOf<in out T>
  extends Opaque<["box", T]>,
    InUnit<T extends Unit<infer _, infer Label> ? Label : undefined> {
  readonly [isBox]: true;
  /** The value's exact text, without its unit. */
  readonly toString: () => string;
  /** The same, so that `JSON.stringify` writes text which `parse` reads back. */
  readonly toJSON: () => string;
}

/** The methods of a box, of which it has those that its backend has. */
export interface BoxMethods<in out T, in out Has extends Method> {
  readonly add: (other: Box<T, Has>) => Box<T, Has>;
  readonly sub: (other: Box<T, Has>) => Box<T, Has>;
  /** The exact product, rounded once to this box's format by its policy. */
  readonly mul: (factor: Factor) => Box<T, Has>;
  /** The exact quotient, rounded likewise. For a ratio of two amounts, use `mixed(USD, USD, Rate).div`. */
  readonly div: (divisor: Factor) => Box<T, Has>;
  readonly neg: () => Box<T, Has>;
  readonly abs: () => Box<T, Has>;
  readonly compare: (other: Box<T, Has>) => -1 | 0 | 1;
  readonly equals: (other: Box<T, Has>) => boolean;
  readonly format: (options?: FormatOptions) => string;
  readonly toNumber: () => number;
}

/** The name of a method of boxes. */
export type Method = "add" | "sub" | "mul" | "div" | "neg" | "abs" | "compare" | "equals" | "format" | "toNumber";

/** An immutable object that holds a `T`, and knows its backend. */
export type Box<T, Has extends Method = Method> = BoxOf<T> & Pick<BoxMethods<T, Has>, Has>;

/** The type of `boxed(N)`. */
export type BoxedBackend<Part extends Named, T = Box<Part["zero"], Extract<Method, keyof Part>>> = Retyped<Part, T> &
  Composite<T, Part["zero"]> &
  UnitOf<Part> & {
    readonly name: NameOver<"boxed", Part["name"]>;
    readonly box: (value: Part["zero"]) => T;
    readonly unbox: (box: T) => Part["zero"];
  };
