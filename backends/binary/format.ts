import type { Bitwise, Bounded, FitOptions, Policy, Ratio } from "../../src/index.js";
import { fitRange, freezeBackend, machineKernels, printScaled } from "../../src/toolkit/index.js";
import { bitwise } from "../scaled/bitwise.js";
import { definition, type ScaledFormat, type ScaledMembers } from "../scaled/definition.js";
import { radixText } from "../scaled/radix.js";
import { type DefaultRounding, INTEGER_ROUNDING, variant } from "../scaled/variants.js";
import { byteMembers } from "./bytes.js";

/** One integer or fixed-point format under one policy. */
export interface Layout {
  readonly bits: number;
  readonly signed: boolean;
  readonly fractionBits: number;
  readonly policy: Policy;
}

/** The members of a binary backend, over its raw primitives. */
export type BinaryMembers<Raw extends number | bigint> = ScaledMembers<Raw> & Bounded<Raw> & Bitwise<Raw>;

/** How the values of one class of widths are held and computed. */
export interface Engine<Raw extends number | bigint> {
  readonly represent: (raw: bigint) => Raw;
  /** Faster equals of plain members, and the members that only this class has. */
  readonly tune: (layout: Layout, plain: BinaryMembers<Raw>) => Partial<BinaryMembers<Raw>>;
}

/**
 * The key of the function by which an integer backend makes its fixed-point formats. So `fixed` imports no engine,
 * and takes integers from another copy of the package.
 */
export const WITH_FRACTION: unique symbol = /* @__PURE__ */ Symbol.for("numeric-traits/withFraction");

const FIXED_ROUNDING: DefaultRounding = { mul: "floor", div: "trunc", from: "halfEven" };

/** The format's plain definition. */
export function plainMembers<Raw extends number | bigint>(
  name: string,
  { bits, signed, fractionBits, policy }: Layout,
  represent: (raw: bigint) => Raw,
): BinaryMembers<Raw> {
  const denominator = 1n << BigInt(fractionBits);
  const max = (1n << BigInt(signed ? bits - 1 : bits)) - 1n;
  const min = signed ? ~max : 0n;

  const ratioOf = (raw: bigint): Ratio => {
    const either = raw | denominator;
    const lowestBit = either & -either;
    return { numerator: raw / lowestBit, denominator: denominator / lowestBit };
  };

  const print = (raw: Raw): string => {
    const ratio = ratioOf(BigInt(raw));
    // An odd number over 2^n has exactly n decimal places.
    const places = ratio.denominator.toString(2).length - 1;
    return printScaled(ratio.numerator * 5n ** BigInt(places), places);
  };

  const format: ScaledFormat<Raw> = { name, policy, denominator, range: [min, max], represent, ratioOf, print };
  const members = definition(format) as ScaledMembers<Raw> & Bounded<Raw>;
  return { ...members, ...bitwise(format, bits - 1, (raw) => fitRange(raw, min, max, policy.overflow)) };
}

/** The integer backend of one width, as whatever type the caller declares for it. */
export function integerFormat<Backend, Raw extends number | bigint>(
  engine: Engine<Raw>,
  bits: number,
  signed: boolean,
): Backend {
  const integerName = (signed ? "i" : "u") + bits;

  const format = (name: string, fractionBits: number, defaults: DefaultRounding, options: FitOptions): object =>
    variant<object>(name, defaults, options, (policy, withOptions) => {
      const layout = Object.freeze({ bits, signed, fractionBits, policy });
      const plain = plainMembers(name, layout, engine.represent);
      const withFraction = (fraction: number): object =>
        format(`fixed<${integerName},${fraction}>`, fraction, FIXED_ROUNDING, { overflow: policy.overflow });
      const members = {
        ...layout,
        integerBits: Math.max(bits - fractionBits - +signed, 0),
        ...plain,
        ...engine.tune(layout, plain),
        ...byteMembers(layout, plain),
        with: withOptions,
        ...(name === integerName && { ...radixText(plain), [WITH_FRACTION]: withFraction }),
      };
      return bits > 64 ? freezeBackend(members) : freezeBackend(members, machineKernels(layout), { machine: layout });
    });

  return format(integerName, 0, INTEGER_ROUNDING, {}) as Backend;
}
