import { checkMember } from "../core/errors/checks.js";
import { kindOf } from "../core/lists.js";
import { recordable } from "../core/recording.js";
import type { Packed, Slots } from "../core/traits/packed.js";
import { convolveListsLoop } from "../runtime/loops.generated.js";
import { LANES, load, wholeLanes } from "../runtime/wasm/blocks.js";
import { type Accumulating, accumulating, offsetOf } from "./accumulating.js";
import { type BulkBackend, checkList, type Job, productSpec } from "./job.js";
import { produce } from "./produce.js";
import type { BulkOperation, Having } from "./signatures.js";

type Ring<T> = Having<T, "add" | "mul"> & BulkBackend<T>;

const BLOCK_WIDTH = 2048;

/** Computes a block of results at a time, from a window of the signal with zeros beyond its ends. */
function convolveBlocks<T>(
  { memory, accumulate }: Accumulating<T>,
  zero: T,
  signal: ArrayLike<T>,
  taps: ArrayLike<T>,
  out: Packed<T>,
): void {
  // A block no wider than the signal meets at most as many zeros as samples.
  const width = wholeLanes(Math.min(signal.length + LANES - 1, BLOCK_WIDTH, memory.length / 4));
  const factors = width;
  const window = 2 * width;
  for (let start = 0; start < out.length; start += width) {
    const span = Math.min(width, out.length - start);
    memory.fill(zero, 0, width);
    const end = Math.min(taps.length, start + span);
    for (let first = Math.max(0, start - signal.length + 1); first < end; first += width) {
      const count = Math.min(width, end - first);
      const earliest = start - first - count + 1;
      const from = Math.max(0, earliest);
      const to = Math.min(signal.length, start - first + span);
      memory.fill(zero, window, window + from - earliest);
      load(memory, window + from - earliest, signal, from, to - from);
      memory.fill(zero, window + to - earliest, window + count - 1 + span);
      load(memory, factors, taps, first, count);
      accumulate(0, window + count - 1, -1, factors, count, wholeLanes(span + LANES - 1));
    }
    out.set(memory.subarray(0, span), start);
  }
}

/** Convolves where the arrays lie. The kernel does whole vectors of results that meet every tap, and this loop the rest. */
function convolveInPlace<T>(
  { accumulate }: Accumulating<T>,
  N: Ring<T>,
  signal: ArrayLike<T>,
  taps: ArrayLike<T>,
  out: Packed<T>,
): void {
  const first = taps.length - 1;
  const end = first + wholeLanes(signal.length - first);
  out.fill(N.zero);
  for (let start = first; start < end; start += BLOCK_WIDTH) {
    accumulate(
      offsetOf(out) + start,
      offsetOf(signal) + start,
      -1,
      offsetOf(taps),
      taps.length,
      Math.min(BLOCK_WIDTH, end - start),
    );
  }
  const loop = convolveListsLoop(N, out, 7);
  loop(N, signal, taps, out, 0, first);
  loop(N, signal, taps, out, end, out.length);
}

/** Padding with zeros changes nothing unless a tap is NaN or infinite. */
function annihilatedByZero<T>(taps: ArrayLike<T>): boolean {
  return typeof taps[0] !== "number" || Array.prototype.every.call(taps, Number.isFinite);
}

function convolution<T>(N: Ring<T>, signal: ArrayLike<T>, taps: ArrayLike<T>, out?: Slots<T>): Slots<T> {
  checkMember("convolve", N, "mul");
  checkList("convolve", N, signal);
  checkList("convolve", N, taps);
  const work = signal.length * taps.length;
  const run: Job<T>["run"] = ([samples, weights], [results], length) => {
    const routine = samples.length >= 2 * LANES ? accumulating(N, work, samples, weights, results) : undefined;
    if (routine?.inPlace && samples.length >= weights.length)
      convolveInPlace(routine, N, samples, weights, results as Packed<T>);
    else if (routine && !routine.inPlace && annihilatedByZero(weights))
      convolveBlocks(routine, N.zero, samples, weights, results as Packed<T>);
    else
      convolveListsLoop(N, { length: work }, kindOf(samples) + 2 * kindOf(weights) + 4 * kindOf(results))(
        N,
        samples,
        weights,
        results,
        0,
        length,
      );
  };
  const job = { name: "convolve", N, elementwise: false, mayThrow: true, run };
  return produce(job, [signal, taps], convolvedLength(signal, taps), out === undefined ? out : [out])[0];
}

/** How many values a full convolution has. */
export function convolvedLength(signal: ArrayLike<unknown>, taps: ArrayLike<unknown>): number {
  return signal.length === 0 || taps.length === 0 ? 0 : signal.length + taps.length - 1;
}

/**
 * The full convolution, of `signal.length + taps.length − 1` values, or none if either is empty.
 * Each element adds up its rounded products, from the first tap on.
 */
export const convolve = /* @__PURE__ */ recordable("convolve", convolution, (_, signal, __, out) =>
  productSpec(signal, out),
) as BulkOperation<"add" | "mul", "taps">;
