import type { Machine, TwosComplement } from "../../../core/traits/hooks.js";
import { type Graph, mayThrow, type Step, THROW, TRUE } from "../../graph/graph.js";
import { LANES } from "./blocks.js";
import { Body, I32, type Local } from "./body.js";
import { defineKernel, type Kernel } from "./memory.js";
import { anyOf } from "./outcome.js";
import { type Registers, registersOf } from "./registers.js";
import { type Storage, storageFor } from "./storage.js";
import { isPlainProduct, multiplyFour } from "./word-lanes.js";

/** Past these, a module would take longer to compile than it could save, or its arrays would not fit the header. */
const MAX_STEPS = 1000;
const MAX_ARRAYS = 100;

function machineIn({ steps }: Graph): Machine | undefined {
  return steps.find(({ operation }) => operation?.machine)?.operation?.machine;
}

/** The class that holds all values of a graph, if every step has machine code. */
export function storageOf(graph: Graph): Storage | undefined {
  const { inputs, steps, results } = graph;
  const machine = machineIn(graph);
  if (!machine || steps.length > MAX_STEPS || inputs.length + results.length > MAX_ARRAYS) return undefined;
  const Class = storageFor(machine);
  const probe = new Class(new ArrayBuffer(8));
  // Truth values and errors are steps too, but cannot be stored.
  const others = new Set<Step>();
  const isValue = (step: Step): boolean => {
    if (step.kind !== "constant") return !others.has(step);
    if (typeof step.value !== typeof probe[0]) return false;
    probe[0] = step.value;
    return Object.is(probe[0], step.value);
  };
  for (const step of steps) {
    const { operation, operands } = step;
    if (operation === THROW) continue;
    if (operation && !(operation.machine && storageFor(operation.machine) === Class && operands.every(isValue)))
      return undefined;
    if (operation ? /less|tie|equals/.test(operation.member as string) : !operands.slice(1).every(isValue))
      others.add(step);
  }
  return results.every(isValue) ? Class : undefined;
}

/** Writes a graph's steps, given its inputs. It returns the results, and where any step that was taken failed. */
export function writeSteps(
  registers: Registers,
  { steps, results }: Graph,
  inputs: readonly Local[],
): { values: Local[]; fails: Local | undefined } {
  const { constant, select, and, or, apply } = registers;
  const locals = new Map<Step, Local>();
  const localOf = (step: Step): Local => {
    if (step.kind === "input") return inputs[step.value as number];
    // Anything but a value or a truth value is an error that a failing step would throw, which is not needed here.
    if (!locals.has(step))
      locals.set(step, constant(/number|bigint|boolean/.test(typeof step.value) ? (step.value as number) : false));
    return locals.get(step) as Local;
  };
  let fails: Local | undefined;
  for (const step of steps) {
    const { operation, guard } = step;
    const operands = step.operands.map(localOf);
    if (!operation) locals.set(step, select(operands[0], operands[1], operands[2]));
    else if (!operation.machine || !operation.member) fails = anyOf(or, fails, localOf(guard));
    else {
      const outcome = apply(operation.machine, operation.member, operands);
      locals.set(step, outcome.value);
      if (outcome.fails !== undefined)
        fails = anyOf(or, fails, guard === TRUE ? outcome.fails : and(outcome.fails, localOf(guard)));
    }
  }
  return { values: results.map(localOf), fails };
}

/**
 * A graph as one loop. Its function takes a count of elements, a multiple of 16 above zero, and then the
 * address of each input and result. It returns how many elements it wrote, stopping before a register that fails.
 * Unless it `unrolls`, any count of words will do.
 */
export function elementKernel(graph: Graph, singles: readonly boolean[], unrolls = true): Kernel {
  return defineKernel(() => {
    const machine = machineIn(graph) as Machine;
    const size = storageFor(machine).BYTES_PER_ELEMENT;
    const body = new Body([I32, ...[...singles, ...graph.results].map(() => I32)]);
    const registers = registersOf(body, machine);
    const [count, firstInput] = [0, 1];
    const spread = singles.map((single, at) => (single ? registers.spread(firstInput + at) : undefined));
    // A short formula would spend as long on its loop as on its steps.
    const copies =
      !unrolls || graph.steps.length > 3 || mayThrow(graph) ? 1 : Math.min((LANES * size) / registers.bytes, 8);
    body.loop(body.times(count, size), copies * registers.bytes, (counter) => {
      const addresses = [...singles, ...graph.results].map((_, at) => body.plus(firstInput + at, counter));
      for (let offset = 0; offset < copies * registers.bytes; offset += registers.bytes) {
        // Vector and scalar multipliers are separate units, and about equally quick on words, so each gets half.
        if (offset === 32 && isPlainProduct(graph, singles))
          return multiplyFour(body, machine as TwosComplement, addresses, offset);
        const inputs = spread.map((value, at) => value ?? registers.load(addresses[at], offset));
        const { values, fails } = writeSteps(registers, graph, inputs);
        if (fails !== undefined)
          body.returnIf(registers.any(fails), () => body.value(I32, [0x6e], counter, body.int(size)));
        for (const [at, value] of values.entries()) registers.store(addresses[singles.length + at], value, offset);
      }
    });
    return body.module(count);
  });
}
