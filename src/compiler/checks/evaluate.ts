// Computes what a graph says, step by step. This is far slower than the function that was recorded, and serves only checks.

import { memo } from "../../core/memo.js";
import { partsIn } from "../../core/nests.js";
import type { Graph, Loop, Operation, Step } from "../graph/graph.js";
import { EXIT, idleValueOf } from "../graph/graph.js";
import { expecting } from "../graph/operations.js";
import type { Allowance } from "./allowance.js";
import { spendSteps } from "./allowance.js";

type Run = (...operands: unknown[]) => unknown;

/** A step that has no machine code counts as this many, and one more for each `DIGITS_PER_STEP` of its result. */
const SLOW_STEP = 8;
const DIGITS_PER_STEP = 2;

/** The hexadecimal digits of the bigints in a value. Unbounded values can double their length at each step. */
function digitsIn(value: unknown): number {
  return partsIn(value).reduce<number>(
    (sum, part) => sum + (typeof part === "bigint" ? part.toString(16).length : 0),
    0,
  );
}

function loopRunner({ body, states, outputs }: Loop, allowance: Allowance): Run {
  const evaluate = evaluatorOf(body, allowance);
  return (rounds, ...given) => {
    const [count, values] = [rounds as number, [0, ...given]];
    const arrays = outputs.map((Class) => new Class(count));
    for (let index = 0; index < count; index++) {
      spendSteps(allowance, body.steps.length + 1);
      values[0] = index;
      const results = evaluate(values);
      if (!results) break;
      for (let at = 0; at < results.length; at++) {
        if (at < states) values[1 + at] = results[at];
        else arrays[at - states][index] = results[at];
      }
    }
    return [...values.slice(1, 1 + states), ...arrays];
  };
}

function runnerOf(operation: Operation, allowance: Allowance): Run {
  switch (operation.form) {
    case "call":
      if (operation.signature) return operation.run as Run;
      return (...operands) => {
        const result = (operation.run as Run)(...operands);
        spendSteps(allowance, SLOW_STEP + digitsIn(result) / DIGITS_PER_STEP);
        return result;
      };
    case "loop":
      return loopRunner(operation, allowance);
    case "pick":
      return (tuple) => (tuple as unknown[])[operation.index];
    case "read":
      return (array, index) => (array as unknown[])[index as number];
    default:
      return expecting(() => false) as Run;
  }
}

/**
 * The function from the values of a graph's inputs to those of its results. It gives `undefined` where a loop's body exits,
 * and throws where a step fails or the allowance is spent.
 */
export function evaluatorOf(
  { inputs, steps, results }: Graph,
  allowance: Allowance,
): (values: readonly unknown[]) => unknown[] | undefined {
  const slots = new Map<Step, number>();
  const initial: unknown[] = [];
  const slotOf = (step: Step): number =>
    memo(slots, step, () => initial.push(step.kind === "constant" ? step.value : undefined) - 1);
  for (const input of inputs) slotOf(input);
  const program = steps.map((step) => ({
    run: step.operation && runnerOf(step.operation, allowance),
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
        if (first) return undefined;
      } else if (operands.length === 2) registers[target] = run(first, registers[operands[1]]);
      else registers[target] = run(...operands.map((slot) => registers[slot]));
    }
    return resultSlots.map((slot) => registers[slot]);
  };
}
