import { packable, powerOfTwo, roundNumber } from "../../src/toolkit/index.js";
import type { BinaryMembers, Engine, Layout } from "./format.js";
import { laneKernels, narrowStorage } from "./lane-kernels.js";
import { narrowArithmetic, wrapper } from "./narrow-arithmetic.js";

type Members = BinaryMembers<number>;

/** The members besides arithmetic that inner loops call. Anything unusual goes to the definition. */
function narrowAccess(layout: Layout, plain: Members): Partial<Members> {
  const { bits, signed, fractionBits, policy } = layout;
  const wrap = wrapper(layout);
  const unit = powerOfTwo(fractionBits);
  const isRaw = (value: unknown): value is number => typeof value === "number" && wrap(value) === value;
  const isCount = (count: number): boolean => Number.isInteger(count) && count >= 0 && count < bits;
  return {
    fromRaw: (raw) => (isRaw(raw) ? wrap(raw) : plain.fromRaw(raw)),
    from: (value) => {
      if (typeof value !== "number") return plain.from(value);
      const raw = policy.from === "exact" ? value * unit : roundNumber(value * unit, policy.from);
      return isRaw(raw) ? wrap(raw) : plain.from(value);
    },
    toNumber: (value) => value / unit,
    and: (a, b) => wrap(a & b),
    or: (a, b) => wrap(a | b),
    xor: (a, b) => wrap(a ^ b),
    not: (value) => wrap(~value),
    shl: (value, count) =>
      isCount(count) && policy.overflow === "wrap" ? wrap(value << count) : plain.shl(value, count),
    shr: (value, count) => (isCount(count) ? (signed ? value >> count : value >>> count) : plain.shr(value, count)),
    // These repeat the definition so that engines see only numbers in them, never bigints.
    equals: (a, b) => a === b,
    compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
    min: (a, b) => Math.min(a, b),
    max: (a, b) => Math.max(a, b),
  };
}

/** Formats up to 32 bits, whose values are plain numbers. */
export const narrowEngine: Engine<number> = {
  represent: Number,
  tune: (layout, plain) => {
    const Storage = narrowStorage(layout);
    return {
      ...narrowArithmetic(layout, plain),
      ...narrowAccess(layout, plain),
      ...packable(plain.name, Storage, plain.is, layout.bits === 8 * Storage.BYTES_PER_ELEMENT),
    };
  },
  kernels: laneKernels,
};
