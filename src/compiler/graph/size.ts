import { OPERATIONS } from "../lowering/operations.js";
import type { Graph } from "./graph.js";
import { allSteps, machineNameOf } from "./graph.js";

/** Past this many simple steps, code would take longer to generate than it could save. */
const MAX_STEPS = 12_000;

/** A step such as `sin`, which becomes hundreds of instructions, counts as this many, and one such as `div` as this. */
const LONG_STEP = 48;
const CHECKED_STEP = 4;

/** Why a graph that is too long gets no code. */
export const TOO_LONG =
  "it has too many steps once its for loops and ordinary arrays are unrolled; use loop() and packed arrays";

/** Whether a graph is too long to generate code for. */
export function isTooLong(graph: Graph): boolean {
  let size = 0;
  for (const step of allSteps(graph)) {
    const name = machineNameOf(step);
    size += name && OPERATIONS[name].isLong ? LONG_STEP : step.operation?.total === false ? CHECKED_STEP : 1;
  }
  return size > MAX_STEPS || graph.inputs.length + graph.results.length > MAX_STEPS;
}
