// Brings arrays to a generated kernel: where they lie, if that is one arena, and otherwise in blocks through scratch memory.

import { LANES, load, wholeLanes } from "../compiler/targets/wasm/blocks.js";
import {
  arenas,
  HEADER_BYTES,
  type Kernel,
  type Memory,
  SCRATCH_BYTES,
  scratchMemory,
} from "../compiler/targets/wasm/memory.js";
import type { Storage } from "../compiler/targets/wasm/storage.js";
import { memo } from "../core/memo.js";
import { isPacked, type Packed } from "../core/traits/packed.js";

/** Blocks that together are no larger than this stay in the first-level cache. */
const CACHED_BYTES = 32_768;

/** With shorter blocks than this, the calls that copy them cost more than the cache saves. */
const LEAST_BLOCK_BYTES = 8192;

const views = /* @__PURE__ */ new WeakMap<Memory, Map<Storage, Packed<unknown>>>();

/** A whole memory, as elements of one class. */
export function viewOf(memory: Memory, Class: Storage): Packed<unknown> {
  return memo(
    memo(views, memory, () => new Map()),
    Class,
    () => new Class(memory.buffer),
  );
}

/** The arena that all typed arrays among these lie in, if there is one. */
export function sharedArena(lists: readonly unknown[]): Memory | undefined {
  let buffer: object | undefined;
  for (const list of lists as ArrayLike<unknown>[]) {
    if (!isPacked(list)) continue;
    const own = list.buffer;
    if (buffer ? own !== buffer : !arenas.has(own)) return undefined;
    buffer = own;
  }
  return buffer && arenas.get(buffer);
}

/** The arrays of one call of an `elementKernel`, with their classes. An input that is no typed array is a single value. */
export interface Streams {
  readonly inputs: readonly unknown[];
  readonly outs: readonly Packed<unknown>[];
  readonly InputClass: Storage;
  readonly OutputClass: Storage;
}

/** Puts the single values into the header. It returns each input's address, with `place` giving those of arrays. */
function addressesOf(
  memory: Memory,
  { inputs, InputClass }: Streams,
  place: (list: Packed<unknown>, at: number) => number,
): number[] {
  return inputs.map((input, at) => {
    if (isPacked(input as ArrayLike<unknown>)) return place(input as Packed<unknown>, at);
    viewOf(memory, InputClass)[at] = input;
    return at * InputClass.BYTES_PER_ELEMENT;
  });
}

/** Runs a kernel from `start` on over arrays in an arena. It returns the index at which it stopped. */
export function runInArena(kernel: Kernel, arena: Memory, streams: Streams, start: number, end: number): number {
  const run = kernel(arena);
  const count = wholeLanes(end - start);
  if (!run || count === 0) return start;
  const place = (list: Packed<unknown>): number => list.byteOffset + start * list.BYTES_PER_ELEMENT;
  return start + run(count, ...addressesOf(arena, streams, place), ...streams.outs.map(place));
}

/** Runs a kernel from `start` on over any packed arrays, through scratch memory. It returns the index at which it stopped. */
export function runInBlocks(kernel: Kernel, streams: Streams, start: number, end: number): number {
  const memory = scratchMemory();
  const run = memory && kernel(memory);
  if (!memory || !run) return start;
  const { inputs, outs, InputClass, OutputClass } = streams;
  const [inputSize, outputSize] = [InputClass.BYTES_PER_ELEMENT, OutputClass.BYTES_PER_ELEMENT];
  const lists = inputs.filter((input) => isPacked(input as ArrayLike<unknown>)) as Packed<unknown>[];
  // Each element's inputs are read before its results are written, so those can go over them.
  const firstOut = outputSize === inputSize ? 0 : lists.length;
  const slots = Math.max(lists.length, firstOut + outs.length);
  const room = Math.min(Math.max(CACHED_BYTES / slots, LEAST_BLOCK_BYTES), (SCRATCH_BYTES - HEADER_BYTES) / slots);
  const block = wholeLanes(room / Math.max(inputSize, outputSize));
  const addressOf = (slot: number): number => HEADER_BYTES + slot * block * Math.max(inputSize, outputSize);

  let slot = 0;
  const call = [
    0,
    ...addressesOf(memory, streams, () => addressOf(slot++)),
    ...outs.map((_, at) => addressOf(firstOut + at)),
  ];
  const inputView = viewOf(memory, InputClass);
  const results = outs.map(
    (_, at) => new OutputClass(memory.buffer, addressOf(firstOut + at), Math.min(block, end - start)),
  );
  for (let from = start; from < end; from += block) {
    const length = Math.min(block, end - from);
    for (let at = 0; at < lists.length; at++) load(inputView, addressOf(at) / inputSize, lists[at], from, length);
    // Lanes past the end hold leftovers, whose results are dropped.
    call[0] = wholeLanes(length + LANES - 1);
    const done = Math.min(length, run(...call));
    for (let at = 0; at < outs.length; at++) load(outs[at], from, results[at], 0, done);
    if (done < length) return from + done;
  }
  return end;
}
