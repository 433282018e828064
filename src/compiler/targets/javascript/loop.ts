import type { Slots } from "../../../core/traits/packed.js";
import type { Graph } from "../../graph/graph.js";
import { allSteps, mayThrow } from "../../graph/graph.js";
import { MAX_TEXT_STEPS, Source } from "./source.js";

/**
 * Computes the elements from `start` up to `end`, and returns the index at which it stopped: `end`, or that of an element
 * which failed. An input is a list or a single value, as was said beforehand.
 */
export type ElementLoop = (
  inputs: readonly unknown[],
  outs: readonly Slots<unknown>[],
  start: number,
  end: number,
) => number;

/** A graph as a loop in JavaScript. `singles` says which inputs are one value for all elements. */
export function javascriptLoop(graph: Graph, singles: readonly boolean[]): ElementLoop | undefined {
  if (allSteps(graph).length > MAX_TEXT_STEPS) return undefined;
  const source = new Source("return i;");
  const setup = singles.map((_, at) => `const x${at}=inputs[${at}];`).join("");
  const outs = graph.results.map((_, at) => `const y${at}=outs[${at}];`).join("");
  const results = source.write(
    graph,
    singles.map((single, at) => (single ? `x${at}` : source.pin(`x${at}[i]`))),
  );
  source.add(results.map((result, at) => `y${at}[i]=${result};`).join(""));
  const loop = `for(;i<end;i++){${source.statements()}}`;
  return source.build(
    `(inputs,outs,i,end)=>{${setup}${outs}${mayThrow(graph) ? `try{${loop}}catch{}` : loop}return i}`,
  );
}
