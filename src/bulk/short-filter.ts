import { FILTER_RESULTS, filterKernel } from "../compiler/targets/wasm/filter.js";
import { HEADER_BYTES, scratchMemory } from "../compiler/targets/wasm/memory.js";
import { load } from "../loops/blocks.js";
import type { TwosComplement } from "../traits/hooks.js";
import type { Packed } from "../traits/packed.js";

const BLOCK = 4096;

/** With this absolute sum of taps, samples of up to 2^15 and a rounding bias of under 2^16 still sum to under 2^31. */
const MAX_GAIN = 65_533;

/** The exact convolution of a signed 16-bit format in 32-bit sums, if the taps prove those enough. It says whether it ran. */
export function runShortFilter(
  format: TwosComplement,
  signal: ArrayLike<number>,
  taps: ArrayLike<number>,
  out: Packed<number>,
): boolean {
  if (!format.signed || format.bits > 16 || format.bits <= 8 || taps.length > BLOCK) return false;
  let gain = 0;
  for (let tap = 0; tap < taps.length; tap++) gain += Math.abs(taps[tap]);
  const memory = gain <= MAX_GAIN && scratchMemory();
  const run = memory && filterKernel(format)(memory);
  if (!memory || !run) return false;

  const region = (slot: number, length: number): Int16Array =>
    new Int16Array(memory.buffer, HEADER_BYTES + 2 * BLOCK * slot, length);
  const pairs = Math.ceil(taps.length / 2);
  const [reversed, results, window] = [
    region(0, 2 * pairs),
    region(1, BLOCK),
    region(2, BLOCK + 2 * pairs + FILTER_RESULTS),
  ];
  reversed.fill(0).set(taps);
  reversed.reverse();
  for (let start = 0; start < out.length; start += BLOCK) {
    const span = Math.min(BLOCK, out.length - start);
    const earliest = start - reversed.length + 1;
    const from = Math.max(0, earliest);
    const length = Math.min(signal.length, start + span) - from;
    window.fill(0, 0, from - earliest).fill(0, from - earliest + length);
    load(window, from - earliest, signal, from, length);
    run(
      FILTER_RESULTS * Math.ceil(span / FILTER_RESULTS),
      pairs,
      window.byteOffset,
      reversed.byteOffset,
      results.byteOffset,
    );
    load(out, start, results, 0, span);
  }
  return true;
}
