import { powerOfTwo } from "../../src/toolkit/index.js";
import { roundQuickly } from "../../src/toolkit/shared.js";
import type { BinaryMembers, Engine, Layout } from "./format.js";

type Members = BinaryMembers<bigint>;

/** Whole numbers below this are doubles exactly. */
const SAFE = 0x20_0000_0000_0000n;

const areBigInts = (a: unknown, b: unknown): boolean => typeof a === "bigint" && typeof b === "bigint";

/** The function that keeps the low bits of a bigint. */
function bigintWrapper({ bits, signed }: Layout): (value: bigint) => bigint {
  // A mask, since QuickJS's `asUintN` can give a negative result.
  const mask = (1n << BigInt(bits)) - 1n;
  return signed ? (value) => BigInt.asIntN(bits, value) : (value) => value & mask;
}

/** The definition's commonest cases for bigint values, without its general machinery. */
export function bigintShortcuts(layout: Layout, plain: Members): Partial<Members> {
  const { bits, signed, fractionBits, policy } = layout;
  const { minValue, maxValue } = plain;
  const wrap = bigintWrapper(layout);
  const shift = BigInt(fractionBits);
  const step = powerOfTwo(-fractionBits);
  // These are exact wherever a safe integer could pass them.
  const [least, most] = [Number(minValue), Number(maxValue)];
  const fits = (raw: number): boolean => Number.isSafeInteger(raw) && raw >= least && raw <= most;
  return {
    // `Number` rounds correctly, and no format is wide or fine enough for the scaling to round again.
    toNumber: (value) => (typeof value === "bigint" ? Number(value) * step : plain.toNumber(value)),
    fromRaw: (raw) => {
      if (typeof raw === "bigint") return raw >= minValue && raw <= maxValue ? raw : plain.fromRaw(raw);
      return fits(raw) ? BigInt(raw) : plain.fromRaw(raw);
    },
    from: (value) => {
      const raw = typeof value === "number" ? roundQuickly(value / step, policy.from) : Number.NaN;
      return fits(raw) ? BigInt(raw) : plain.from(value);
    },
    round: (value, mode) => {
      const isShort = typeof value === "bigint" && value < SAFE && value > -SAFE && plain.is(value);
      const raw = isShort
        ? roundQuickly(Number(value) * step, mode === undefined ? "halfEven" : mode) / step
        : Number.NaN;
      if (fits(raw)) return BigInt(raw);
      return mode === undefined ? plain.round(value) : plain.round(value, mode);
    },
    ...(policy.overflow === "wrap" && {
      add: (a: bigint, b: bigint) => (areBigInts(a, b) ? wrap(a + b) : plain.add(a, b)),
      sub: (a: bigint, b: bigint) => (areBigInts(a, b) ? wrap(a - b) : plain.sub(a, b)),
      neg: (value: bigint) => (typeof value === "bigint" ? wrap(-value) : plain.neg(value)),
      // Engines add in a machine word only if nothing stands between the sum and its cutting.
      ...(bits === 64 &&
        signed && {
          add: (a: bigint, b: bigint) =>
            typeof a === "bigint" && typeof b === "bigint" ? BigInt.asIntN(64, a + b) : plain.add(a, b),
          sub: (a: bigint, b: bigint) =>
            typeof a === "bigint" && typeof b === "bigint" ? BigInt.asIntN(64, a - b) : plain.sub(a, b),
        }),
      ...(policy.mul === "floor" && {
        mul: (a: bigint, b: bigint) => (areBigInts(a, b) ? wrap((a * b) >> shift) : plain.mul(a, b)),
        mulAdd: (a: bigint, b: bigint, c: bigint) =>
          plain.is(a) && plain.is(b) && plain.is(c) ? wrap(((a * b) >> shift) + c) : plain.mulAdd(a, b, c),
      }),
    }),
  };
}

/** Formats above 64 bits, which use plain bigint arithmetic throughout. */
export const wideEngine: Engine<bigint> = { represent: (raw) => raw, tune: bigintShortcuts };
