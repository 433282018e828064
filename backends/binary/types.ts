import type { Bitwise, Bounded, FixedWidth, Packable, RadixTextual, Unital } from "../../src/index.js";
import type { Opaque } from "../../src/toolkit/index.js";
import type { ScaledBackend, Tuple, UpTo } from "../scaled/types.js";
import type { Dot } from "./dot.js";

/** A signed integer of `Bits` bits. */
export interface Int<in out Bits extends number> extends Opaque<["int", Bits]> {}

/** An unsigned integer of `Bits` bits. */
export interface UInt<in out Bits extends number> extends Opaque<["uint", Bits]> {}

/** A fixed-point value, stored as a `Base` with `Point` fraction bits: `Fixed<Int<32>, Dot16>`. */
export interface Fixed<in out Base, in out Point> extends Opaque<["fixed", Base, Point]> {}

/** The widths that integers can have. */
export type Widths = Exclude<UpTo<512>, 0>;

/** The width of an integer type. */
export type BitsOf<Base> = Base extends Int<infer Bits> ? Bits : Base extends UInt<infer Bits> ? Bits : never;

/** Whether an integer type has a sign. */
export type IsSigned<Base> = Base extends Int<infer _> ? true : false;

/** The `bits` of a marker type. */
export type FractionOf<Point> = Point extends Dot<infer Bits> ? Bits : never;

/** The bits left for the whole part, after the sign and the fraction. */
type IntegerBits<Base, Fraction> =
  Tuple<BitsOf<Base>> extends [...Tuple<Fraction>, ...(IsSigned<Base> extends true ? [0] : []), ...infer Rest]
    ? Rest["length"]
    : 0;

/** The name of an integer type. */
export type NameOf<Base> = `${IsSigned<Base> extends true ? "i" : "u"}${BitsOf<Base>}`;

/** The class of typed array that holds an integer type. */
export type StorageOf<Base> = (BitsOf<Base> extends UpTo<8>
  ? [Int8Array, Uint8Array]
  : BitsOf<Base> extends UpTo<16>
    ? [Int16Array, Uint16Array]
    : BitsOf<Base> extends UpTo<32>
      ? [Int32Array, Uint32Array]
      : [BigInt64Array, BigUint64Array])[IsSigned<Base> extends true ? 0 : 1];

/** What integers and fixed-point have at every width. */
interface BinaryFormat<T, Base, Fraction extends number>
  extends ScaledBackend<T, BitsOf<Base> extends UpTo<32> ? number : bigint>,
    Bounded<T>,
    Bitwise<T>,
    FixedWidth<T> {
  /** The width. */
  readonly bits: BitsOf<Base>;
  readonly signed: IsSigned<Base>;
  /** How many bits lie after the point. */
  readonly fractionBits: Fraction;
  /** How many bits lie before the point, the sign aside. */
  readonly integerBits: IntegerBits<Base, Fraction>;
}

/** The members of every integer backend. */
export interface IntegerFormat<Base> extends BinaryFormat<Base, Base, 0> {
  readonly name: NameOf<Base>;
  readonly parse: RadixTextual<Base>["parse"];
  readonly tryParse: RadixTextual<Base>["tryParse"];
  readonly format: RadixTextual<Base>["format"];
}

/** The members of every fixed-point backend. */
export interface FixedFormat<Base, Point> extends BinaryFormat<Fixed<Base, Point>, Base, FractionOf<Point>> {
  readonly name: `fixed<${NameOf<Base>},${FractionOf<Point>}>`;
}

type WhereTheyFit<T, Base, Fraction> = (IntegerBits<Base, Fraction> extends 0 ? unknown : Unital<T>) &
  (BitsOf<Base> extends UpTo<64> ? Packable<T, StorageOf<Base>> : unknown);

/** The type of `int(bits)`. */
export type IntBackend<Bits extends number> = IntegerFormat<Int<Bits>> & WhereTheyFit<Int<Bits>, Int<Bits>, 0>;

/** The type of `uint(bits)`. */
export type UIntBackend<Bits extends number> = IntegerFormat<UInt<Bits>> & WhereTheyFit<UInt<Bits>, UInt<Bits>, 0>;

/** The type of `fixed(base, dot)`. It is `Unital` where 1 fits, and `Packable` up to 64 bits. */
export type FixedBackend<Base, Point> = FixedFormat<Base, Point> &
  WhereTheyFit<Fixed<Base, Point>, Base, FractionOf<Point>>;
