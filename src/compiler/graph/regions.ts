// Passes that join what was recorded apart.

import { storageFor } from "../../runtime/wasm/storage.js";
import { Builder } from "./builder.js";
import type { Graph, Loop, Step } from "./graph.js";
import { createStep, EXIT, TRUE } from "./graph.js";
import { loopOperation } from "./operations.js";

/** Writes each block out in place. */
export function withoutBlocks(graph: Graph): Graph {
  if (!graph.steps.some(({ operation }) => operation?.form === "block")) return graph;
  const builder = new Builder();
  const replaced = new Map<Step, Step>();
  const resultsOfBlock = new Map<Step, Step[]>();
  const renamed = (step: Step): Step => replaced.get(step) ?? step;
  builder.adopt([...graph.inputs, ...graph.steps]);
  for (const step of graph.steps) {
    const { operation } = step;
    const operands = step.operands.map(renamed);
    Object.assign(step, { operands, guard: renamed(step.guard) });
    const written = resultsOfBlock.get(operands[0]);
    if (operation?.form === "block") resultsOfBlock.set(step, builder.inline(operation.body, operands, step.guard));
    else if (operation?.form === "pick" && written) replaced.set(step, written[operation.index]);
    else builder.steps.push(step);
  }
  return { inputs: graph.inputs, steps: builder.steps, results: graph.results.map(renamed) };
}

/** The class of array that holds a step's values as they are, if that is known. */
function storageOfStep(step: Step): string | undefined {
  const { operation, operands } = step;
  if (step.kind === "select") return storageOfStep(operands[1]) ?? storageOfStep(operands[2]);
  if (operation?.form === "read") return operation.Class.name;
  return operation?.form === "call" && typeof operation.gives === "object"
    ? storageFor(operation.gives).name
    : undefined;
}

/** The loop that `consumer` is with `producer`'s body in place of the array between them, if it reads that only in step. */
function fused(producer: Step, array: Step, consumer: Step, tidy: (body: Graph) => Graph): Step | undefined {
  const [first, second] = [producer, consumer].map(({ operation }) => operation) as Loop[];
  if (second?.form !== "loop" || consumer.guard !== TRUE || consumer.operands[0] !== producer.operands[0])
    return undefined;
  const { inputs, steps, results } = second.body;
  const place = consumer.operands.indexOf(array);
  // An array that starts a state is another one from the second round on.
  if (place <= second.states) return undefined;
  const input = inputs[place];
  const reads = steps.filter(({ operands }) => operands.includes(input));
  const isInStep = reads.every(({ operation, operands }) => operation?.form === "read" && operands[1] === inputs[0]);
  if (!isInStep || results.includes(input) || steps.some(({ operation }) => operation === EXIT)) return undefined;
  const builder = new Builder();
  const kept = consumer.operands.filter((operand) => operand !== array);
  const operands = [...kept, ...producer.operands.slice(1)];
  const own = operands.map(() => builder.input());
  const [element] = builder.inline(first.body, [own[0], ...own.slice(kept.length)]);
  // Each read becomes an input of the consumer's body, and that input is the producer's element.
  const reading = {
    inputs: [...inputs.filter((each) => each !== input), ...reads],
    steps: steps.filter((step) => !reads.includes(step)),
    results,
  };
  const body = tidy(
    builder.finish(builder.inline(reading, [...own.slice(0, kept.length), ...reads.map(() => element)])),
  );
  return createStep("apply", operands, loopOperation(body, second.states, second.outputs));
}

/** Joins each loop that only maps to the one loop that reads its result, so that no array lies between them. */
export function withMapsFused(graph: Graph, tidy: (body: Graph) => Graph): Graph {
  const { inputs, steps, results } = graph;
  for (const array of steps) {
    const [producer] = array.operands;
    const loop = array.operation?.form === "pick" ? producer.operation : undefined;
    if (
      loop?.form !== "loop" ||
      loop.states > 0 ||
      loop.outputs.length !== 1 ||
      producer.guard !== TRUE ||
      results.includes(array)
    )
      continue;
    const users = steps.flatMap((step) => step.operands.filter((operand) => operand === array).map(() => step));
    const joined =
      users.length === 1 &&
      storageOfStep(loop.body.results[0]) === loop.outputs[0].name &&
      fused(producer, array, users[0], tidy);
    if (!joined) continue;
    for (const step of steps) step.operands = step.operands.map((operand) => (operand === users[0] ? joined : operand));
    return withMapsFused(
      {
        inputs,
        steps: steps.flatMap((step) => (step === producer || step === array ? [] : step === users[0] ? joined : step)),
        results,
      },
      tidy,
    );
  }
  return graph;
}
