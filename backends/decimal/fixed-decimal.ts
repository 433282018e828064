import type { Bounded, FixedWidth, Packable, Unital } from "../../src/index.js";
import type { Opaque } from "../../src/toolkit/index.js";
import { checkWhole, freezeBackend, invalidArgument, machineKernels, packable } from "../../src/toolkit/index.js";
import { byteMembers } from "../binary/bytes.js";
import type { Checked, CheckedBase } from "../binary/fixed.js";
import type { Layout } from "../binary/format.js";
import { WITH_FRACTION } from "../binary/format.js";
import type { BitsOf, IsSigned, NameOf, StorageOf } from "../binary/types.js";
import type { ScaledMembers } from "../scaled/definition.js";
import { definition } from "../scaled/definition.js";
import { decimalInDoubles } from "../scaled/in-doubles.js";
import type { OneOf, ScaledBackend, Tuple, UpTo } from "../scaled/types.js";
import { variant } from "../scaled/variants.js";
import type { Scales } from "./decimal.js";
import { DECIMAL_ROUNDING, decimalFormat, decimalOf } from "./decimal.js";
import { tunedMakers, tunedToNumber } from "./tuned.js";

/** A value with `Scale` decimal places, held in a `Base`: `FixedDecimal<Int<64>, 2>`. */
export interface FixedDecimal<in out Base, in out Scale extends number> extends Opaque<["fixedDecimal", Base, Scale]> {}

/** The members of every bounded decimal. */
export interface FixedDecimalFormat<Base, Scale extends number>
  extends ScaledBackend<FixedDecimal<Base, Scale>, BitsOf<Base> extends UpTo<32> ? number : bigint>,
    Bounded<FixedDecimal<Base, Scale>>,
    FixedWidth<FixedDecimal<Base, Scale>> {
  readonly name: `fixedDecimal<${NameOf<Base>},${Scale}>`;
  readonly scale: Scale;
}

/** Whether 1 fits. Three places take just under ten bits, one takes four and two take seven. */
type HoldsOne<Bits extends 0[], Places extends 0[]> = Places extends [0, 0, 0, ...infer Rest extends 0[]]
  ? Bits extends [...Tuple<10>, ...infer Left extends 0[]]
    ? Rest extends []
      ? true
      : HoldsOne<Left, Rest>
    : false
  : Bits extends [...Tuple<Places extends [] ? 1 : Places extends [0] ? 4 : 7>, ...0[]]
    ? true
    : false;

type ValueBits<Base> =
  Tuple<BitsOf<Base>> extends [...(IsSigned<Base> extends true ? [0] : []), ...infer Rest extends 0[]] ? Rest : [];

/** The type of `fixedDecimal(base, scale)`. It is `Unital` where 1 fits, and `Packable` up to 64 bits. */
export type FixedDecimalBackend<Base, Scale extends number> = FixedDecimalFormat<Base, Scale> &
  (HoldsOne<ValueBits<Base>, Extract<Tuple<Scale>, 0[]>> extends true ? Unital<FixedDecimal<Base, Scale>> : unknown) &
  (BitsOf<Base> extends UpTo<64> ? Packable<FixedDecimal<Base, Scale>, StorageOf<Base>> : unknown);

type Raw = number | bigint;
type Integers = Pick<Layout, "bits" | "signed"> & Bounded<Raw> & Partial<Packable<Raw>> & { readonly name: string };

/** The members of `decimal`, for the operands whose results are in range. The definition takes all others. */
function whereInRange(plain: ScaledMembers<bigint>, unbounded: ScaledMembers<bigint>): Partial<ScaledMembers<bigint>> {
  const { is } = plain;
  const member = (name: "add" | "sub" | "mul" | "div") => {
    const [quick, general] = [unbounded[name], plain[name]];
    return (a: bigint, b: bigint): bigint => {
      if (!is(a) || !is(b) || (name === "div" && b === 0n)) return general(a, b);
      const raw = quick(a, b);
      return is(raw) ? raw : general(a, b);
    };
  };
  return { add: member("add"), sub: member("sub"), mul: member("mul"), div: member("div") };
}

/** `fixedDecimal` for a format that only the program knows. */
export function fixedDecimalOf(given: unknown, places: unknown): ScaledBackend<Raw, Raw> {
  if (!(WITH_FRACTION in Object(given)) || !/^[iu]\d+$/.test((given as Integers).name))
    throw invalidArgument("the base", "an integer backend of fixed width, such as i64", given, "fixedDecimal");
  const { name: baseName, bits, signed, minValue, maxValue, alloc } = given as Integers;
  const scale = checkWhole("the scale", places, 0, 512, "fixedDecimal");
  const name = `fixedDecimal<${baseName},${scale}>`;
  return variant<object>(name, DECIMAL_ROUNDING, { overflow: "throw" }, (policy, withOptions) => {
    const range = [BigInt(minValue), BigInt(maxValue)] as const;
    const plain = definition<Raw>({ ...decimalFormat<Raw>(name, scale, policy, bits > 32 ? BigInt : Number), range });
    const empty = alloc?.(0);
    const members = {
      ...plain,
      ...(bits <= 32 && decimalInDoubles(plain as never)),
      // Only the definition can name this format in the error for an inexact result.
      ...(bits > 32 &&
        policy.mul !== "exact" &&
        whereInRange(plain as never, decimalOf(scale).with({ rounding: policy.mul }))),
      ...tunedMakers(plain),
      ...byteMembers({ bits, signed }, plain),
      ...(empty &&
        packable(name, empty.constructor as Int32ArrayConstructor, plain.is, bits === 8 * empty.BYTES_PER_ELEMENT)),
      toNumber: tunedToNumber(plain),
      scale,
      with: withOptions,
    };
    const machine = Object.freeze({ bits, signed, fractionBits: 0, decimalPlaces: scale, policy });
    return empty ? freezeBackend(members, machineKernels(machine), { machine }) : freezeBackend(members);
  }) as never;
}

/**
 * Decimals held in an integer format, as SQL's `DECIMAL(18, 2)` is held in `i64`. They round and print as `decimal` does,
 * and throw on overflow unless `with` says otherwise.
 */
export function fixedDecimal<Base extends { readonly zero: unknown }, const Scale extends number>(
  base: Checked<Base, CheckedBase<Base["zero"]>>,
  scale: OneOf<Scale, Scales, "a scale must be a whole number from 0 to 512">,
): FixedDecimalBackend<Base["zero"], Scale> {
  return fixedDecimalOf(base, scale) as never;
}
