import type { Slots } from "../../../core/traits/packed.js";
import type { Graph } from "../../graph/graph.js";
import { MAX_TEXT_STEPS, Source } from "./source.js";

/** Computes the elements from `start` up to `end`. An input is a list or a single value, as was said beforehand. */
export type ElementLoop = (
  inputs: readonly unknown[],
  outs: readonly Slots<unknown>[],
  start: number,
  end: number,
) => void;

/** A graph as a loop in JavaScript. `singles` says which inputs are one value for all elements. */
export function javascriptLoop(graph: Graph, singles: readonly boolean[]): ElementLoop | undefined {
  if (graph.steps.length > MAX_TEXT_STEPS) return undefined;
  const source = new Source();
  const setup = singles.map((single, at) => `const ${single ? "a" : "x"}${at}=inputs[${at}];`).join("");
  const outs = graph.results.map((_, at) => `const y${at}=outs[${at}];`).join("");
  const reads = singles.map((single, at) => (single ? "" : `const a${at}=x${at}[i];`)).join("");
  const { body, results } = source.write(graph);
  const writes = results.map((result, at) => `y${at}[i]=${result};`).join("");
  return source.build(`(inputs,outs,i,end)=>{${setup}${outs}for(;i<end;i++){${reads}${body}${writes}}}`);
}
