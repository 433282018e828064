// Follows values back to where they come from. Arithmetic that is written out checks nothing, so it may only be given
// what is sure to be a value of its format.

import { memo } from "../../core/memo.js";
import type { Machine } from "../../core/traits/hooks.js";
import { storageFor } from "../../runtime/wasm/storage.js";
import { rangeOfBits } from "../lowering/expressions.js";
import { isMachineValue } from "../lowering/machine-values.js";
import type { Graph, Loop, Step, Type } from "./graph.js";
import { allSteps } from "./graph.js";
import { INDEX } from "./operations.js";
import { layoutOf, machineOfClass } from "./types.js";

/** Whether each value of a type is one of a machine too. */
export function includes(machine: Machine, type: Type | undefined): boolean {
  if (typeof type !== "object") return false;
  if (machine.ieee754)
    return type.ieee754 ? type.ieee754 <= machine.ieee754 : type.bits <= 32 && machine.ieee754 === 64;
  if (type.ieee754 || type.bits > 32 !== machine.bits > 32) return false;
  const [[least, most], [low, high]] = [machine, type].map(({ bits, signed }) => rangeOfBits(bits, signed));
  return least <= low && high <= most;
}

/** For each step that only passes values on, the steps that it takes them from. */
function sourcesIn(graph: Graph, indices: Set<Step>): Map<Step, readonly Step[]> {
  const sources = new Map<Step, readonly Step[]>();
  for (const step of allSteps(graph)) {
    const { operation, operands } = step;
    if (!operation) sources.set(step, operands.slice(1));
    else if (operation.form === "pick") {
      const { body, states } = operands[0].operation as Loop;
      if (operation.index < states) sources.set(step, [body.inputs[1 + operation.index]]);
    } else if (operation.form === "loop") {
      const { inputs, results } = operation.body;
      indices.add(inputs[0]);
      // Several loops may share one body.
      for (let at = 1; at < inputs.length; at++) {
        const known = sources.get(inputs[at]) ?? (at <= operation.states ? [results[at - 1]] : []);
        sources.set(inputs[at], [...known, operands[at]]);
      }
    }
  }
  return sources;
}

/**
 * The test of whether a step is sure to hold a value of a machine. `inputHolds` answers for the graph's own inputs, by
 * position.
 */
export function originTest(
  graph: Graph,
  inputHolds: (position: number, machine: Machine) => boolean,
): (step: Step, machine: Machine) => boolean {
  const indices = new Set<Step>();
  const sources = sourcesIn(graph, indices);
  const proven = new Map<string, Set<Step>>();
  const holds = (step: Step, machine: Machine): boolean => {
    const { kind, operation, value } = step;
    if (kind === "constant") return isMachineValue(machine, value);
    if (kind === "input") return indices.has(step) ? includes(machine, INDEX) : inputHolds(value as number, machine);
    if (operation?.form !== "read") return operation?.form === "call" && includes(machine, operation.gives);
    // A backend's own packed class is trusted, as it is by plain calls.
    return storageFor(machine).name === operation.Class.name || includes(machine, machineOfClass(operation.Class));
  };
  return (step, machine) => {
    const known = memo(proven, layoutOf(machine), () => new Set());
    const reached = new Set([step]);
    for (const each of reached) {
      if (known.has(each)) continue;
      const from = sources.get(each);
      if (!from && !holds(each, machine)) return false;
      for (const source of from ?? []) reached.add(source);
    }
    for (const each of reached) known.add(each);
    return true;
  };
}
