// Applies a graph to each element, on the quickest target that can take the arrays of each call.

import type { Graph } from "../compiler/graph/graph.js";
import { hasLoop, mayThrow } from "../compiler/graph/graph.js";
import type { Plan } from "../compiler/plan.js";
import { planAsWritten } from "../compiler/plan.js";
import { javascriptLoop } from "../compiler/targets/javascript/loop.js";
import { settings } from "../core/settings.js";
import { hasFlag, ownMachineOf } from "../core/traits/hooks.js";
import type { Packed, Slots } from "../core/traits/packed.js";
import { storageName } from "../core/traits/packed.js";
import { codegenRefusal, WARM_UP } from "../runtime/copies.js";
import type { ElementLoop } from "../runtime/element-loop.js";
import type { runShort } from "../runtime/loop-templates.js";
import { runShortLoop } from "../runtime/loops.generated.js";
import { LANES, repaysKernel } from "../runtime/wasm/blocks.js";
import type { Memory } from "../runtime/wasm/memory.js";
import { callbacksRunning } from "../runtime/wasm/memory.js";
import { ElementKernels, machineClassOf } from "./element-kernels.js";
import type { ElementWork, Operands } from "./element-work.js";
import { runAsWritten } from "./element-work.js";
import type { Job } from "./job.js";
import { isArray } from "./job.js";
import { runOffered } from "./offered-kernels.js";
import type { Streams } from "./streaming.js";
import { boundInArena } from "./streaming.js";

/** One mix of packed arrays, ordinary arrays and single values. */
interface Variant {
  readonly singles: readonly boolean[];
  readonly allPacked: boolean;
  /** Its JavaScript, or the reason why it has none. */
  loop?: ElementLoop | string;
}

/** A job keeps its code for this many mixes, and then starts again. */
const KEPT_VARIANTS = 16;

/** A call with fewer elements would spend most of its time on the general checks. */
const SHORT = 64;

/** A step that is a loop counts as this many. */
const STEPS_PER_LOOP = 256;

/** Without a loop, a longer formula repays a call to WebAssembly no sooner than one of this many steps. */
const MOST_STEPS_COUNTED = 6;

const TOO_SHORT: Plan = { target: "javascript", reason: "its arrays are too short to repay a call to WebAssembly" };

/** 0 for a packed array, 1 for an ordinary one and 2 for a single value. */
function kindOf(input: unknown): number {
  return storageName(input) !== undefined ? 0 : Array.isArray(input) ? 1 : 2;
}

/** A job that can say how it last ran. */
export type ElementJob = Job<unknown> & {
  readonly plan: () => Plan | undefined;
  /** The quickest way to run again on arrays that have passed all checks, and lie in this memory. */
  readonly bound?: (arena: Memory, streams: Streams) => () => void;
};

class GraphRunner {
  /** The plan of the latest call. */
  latest: Plan | undefined;
  private readonly work: ElementWork;
  private readonly graph: Graph;
  /** The work for each element. */
  private readonly steps: number;
  private readonly kernels: ElementKernels | undefined;
  private readonly variants = new Map<number | string, Variant>();
  private stepsRun: number;
  /** What short calls on packed arrays need, once their loop has been generated. */
  private short: { run: typeof runShort; loop: ElementLoop; spares: Packed<unknown>[] } | undefined;

  constructor(work: ElementWork, graph: Graph) {
    const { N, source = N, isRecorded } = work;
    const [Input, Output] = [source, N].map(machineClassOf);
    this.work = work;
    this.graph = graph;
    this.steps = Math.max(graph.steps.length, 1) + (hasLoop(graph) ? STEPS_PER_LOOP : 0);
    this.stepsRun = isRecorded ? WARM_UP : 0;
    this.kernels = Input && Output && new ElementKernels(graph, source, { Input, Output }, this.steps, source !== N);
  }

  run(inputs: readonly unknown[], outs: readonly Slots<unknown>[], length: number): void {
    const variant = this.variantFor(inputs, outs);
    const operands = { inputs, singles: variant.singles, outs };
    const { done, plan } = this.runInKernels(variant, operands, length);
    const refusal = done < length ? this.runInJavaScript(variant, operands, done, length) : undefined;
    this.latest = refusal !== undefined && done === 0 ? planAsWritten(refusal) : plan;
  }

  shortcut(inputs: readonly unknown[], out: unknown): boolean {
    const { short } = this;
    if (short === undefined || !settings.codegen || !short.run(short.loop, inputs as never, out as never, short.spares))
      return false;
    this.latest = TOO_SHORT;
    return true;
  }

  bound(arena: Memory, streams: Streams): () => void {
    const { inputs, outs } = streams;
    const [{ length }] = outs;
    const program = length % LANES === 0 && this.kernels?.programFor(this.variantFor(inputs, outs).singles);
    const inArena = typeof program === "object" && boundInArena(program, arena, streams);
    return () => {
      if (!inArena || !settings.wasm || callbacksRunning.count > 0) return this.run(inputs, outs, length);
      this.latest = program.plan;
      inArena();
    };
  }

