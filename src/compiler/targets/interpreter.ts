import { memo } from "../../core/memo.js";
import type { Graph, Loop, Operation, Step } from "../graph/graph.js";
import { EXIT } from "../graph/graph.js";
import { expecting } from "../graph/operations.js";

/** Runs a graph: from the values of its inputs to those of its results. It gives `undefined` where a loop's body exits. */
export type Evaluator = (inputs: readonly unknown[]) => unknown[];

type Run = (...operands: never[]) => unknown;

/** What a step gives where it is not taken. A machine's gives zero, so that unguarded ones after it have something to work on. */
export function idleValueOf({ operation }: Step): unknown {
  if (operation?.form !== "call" || !operation.signature || typeof operation.gives !== "object") return undefined;
  return !operation.gives.ieee754 && operation.gives.bits > 32 ? 0n : 0;
}

function loopRunner({ body, states, outputs }: Loop): Run {
  const evaluate = interpreter(body);
  return (count: number, ...given: unknown[]) => {
    const values = [0, ...given];
    const arrays = outputs.map((Class) => new Class(count));
    for (let index = 0; index < count; index++) {
      values[0] = index;
      const results: unknown[] | undefined = evaluate(values);
      if (!results) break;
      for (let at = 0; at < results.length; at++) {
        if (at < states) values[1 + at] = results[at];
        else arrays[at - states][index] = results[at];
      }
    }
    return [...values.slice(1, 1 + states), ...arrays];
  };
}

function runnerOf(operation: Operation): Run {
  switch (operation.form) {
    case "call":
      return operation.run;
    case "loop":
      return loopRunner(operation);
    case "pick":
      return (tuple: unknown[]) => tuple[operation.index];
    case "read":
      return (array: unknown[], index: number) => array[index];
    default:
      return expecting(() => false);
  }
}

/** The fallback for every other target. It throws where a step fails. */
export function interpreter({ inputs, steps, results }: Graph): Evaluator {
  const slots = new Map<Step, number>();
  const initial: unknown[] = [];
  const slotOf = (step: Step): number =>
    memo(slots, step, () => initial.push(step.kind === "constant" ? step.value : undefined) - 1);
  for (const input of inputs) slotOf(input);
  const program = steps.map((step) => ({
    run: step.operation && (runnerOf(step.operation) as (...operands: unknown[]) => unknown),
    exits: step.operation === EXIT,
    otherwise: idleValueOf(step),
    operands: step.operands.map(slotOf),
    guard: slotOf(step.guard),
    target: slotOf(step),
  }));
  const resultSlots = results.map(slotOf);
  return (values) => {
    const registers = initial.slice();
    for (let index = 0; index < inputs.length; index++) registers[index] = values[index];
    for (let index = 0; index < program.length; index++) {
      const { run, exits, otherwise, operands, guard, target } = program[index];
      const first = registers[operands[0]];
      if (!run) registers[target] = registers[operands[first ? 1 : 2]];
      else if (!registers[guard]) registers[target] = otherwise;
      else if (exits) {
        if (first) return undefined as never;
      } else if (operands.length === 2) registers[target] = run(first, registers[operands[1]]);
      else registers[target] = run(...operands.map((slot) => registers[slot]));
    }
    return resultSlots.map((slot) => registers[slot]);
  };
}
