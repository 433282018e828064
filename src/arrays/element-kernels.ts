// Element-wise work in WebAssembly.

import type { Graph } from "../compiler/graph/graph.js";
import type { Program } from "../compiler/targets/wasm/program.js";
import { ownStorage } from "../core/lists.js";
import { memo } from "../core/memo.js";
import { settings } from "../core/settings.js";
import { ownMachineOf } from "../core/traits/hooks.js";
import { sharedArena } from "../runtime/wasm/arenas.js";
import { LANES } from "../runtime/wasm/blocks.js";
import { callbacksRunning, wasmRefusal } from "../runtime/wasm/memory.js";
import type { Storage } from "../runtime/wasm/storage.js";
import { storageFor } from "../runtime/wasm/storage.js";
import type { Operands } from "./element-work.js";
import type { Streams } from "./streaming.js";
import { elementProgram, runInArena, runInBlocks } from "./streaming.js";

/** Engines run floats as fast as two lanes do, so copying them pays only with a step for every this many bytes. */
const FLOAT_BYTES_PER_STEP = 4;

/** The class of a backend's packed arrays, if that is the one in which machine code holds its values. */
export function machineClassOf(N: object): Storage | undefined {
  const machine = ownMachineOf(N);
  return machine && storageFor(machine).name === ownStorage(N) ? storageFor(machine) : undefined;
}

/** The programs that apply one graph to each element. */
export class ElementKernels {
  private readonly graph: Graph;
  private readonly source: object;
  private readonly classes: { readonly Input: Storage; readonly Output: Storage };
  private readonly repaysCopies: boolean;
  /** For each list of `singles` that is still in use, its program or the reason why it has none. */
  private readonly programs = new WeakMap<object, Program | string>();

  /** `steps` is the work for each element. `converts` says that the inputs are of another backend than the results. */
  constructor(graph: Graph, source: object, classes: ElementKernels["classes"], steps: number, converts: boolean) {
    const { name, BYTES_PER_ELEMENT } = classes.Output;
    const bytes = (graph.inputs.length + graph.results.length) * BYTES_PER_ELEMENT;
    this.graph = graph;
    this.source = source;
    this.classes = classes;
    this.repaysCopies = converts || !name.startsWith("Float") || steps * FLOAT_BYTES_PER_STEP >= bytes;
  }

  /** The program for one mix of arrays and single values, or the reason why there is none. */
  programFor(singles: readonly boolean[]): Program | string {
    const { Input, Output } = this.classes;
    return memo(this.programs, singles, () =>
      elementProgram(
        this.graph,
        singles.map((single) => (single ? undefined : Input)),
        Output,
        ownMachineOf(this.source),
      ),
    );
  }

  /**
   * Runs whole vectors of packed arrays, and gives the program and how many elements are done, or else the reason why it
   * cannot. `handOver` takes the elements around one that fails.
   */
  run(
    operands: Operands,
    length: number,
    handOver: (start: number, end: number) => void,
  ): { program: Program; done: number } | string {
    if (!settings.wasm || callbacksRunning.count > 0) return wasmRefusal();
    const streams = operands as Operands & Streams;
    const arena = sharedArena([...streams.inputs, ...streams.outs]);
    if (!arena && !this.repaysCopies) return "copying floats would cost more than it saves; put the arrays in an arena";
    const program = this.programFor(operands.singles);
    if (typeof program === "string") return program;
    for (let start = 0, handedOver = LANES; ; handedOver *= 2) {
      const stop = arena
        ? runInArena(program, arena, streams, start, length)
        : runInBlocks(program, streams, start, length);
      if (length - stop < LANES) return { program, done: stop };
      // The definition throws here, or catches the error. Each further stop hands over twice as much, since starting
      // again copies a whole block.
      start = Math.min(stop + handedOver, length);
      handOver(stop, start);
      if (start === length) return { program, done: length };
    }
  }
}