  private variantFor(inputs: readonly unknown[], outs: readonly unknown[]): Variant {
    const { variants } = this;
    let mix = 0;
    for (let at = 0; at < inputs.length; at++) mix = 3 * mix + kindOf(inputs[at]);
    for (let at = 0; at < outs.length; at++) mix = 3 * mix + kindOf(outs[at]);
    const key = Number.isSafeInteger(mix) ? mix : [...inputs, ...outs].map(kindOf).join("");
    let variant = variants.get(key);
    if (!variant) {
      if (variants.size >= KEPT_VARIANTS) variants.clear();
      variant = {
        singles: inputs.map((input) => !isArray(input)),
        allPacked: ![...inputs, ...outs].some(Array.isArray),
      };
      variants.set(key, variant);
    }
    return variant;
  }

  /** Runs as many elements as WebAssembly or the backend's own routines can. If none, the plan is that of JavaScript. */
  private runInKernels(variant: Variant, operands: Operands, length: number): { done: number; plan: Plan } {
    const { steps, kernels, work } = this;
    const leave = (reason: string, done = 0): { done: number; plan: Plan } => ({
      done,
      plan: { target: "javascript", reason },
    });
    if (!variant.allPacked) return leave("its arrays are not all packed");
    const loops = steps > STEPS_PER_LOOP;
    const counted = length * (loops ? steps : Math.min(steps, MOST_STEPS_COUNTED));
    if (length < (loops ? LANES : 2 * LANES) || !repaysKernel(counted, operands.outs[0]))
      return { done: 0, plan: TOO_SHORT };
    if (!kernels) {
      const outs = operands.outs as Packed<unknown>[];
      const done =
        (work.source ?? work.N) === work.N ? runOffered(work.N, this.graph, operands.inputs, outs, length) : 0;
      return leave("its backend has no machine hook", done);
    }
    const ran = kernels.run(operands, length, (start, end) => this.runInJavaScript(variant, operands, start, end));
    return typeof ran === "string" ? leave(ran) : { done: ran.done, plan: ran.program.plan };
  }

  /** Runs some elements in generated JavaScript. Where there is none, they run as written, and it gives the reason. */
  private runInJavaScript(variant: Variant, operands: Operands, start: number, end: number): string | undefined {
    const loop = this.loopFor(variant, end - start);
    if (typeof loop === "string") {
      runAsWritten(this.work, operands, start, end);
      return loop;
    }
    const { inputs, outs } = operands;
    for (let stop = loop(inputs, outs, start, end); stop < end; stop = loop(inputs, outs, stop + 1, end))
      runAsWritten(this.work, operands, stop, stop + 1);
    return undefined;
  }

  private loopFor(variant: Variant, elements: number): ElementLoop | string {
    const refusal = settings.codegen ? undefined : codegenRefusal();
    if (refusal || variant.loop) return refusal ?? (variant.loop as ElementLoop | string);
    this.stepsRun += elements * this.steps;
    if (this.stepsRun < WARM_UP) return "it has not yet done enough work to repay generating code";
    const { N, source = N } = this.work;
    const loop = javascriptLoop(this.graph, variant.singles, ownMachineOf(source));
    if (typeof loop === "function" && N.alloc && source === N && this.suitsShortcut(variant))
      this.short = { run: runShortLoop(this.graph, { length: WARM_UP }, 0), loop, spares: [N.alloc(SHORT)] };
    variant.loop = loop;
    return loop;
  }

  private suitsShortcut({ allPacked, singles }: Variant): boolean {
    const { graph, kernels } = this;
    const isPlain = graph.results.length === 1 && !mayThrow(graph) && !hasLoop(graph);
    return kernels !== undefined && allPacked && !singles.includes(true) && isPlain;
  }
}

/** The job that calls the definition for each element. */
function asWritten(work: ElementWork, reason: string): ElementJob {
  const { name, N, source = N } = work;
  let plan: Plan | undefined;
  const run: ElementJob["run"] = (inputs, outs, length) => {
    plan ??= planAsWritten(reason);
    runAsWritten(work, { inputs, singles: inputs.map((input) => !isArray(input)), outs }, 0, length);
  };
  return { name, N, source, elementwise: true, mayThrow: true, run, plan: () => plan };
}

/** The job that does some work on each element. */
export function elementwise(work: ElementWork): ElementJob {
  const { name, N, source = N, graph } = work;
  if (typeof graph === "string") return asWritten(work, graph);
  if (hasFlag(N, "observed")) return asWritten(work, "its backend watches its operations");
  const runner = new GraphRunner(work, graph);
  return {
    ...{ name, N, source, elementwise: true, mayThrow: mayThrow(graph) },
    run: (inputs, outs, length) => runner.run(inputs, outs, length),
    shortcut: (inputs, out) => runner.shortcut(inputs, out),
    bound: (arena, streams) => runner.bound(arena, streams),
    plan: () => runner.latest,
  };
}
