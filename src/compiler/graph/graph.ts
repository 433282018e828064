import type { Machine } from "../../core/traits/hooks.js";

/** The operations that machine code exists for. `less`, `tie` and `equals` give a truth value. */
export const MACHINE_MEMBERS = [
  "add",
  "sub",
  "mul",
  "div",
  "mulAdd",
  "neg",
  "abs",
  "min",
  "max",
  "sqrt",
  "clamp",
  "less",
  "tie",
  "equals",
] as const;

/** One of `MACHINE_MEMBERS`. */
export type Member = (typeof MACHINE_MEMBERS)[number];

/** What an `apply` step does. Steps that do the same share one. */
export interface Operation {
  /** The definition, which the interpreter calls, and which other targets must equal. */
  readonly run: (...operands: never[]) => unknown;
  /** Whether it cannot throw, so that it may be dropped if unused. */
  readonly total: boolean;
  /** The member of `backend` that it is, if it is one of those that kernels know. */
  readonly member?: Member | undefined;
  readonly backend?: object | undefined;
  readonly machine?: Machine | undefined;
}

/** A node of a program. */
export interface Step {
  readonly id: number;
  /** `select` takes a truth value and two others, and gives the first of them if it is true. */
  readonly kind: "input" | "constant" | "apply" | "select";
  /** A constant's value, an input's position, or whether a `select` chooses between guards. */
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

/** The operation that ends a path on which the function threw. Its operand is the error. */
export const THROW: Operation = {
  run: (error: unknown) => {
    throw error;
  },
  total: false,
};

/** Whether a machine's operation has a result for all operands. */
export function isTotal(member: Member, machine: Machine): boolean {
  if (member === "clamp") return false;
  if (machine.ieee754 || /^(min|max|less|tie|equals)$/.test(member)) return true;
  const { policy, fractionBits } = machine;
  const mayRefuse = member.startsWith("mul") && policy.mul === "exact" && fractionBits > 0;
  return member !== "div" && member !== "sqrt" && policy.overflow !== "throw" && !mayRefuse;
}

/** Whether any step may throw. */
export function mayThrow({ steps }: Graph): boolean {
  return steps.some(({ operation }) => operation?.total === false);
}
