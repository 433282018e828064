import type {
  Configurable,
  Convertible,
  Divisible,
  Numeric,
  Ordered,
  Scalar,
  Scaled,
  Textual,
} from "../../src/index.js";

/** What integers, fixed-point and decimals have in common. */
export interface ScaledBackend<in out T, Raw extends number | bigint>
  extends Numeric<T>,
    Ordered<T>,
    Divisible<T>,
    Convertible<T>,
    Textual<T>,
    Scalar<T>,
    Scaled<T, Raw>,
    Configurable {}

/** A tuple of `Length` elements, for arithmetic in types. It stops at 512 for a length that is not a count. */
export type Tuple<Length, Built extends 0[] = []> = Built["length"] extends Length | 512
  ? Built
  : Tuple<Length, [...Built, 0]>;

/** The union of the whole numbers from 0 to `Last`. */
export type UpTo<Last, Built extends 0[] = [], Seen = never> = Built["length"] extends Last
  ? Seen | Last
  : UpTo<Last, [...Built, 0], Seen | Built["length"]>;

/** Whether a type has more than one member. */
export type IsUnion<Type, Whole = Type> = true extends (
  Type extends unknown
    ? [Whole] extends [Type]
      ? false
      : true
    : never
)
  ? true
  : false;

/**
 * `N` if it is one literal within `Allowed`, and otherwise text that the compiler shows as the expected argument.
 * A type such as `number` or `8 | 16` would give formats that differ at run time one static type.
 */
export type OneOf<N extends number, Allowed, Rule extends string> = number extends N
  ? `${Rule}, written as a literal; use standard.resolve for one that is known only at run time`
  : IsUnion<N> extends true
    ? `${Rule}, and not a union`
    : [N] extends [Allowed]
      ? N
      : Rule;
