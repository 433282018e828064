// Chooses between WebAssembly and JavaScript for a recording of a compiled function.

import { recording } from "../core/recording.js";
import { settings } from "../core/settings.js";
import { codegenRefusal } from "../runtime/copies.js";
import { WASM_IS_OFF } from "../runtime/wasm/memory.js";
import { outcomeOf } from "./checks/outcomes.js";
import type { Watcher } from "./checks/watch.js";
import type { Graph } from "./graph/graph.js";
import { hasLoop } from "./graph/graph.js";
import { INDEX } from "./graph/operations.js";
import { isTooLong, TOO_LONG } from "./graph/size.js";
import { typeHolding } from "./graph/types.js";
import { planAsWritten } from "./plan.js";
import { matcherFor } from "./record/matching.js";
import type { Recorded } from "./record/record.js";
import { assembleResult } from "./record/results.js";
import type { Shape } from "./record/shapes.js";
import { leafShapes, takeApart } from "./record/shapes.js";
import type { Subject } from "./subject.js";
import type { Callable } from "./targets/javascript/function.js";
import { javascriptFunction } from "./targets/javascript/function.js";
import type { ProgramRunner } from "./targets/wasm/calling.js";
import { programRunner, usableProgram } from "./targets/wasm/calling.js";
import { callJudge, wideSteps } from "./targets/wasm/costs.js";
import type { Program } from "./targets/wasm/program.js";

/** What code is generated from. */
interface Request {
  readonly subject: Subject;
  readonly shape: Shape & { readonly kind: "tuple" };
  readonly recorded: Recorded;
  /** Takes arguments of another shape. */
  readonly miss: Callable;
  readonly watcher: Watcher | undefined;
  /** Takes a call in which a step fails. */
  readonly onFailure: Callable;
}

/** Passing a value to WebAssembly or back, where no generated code does it, costs as much as this many steps save. */
const STEPS_PER_VALUE = 4;

const INLINED = "it has no loop, and an engine inlines JavaScript where it must call WebAssembly";

function programFor(graph: Graph, kinds: readonly Shape[]): Program | string {
  return usableProgram(
    graph,
    // A packed array is three leaves: itself, and two indices.
    kinds.map((leaf, at) => (leaf.kind === "leaf" ? typeHolding(leaf.type) : kinds[at - 1] === leaf ? INDEX : "array")),
  );
}

/** Gives the function for calls that stay out of WebAssembly for some reason. Its code is generated when one first does. */
function withoutWasm({ subject, shape, recorded, miss, onFailure }: Request): (reason: string) => Callable {
  const known = new Map<string, Callable>();
  let generated: Callable | string | undefined;
  const make = (reason: string): Callable => {
    generated ??= javascriptFunction({ shape, miss, recorded, otherwise: onFailure });
    return typeof generated === "string"
      ? subject.running(planAsWritten(reason), subject.itself)
      : subject.running({ target: "javascript", reason }, generated);
  };
  return (reason) => known.get(reason) ?? (known.set(reason, make(reason)).get(reason) as Callable);
}

function inJavascript(request: Request, reason: string): Callable | string {
  const { subject, shape, recorded, miss, watcher, onFailure } = request;
  const state = { holder: subject.holder, number: subject.numberOf({ target: "javascript", reason }) };
  return javascriptFunction({ shape, miss, state, ...watcher?.parts, recorded, otherwise: onFailure });
}

function inWasm(request: Request, program: Program): Callable {
  const { subject, shape, recorded, miss, watcher, onFailure } = request;
  const [runner, judge, instead] = [
    programRunner(program, recorded.graph),
    callJudge(program, recorded.graph),
    withoutWasm(request),
  ];
  /** Why the current call is not worth WebAssembly, from when that is judged until the call is passed on. */
  let objection: string | undefined;
  const run: ProgramRunner = (leaves) => {
    objection = judge(leaves);
    return objection === undefined ? runner(leaves) : undefined;
  };
  const otherwise: Callable = (...values) => {
    const reason = settings.wasm ? objection : WASM_IS_OFF;
    objection = undefined;
    return (reason === undefined ? onFailure : instead(reason))(...values);
  };
  const state = { holder: subject.holder, number: subject.numberOf(program.plan) };
  const generated = javascriptFunction({
    shape,
    miss,
    state,
    ...watcher?.parts,
    recorded,
    inWasm: { program, run },
    otherwise,
  });
  if (typeof generated === "function") return generated;

  const unwatched: Callable = (...values) => {
    const outcome = outcomeOf(() => run(takeApart(shape, values, [])));
    const results = "value" in outcome ? (outcome.value as unknown[] | undefined) : undefined;
    return results ? assembleResult(recorded, results, shape, values) : otherwise(...values);
  };
  const [fits, call] = [matcherFor(shape, Infinity), watcher?.around(unwatched) ?? unwatched];
  return (...values) => {
    if (recording.active || !fits(values)) return miss(...values);
    state.holder.latest = state.number;
    return call(...values);
  };
}

/** The quickest function for a recording, or the reason why nothing is quicker than the function itself. */
export function generate(request: Request): Callable | string {
  const [{ graph }, kinds] = [request.recorded, leafShapes(request.shape)];
  if (isTooLong(graph)) return TOO_LONG;
  // Values above 32 bits are bigints, which JavaScript allocates at each step. Only generated code can pass them quickly.
  const isWide = wideSteps(graph) > 1 && kinds.every(({ kind }) => kind === "leaf") && !codegenRefusal();
  const program = hasLoop(graph) || isWide ? programFor(graph, kinds) : INLINED;
  if (typeof program !== "string") return inWasm(request, program);
  const generated = inJavascript(request, program);
  const repaysValues = graph.steps.length >= STEPS_PER_VALUE * (graph.inputs.length + graph.results.length);
  // WebAssembly is optimised at lengths that JavaScript is not.
  const long = generated === TOO_LONG && program === INLINED && repaysValues ? programFor(graph, kinds) : undefined;
  return typeof long === "object" ? inWasm(request, long) : generated;
}
