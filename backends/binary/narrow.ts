import { packable, powerOfTwo, rounder } from "../../src/toolkit/index.js";
import { wordWrapper } from "../../src/toolkit/shared.js";
import { quotientsInDoubles } from "../scaled/in-doubles.js";
import { commonArithmetic } from "./common-formats.js";
import type { BinaryMembers, Engine, Layout } from "./format.js";
import { narrowArithmetic } from "./narrow-arithmetic.js";

type Members = BinaryMembers<number>;

/** The members besides arithmetic that inner loops call. Anything unusual goes to the definition. */
function narrowAccess(layout: Layout, plain: Members): Partial<Members> {
  const { bits, signed, fractionBits, policy } = layout;
  const wrap = wordWrapper(layout);
  const unit = powerOfTwo(fractionBits);
  const isRaw =
    bits === 32 && signed
      ? (value: unknown): value is number => typeof value === "number" && (value | 0) === value
      : (value: unknown): value is number => typeof value === "number" && wrap(value) === value;
  const isCount = (count: number): boolean => Number.isInteger(count) && count >= 0 && count < bits;
  const { minValue, maxValue } = plain;
  const round = rounder(policy.from);
  return {
    is: Object.assign((value: unknown): value is number => isRaw(value) && (value !== 0 || 1 / value > 0), {
      quick: isRaw,
    }),
    fromRaw: (raw) => (isRaw(raw) ? wrap(raw) : plain.fromRaw(raw)),
    from: (value) => {
      const raw = typeof value === "number" ? round(value * unit) : Number.NaN;
      return wrap(raw) === raw ? wrap(raw) : plain.from(value);
    },
    createSaturating: (value) => {
      const raw = typeof value === "number" ? value * unit : Number.NaN;
      if (raw > minValue) return raw < maxValue ? wrap(raw) : maxValue;
      return raw <= minValue ? minValue : plain.createSaturating(value);
    },
    createChecked: (value) => {
      const raw = typeof value === "number" ? value * unit : Number.NaN;
      return raw > minValue - 1 && raw < maxValue + 1 ? wrap(raw) : plain.createChecked(value);
    },
    createTruncating: (value) =>
      typeof value === "number" && Number.isFinite(value * unit) ? wrap(value * unit) : plain.createTruncating(value),
    ...quotientsInDoubles(plain, isRaw),
    toNumber: (value) => value / unit,
    and: (a, b) => wrap(a & b),
    or: (a, b) => wrap(a | b),
    xor: (a, b) => wrap(a ^ b),
    not: (value) => wrap(~value),
    shl: (value, count) =>
      isCount(count) && policy.overflow === "wrap" ? wrap(value << count) : plain.shl(value, count),
    shr: (value, count) => (isCount(count) ? (signed ? value >> count : value >>> count) : plain.shr(value, count)),
    // These repeat the definition so that engines see only numbers in them, never bigints.
    // Unlike `===`, an order is seen by the symbols of a recording, which then refuse it.
    equals: (a, b) => a <= b && a >= b,
    compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
    min: (a, b) => Math.min(a, b),
    max: (a, b) => Math.max(a, b),
  };
}

/** Formats up to 32 bits, whose values are plain numbers. */
export const narrowEngine: Engine<number> = {
  represent: Number,
  tune: (layout, plain) => {
    const classes = layout.signed ? [Int8Array, Int16Array, Int32Array] : [Uint8Array, Uint16Array, Uint32Array];
    const Storage = classes[layout.bits > 16 ? 2 : layout.bits > 8 ? 1 : 0] as Int32ArrayConstructor;
    return {
      ...narrowArithmetic(layout, plain),
      ...narrowAccess(layout, plain),
      ...commonArithmetic(layout),
      ...packable<number, Int32Array>(plain.name, Storage, plain.is, layout.bits === 8 * Storage.BYTES_PER_ELEMENT),
    };
  },
};
