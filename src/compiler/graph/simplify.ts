import { FALSE, type Graph, inspected, machineNameOf, type Operation, type Step, TRUE } from "./graph.js";
import { withMapsFused, withoutBlocks } from "./regions.js";
import { idleAdditions, impliedChecks } from "./signed-zeros.js";

/** Drops the steps that no result needs and that cannot throw. */
function withoutDeadSteps({ inputs, steps, results }: Graph): Graph {
  const needed = new Set(results);
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index];
    if (!needed.has(step) && step.operation?.total !== false) continue;
    needed.add(step).add(step.guard);
    for (const operand of step.operands) needed.add(operand);
  }
  return { inputs, steps: steps.filter((step) => needed.has(step)), results };
}

function withoutIdleSteps(graph: Graph): Graph {
  const idle = new Map([...idleAdditions(graph), ...impliedChecks(graph)]);
  if (idle.size === 0) return graph;
  const standIn = (step: Step): Step => idle.get(step) ?? step;
  // In order, so that a stand-in which is idle itself has been replaced already.
  for (const step of graph.steps) {
    step.operands = step.operands.map(standIn);
    if (idle.has(step)) idle.set(step, standIn(standIn(step)));
  }
  return { ...graph, steps: graph.steps.filter((step) => !idle.has(step)) };
}

/**
 * Shares equal steps. A machine's operation that cannot throw loses its guard, since running it is cheaper than asking
 * whether to.
 */
function withStepsShared({ inputs, steps, results }: Graph): Graph {
  const replaced = new Map<Step, Step>();
  const known = new Map<string, Step>();
  const operations = new Map<Operation | undefined, number>();
  // Steps that may hold no value at all, which no machine's operation may be tried on.
  const hollow = new Set<Step>();
  const renamed = (step: Step): Step => replaced.get(step) ?? step;

  const kept = steps.filter((step) => {
    const { operation } = step;
    const operands = step.operands.map(renamed);
    step.operands = operands;
    step.guard = operation?.form === "pick" ? operands[0].guard : renamed(step.guard);
    const solid = !operands.some((operand) => hollow.has(operand));
    const isMachine = machineNameOf(step) !== undefined;
    if (isMachine && operation?.total && solid) step.guard = TRUE;

    if (!operations.has(operation)) operations.set(operation, operations.size);
    const key = `${operations.get(operation)} ${operands.map(({ id }) => id)} `;
    let equal = operation?.allocates ? undefined : (known.get(key + TRUE.id) ?? known.get(key + step.guard.id));
    if (!operation && operands[1] === operands[2]) equal = operands[1];
    if (!operation && operands[1] === TRUE && operands[2] === FALSE) equal = operands[0];
    if (equal) {
      replaced.set(step, equal);
      return false;
    }
    known.set(key + step.guard.id, step);
    if (operation ? step.guard !== TRUE && !isMachine : !solid) hollow.add(step);
    return true;
  });
  return { inputs, steps: kept, results: results.map(renamed) };
}

const PASSES: Readonly<Record<string, (graph: Graph) => Graph>> = {
  withoutBlocks,
  withStepsShared,
  withoutDeadSteps,
  withoutIdleSteps,
  withMapsFused: (graph) => withMapsFused(graph, simplify),
};

/** Runs every pass over a graph whose branches have been merged. */
export function simplify(merged: Graph): Graph {
  return Object.entries(PASSES).reduce(
    (graph, [name, pass]) => inspected(name, pass(graph)),
    inspected("merge", merged),
  );
}
