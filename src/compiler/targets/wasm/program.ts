// A graph as one function of WebAssembly. Inputs and results pass through cells of eight bytes at the start of the memory.

import type { Local } from "../../../runtime/wasm/body.js";
import { I64 } from "../../../runtime/wasm/body.js";
import type { Kernel, Memory } from "../../../runtime/wasm/memory.js";
import { callbacksRunning, defineKernel } from "../../../runtime/wasm/memory.js";
import type { Storage } from "../../../runtime/wasm/storage.js";
import { ArrayAt } from "../../../runtime/wasm/storage.js";
import type { Call, Graph, Step, Type } from "../../graph/graph.js";
import { isTooLong, TOO_LONG } from "../../graph/size.js";
import { inferTypes, Untypable } from "../../graph/types.js";
import { isMachineValue } from "../../lowering/machine-values.js";
import type { Plan } from "../../plan.js";
import { loadValue, localTypeOf, storeValue } from "./access.js";
import { GraphWriter } from "./graph-writer.js";
import { writeLoop } from "./loops.js";
import { ProgramBody } from "./program-body.js";
import type { Callback } from "./values.js";
import { ALWAYS, THROWN_ADDRESS } from "./values.js";

/** What a program returns when no step has failed. */
export const FINISHED = -1;

/** The address of a cell. The first eight bytes are left for `THROWN_ADDRESS`. */
export function cellAddress(index: number): number {
  return 8 + 8 * index;
}

/** A graph as machine code. Its cells are its inputs, the address of each output array, and then its results. */
export interface Program {
  readonly kernel: Kernel;
  /** The type in each cell. An input that no step uses has none, and nor has a result that is an input or a constant. */
  readonly cells: readonly (Type | undefined)[];
  /** The class of each array that it writes. Each needs room for the longest input, and for `LANES` more elements. */
  readonly outputs: readonly Storage[];
  readonly plan: Plan;
  /** The operations that it always leaves to JavaScript. */
  readonly slowSteps: ReadonlySet<Call>;
}

/** The function that machine code calls for a step, over one memory. It reports a throw there, and returns anything. */
function callbackIn(memory: Memory, { operation, takes, gives }: Callback): (...given: never[]) => unknown {
  const thrown = new Int32Array(memory.buffer, THROWN_ADDRESS, 1);
  const run = operation.run as (...operands: unknown[]) => unknown;
  // Registers have no sign of their own, and an array is its address.
  const restore = (value: unknown, at: number): unknown => {
    const type = takes[at];
    if (typeof type === "string") return type === "truth" ? value !== 0 : new ArrayAt(memory.buffer, value as number);
    return type.ieee754 || type.signed
      ? value
      : type.bits > 32
        ? BigInt.asUintN(64, value as bigint)
        : (value as number) >>> 0;
  };
  const isPlain = takes.every((type) => typeof type === "object" && (type.ieee754 || type.signed || type.bits < 32));
  const nothing = localTypeOf(gives) === I64 ? 0n : 0;
  const isChecked = operation.gives === undefined && typeof gives === "object";
  return (...given: unknown[]) => {
    callbacksRunning.count++;
    try {
      const result = isPlain ? run(...given) : run(...given.map(restore));
      if (!isChecked || isMachineValue(gives, result)) return gives === "truth" ? +!!result : result;
    } catch {
      // The function itself runs next, and throws in its own words.
    } finally {
      callbacksRunning.count--;
    }
    thrown[0] = 1;
    return nothing;
  };
}

function callbackReason(operations: Iterable<Call>): string {
  const names = [...new Set(Array.from(operations, ({ label }) => label))];
  return names.length > 1
    ? `${names.join(", ")} have no machine code, and are called in JavaScript`
    : `${names[0]} has no machine code, and is called in JavaScript`;
}

/** Writes a graph as a program, or says why it cannot be one. `given` are the types of the inputs that no step types. */
export function writeProgram(
  graph: Graph,
  given: readonly (Type | undefined)[] = [],
  isPadded = false,
): Program | string {
  if (isTooLong(graph)) return TOO_LONG;
  try {
    const typeOf = inferTypes(graph, given);
    const outputs = graph.steps.flatMap(({ operation }) => (operation?.form === "loop" ? operation.outputs : []));
    const isComputed = ({ kind }: Step): boolean => kind === "apply" || kind === "select";
    const body = new ProgramBody();
    const zero = body.int(0);
    storeValue(body, "truth", zero, zero, THROWN_ADDRESS);
    let nextCell = graph.inputs.length;
    const nextOutput = (): Local => loadValue(body, "array", zero, cellAddress(nextCell++));
    const writer = new GraphWriter(body, typeOf, isPadded, nextOutput, writeLoop);
    const used = new Set(graph.steps.flatMap(({ operands }) => operands));
    const inputTypes = graph.inputs.map((input) => (used.has(input) ? writer.known(input, "an argument") : undefined));
    const valueIn = writer.write(
      graph,
      inputTypes.map((type, at) => type && writer.held(type, loadValue(body, type, zero, cellAddress(at)))),
      ALWAYS,
    );
    const resultTypes = graph.results.map((result) =>
      isComputed(result) ? writer.known(result, "a result") : undefined,
    );
    for (const [at, type] of resultTypes.entries())
      if (type)
        storeValue(body, type, zero, writer.local(valueIn(graph.results[at], type), type), cellAddress(nextCell + at));
    const bytes = body.finish(body.int(FINISHED));
    const kernel = defineKernel(
      () => bytes,
      (memory) => writer.callbacks.map((callback) => callbackIn(memory, callback)),
    );
    const slow = writer.slowSteps.size > 0 ? callbackReason(writer.slowSteps) : undefined;
    const reason = slow ?? (writer.hasLanes ? undefined : writer.reason);
    return {
      kernel,
      cells: [...inputTypes, ...outputs.map((): Type => "array"), ...resultTypes],
      outputs,
      slowSteps: writer.slowSteps,
      plan: { target: writer.hasLanes ? "simd" : "wasm", ...(reason && { reason }) },
    };
  } catch (error) {
    if (error instanceof Untypable) return error.reason;
    throw error;
  }
}
