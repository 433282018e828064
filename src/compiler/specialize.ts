// One recording of a compiled function, from its first arguments to the quickest code that runs it.

import { invalidArgument } from "../core/errors/checks.js";
import { during } from "../core/errors/explain.js";
import { lengthOf } from "../core/traits/packed.js";
import type { Graph, Step } from "./graph/graph.js";
import { hasLoop } from "./graph/graph.js";
import { INDEX } from "./graph/operations.js";
import { typeHolding } from "./graph/types.js";
import type { Plan } from "./plan.js";
import { interpreterPlan } from "./plan.js";
import { Formats } from "./record/formats.js";
import type { Recipe } from "./record/record.js";
import { backendsIn, record } from "./record/record.js";
import type { Shape } from "./record/shapes.js";
import { assemble, readerOf, shapeOf } from "./record/shapes.js";
import { interpreter } from "./targets/interpreter.js";
import type { Callable } from "./targets/javascript/function.js";
import { javascriptFunction } from "./targets/javascript/function.js";
import { programRunner, usableProgram, wideSteps } from "./targets/wasm/calling.js";
import type { Program } from "./targets/wasm/program.js";
import { lastingPart } from "./targets/wasm/storage.js";
import type { Outcome } from "./verify.js";
import { createWatch, outcomeOf, verify } from "./verify.js";

/** What the recordings of one compiled function share. */
export interface Subject {
  /** A backend, or a record of them. */
  readonly given: object;
  readonly f: Recipe;
  readonly itself: Callable;
  /** Holds the number of the recording that ran last. */
  readonly state: { latest: number };
}

/** A function for arguments of one shape. */
export interface Specialized {
  readonly run: Callable;
  readonly plan: Plan;
  /** Whether it tests the shape of its arguments itself, and passes others on. */
  readonly isGenerated: boolean;
}

/** Takes arguments apart into a shape and its leaves. */
export function argumentShape(
  formats: Formats,
  inputs: readonly unknown[],
  leaves: unknown[] = [],
): Shape & { readonly kind: "tuple" } {
  const foreign = (value: unknown): never => {
    throw invalidArgument(
      "each argument",
      "a value, a packed array, a boolean, a string, or a tuple or record of those (close over anything else)",
      value,
    );
  };
  return shapeOf(inputs, leaves, { formats, foreign }) as Shape & { kind: "tuple" };
}

/** For each leaf of a shape, the shape that it belongs to. */
function leafShapes(shape: Shape): Shape[] {
  return shape.kind === "literal"
    ? []
    : shape.kind === "leaf"
      ? [shape]
      : shape.kind === "packed"
        ? [shape, shape, shape]
        : shape.parts.flatMap(leafShapes);
}

/** Which inputs of a graph some operation reads, rather than only passing them along. */
function readInputs({ inputs, steps }: Graph): boolean[] {
  const read = new Set<Step>();
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index];
    const { operation, operands } = step;
    const isRead = operation?.form === "loop" ? readInputs(operation.body) : undefined;
    for (const [at, operand] of operands.entries())
      if (isRead ? at === 0 || isRead[at] : operation || read.has(step)) read.add(operand);
  }
  return inputs.map((input) => read.has(input));
}

function programFor(graph: Graph, kinds: readonly Shape[]): Program | string {
  // Values above 32 bits are bigints, which JavaScript allocates at each step.
  const repaysCall = hasLoop(graph) || (wideSteps(graph) > 1 && kinds.every(({ kind }) => kind === "leaf"));
  if (!repaysCall) return "it has no loop, and an engine inlines JavaScript where it must call WebAssembly";
  return usableProgram(
    graph,
    // A packed array is three leaves: itself, and two indices.
    kinds.map((leaf, at) => (leaf.kind === "leaf" ? typeHolding(leaf.type) : kinds[at - 1] === leaf ? INDEX : "array")),
  );
}

/** Records a function for arguments like these, and checks it on them. It gives the outcome of that first call too. */
export function specialize(
  { given, f, itself, state }: Subject,
  formats: Formats,
  inputs: unknown[],
  miss: Callable,
  number: number,
): [Specialized, Outcome] {
  const shape = argumentShape(formats, inputs);
  const recorded = record(given, f, shape, new Formats(backendsIn(given), formats.whole.size > 0));
  const { graph, variants } = recorded;
  const [kinds, isRead] = [leafShapes(shape), readInputs(graph)];
  const found = programFor(graph, kinds);
  const program = typeof found === "string" ? undefined : found;
  const watches = kinds.map((leaf, at) =>
    leaf.kind === "leaf" && (leaf.type === "number" || leaf.type === "bigint") && !isRead[at]
      ? createWatch()
      : undefined,
  );
  const leavesIn = (values: readonly unknown[]): unknown[] => {
    const leaves: unknown[] = [];
    gatherLeaves(shape, values, leaves);
    return leaves;
  };
  let evaluate: ((leaves: readonly unknown[]) => unknown[] | undefined) | undefined;
  const plain: Callable = (...values) => {
    evaluate ??= program ? programRunner(program, graph) : interpreter(graph);
    const outcome = outcomeOf(() => evaluate?.(leavesIn(values)));
    const results = "value" in outcome ? (outcome.value as unknown[] | undefined) : undefined;
    if (!results) return itself(...values);
    const variant = variants[variants.length > 1 ? (results[0] as number) : 0];
    return assemble(variant.shape, readerOf(results, variant.start), { packed: lastingPart });
  };
  let isChecking = false;
  const check = (values: unknown[]): Outcome => {
    isChecking = true;
    const got = outcomeOf(() => (generated ?? plain)(...values));
    isChecking = false;
    const expected = outcomeOf(() => itself(...values));
    verify(backendsIn(given), got, expected);
    for (const [at, leaf] of leavesIn(values).entries()) watches[at]?.passed(leaf);
    return expected;
  };
  const checked: Callable = (...values) => resultOf(during("compile", given, () => check(values)));
  const wanted = watches.map((watch) => watch && ((value: unknown): boolean => watch.wants(value) && !isChecking));
  const generated = javascriptFunction({
    shape,
    recorded,
    program,
    watches: wanted,
    checked,
    miss,
    itself,
    state,
    number,
  });
  const watchful: Callable = (...values) =>
    (leavesIn(values).some((leaf, at) => wanted[at]?.(leaf)) ? checked : plain)(...values);
  const plan = program?.plan ?? (generated ? { target: "javascript", reason: found as string } : interpreterPlan());
  return [{ run: generated ?? watchful, plan, isGenerated: generated !== undefined }, check(inputs)];
}

/** Returns or throws as a function did. */
export function resultOf(outcome: Outcome): unknown {
  if ("error" in outcome) throw outcome.error;
  return outcome.value;
}

/** Appends the leaves of something that is known to have a shape. It may have further keys. */
function gatherLeaves(shape: Shape, value: unknown, leaves: unknown[]): void {
  if (shape.kind === "leaf") leaves.push(value);
  else if (shape.kind === "packed") leaves.push(value, 0, lengthOf(value));
  else if (shape.kind !== "literal") {
    const parts = (shape.kind === "joined" ? shape.backend.split(value) : value) as Record<PropertyKey, unknown>;
    for (const [at, part] of shape.parts.entries())
      gatherLeaves(part, parts[shape.kind === "record" ? shape.keys[at] : at], leaves);
  }
}
