import { isPacked } from "../core/traits/packed.js";
import { powerOfTwo } from "../exact/doubles.js";
import type { Accumulator, ExactTotal } from "./accumulator.js";
import { load } from "./wasm/blocks.js";

// Doubles are sorted into 128 bins of 16 exponents each. In its bin's units a value is a whole number below 2^69, which
// is split at bit 34 into two sums. Each stays exact for 2^18 additions, which is the most that one block has.
const BINS = 128;

/** Sums in the bins from here on could overflow, so their values are scaled down by eight bins first. */
const FIRST_HUGE_BIN = 126;
const HUGE_SCALE = /* @__PURE__ */ powerOfTwo(-128);

const CHUNK = 2048;

interface Scratch {
  readonly doubles: Float64Array;
  /** The same memory, so that `tops[2 * i]` is the word of `doubles[i]` that holds its exponent. */
  readonly tops: Int32Array;
  /** For each bin, a number whose last place is bit 34. Adding it and taking it away again rounds a value there. */
  readonly splitters: Float64Array;
  readonly sums: Float64Array;
}

let scratch: Scratch | undefined;

function unitExponent(bin: number): number {
  return 16 * (bin < FIRST_HUGE_BIN ? bin : bin - 8) - 1076;
}

function createScratch(): Scratch {
  const doubles = new Float64Array(CHUNK).fill(1, 0, 1);
  const littleEndian = new Int32Array(doubles.buffer)[0] === 0;
  return {
    doubles,
    tops: new Int32Array(doubles.buffer, littleEndian ? 4 : 0),
    splitters: Float64Array.from({ length: BINS }, (_, bin) => 1.5 * powerOfTwo(unitExponent(bin) + 34 + 52)),
    sums: new Float64Array(2 * BINS),
  };
}

/** Adds the first `length` doubles into the bins, and returns the IEEE sum of the NaNs and infinities among them. */
function sortIntoBins({ doubles, tops, splitters, sums }: Scratch, length: number): number {
  let special = 0;
  for (let index = 0; index < length; index++) {
    let value = doubles[index];
    const bin = (tops[index << 1] >> 24) & 127;
    if (bin >= FIRST_HUGE_BIN) {
      if (!Number.isFinite(value)) {
        special += value;
        continue;
      }
      value *= HUGE_SCALE;
    }
    const splitter = splitters[bin];
    const high = value + splitter - splitter;
    sums[bin << 1] += value - high;
    sums[(bin << 1) | 1] += high;
  }
  return special;
}

function loadChunk(doubles: Float64Array, values: ArrayLike<number>, start: number, length: number): void {
  if (isPacked(values)) load(doubles, 0, values, start, length);
  else for (let index = 0; index < length; index++) doubles[index] = values[start + index];
}

/** The bins' total, in units of 2^−1076. */
function totalOf(sums: Float64Array): bigint {
  let total = 0n;
  for (let slot = 0; slot < sums.length; slot++) {
    if (sums[slot] === 0) continue;
    // In two steps, since the whole factor can be past the range of a double.
    const halfScale = powerOfTwo(-unitExponent(slot >> 1) / 2);
    total += BigInt(sums[slot] * halfScale * halfScale) << BigInt((slot >> 1) * 16);
  }
  return total;
}

/** Sums doubles exactly, with no bigint per element. */
export function floatAccumulator(): Accumulator<number> {
  let numerator = 0n;
  let special = 0;
  let allNegativeZero = true;
  return {
    add: (values, start, end) => {
      scratch ??= createScratch();
      scratch.sums.fill(0);
      for (let at = start; at < end; at += CHUNK) {
        const length = Math.min(CHUNK, end - at);
        loadChunk(scratch.doubles, values, at, length);
        special += sortIntoBins(scratch, length);
      }
      numerator += totalOf(scratch.sums);
      for (let index = start; allNegativeZero && index < end; index++) allNegativeZero = Object.is(values[index], -0);
    },
    total: (count): ExactTotal => {
      if (special !== 0) return special;
      return allNegativeZero && count > 0 ? -0 : { numerator, denominator: 1n << 1076n };
    },
  };
}
