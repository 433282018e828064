import type { Bounded, Convertible, Divisible, Numeric, Ordered, Textual, Unital } from "../core/traits/core.js";
import type { Composite, Policy, Rounded, Scalar } from "../core/traits/extended.js";
import type { Hooks } from "../core/traits/hooks.js";
import type { Accelerated } from "../core/traits/kernels.js";
import type { Ratio, Rounding } from "../core/traits/options.js";
import type { Packable } from "../core/traits/packed.js";
import type { RatioReader } from "../text/conversions.js";
import type { StorageClass } from "./packable.js";

/** What `defineNumeric` builds a backend from. */
export interface Definition<T, Name extends string = string> {
  readonly name: Name;
  readonly zero: T;
  readonly add: (a: T, b: T) => T;
  readonly sub: (a: T, b: T) => T;
  readonly mul: (a: T, b: T) => T;
  /** The exact value, with a positive denominator. It must lose nothing: values with equal ratios count as equal. */
  readonly toRatio: (value: T) => Ratio;
  /** Gets a positive denominator, and the rounding and overflow to apply. */
  readonly fromRatio: RatioReader<T>;
  /** Gives `Unital`. */
  readonly one?: T;
  /** Gives `Divisible`. It must throw `divide-by-zero` itself. */
  readonly div?: (a: T, b: T) => T;
  /** These four give `Scalar`. With `compare`, those that are left out are derived. */
  readonly neg?: (value: T) => T;
  readonly abs?: (value: T) => T;
  /** The remainder of truncating division. It must throw `divide-by-zero` itself. */
  readonly rem?: (a: T, b: T) => T;
  /** Rounds to a whole number. It always gets a mode. */
  readonly round?: (value: T, mode: Rounding) => T;
  /** Gives `Ordered`, and `Scalar`. Only the sign of its result counts. */
  readonly compare?: (a: T, b: T) => number;
  /** With `maxValue`, gives `Bounded`. */
  readonly minValue?: T;
  readonly maxValue?: T;
  /** The typed array class whose elements are this backend's values. Gives `Packable`. */
  readonly storage?: StorageClass;
  /** How the operations round and overflow. The default is `halfEven` and `throw`. */
  readonly policy?: Partial<Policy>;
  /** Read a `number` as it prints, so that 0.1 is 1/10, rather than by its exact binary value. */
  readonly readsAsPrinted?: boolean;
  /** Replaces the derived test, which compares ratios. */
  readonly equals?: (a: T, b: T) => boolean;
  /** Replaces the derived test, which tries a round trip through the ratio. */
  readonly is?: (value: unknown) => boolean;
  /** Bulk routines; they need `storage`. */
  readonly kernels?: Accelerated<T>["kernels"];
  /** What the backend tells the library about itself: that it is a machine, or how `elementary` extends it. */
  readonly hooks?: Hooks;
}

type If<Members, Needed, Trait> = [Needed] extends [Members] ? Trait : unknown;

/** A defined backend: it has the traits that were supplied or derived, and no others. */
export type Defined<T, Name extends string, Members> = Numeric<T> & { readonly name: Name } & Convertible<T> &
  Textual<T> &
  Rounded &
  If<Members, "one", Unital<T>> &
  If<Members, "div", Divisible<T>> &
  If<Members, "compare", Ordered<T> & Scalar<T>> &
  Pick<Scalar<T>, Extract<Members, keyof Scalar<T>>> &
  If<Members, "minValue" | "maxValue", Bounded<T>> &
  If<Members, "storage", Packable<T>>;

/** What `defineNumeric` builds a backend from whose values have parts that add independently. */
export interface CompositeDefinition<T, Part, Name extends string = string>
  extends Pick<
    Definition<T, Name>,
    "name" | "zero" | "add" | "sub" | "mul" | "one" | "div" | "compare" | "equals" | "is" | "hooks"
  > {
  /** The backend of the parts. */
  readonly part: Numeric<Part> & Convertible<Part>;
  /** Always the same number of parts, which together are the whole value. */
  readonly split: (value: T) => readonly NoInfer<Part>[];
  readonly join: (parts: readonly NoInfer<Part>[]) => T;
}

/** A backend defined by its parts. */
export type DefinedComposite<T, Part, Name extends string, Members> = Numeric<T> & {
  readonly name: Name;
} & Convertible<T> &
  Composite<T, Part> &
  If<Members, "one", Unital<T>> &
  If<Members, "div", Divisible<T>> &
  If<Members, "compare", Ordered<T>>;

/** The hooks of a defined backend, if it was given any. */
export type HooksOf<Members, Given> = If<Members, "hooks", { readonly hooks: Given }>;

/** The parts of a record or tuple. */
export type PartOf<T> = T extends readonly unknown[] ? T[number] : T[keyof T];
