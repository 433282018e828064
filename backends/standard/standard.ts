import { createRegistry, type Registry } from "../../src/index.js";
import type { Family, FamilyType, Lookup } from "../../src/toolkit/index.js";
import { type BigIntBackend, bigint } from "../bigint/bigint.js";
import { type Dot, dotOf } from "../binary/dot.js";
import { fixedOf } from "../binary/fixed.js";
import { integerOf } from "../binary/integers.js";
import type { BitsOf, FixedBackend, IntBackend, UIntBackend, Widths } from "../binary/types.js";
import { boxedOf } from "../boxed/boxed.js";
import type { BoxedBackend } from "../boxed/types.js";
import { complexOf } from "../complex/complex.js";
import type { ComplexBackend } from "../complex/types.js";
import type { Named } from "../composite/types.js";
import { type DecimalBackend, decimalOf, type Scales } from "../decimal/decimal.js";
import type { FixedDecimalBackend } from "../decimal/fixed-decimal.js";
import { fixedDecimalOf } from "../decimal/fixed-decimal.js";
import { dualOf } from "../dual/dual.js";
import type { DualBackend } from "../dual/types.js";
import { f32, number } from "../floats/float.js";
import { bf16, f16 } from "../floats/half.js";
import { intervalOf } from "../interval/interval.js";
import type { Endpoints, IntervalBackend } from "../interval/types.js";
import type {
  BinaryFloat,
  BinaryPrecision,
  DecimalFloat,
  DecimalPrecision,
  LongFloatBackend,
} from "../long-floats/long-floats.js";
import { binaryFloatOf, decimalFloatOf } from "../long-floats/long-floats.js";
import { type RationalBackend, rational } from "../rational/rational.js";
import type { UpTo } from "../scaled/types.js";
import type { IsLabel, UnitBackend } from "../unit/unit.js";
import { unitOf } from "../unit/unit.js";

type IntegerNamed<Name> = Name extends `i${infer Bits extends Widths}`
  ? IntBackend<Bits>
  : Name extends `u${infer Bits extends Widths}`
    ? UIntBackend<Bits>
    : never;

type FixedOver<Integer, Fraction> = Integer extends { readonly zero: infer Base }
  ? Fraction extends `${infer Bits extends Scales}`
    ? Bits extends UpTo<BitsOf<Base>>
      ? FixedBackend<Base, Dot<Bits>>
      : never
    : never
  : never;

type ComplexOver<Part> = Part extends Named ? ComplexBackend<Part> : never;

type DualOver<Part> = Part extends Named ? DualBackend<Part> : never;

type IntervalOver<Part> = Part extends Named & Endpoints ? IntervalBackend<Part> : never;

type BoxedOver<Part> = Part extends Named ? BoxedBackend<Part> : never;
type UnitOver<Part, Label extends string> = Part extends Named
  ? IsLabel<Label> extends true
    ? UnitBackend<Part, Label>
    : never
  : never;
type FixedDecimalOver<Integer, Scale extends number> = Integer extends Named
  ? FixedDecimalBackend<Integer["zero"], Scale>
  : never;

/** The label is what follows the last comma. */
type UnitIn<Scope, Text extends string, Before extends string = ""> = Text extends `${infer Head},${infer Tail}`
  ? Tail extends `${string},${string}`
    ? UnitIn<Scope, Tail, `${Before}${Head},`>
    : UnitOver<Lookup<Scope, `${Before}${Head}`>, Tail>
  : never;

type ScalarTraits = "Ordered" | "Divisible" | "Convertible" | "Textual" | "Scalar" | "Scaled" | "Configurable";

/** The types of `i1` to `i512` and `u1` to `u512`, and of `fixed<base,bits>` over them. */
export interface BinaryFamily extends FamilyType {
  readonly backend: this["name"] extends `fixed<${infer Base},${infer Fraction}>`
    ? FixedOver<IntegerNamed<Base>, Fraction>
    : IntegerNamed<this["name"]>;
  readonly traits: ScalarTraits;
}

/** The types of `decimal<0>` to `decimal<512>`. */
export interface DecimalFamily extends FamilyType {
  readonly backend: this["name"] extends `decimal<${infer Scale extends Scales}>` ? DecimalBackend<Scale> : never;
  readonly traits: ScalarTraits;
}

/** The types of `complex<name>`, over any name in the same registry. */
export interface ComplexFamily extends FamilyType {
  readonly backend: this["name"] extends `complex<${infer Inner}>` ? ComplexOver<Lookup<this["scope"], Inner>> : never;
  readonly traits: "Divisible" | "Convertible" | "Textual";
}

const binaryFamily: Family<BinaryFamily> = {
  examples: ["i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64", "fixed<i16,15>", "fixed<i32,16>", "fixed<i64,32>"],
  resolve: (name) => {
    const [, base = name, fraction] = /^fixed<(\w+),(0|[1-9]\d*)>$/.exec(name) ?? [];
    if (!/^[iu](0|[1-9]\d*)$/.test(base)) return undefined;
    const integer = integerOf(Number(base.slice(1)), base.startsWith("i"));
    return fraction === undefined ? integer : fixedOf(integer, dotOf(Number(fraction)));
  },
};

const decimalFamily: Family<DecimalFamily> = {
  examples: ["decimal<2>", "decimal<18>"],
  resolve: (name) => {
    const scale = /^decimal<(0|[1-9]\d*)>$/.exec(name)?.[1];
    return scale === undefined ? undefined : decimalOf(Number(scale));
  },
};

