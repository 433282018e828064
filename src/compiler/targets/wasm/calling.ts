// Choosing WebAssembly for a graph, and passing values to it and from it.

import { memo } from "../../../core/memo.js";
import type { Packed } from "../../../core/traits/packed.js";
import { lengthOf } from "../../../core/traits/packed.js";
import { sharedArena } from "../../../runtime/wasm/arenas.js";
import { LANES } from "../../../runtime/wasm/blocks.js";
import type { Kernel, Memory, Run } from "../../../runtime/wasm/memory.js";
import {
  createMemory,
  HEADER_BYTES,
  MAX_MEMORY_BYTES,
  SCRATCH_BYTES,
  scratchMemory,
  wasmRefusal,
} from "../../../runtime/wasm/memory.js";
import { ArrayAt, classOf, storageFor, viewOf } from "../../../runtime/wasm/storage.js";
import { Builder } from "../../graph/builder.js";
import type { Graph, Step, Type } from "../../graph/graph.js";
import { WORD_MACHINE } from "../../graph/operations.js";
import { isMachineValue } from "../../lowering/machine-values.js";
import { gainOf } from "./costs.js";
import type { Program } from "./program.js";
import { cellAddress, FINISHED, writeProgram } from "./program.js";

/** A graph as a program that can run here and is worth running, or else the reason why there is none. */
export function usableProgram(graph: Graph, given: readonly (Type | undefined)[], isPadded = false): Program | string {
  const memory = scratchMemory();
  if (!memory) return wasmRefusal();
  const program = writeProgram(graph, given, isPadded);
  if (typeof program === "string") return program;
  if (program.slowSteps.size > 0 && gainOf(graph, program.slowSteps) < 0) return program.plan.reason as string;
  return program.kernel(memory) ? program : wasmRefusal();
}

/** The view through which a cell is read and written, and its place there. */
export type Cell = readonly [view: Packed<unknown>, index: number];

/** A program over one memory. A cell without a type is a spare place, which may be written but means nothing. */
export interface Linked {
  readonly run: Run;
  readonly cells: readonly Cell[];
}

const links = /* @__PURE__ */ new WeakMap<Program, WeakMap<Memory, Linked>>();

/** Links a program to a memory. */
export function link(program: Program, memory: Memory): Linked | undefined {
  const run = program.kernel(memory);
  const cellOf = (type: Type | undefined, at: number): Cell => {
    if (!type) return [[] as never, 0];
    const Class = storageFor(typeof type === "string" ? WORD_MACHINE : type);
    return [viewOf(memory, Class), cellAddress(at) / Class.BYTES_PER_ELEMENT];
  };
  return (
    run &&
    memo(
      memo(links, program, () => new WeakMap()),
      memory,
      () => ({ run, cells: program.cells.map(cellOf) }),
    )
  );
}

/** A library program whose inputs are all counts and addresses, as a kernel that takes those and then its outputs' addresses. */
export function kernelOf(write: (builder: Builder) => readonly Step[]): Kernel {
  const kernels = new WeakMap<Memory, Run>();
  let program: Program | string | undefined;
  return (memory) => {
    if (program === undefined) {
      const builder = new Builder();
      program = writeProgram(builder.finish(write(builder)), [], true);
    }
    // These steps have no definition in JavaScript to call.
    const run = typeof program === "string" || program.slowSteps.size > 0 ? undefined : program.kernel(memory);
    return (
      run &&
      memo(kernels, memory, () => {
        const words = new Int32Array(memory.buffer, cellAddress(0));
        return (...numbers) => {
          for (let at = 0; at < numbers.length; at++) words[2 * at] = numbers[at];
          return run();
        };
      })
    );
  };
}

/** The memory for arrays that the scratch memory is too small for. It is held weakly, since it may be huge. */
let largeMemory: WeakRef<Memory> | undefined;

function memoryFor(bytes: number): Memory | undefined {
  const scratch = scratchMemory();
  if (!scratch || bytes <= SCRATCH_BYTES) return scratch;
  const known = largeMemory?.deref();
  if (known && known.buffer.byteLength >= bytes) return known;
  const memory = bytes < MAX_MEMORY_BYTES ? createMemory(Math.min(2 * bytes, MAX_MEMORY_BYTES)) : undefined;
  if (memory && typeof WeakRef === "function") largeMemory = new WeakRef(memory);
  return memory;
}

/** The bytes for an array that a vector loop may read and write past the end of. */
const roomFor = (length: number, size: number): number => 16 * Math.ceil(((length + LANES) * size) / 16);

/**
 * Runs a program on the values of its graph's inputs. It gives `undefined` where a step fails, or an input does not fit.
 * Arrays that it made are given by their addresses, and last until the memory is used again.
 */
export type ProgramRunner = (inputs: readonly unknown[]) => unknown[] | undefined;

/** The runner of the program that was written for a graph. */
export function programRunner(program: Program, graph: Graph): ProgramRunner {
  const { cells: types, outputs } = program;
  const count = graph.inputs.length;
  const firstResult = count + outputs.length;
  const firstFree = Math.max(HEADER_BYTES, 16 * Math.ceil(cellAddress(types.length) / 16));
  const mayStayInArena = firstFree === HEADER_BYTES && !types.slice(count).includes("array");
  return (inputs) => {
    let [bytes, longest] = [firstFree, 0];
    for (let at = 0; at < count; at++) {
      const length = lengthOf(inputs[at]);
      longest = Math.max(longest, length);
      if (types[at] === "array") bytes += roomFor(length, (inputs[at] as Packed<unknown>).BYTES_PER_ELEMENT);
    }
    for (const Class of outputs) bytes += roomFor(longest, Class.BYTES_PER_ELEMENT);
    const arena = mayStayInArena ? sharedArena(inputs) : undefined;
    const memory = arena ?? memoryFor(bytes);
    const linked = memory && link(program, memory);
    if (!memory || !linked) return undefined;
    const { run, cells } = linked;
    const addresses: number[] = [];
    for (let at = 0, free = firstFree; at < firstResult; at++) {
      const [type, [view, index], input] = [types[at], cells[at], inputs[at] as Packed<unknown>];
      if (typeof type === "object" && !isMachineValue(type, input)) return undefined;
      if (type === "array") {
        const size = (at < count ? input : outputs[at - count]).BYTES_PER_ELEMENT;
        addresses[at] = arena ? input.byteOffset : free;
        if (!arena && at < count) viewOf(memory, classOf(input)).set(input, free / size);
        free += roomFor(at < count ? input.length : longest, size);
      }
      view[index] = addresses[at] ?? input;
    }
    if (run() !== FINISHED) return undefined;
    const made: ArrayAt[] = [];
    return graph.results.map(({ kind, value }, at) => {
      if (kind === "constant" || kind === "input") return kind === "input" ? inputs[value as number] : value;
      const [view, index] = cells[firstResult + at];
      if (types[firstResult + at] !== "array") return view[index];
      const place = addresses.indexOf(view[index] as number);
      if (place >= 0 && place < count) return inputs[place];
      made[place] ??= new ArrayAt(memory.buffer, view[index] as number);
      return made[place];
    });
  };
}
