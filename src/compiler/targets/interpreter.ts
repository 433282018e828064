import type { Graph, Step } from "../graph/graph.js";

/** Runs a graph: from the values of its inputs to those of its results. */
export type Evaluator = (inputs: readonly unknown[]) => unknown[];

/** The plain twin of every other target. */
export function interpreter({ inputs, steps, results }: Graph): Evaluator {
  const slots = new Map<Step, number>();
  const initial: unknown[] = [];
  const slotOf = (step: Step): number => {
    if (!slots.has(step)) slots.set(step, initial.push(step.kind === "constant" ? step.value : undefined) - 1);
    return slots.get(step) as number;
  };
  for (const input of inputs) slotOf(input);
  const program = steps.map((step) => ({
    run: step.operation?.run as ((...operands: unknown[]) => unknown) | undefined,
    // A machine's step that is not taken gives zero, so that unguarded ones after it have something to work on.
    otherwise: step.operation?.machine && Reflect.get(step.operation.backend as object, "zero"),
    operands: step.operands.map(slotOf),
    guard: slotOf(step.guard),
    target: slotOf(step),
  }));
  const resultSlots = results.map(slotOf);

  return (values) => {
    const registers = initial.slice();
    for (let index = 0; index < inputs.length; index++) registers[index] = values[index];
    for (let index = 0; index < program.length; index++) {
      const { run, otherwise, operands, guard, target } = program[index];
      const first = registers[operands[0]];
      if (!run) registers[target] = registers[operands[first ? 1 : 2]];
      else if (!registers[guard]) registers[target] = otherwise;
      else if (operands.length === 2) registers[target] = run(first, registers[operands[1]]);
      else registers[target] = run(...operands.map((slot) => registers[slot]));
    }
    return resultSlots.map((slot) => registers[slot]);
  };
}