/** The types of `dual<name>`. */
export interface DualFamily extends FamilyType {
  readonly backend: this["name"] extends `dual<${infer Inner}>` ? DualOver<Lookup<this["scope"], Inner>> : never;
  readonly traits: "Divisible" | "Convertible" | "Textual";
  readonly yields: true;
}

/** The types of `interval<name>`. */
export interface IntervalFamily extends FamilyType {
  readonly backend: this["name"] extends `interval<${infer Inner}>`
    ? IntervalOver<Lookup<this["scope"], Inner>>
    : never;
  readonly traits: "Divisible" | "Convertible" | "Textual";
  readonly yields: true;
}

/** The types of `boxed<name>`. */
export interface BoxedFamily extends FamilyType {
  readonly backend: this["name"] extends `boxed<${infer Inner}>` ? BoxedOver<Lookup<this["scope"], Inner>> : never;
  readonly traits: "Divisible" | "Convertible" | "Textual";
  readonly yields: true;
}

/** The types of `unit<name,label>`. */
export interface UnitFamily extends FamilyType {
  readonly backend: this["name"] extends `unit<${infer Inner}>` ? UnitIn<this["scope"], Inner> : never;
  readonly traits: "Divisible" | "Convertible" | "Textual";
  readonly yields: true;
}

/** The types of `fixedDecimal<base,scale>`. */
export interface FixedDecimalFamily extends FamilyType {
  readonly backend: this["name"] extends `fixedDecimal<${infer Base},${infer Scale extends Scales}>`
    ? FixedDecimalOver<IntegerNamed<Base>, Scale>
    : never;
  readonly traits: ScalarTraits;
  readonly yields: true;
}

type FloatNamed<Name> = Name extends "f16"
  ? typeof f16
  : Name extends "bf16"
    ? typeof bf16
    : Name extends `decimalFloat<${infer Digits extends number}>`
      ? `${Digits}` extends DecimalPrecision
        ? LongFloatBackend<DecimalFloat<Digits>, `decimalFloat<${Digits}>`>
        : never
      : Name extends `binaryFloat<${infer Bits extends number}>`
        ? `${Bits}` extends BinaryPrecision
          ? LongFloatBackend<BinaryFloat<Bits>, `binaryFloat<${Bits}>`>
          : never
        : never;

/** The types of `f16`, `bf16`, `decimalFloat<digits>` and `binaryFloat<bits>`. */
export interface FloatFamily extends FamilyType {
  readonly backend: FloatNamed<this["name"]>;
  readonly traits: "Ordered" | "Divisible" | "Convertible" | "Textual" | "Scalar";
  readonly yields: true;
}

const floatFamily: Family<FloatFamily> = {
  examples: ["f16", "bf16", "decimalFloat<34>", "binaryFloat<113>"],
  yields: true,
  resolve: (name) => {
    const [, radix, precision] = /^(decimal|binary)Float<(0|[1-9]\d*)>$/.exec(name) ?? [];
    if (radix === undefined) return [f16, bf16].find((N) => N.name === name);
    return (radix === "decimal" ? decimalFloatOf : binaryFloatOf)(Number(precision));
  },
};

const unitFamily: Family<UnitFamily> = {
  examples: ["unit<decimal<2>,USD>"],
  yields: true,
  resolve: (name, find) => {
    const [, inner, label] = /^unit<(.+),([^,<>]*)>$/.exec(name) ?? [];
    const part = inner === undefined ? undefined : find(inner);
    return part && unitOf(part, label);
  },
};

const fixedDecimalFamily: Family<FixedDecimalFamily> = {
  examples: ["fixedDecimal<i64,2>"],
  yields: true,
  resolve: (name, find) => {
    const [, base, scale] = /^fixedDecimal<([iu]\d+),(0|[1-9]\d*)>$/.exec(name) ?? [];
    const integer = base === undefined ? undefined : find(base);
    return integer && fixedDecimalOf(integer, Number(scale));
  },
};

/** The family of `kind<name>`, over any name in the same registry. */
function familyOver<Type extends FamilyType>(
  kind: string,
  make: (part: unknown) => Named,
  yields: boolean,
): Family<Type> {
  return {
    examples: [`${kind}<number>`, `${kind}<fixed<i32,16>>`],
    yields,
    resolve: (name, find) => {
      const part =
        name.startsWith(`${kind}<`) && name.endsWith(">") ? find(name.slice(kind.length + 1, -1)) : undefined;
      return part && make(part);
    },
  };
}

type StandardRegistry = Registry<
  typeof number | typeof f32 | BigIntBackend | RationalBackend,
  | BinaryFamily
  | DecimalFamily
  | ComplexFamily
  | DualFamily
  | IntervalFamily
  | BoxedFamily
  | UnitFamily
  | FixedDecimalFamily
  | FloatFamily
>;

function build(): StandardRegistry {
  return createRegistry()
    .register(number)
    .register(f32)
    .register(bigint)
    .register(rational)
    .registerFamily(binaryFamily)
    .registerFamily(decimalFamily)
    .registerFamily(familyOver<ComplexFamily>("complex", complexOf, false))
    .registerFamily(familyOver<DualFamily>("dual", dualOf, true))
    .registerFamily(familyOver<IntervalFamily>("interval", intervalOf, true))
    .registerFamily(familyOver<BoxedFamily>("boxed", boxedOf, true))
    .registerFamily(unitFamily)
    .registerFamily(fixedDecimalFamily)
    .registerFamily(floatFamily);
}

/** Every built-in backend, by name. It brings them all into a bundle. */
export const standard: StandardRegistry = /* @__PURE__ */ build();
