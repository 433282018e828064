import { BLOCK_BYTES, LANES, load, wholeLanes } from "../loops/blocks.js";
import type { ElementKernel, Kernels } from "../traits/kernels.js";
import type { Packed } from "../traits/packed.js";
import type { Formula } from "./trace.js";

function isElementKernel(member: string | undefined): member is "add" | "sub" | "mul" | "div" {
  return member === "add" || member === "sub" || member === "mul" || member === "div";
}

/** With shorter blocks than this, the calls cost more than the kernels save. */
const LEAST_BLOCK = 8 * LANES;

/** The registers that hold constants. */
export function constantsOf({ inputs, captured, steps }: Formula): number[] {
  const computed = new Set(steps.map((step) => step.target));
  return [...captured.keys()].filter((register) => register >= inputs && !computed.has(register));
}

/**
 * Runs a formula through kernels, with one block of their memory for each register. It returns how many results it
 * wrote: none if a step has no kernel, and none of a block in which a step would throw.
 */
export function streamFormula<T>(
  kernels: Kernels<T>,
  { captured, steps, result }: Formula,
  constants: readonly number[],
  lists: readonly ArrayLike<T>[],
  out: Packed<T>,
): number {
  const { memory } = kernels;
  const block = wholeLanes(Math.min(memory.length / captured.length, BLOCK_BYTES / 2 / memory.BYTES_PER_ELEMENT));
  if (block < LEAST_BLOCK) return 0;
  const routines: ElementKernel[] = [];
  for (const { member } of steps) {
    const routine = isElementKernel(member) && kernels[member];
    if (!routine) return 0;
    routines.push(routine);
  }

  for (const register of constants) memory.fill(captured[register] as T, register * block, (register + 1) * block);
  for (let start = 0; start < out.length; start += block) {
    const length = Math.min(block, out.length - start);
    for (let input = 0; input < lists.length; input++) load(memory, input * block, lists[input], start, length);
    for (let at = 0; at < steps.length; at++) {
      const { target, operands } = steps[at];
      const lanes = wholeLanes(length + LANES - 1);
      if (routines[at](operands[0] * block, operands[1] * block, target * block, lanes) < length) return start;
    }
    out.set(memory.subarray(result * block, result * block + length), start);
  }
  return out.length;
}
