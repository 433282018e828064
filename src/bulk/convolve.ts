import { checkMember } from "../errors/checks.js";
import { LANES, load, wholeLanes } from "../loops/blocks.js";
import { defineLoop, kindOf } from "../loops/compile.js";
import type { Kernels } from "../traits/kernels.js";
import type { Packed, Slots } from "../traits/packed.js";
import { accumulatingKernels } from "./accumulating.js";
import { type BulkBackend, checkList, produce } from "./outputs.js";
import type { BulkOperation, Having } from "./signatures.js";

type Ring<T> = Having<T, "add" | "mul"> & BulkBackend<T>;

function convolveLists<T>({ zero, add, mul }: Ring<T>, signal: ArrayLike<T>, taps: ArrayLike<T>, out: Slots<T>): void {
  for (let index = 0; index < out.length; index++) {
    let total = zero;
    const last = Math.min(index, taps.length - 1);
    for (let k = Math.max(0, index - signal.length + 1); k <= last; k++)
      total = add(total, mul(signal[index - k], taps[k]));
    out[index] = total;
  }
}

const convolutionLoop = /* @__PURE__ */ defineLoop(
  convolveLists,
  `({zero,add,mul},signal,taps,out)=>{for(let i=0;i<out.length;i++){
let k=Math.max(0,i-signal.length+1),total=add(zero,mul(signal[i-k],taps[k]));
for(const last=Math.min(i,taps.length-1);++k<=last;)total=add(total,mul(signal[i-k],taps[k]));
out[i]=total}}`,
);

const BLOCK_WIDTH = 2048;

/** Computes a block of results at a time, from a window of the signal with zeros beyond its ends. */
function convolveBlocks<T>(
  memory: Packed<T>,
  accumulate: NonNullable<Kernels<T>["accumulate"]>,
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

/** Padding with zeros changes nothing unless a tap is NaN or infinite. */
function annihilatedByZero<T>(taps: ArrayLike<T>): boolean {
  return typeof taps[0] !== "number" || Array.prototype.every.call(taps, Number.isFinite);
}

function convolution<T>(N: Ring<T>, signal: ArrayLike<T>, taps: ArrayLike<T>, out?: Slots<T>): Slots<T> {
  checkMember("convolve", N, "mul");
  checkList("convolve", N, signal);
  checkList("convolve", N, taps);
  const work = signal.length * taps.length;
  const run = (inputs: readonly ArrayLike<T>[], results: Slots<T>): void => {
    const samples = inputs[0];
    const weights = inputs[1];
    const kernels = samples.length >= 2 * LANES ? accumulatingKernels(N, work, samples, weights, results) : undefined;
    if (kernels?.accumulate && annihilatedByZero(weights)) {
      convolveBlocks(kernels.memory, kernels.accumulate, N.zero, samples, weights, results as Packed<T>);
    } else
      convolutionLoop(N, work, kindOf(samples) + 2 * kindOf(weights) + 4 * kindOf(results))(
        N,
        samples,
        weights,
        results,
      );
  };
  const length = work === 0 ? 0 : signal.length + taps.length - 1;
  return produce({ name: "convolve", N, elementwise: false, beyondRing: false, run }, [signal, taps], length, out);
}

/**
 * The full convolution, of `signal.length + taps.length − 1` values, or none if either is empty.
 * Each element is the left fold over rising tap index.
 */
export const convolve = convolution as BulkOperation<"add" | "mul", "taps">;
