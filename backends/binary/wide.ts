import { powerOfTwo } from "../../src/toolkit/index.js";
import type { BinaryMembers, Engine, Layout } from "./format.js";

type Members = BinaryMembers<bigint>;

/** The function that keeps the low bits of a bigint. With the literal 64, engines compute in a machine word. */
export function bigintWrapper({ bits, signed }: Layout): (value: bigint) => bigint {
  if (signed) return bits === 64 ? (value) => BigInt.asIntN(64, value) : (value) => BigInt.asIntN(bits, value);
  const mask = (1n << BigInt(bits)) - 1n;
  // QuickJS's `asUintN` can give a negative result.
  return bits === 64 && BigInt.asUintN(64, -1n) === mask
    ? (value) => BigInt.asUintN(64, value)
    : (value) => value & mask;
}

/** The definition's commonest cases for bigint values, without its general machinery. */
export function bigintShortcuts(layout: Layout, plain: Members): Partial<Members> {
  const { fractionBits, policy } = layout;
  const { minValue, maxValue } = plain;
  const wrap = bigintWrapper(layout);
  const shift = BigInt(fractionBits);
  const step = powerOfTwo(-fractionBits);
  const fits = (raw: bigint): boolean => raw >= minValue && raw <= maxValue;
  return {
    // `Number` rounds correctly, and no format is wide or fine enough for the scaling to round again.
    toNumber: (value) => Number(value) * step,
    fromRaw: (raw) => (typeof raw === "bigint" && fits(raw) ? raw : plain.fromRaw(raw)),
    ...(policy.overflow === "wrap" && {
      add: (a: bigint, b: bigint) => wrap(a + b),
      sub: (a: bigint, b: bigint) => wrap(a - b),
      neg: (value: bigint) => wrap(-value),
      ...(policy.mul === "floor" && { mul: (a: bigint, b: bigint) => wrap((a * b) >> shift) }),
    }),
  };
}

/** Formats above 64 bits, which use plain bigint arithmetic throughout. */
export const wideEngine: Engine<bigint> = { represent: (raw) => raw, tune: bigintShortcuts };
