import type { Graph } from "../compiler/graph/graph.js";
import { hasLoop, mayThrow } from "../compiler/graph/graph.js";
import { ownMachineOf } from "../compiler/graph/operations.js";
import type { Plan } from "../compiler/plan.js";
import { interpreterPlan } from "../compiler/plan.js";
import type { Evaluator } from "../compiler/targets/interpreter.js";
import { interpreter } from "../compiler/targets/interpreter.js";
import type { ElementLoop } from "../compiler/targets/javascript/loop.js";
import { javascriptLoop } from "../compiler/targets/javascript/loop.js";
import { LANES, repaysKernel } from "../compiler/targets/wasm/blocks.js";
import { sharedArena } from "../compiler/targets/wasm/calling.js";
import type { Memory } from "../compiler/targets/wasm/memory.js";
import { callbacksRunning } from "../compiler/targets/wasm/memory.js";
import type { Program } from "../compiler/targets/wasm/program.js";
import type { Storage } from "../compiler/targets/wasm/storage.js";
import { storageFor } from "../compiler/targets/wasm/storage.js";
import { WARM_UP } from "../compiler/templates/copies.js";
import type { runShort } from "../compiler/templates/loop-templates.js";
import { runShortLoop } from "../compiler/templates/loops.generated.js";
import { ownStorage } from "../core/lists.js";
import { settings } from "../core/settings.js";
import { hasFlag } from "../core/traits/hooks.js";
import type { Packed, Slots } from "../core/traits/packed.js";
import { storageName } from "../core/traits/packed.js";
import type { BulkBackend, Job } from "./job.js";
import { runOffered } from "./offered-kernels.js";
import type { Streams } from "./streaming.js";
import { boundInArena, elementProgram, runInArena, runInBlocks } from "./streaming.js";

/** The code for one mix of packed arrays, ordinary arrays and single values. */
interface Variant {
  readonly singles: readonly boolean[];
  readonly allPacked: boolean;
  loop?: ElementLoop | undefined;
  /** Its WebAssembly, or the reason why it has none. */
  program?: Program | string;
}

/** A job keeps its code for this many mixes, and then starts again. */
const KEPT_VARIANTS = 16;

/** A call with fewer elements would spend most of its time on the general checks. */
const SHORT = 64;

/** A step that is a loop counts as this many. */
const STEPS_PER_LOOP = 256;

/** The loop that calls a function for each element. */
function plainLoop(evaluate: Evaluator, singles: readonly boolean[]): ElementLoop {
  return (inputs, outs, start, end) => {
    for (let index = start; index < end; index++) {
      const results = evaluate(inputs.map((input, at) => (singles[at] ? input : (input as unknown[])[index])));
      for (let at = 0; at < outs.length; at++) outs[at][index] = results[at];
    }
    return end;
  };
}

/** 0 for a packed array, 1 for an ordinary one and 2 for a single value. */
function kindOf(input: unknown): number {
  return storageName(input) !== undefined ? 0 : Array.isArray(input) ? 1 : 2;
}

/** What is to be done to each element. */
export interface ElementWork {
  readonly name: string;
  readonly N: BulkBackend<unknown>;
  /** The backend of the inputs, if it is another. */
  readonly source?: BulkBackend<unknown>;
  /** The definition. It takes any element on which a step of the graph fails, and then usually throws. */
  readonly itself: Evaluator;
  /** The same as a graph, or the reason why it must run as written. */
  readonly graph: Graph | string;
}

/** A job that can say how it last ran. */
export type ElementJob = Job<unknown> & {
  readonly plan: () => Plan | undefined;
  /** The quickest way to run again on arrays that have passed all checks, and lie in this memory. */
  readonly bound?: (arena: Memory, streams: Streams) => () => void;
};

function asWritten({ name, N, source = N, itself }: ElementWork, reason: string): ElementJob {
  let plan: Plan | undefined;
  const run: ElementJob["run"] = (inputs, outs, length) => {
    plan = { target: "interpreter", reason: `it runs as written, since ${reason}` };
    plainLoop(
      itself,
      inputs.map((input) => kindOf(input) === 2),
    )(inputs, outs, 0, length);
  };
  return { name, N, source, elementwise: true, mayThrow: true, run, plan: () => plan };
}

