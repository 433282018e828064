import { powerOfTwo } from "../exact/doubles.js";
import type { Accumulator, ExactTotal } from "./totals.js";

// Doubles are sorted into 128 bins of 16 exponents each. Within its bin a value is a whole number below 2^69, which
// is split at bit 34 into two sums. Each stays exact for 2^18 additions, which is the most that one block has.
const BINS = 128;
const SPLIT = 0x4_0000_0000;

interface Scratch {
  readonly bits: DataView;
  /** For each bin, a power of two whose square makes its values whole. The square itself can be past the range. */
  readonly halfScales: Float64Array;
  readonly sums: Float64Array;
}

let scratch: Scratch | undefined;

function createScratch(): Scratch {
  return {
    bits: new DataView(new ArrayBuffer(8)),
    halfScales: Float64Array.from({ length: BINS }, (_, bin) => powerOfTwo(538 - 8 * bin)),
    sums: new Float64Array(2 * BINS),
  };
}

/** Adds a block into the bins, and returns the IEEE sum of its NaNs and infinities. */
function sortIntoBins(
  { bits, halfScales, sums }: Scratch,
  values: ArrayLike<number>,
  start: number,
  end: number,
): number {
  let special = 0;
  for (let index = start; index < end; index++) {
    const value = values[index];
    bits.setFloat64(0, value, true);
    const exponent = (bits.getInt32(4, true) >> 20) & 0x7ff;
    if (exponent === 0x7ff) {
      special += value;
      continue;
    }
    const bin = exponent >> 4;
    const whole = value * halfScales[bin] * halfScales[bin];
    const high = Math.trunc(whole * (1 / SPLIT));
    sums[2 * bin] += whole - high * SPLIT;
    sums[2 * bin + 1] += high;
  }
  return special;
}

/** Sums doubles exactly, with no bigint per element. */
export function floatAccumulator(): Accumulator<number> {
  let numerator = 0n;
  let special = 0;
  let allNegativeZero = true;
  return {
    add: (values, start, end) => {
      scratch ??= createScratch();
      const { sums } = scratch;
      sums.fill(0);
      special += sortIntoBins(scratch, values, start, end);
      for (let slot = 0; slot < sums.length; slot++) {
        if (sums[slot] !== 0) numerator += BigInt(sums[slot]) << BigInt((slot >> 1) * 16 + (slot & 1) * 34);
      }
      for (let index = start; allNegativeZero && index < end; index++) allNegativeZero = Object.is(values[index], -0);
    },
    total: (count): ExactTotal => {
      if (special !== 0) return special;
      return allNegativeZero && count > 0 ? -0 : { numerator, denominator: 1n << 1076n };
    },
  };
}
