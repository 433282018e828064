import { invalidArgument } from "../errors/checks.js";
import type { Bitwise, Bounded, Convertible, Divisible, Numeric, Ordered, Textual, Unital } from "./core.js";
import type { Composite, Configurable, FixedWidth, Floating, Rounded, Scalar, Scaled } from "./extended.js";
import type { Packable } from "./packed.js";

interface Catalog<T> {
  Unital: Unital<T>;
  Ordered: Ordered<T>;
  Divisible: Divisible<T>;
  Bounded: Bounded<T>;
  Convertible: Convertible<T>;
  Textual: Textual<T>;
  Bitwise: Bitwise<T>;
  Packable: Packable<T>;
  Scalar: Scalar<T>;
  Scaled: Scaled<T>;
  Configurable: Configurable;
  Floating: Floating;
  FixedWidth: FixedWidth<T>;
  Rounded: Rounded;
  Composite: Composite<T, unknown>;
}

/** The traits that a backend may have besides `Numeric`. */
export type TraitName = keyof Catalog<unknown>;

/** The names of the traits that every member of the union `Backend` has. */
export type TraitsOf<Backend> = {
  [Name in TraitName]: keyof Catalog<unknown>[Name] extends keyof Backend ? Name : never;
}[TraitName];

type Intersect<Union> = (Union extends unknown ? (part: Union) => void : never) extends (whole: infer All) => void
  ? All
  : never;

/** `Numeric<T>` with the named traits: `WithTraits<T, "Ordered" | "Unital">`. */
export type WithTraits<T, Names extends TraitName> = Numeric<T> & Intersect<Catalog<T>[Names]>;

/** One member of each trait that no other trait has. */
const TRAIT_MEMBERS: { readonly [Name in TraitName]: keyof Catalog<unknown>[Name] } = {
  Unital: "one",
  Ordered: "compare",
  Divisible: "div",
  Bounded: "maxValue",
  Convertible: "toRatio",
  Textual: "parse",
  Bitwise: "xor",
  Packable: "alloc",
  Scalar: "rem",
  Scaled: "toRaw",
  Configurable: "with",
  Floating: "significandBits",
  FixedWidth: "toBytes",
  Rounded: "policy",
  Composite: "join",
};

/** Whether a backend has a trait. It narrows the backend's type to match. */
export function hasTrait<T, Name extends TraitName>(N: Numeric<T>, trait: Name): N is WithTraits<T, Name> {
  const member = typeof trait === "string" && TRAIT_MEMBERS[trait];
  if (typeof member !== "string") {
    throw invalidArgument("the trait", `one of ${Object.keys(TRAIT_MEMBERS).join(", ")}`, trait, "hasTrait");
  }
  if (Object(N) !== N) throw invalidArgument("the first argument", "a backend", N, "hasTrait");
  return (N as Partial<Record<string, unknown>> & Numeric<T>)[member] !== undefined;
}

// These tests read members by name, which engines do several times sooner than `in`.

/** Whether values are made of parts. What the parts are is not known here, and does not matter. */
export function isComposite<T>(N: Numeric<T>): N is Numeric<T> & Composite<T, unknown> {
  const { split, join, part } = N as Partial<Composite<T, unknown>>;
  return split !== undefined && join !== undefined && part !== undefined;
}

/** Whether values are whole numbers over one denominator, which exact algorithms can work on directly. */
export function isScaled<T>(N: Numeric<T>): N is Numeric<T> & Convertible<T> & Scaled<T> {
  const { toRaw, denominator, policy, fromRatio } = N as Partial<Scaled<T> & Convertible<T>>;
  return toRaw !== undefined && denominator !== undefined && policy !== undefined && fromRatio !== undefined;
}

/** Whether values are binary floats, and so plain numbers at run time. */
export function isFloating(N: object): boolean {
  const { significandBits, split } = N as Partial<Floating & Composite<unknown, unknown>>;
  return significandBits !== undefined && split === undefined;
}

/** The backend of the innermost parts, which for most is the backend itself. */
export function innermostPart<T>(N: Numeric<T>): Numeric<unknown> {
  return isComposite(N) ? innermostPart(N.part) : (N as Numeric<unknown>);
}
