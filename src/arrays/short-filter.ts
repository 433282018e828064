import { FILTER_RESULTS, filterKernel } from "../compiler/targets/wasm/products.js";
import type { TwosComplement } from "../core/traits/hooks.js";
import type { Packed } from "../core/traits/packed.js";
import { load } from "../runtime/wasm/blocks.js";
import { HEADER_BYTES, scratchMemory } from "../runtime/wasm/memory.js";

const BLOCK = 4096;

/** With this absolute sum of taps, samples of up to 2^15 still sum to under 2^31. */
const MAX_GAIN = 65_533;

const gainOf = (taps: Int16Array): number => taps.reduce((gain, tap) => gain + Math.abs(tap), 0);

/** The taps reversed and padded to whole pairs, in as few parts as keep each sum within 32 bits: whole, or in two bytes. */
function partsOf(taps: ArrayLike<number>): Int16Array[] | undefined {
  const whole = new Int16Array(taps.length + (taps.length & 1));
  whole.set(taps);
  whole.reverse();
  if (gainOf(whole) <= MAX_GAIN) return [whole];
  const bytes = [whole.map((tap) => (tap + 128) >> 8), whole.map((tap) => (tap << 24) >> 24)];
  const fits = 2 * whole.length <= BLOCK && bytes.every((part) => gainOf(part) <= MAX_GAIN);
  return fits ? bytes : undefined;
}

/** The exact convolution of a signed 16-bit format in 32-bit sums, if the taps prove those enough. It says whether it ran. */
export function runShortFilter(
  format: TwosComplement,
  signal: ArrayLike<number>,
  taps: ArrayLike<number>,
  out: Packed<number>,
): boolean {
  if (!format.signed || format.bits > 16 || format.bits <= 8 || taps.length > BLOCK) return false;
  const parts = partsOf(taps);
  const memory = parts && scratchMemory();
  const run = memory && filterKernel(format, parts.length > 1)(memory);
  if (!memory || !run) return false;

  const region = (slot: number, length: number): Int16Array =>
    new Int16Array(memory.buffer, HEADER_BYTES + 2 * BLOCK * slot, length);
  const padded = parts[0].length;
  const [reversed, results, window] = [region(0, BLOCK), region(1, BLOCK), region(2, BLOCK + padded + FILTER_RESULTS)];
  for (const [at, part] of parts.entries()) reversed.set(part, at * padded);
  for (let start = 0; start < out.length; start += BLOCK) {
    const span = Math.min(BLOCK, out.length - start);
    const earliest = start - padded + 1;
    const from = Math.max(0, earliest);
    const length = Math.min(signal.length, start + span) - from;
    window.fill(0, 0, from - earliest).fill(0, from - earliest + length);
    load(window, from - earliest, signal, from, length);
    const [samples, factors] = [window.byteOffset, reversed.byteOffset];
    run(
      (FILTER_RESULTS / 2) * Math.ceil(span / FILTER_RESULTS),
      padded / 2,
      samples,
      samples + 2,
      factors,
      factors + 2 * padded,
      results.byteOffset,
    );
    load(out, start, results, 0, span);
  }
  return true;
}
