import type { Machine } from "../../../core/traits/hooks.js";
import { codegenRefusal } from "../../../runtime/copies.js";
import type { ElementLoop } from "../../../runtime/element-loop.js";
import type { Graph } from "../../graph/graph.js";
import { allSteps } from "../../graph/graph.js";
import { includes, originTest } from "../../graph/origins.js";
import { isTooLong, TOO_LONG } from "../../graph/size.js";
import { MAX_TEXT_STEPS, Source } from "./source.js";

/**
 * A graph as a loop in JavaScript, or the reason why it cannot be one. `singles` says which inputs are one value for all
 * elements. `format` is the machine, if any, whose values the inputs are known to be.
 */
export function javascriptLoop(
  graph: Graph,
  singles: readonly boolean[],
  format: Machine | undefined,
): ElementLoop | string {
  const refusal =
    codegenRefusal() ?? (isTooLong(graph) || allSteps(graph).length > MAX_TEXT_STEPS ? TOO_LONG : undefined);
  if (refusal) return refusal;
  const source = new Source("return i;");
  const setup = singles.map((_, at) => `const x${at}=inputs[${at}];`).join("");
  const outs = graph.results.map((_, at) => `const y${at}=outs[${at}];`).join("");
  const results = source.write(
    graph,
    singles.map((single, at) => (single ? `x${at}` : source.pin(`x${at}[i]`))),
    originTest(graph, (_, machine) => includes(machine, format)),
  );
  source.add(results.map((result, at) => `y${at}[i]=${result};`).join(""));
  const loop = `for(;i<end;i++){${source.statements()}}`;
  return source.build<ElementLoop>(
    `(inputs,outs,i,end)=>{${setup}${outs}${source.callsOut ? `try{${loop}}catch{}` : loop}return i}`,
  );
}
