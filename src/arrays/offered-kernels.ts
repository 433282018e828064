// Runs a graph through the routines of a backend's own `kernels` hook.
import { type Graph, type Step, TRUE } from "../compiler/graph/graph.js";
import type { ElementKernel } from "../core/traits/kernels.js";
import { isPacked, type Packed } from "../core/traits/packed.js";
import { BLOCK_BYTES, kernelsFor, LANES, load, wholeLanes } from "../runtime/wasm/blocks.js";

/** With shorter blocks than this, the calls cost more than the kernels save. */
const LEAST_BLOCK = 128;

const OFFERED = ["add", "sub", "mul", "div"] as const;

/**
 * Streams packed arrays through the backend's routines, with one block of their memory for each value. It returns how
 * many results it wrote: none if a step has no routine, and none of a block in which a step would throw.
 */
export function runOffered(
  N: { readonly zero: unknown },
  graph: Graph,
  inputs: readonly unknown[],
  outs: readonly Packed<unknown>[],
  length: number,
): number {
  const kernels = kernelsFor(N, length, outs[0]);
  if (!kernels) return 0;
  const routines: ElementKernel[] = [];
  for (const { operation, guard } of graph.steps) {
    const member =
      operation?.form === "call" &&
      operation.backend === N &&
      guard === TRUE &&
      OFFERED.find((name) => name === operation.name);
    const routine = member && kernels[member];
    if (!routine) return 0;
    routines.push(routine);
  }
  const values = [
    ...new Set([...graph.inputs, ...graph.steps.flatMap((step) => [...step.operands, step]), ...graph.results]),
  ];
  const { memory } = kernels;
  const block = wholeLanes(Math.min(memory.length / values.length, BLOCK_BYTES / memory.BYTES_PER_ELEMENT));
  if (block < LEAST_BLOCK || routines.length === 0) return 0;
  const place = (step: Step): number => values.indexOf(step) * block;

  const given = (step: Step): unknown => (step.kind === "input" ? inputs[step.value as number] : step.value);
  const isStreamed = (step: Step): boolean => step.kind === "input" && isPacked(given(step) as ArrayLike<unknown>);
  for (const step of values)
    if (!step.operation && !isStreamed(step)) memory.fill(given(step), place(step), place(step) + block);
  for (let start = 0; start < length; start += block) {
    const count = Math.min(block, length - start);
    for (const step of graph.inputs.filter(isStreamed))
      load(memory, place(step), given(step) as Packed<unknown>, start, count);
    for (const [at, step] of graph.steps.entries()) {
      if (
        routines[at](place(step.operands[0]), place(step.operands[1]), place(step), wholeLanes(count + LANES - 1)) <
        count
      )
        return start;
    }
    for (const [at, result] of graph.results.entries())
      outs[at].set(memory.subarray(place(result), place(result) + count), start);
  }
  return length;
}
