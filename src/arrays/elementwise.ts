import { type Graph, mayThrow } from "../compiler/graph/graph.js";
import { type Evaluator, interpreter } from "../compiler/targets/interpreter.js";
import { type ElementLoop, javascriptLoop } from "../compiler/targets/javascript/loop.js";
import { LANES, repaysKernel } from "../compiler/targets/wasm/blocks.js";
import type { Kernel } from "../compiler/targets/wasm/memory.js";
import { elementKernel, storageOf } from "../compiler/targets/wasm/program.js";
import { WARM_UP } from "../compiler/templates/copies.js";
import type { runShort } from "../compiler/templates/loop-templates.js";
import { runShortLoop } from "../compiler/templates/loops.generated.js";
import { ownStorage } from "../core/lists.js";
import { settings } from "../core/settings.js";
import { type Packed, storageName } from "../core/traits/packed.js";
import type { BulkBackend, Job } from "./job.js";
import { runOffered } from "./offered-kernels.js";
import { runInArena, runInBlocks, type Streams, sharedArena } from "./streaming.js";

/** The code for one mix of packed arrays, ordinary arrays and single values. */
interface Variant {
  readonly singles: readonly boolean[];
  readonly allPacked: boolean;
  loop?: ElementLoop | undefined;
  kernel?: Kernel;
}

/** A job keeps its code for this many mixes, and then starts again. */
const KEPT_VARIANTS = 16;

/** A call with fewer elements would spend most of its time on the general checks. */
const SHORT = 64;

/** The loop that calls a function for each element. */
export function plainLoop(evaluate: Evaluator, singles: readonly boolean[]): ElementLoop {
  return (inputs, outs, start, end) => {
    for (let index = start; index < end; index++) {
      const results = evaluate(inputs.map((input, at) => (singles[at] ? input : (input as unknown[])[index])));
      for (let at = 0; at < outs.length; at++) outs[at][index] = results[at];
    }
  };
}

/** 0 for a packed array, 1 for an ordinary one and 2 for a single value. */
function kindOf(input: unknown): number {
  return storageName(input) !== undefined ? 0 : Array.isArray(input) ? 1 : 2;
}

/** A kernel that stands for a whole graph, with the classes that it reads and writes. */
export type ReadyKernel = Pick<Streams, "InputClass" | "OutputClass"> & { readonly kernel: Kernel };

/** The job that applies a graph to each element, on the quickest target that can take its arrays. */
export function elementwise(name: string, N: BulkBackend<unknown>, graph: Graph, ready?: ReadyKernel): Job<unknown> {
  const variants = new Map<number | string, Variant>();
  const steps = Math.max(graph.steps.length, 1);
  const found = storageOf(graph);
  const storage = ownStorage(N);
  const Class = found?.name === storage ? found : undefined;
  // Engines run floats as fast as two lanes do, so copying them must be paid for by a longer formula.
  const repaysCopies =
    !Class?.name.startsWith("Float") ||
    steps * 8 >= (graph.inputs.length + graph.results.length) * Class.BYTES_PER_ELEMENT * 2;
  let evaluate: Evaluator | undefined;
  let work = 0;
  /** What short calls on packed arrays need, once their loop has been compiled. */
  let short: { run: typeof runShort; loop: ElementLoop; spares: Packed<unknown>[] } | undefined;
  const suitsKernel = (length: number, out: unknown): boolean =>
    length >= 2 * LANES && repaysKernel(length * Math.min(steps, 6), out);

  const variantFor = (inputs: readonly unknown[], outs: readonly unknown[]): Variant => {
    let mix = 0;
    for (let at = 0; at < inputs.length; at++) mix = 3 * mix + kindOf(inputs[at]);
    for (let at = 0; at < outs.length; at++) mix = 3 * mix + kindOf(outs[at]);
    const key = Number.isSafeInteger(mix) ? mix : [...inputs, ...outs].map(kindOf).join("");
    let variant = variants.get(key);
    if (!variant) {
      if (variants.size >= KEPT_VARIANTS) variants.clear();
      variant = {
        singles: inputs.map((input) => kindOf(input) === 2),
        allPacked: ![...inputs, ...outs].some(Array.isArray),
      };
      variants.set(key, variant);
    }
    return variant;
  };

  const loopFor = (variant: Variant, length: number): ElementLoop => {
    if (work < WARM_UP) work += length * steps;
    if (work >= WARM_UP && settings.codegen && !variant.loop) {
      variant.loop = javascriptLoop(graph, variant.singles);
      const isPlain =
        variant.allPacked && !variant.singles.includes(true) && graph.results.length === 1 && !mayThrow(graph);
      if (Class && N.alloc && isPlain && variant.loop) {
        short = { run: runShortLoop(graph, { length: WARM_UP }, 0), loop: variant.loop, spares: [N.alloc(SHORT)] };
      }
    }
    if (variant.loop && settings.codegen) return variant.loop;
    evaluate ??= interpreter(graph);
    return plainLoop(evaluate, variant.singles);
  };

  const runKernels = (
    variant: Variant,
    inputs: readonly unknown[],
    outs: readonly Packed<unknown>[],
    length: number,
  ): number => {
    const classes = ready ?? (Class && { InputClass: Class, OutputClass: Class });
    if (!classes) return runOffered(N, graph, inputs, outs, length);
    const arena = sharedArena([...inputs, ...outs]);
    if (!arena && !repaysCopies) return 0;
    variant.kernel ??= ready?.kernel ?? elementKernel(graph, variant.singles);
    const streams = { inputs, outs, InputClass: classes.InputClass, OutputClass: classes.OutputClass };
    for (let start = 0, handedOver = LANES; ; handedOver *= 2) {
      const stop = arena
        ? runInArena(variant.kernel, arena, streams, start, length)
        : runInBlocks(variant.kernel, streams, start, length);
      if (length - stop < LANES) return stop;
      // The scalar operations throw here, or settle what the kernel could not.
      // Each further stop hands over twice as much, since starting a kernel again copies a whole block.
      start = Math.min(stop + handedOver, length);
      loopFor(variant, start - stop)(inputs, outs, stop, start);
      if (start === length) return length;
    }
  };

  const run: Job<unknown>["run"] = (inputs, outs, length) => {
    const variant = variantFor(inputs, outs);
    const suitsKernels = variant.allPacked && suitsKernel(length, outs[0]);
    const done = suitsKernels ? runKernels(variant, inputs, outs as Packed<unknown>[], length) : 0;
    if (done < length) loopFor(variant, length - done)(inputs, outs, done, length);
  };

  const shortcut = (inputs: readonly unknown[], out: unknown): boolean =>
    short !== undefined && settings.codegen && short.run(short.loop, inputs as never, out as never, short.spares);
  return { name, N, elementwise: true, mayThrow: mayThrow(graph), run, shortcut };
}