/** The job that applies a graph to each element, on the quickest target that can take its arrays. */
export function elementwise(work: ElementWork): ElementJob {
  const { name, N, source = N, itself, graph } = work;
  if (typeof graph === "string") return asWritten(work, graph);
  if (hasFlag(N, "observed")) return asWritten(work, "its backend watches its operations");
  const variants = new Map<number | string, Variant>();
  const steps = Math.max(graph.steps.length, 1) + (hasLoop(graph) ? STEPS_PER_LOOP : 0);
  const [InputClass, OutputClass] = [source, N].map((side) => {
    const machine = ownMachineOf(side);
    return machine && storageFor(machine).name === ownStorage(side) ? storageFor(machine) : undefined;
  });
  // Engines run floats as fast as two lanes do, so copying them must be paid for by a longer formula.
  const repaysCopies =
    source !== N ||
    !OutputClass?.name.startsWith("Float") ||
    steps * 8 >= (graph.inputs.length + graph.results.length) * OutputClass.BYTES_PER_ELEMENT * 2;
  let interpret: Evaluator | undefined;
  let stepsRun = 0;
  /** What short calls on packed arrays need, once their loop has been compiled. */
  let short: { run: typeof runShort; loop: ElementLoop; spares: Packed<unknown>[] } | undefined;
  /** The plan of the latest call, or the reason why it did not run in WebAssembly. */
  let latest: Plan | string | undefined;
  let wasGenerated = false;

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

  const interpreted: Evaluator = (values) => {
    interpret ??= interpreter(graph);
    try {
      return interpret(values);
    } catch {
      return itself(values);
    }
  };

  const runInJavaScript = (
    variant: Variant,
    inputs: readonly unknown[],
    outs: readonly Slots<unknown>[],
    start: number,
    end: number,
  ): void => {
    if (stepsRun < WARM_UP) stepsRun += (end - start) * steps;
    if (stepsRun >= WARM_UP && settings.codegen && !("loop" in variant)) {
      variant.loop = javascriptLoop(graph, variant.singles);
      const isPlain =
        source === N &&
        variant.allPacked &&
        !variant.singles.includes(true) &&
        graph.results.length === 1 &&
        !mayThrow(graph);
      if (OutputClass && N.alloc && isPlain && variant.loop && !hasLoop(graph))
        short = { run: runShortLoop(graph, { length: WARM_UP }, 0), loop: variant.loop, spares: [N.alloc(SHORT)] };
    }
    const generated = settings.codegen ? variant.loop : undefined;
    wasGenerated = generated !== undefined;
    if (!generated) return void plainLoop(interpreted, variant.singles)(inputs, outs, start, end);
    for (let stop = generated(inputs, outs, start, end); stop < end; stop = generated(inputs, outs, stop + 1, end))
      plainLoop(itself, variant.singles)(inputs, outs, stop, stop + 1);
  };

  const programOf = (variant: Variant, Input: Storage, Output: Storage): Program | string => {
    variant.program ??= elementProgram(
      graph,
      variant.singles.map((single) => (single ? undefined : Input)),
      Output,
      ownMachineOf(source),
    );
    return variant.program;
  };

  /** Runs as much as WebAssembly or the backend's own routines can, and returns how many elements that is. */
  const runInKernels = (
    variant: Variant,
    inputs: readonly unknown[],
    outs: readonly Packed<unknown>[],
    length: number,
  ): number => {
    latest = "its backend has no machine hook";
    if (!InputClass || !OutputClass) return source === N ? runOffered(N, graph, inputs, outs, length) : 0;
    const arena = sharedArena([...inputs, ...outs]);
    latest = settings.wasm
      ? "copying floats would cost more than it saves; put the arrays in an arena"
      : "configure has turned WebAssembly off";
    if (!settings.wasm || (!arena && !repaysCopies) || callbacksRunning.count > 0) return 0;
    const program = programOf(variant, InputClass, OutputClass);
    latest = typeof program === "string" ? program : program.plan;
    if (typeof program === "string") return 0;
    for (let start = 0, handedOver = LANES; ; handedOver *= 2) {
      const stop = arena
        ? runInArena(program, arena, { inputs, outs }, start, length)
        : runInBlocks(program, { inputs, outs }, start, length);
      if (length - stop < LANES) return stop;
      // The definition throws here, or catches the error. Each further stop hands over twice as much, since starting
      // again copies a whole block.
      start = Math.min(stop + handedOver, length);
      runInJavaScript(variant, inputs, outs, stop, start);
      if (start === length) return length;
    }
  };

  const run: ElementJob["run"] = (inputs, outs, length) => {
    const variant = variantFor(inputs, outs);
    const isLong =
      length >= (steps > STEPS_PER_LOOP ? LANES : 2 * LANES) &&
      repaysKernel(length * (steps > STEPS_PER_LOOP ? steps : Math.min(steps, 6)), outs[0]);
    latest = variant.allPacked
      ? "its arrays are too short to repay a call to WebAssembly"
      : "its arrays are not all packed";
    const done = variant.allPacked && isLong ? runInKernels(variant, inputs, outs as Packed<unknown>[], length) : 0;
    if (done < length) runInJavaScript(variant, inputs, outs, done, length);
  };
  const shortcut = (inputs: readonly unknown[], out: unknown): boolean => {
    if (short === undefined || !settings.codegen || !short.run(short.loop, inputs as never, out as never, short.spares))
      return false;
    latest = "its arrays are too short to repay a call to WebAssembly";
    wasGenerated = true;
    return true;
  };
  const bound: ElementJob["bound"] = (arena, streams) => {
    const { inputs, outs } = streams;
    const [{ length }] = outs;
    const program =
      InputClass && OutputClass && length % LANES === 0 && programOf(variantFor(inputs, outs), InputClass, OutputClass);
    const inArena = typeof program === "object" && boundInArena(program, arena, streams);
    return () => {
      if (!inArena || !settings.wasm || callbacksRunning.count > 0) return run(inputs as never, outs, length);
      latest = program.plan;
      inArena();
    };
  };
  const plan = (): Plan | undefined => {
    if (typeof latest !== "string") return latest;
    if (wasGenerated) return { target: "javascript", reason: latest };
    return stepsRun < WARM_UP && settings.codegen
      ? { target: "interpreter", reason: "it has not yet done enough work to repay generating code" }
      : interpreterPlan();
  };
  return { name, N, source, elementwise: true, mayThrow: mayThrow(graph), run, shortcut, bound, plan };
}
