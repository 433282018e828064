import type { OperationName } from "../../core/recording.js";
import type { Machine } from "../../core/traits/hooks.js";
import type { Storage } from "../../runtime/wasm/storage.js";
import type { Signature } from "../lowering/signature.js";

/** What a step gives, where that is known: a value of a machine, a truth value, or a packed array. */
export type Type = Machine | "truth" | "array";

interface Described {
  /** What messages call it. */
  readonly label: string;
  /** Whether it cannot throw, so that it may be dropped if unused. */
  readonly total: boolean;
  /** Whether it may make an array. Two such steps are never one, since the caller could write to either result. */
  readonly allocates?: boolean | undefined;
}

/** An operation on values. */
export interface Call extends Described {
  readonly form: "call";
  /** The definition, which machine code must equal. */
  readonly run: (...operands: never[]) => unknown;
  /** The type of each operand and of the result, where they are known. */
  readonly takes: readonly (Type | undefined)[];
  readonly gives: Type | undefined;
  /** Its row in the table of operations, if it has one. */
  readonly name?: OperationName | undefined;
  /** Its formats, where that row gives it machine code. */
  readonly signature?: Signature | undefined;
  /** The backend whose member it is. */
  readonly backend?: object | undefined;
}

/**
 * A loop. Its operands are the count, the first state, and the values that it uses from outside. Its body gets the index, the
 * state and those values, and gives the next state and then one element for each output. The step gives a tuple of the
 * last state and the output arrays.
 */
export interface Loop extends Described {
  readonly form: "loop";
  readonly body: Graph;
  readonly states: number;
  readonly outputs: readonly Storage[];
}

/** What an `apply` step does. Steps that do the same share one. */
export type Operation =
  | Call
  | Loop
  /** A graph that runs once, and gives a tuple. It was recorded by itself, and is then written out in place. */
  | (Described & { readonly form: "block"; readonly body: Graph })
  /** One element of a tuple. */
  | (Described & { readonly form: "pick"; readonly index: number })
  /** The element of an array at an index that is in range. */
  | (Described & { readonly form: "read"; readonly Class: Storage })
  /** `exit` leaves the loop that it is in, with the state as it was. `fail` leaves the call to the function itself. */
  | (Described & { readonly form: "exit" | "fail" });

/** A node of a program. */
export interface Step {
  readonly id: number;
  /** `select` takes a truth value and two others, and gives the first of them if it is true. */
  readonly kind: "input" | "constant" | "apply" | "select";
  /** A constant's value, an input's position, or the use of a `select`, as `useOf` in merge.ts gives it. */
  readonly value: unknown;
  readonly operation: Operation | undefined;
  operands: readonly Step[];
  /** An `apply` step runs only where this is true. */
  guard: Step;
  /** A hash of its expression, by which the arms of a branch are lined up. A collision costs only speed. */
  digest: number;
}

/** A recorded function. Its steps, of the kinds `apply` and `select`, are in the order in which they run. */
export interface Graph {
  readonly inputs: readonly Step[];
  readonly steps: readonly Step[];
  readonly results: readonly Step[];
}

let stepsMade = 2;

function truth(value: boolean): Step {
  const id = +value;
  return { id, kind: "constant", value, operation: undefined, operands: [], guard: undefined as never, digest: id };
}

/** The guard of a step that always runs. */
export const TRUE: Step = /* @__PURE__ */ truth(true);

/** The other truth value. */
export const FALSE: Step = /* @__PURE__ */ truth(false);

/** A new step. */
export function createStep(
  kind: Step["kind"],
  operands: readonly Step[],
  operation?: Operation,
  value?: unknown,
): Step {
  const id = stepsMade++;
  return { id, kind, value, operation, operands, guard: TRUE, digest: id };
}

/** The step for a constant. */
export function constantStep(value: unknown): Step {
  return value === true ? TRUE : value === false ? FALSE : createStep("constant", [], undefined, value);
}

/** Ends a path on which the function threw. */
export const FAIL: Operation = { form: "fail", label: "throw", total: false };

/** Ends a loop. */
export const EXIT: Operation = { form: "exit", label: "until", total: false };

/** Every step of a graph and of the loops in it. */
export function allSteps({ steps }: Graph): Step[] {
  return steps.flatMap((step) =>
    step.operation && "body" in step.operation ? [step, ...allSteps(step.operation.body)] : step,
  );
}

/** Whether any step may throw. */
export function mayThrow({ steps }: Graph): boolean {
  return steps.some(({ operation }) => operation?.total === false && operation !== EXIT);
}

/** Whether a graph has a loop. */
export function hasLoop({ steps }: Graph): boolean {
  return steps.some(({ operation }) => operation?.form === "loop");
}

/** The row of the table that gives a step machine code, if one does. */
export function machineNameOf({ operation }: Step): OperationName | undefined {
  return operation?.form === "call" && operation.signature ? operation.name : undefined;
}

/** Whether any step may make an array. */
export function allocates({ steps }: Graph): boolean {
  return steps.some(({ operation }) => operation?.allocates);
}

/** What a step gives where it is not taken. A machine's gives zero, so that unguarded ones after it have something to work on. */
export function idleValueOf({ operation }: Step): unknown {
  if (operation?.form !== "call" || !operation.signature || typeof operation.gives !== "object") return undefined;
  return !operation.gives.ieee754 && operation.gives.bits > 32 ? 0n : 0;
}

/** Tests set `afterPass`, to check the rules of a graph each time that a pass has made one. */
export const inspection: { afterPass?: ((pass: string, graph: Graph) => void) | undefined } = {};

/** Shows a graph to the inspection, and returns it. */
export function inspected(pass: string, graph: Graph): Graph {
  inspection.afterPass?.(pass, graph);
  return graph;
}
