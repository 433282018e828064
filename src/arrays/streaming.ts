// Brings arrays to a program: where they lie, if that is one arena, and otherwise in blocks through scratch memory.

import { Builder } from "../compiler/graph/builder.js";
import type { Graph, Type } from "../compiler/graph/graph.js";
import { INDEX, readOperation } from "../compiler/graph/operations.js";
import type { Linked } from "../compiler/targets/wasm/calling.js";
import { link, usableProgram } from "../compiler/targets/wasm/calling.js";
import type { Program } from "../compiler/targets/wasm/program.js";
import { cellAddress, FINISHED } from "../compiler/targets/wasm/program.js";
import type { Packed } from "../core/traits/packed.js";
import { isPacked } from "../core/traits/packed.js";
import { load, wholeLanes } from "../runtime/wasm/blocks.js";
import type { Memory } from "../runtime/wasm/memory.js";
import { HEADER_BYTES, SCRATCH_BYTES, scratchMemory } from "../runtime/wasm/memory.js";
import type { Storage } from "../runtime/wasm/storage.js";
import { classOf, viewOf } from "../runtime/wasm/storage.js";

/** Blocks that together are no larger than this stay in the first-level cache. */
const CACHED_BYTES = 32_768;

/** With shorter blocks than this, the calls that copy them cost more than the cache saves. */
const LEAST_BLOCK_BYTES = 8192;

/** The program that applies a graph to each element. `classes` has that of each input, or nothing for a single value. */
export function elementProgram(
  graph: Graph,
  classes: readonly (Storage | undefined)[],
  OutputClass: Storage,
  single: Type | undefined,
): Program | string {
  const builder = new Builder();
  const [count, ...inputs] = [undefined, ...classes].map(() => builder.input());
  const arrays = builder.loop(
    count,
    [],
    graph.results.map(() => OutputClass),
    (body, index) =>
      body.inline(
        graph,
        classes.map((Class, at) => (Class ? body.apply(readOperation(Class), inputs[at], index) : inputs[at])),
      ),
  );
  const program = usableProgram(
    builder.finish(arrays),
    [INDEX, ...classes.map((Class) => (Class ? "array" : single))],
    true,
  );
  return typeof program === "string" || cellAddress(program.cells.length) <= HEADER_BYTES
    ? program
    : "it has too many inputs and results";
}

/** The arrays of one call of an `elementProgram`. An input that is no typed array is a single value. */
export interface Streams {
  readonly inputs: readonly unknown[];
  readonly outs: readonly Packed<unknown>[];
}

/** Fills the cells after the count: with each single value, and with the address that `place` gives each array. */
function setCells(
  { cells }: Linked,
  { inputs, outs }: Streams,
  place: (list: Packed<unknown>, at: number) => number,
): void {
  for (let at = 0; at < inputs.length + outs.length; at++) {
    const given = at < inputs.length ? inputs[at] : outs[at - inputs.length];
    cells[1 + at][0][cells[1 + at][1]] = isPacked(given as []) ? place(given as Packed<unknown>, at) : given;
  }
}

/** Runs over `count` elements, and returns how many are done. */
function runOver({ run, cells: [[view, index]] }: Linked, count: number): number {
  view[index] = count;
  const stop = run();
  return stop === FINISHED ? count : stop;
}

/** Runs a program over whole vectors from `start` on, in an arena. It returns the index at which it stopped. */
export function runInArena(program: Program, arena: Memory, streams: Streams, start: number, end: number): number {
  const linked = link(program, arena);
  if (!linked) return start;
  setCells(linked, streams, (list) => list.byteOffset + start * list.BYTES_PER_ELEMENT);
  return start + runOver(linked, wholeLanes(end - start));
}

/** Prepares a program that cannot fail to run over whole arrays in an arena, as often as it is called. */
export function boundInArena(program: Program, arena: Memory, { inputs, outs }: Streams): (() => void) | undefined {
  const run = program.kernel(arena);
  const words = [
    outs[0].length,
    ...([...inputs, ...outs] as Packed<unknown>[]).map(({ byteOffset }) => byteOffset | 0),
  ];
  const cells = new Int32Array(arena.buffer, cellAddress(0), 2 * words.length);
  return (
    run &&
    (() => {
      for (let at = 0; at < words.length; at++) cells[2 * at] = words[at];
      run();
    })
  );
}

/** The same over any packed arrays, through scratch memory. */
export function runInBlocks(program: Program, streams: Streams, start: number, end: number): number {
  const memory = scratchMemory();
  const linked = memory && link(program, memory);
  if (!memory || !linked) return start;
  const { inputs, outs } = streams;
  const lists = inputs.filter((input) => isPacked(input as [])) as Packed<unknown>[];
  const [InputClass, OutputClass] = [classOf(lists[0] ?? outs[0]), classOf(outs[0])];
  const [inputSize, outputSize] = [InputClass.BYTES_PER_ELEMENT, OutputClass.BYTES_PER_ELEMENT];
  // Each element's inputs are read before its results are written, so those can go over them.
  const firstOut = outputSize === inputSize ? 0 : lists.length;
  const slots = Math.max(lists.length, firstOut + outs.length);
  const room = Math.min(Math.max(CACHED_BYTES / slots, LEAST_BLOCK_BYTES), (SCRATCH_BYTES - HEADER_BYTES) / slots);
  const block = wholeLanes(room / Math.max(inputSize, outputSize));
  const addressOf = (slot: number): number => HEADER_BYTES + slot * block * Math.max(inputSize, outputSize);
  let slot = 0;
  setCells(linked, streams, (_, at) => addressOf(at < inputs.length ? slot++ : firstOut + at - inputs.length));
  const inputView = viewOf(memory, InputClass);
  const last = start + wholeLanes(end - start);
  const results = outs.map(
    (_, at) => new OutputClass(memory.buffer, addressOf(firstOut + at), Math.min(block, last - start)),
  );
  for (let from = start; from < last; from += block) {
    const length = Math.min(block, last - from);
    for (let at = 0; at < lists.length; at++) load(inputView, addressOf(at) / inputSize, lists[at], from, length);
    const done = runOver(linked, length);
    for (let at = 0; at < outs.length; at++) load(outs[at], from, results[at], 0, done);
    if (done < length) return from + done;
  }
  return last;
}
