// Whether WebAssembly is worth what it costs to reach. Costs are in steps of generated JavaScript, each under a nanosecond.

import type { Packed } from "../../../core/traits/packed.js";
import { sharedArena } from "../../../runtime/wasm/arenas.js";
import type { Graph, Step, Type } from "../../graph/graph.js";
import { allSteps, EXIT, TRUE } from "../../graph/graph.js";
import { DOUBLE, INDEX, MAX_INDEX } from "../../graph/operations.js";
import type { Program } from "./program.js";

/** What a call costs whose values cannot be written to the program's cells in line. */
const CALL_COST = 800;

/** How many bytes are copied in the time of one step. */
const BYTES_PER_STEP = 8;

/** What a step on bigints costs in JavaScript. */
const WIDE_STEP = 30;

/** What generating JavaScript as well costs. Poor calls stay in WebAssembly until they have wasted as much. */
const SECOND_TARGET_COST = 1_000_000;

/** How many steps on whole numbers, and how many on floats, must gain from WebAssembly to pay for one call back from it. */
const STEPS_PER_CALLBACK = 16;
const FLOAT_STEPS_PER_CALLBACK = 128;

/** Where the count of a loop is not known, a step in it weighs this many outside it. */
const ROUNDS_GUESSED = 16;

const isWideType = (type: Type | undefined): boolean => typeof type === "object" && !type.ieee754 && type.bits > 32;

function isWide({ operation }: Step): boolean {
  return operation?.form === "call" && !!operation.signature && [...operation.takes, operation.gives].some(isWideType);
}

/** How many steps work on formats above 32 bits, for which JavaScript allocates bigints. */
export function wideSteps(graph: Graph): number {
  return allSteps(graph).filter(isWide).length;
}

/** What running a graph in WebAssembly gains, in calls back from it. Each step in `slow` is such a call. */
export function gainOf({ steps }: Graph, slow: ReadonlySet<unknown>): number {
  const gainIn = (step: Step): number => {
    const { operation } = step;
    if (operation?.form === "loop") return ROUNDS_GUESSED * gainOf(operation.body, slow);
    if (slow.has(operation)) return isWide(step) ? 0 : -1;
    if (isWide(step)) return 1;
    const isFloat = operation?.form === "call" && typeof operation.gives === "object" && operation.gives.ieee754;
    return 1 / (isFloat ? FLOAT_STEPS_PER_CALLBACK : STEPS_PER_CALLBACK);
  };
  return steps.reduce((gain, step) => gain + gainIn(step), 0);
}

/** A number that follows from the inputs of a call. */
type Estimate = (inputs: readonly unknown[]) => number;

/** The value of an index, if it follows from constants, lengths and plain numbers alone. */
function indexEstimate(step: Step, inputs: readonly (Estimate | undefined)[]): Estimate | undefined {
  const { kind, value, operation, operands } = step;
  if (kind === "constant") return () => value as number;
  if (kind === "input") return inputs[value as number];
  if (operation?.form !== "call" || operation.gives !== INDEX || operation.name === "checkIndex") return undefined;
  const [a, b] = operands.map((operand) => indexEstimate(operand, inputs));
  if (operation.name === "convert") return operation.takes[0] === DOUBLE ? a : undefined;
  const run = operation.run as (a: number, b: number) => number;
  return a && b && ((given) => run(a(given), b(given)));
}

/** The least or the most steps that a graph takes. */
function workEstimate({ steps }: Graph, inputs: readonly (Estimate | undefined)[], bound: "least" | "most"): Estimate {
  const straight = steps.reduce((total, step) => total + (isWide(step) ? WIDE_STEP : 1), 1);
  const loops = steps.flatMap(({ operation, operands, guard }) => {
    if (operation?.form !== "loop") return [];
    const { body, states } = operation;
    const [count, ...given] = operands.map((operand) => indexEstimate(operand, inputs));
    const mayEndEarly = guard !== TRUE || body.steps.some((step) => step.operation === EXIT);
    if (bound === "least" && (mayEndEarly || !count)) return [];
    const known = [undefined, ...given.map((estimate, at) => (at < states ? undefined : estimate))];
    return [{ count: count ?? (() => MAX_INDEX), round: workEstimate(body, known, bound) }];
  });
  return (given) => {
    let total = straight;
    for (let at = 0; at < loops.length; at++) total += loops[at].count(given) * loops[at].round(given);
    return total;
  };
}

/** Gives the reason why a call of a program had better run in JavaScript, if there is one. */
export function callJudge({ cells }: Program, graph: Graph): (inputs: readonly unknown[]) => string | undefined {
  const estimates = graph.inputs.map(
    (_, at): Estimate =>
      (inputs) =>
        Number(inputs[at]),
  );
  const [least, most] = [workEstimate(graph, estimates, "least"), workEstimate(graph, estimates, "most")];
  const arrays = graph.inputs.flatMap((_, at) => (cells[at] === "array" ? at : []));
  const alwaysCopies = cells.includes("array", graph.inputs.length);
  let wasted = 0;
  const object = (waste: number, reason: string): string | undefined => {
    wasted += waste;
    return wasted > SECOND_TARGET_COST ? reason : undefined;
  };
  return (inputs) => {
    if (most(inputs) < CALL_COST) return object(CALL_COST, "it does too little to repay a call to WebAssembly");
    let copying = 0;
    for (const at of arrays) copying += (inputs[at] as Packed<unknown>).byteLength / BYTES_PER_STEP;
    if (copying < CALL_COST + least(inputs) || (!alwaysCopies && sharedArena(inputs))) return undefined;
    return object(copying, "it may read too little of its arrays to repay copying them to WebAssembly");
  };
}
