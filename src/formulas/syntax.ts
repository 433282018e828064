import { NumericError } from "../core/errors/numeric-error.js";
import { UNARY_FUNCTIONS } from "../core/traits/function-names.js";
import type { Ratio } from "../core/traits/options.js";

/** An operator that gives a value. */
export type Operator = "add" | "sub" | "mul" | "div" | "rem" | "pow";

/** One of the six comparisons. */
export type Relation = "<" | "<=" | ">" | ">=" | "==" | "!=";

/** The condition of a choice. */
export type Condition = { readonly at: number } & (
  | { readonly kind: "comparison"; readonly relation: Relation; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "and" | "or"; readonly left: Condition; readonly right: Condition }
  | { readonly kind: "not"; readonly operand: Condition }
);

/** A parsed formula. `at` is the index in the text that an error points to. */
export type Expression = { readonly at: number } & (
  | { readonly kind: "constant"; readonly value: Ratio }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "negation"; readonly operand: Expression }
  | { readonly kind: "operation"; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "call"; readonly name: string; readonly operands: readonly Expression[] }
  | { readonly kind: "choice"; readonly condition: Condition; readonly yes: Expression; readonly no: Expression }
);

/** The functions that a formula may call, by how many arguments they take. Nothing else can be reached from text. */
export const FUNCTIONS = {
  1: /* @__PURE__ */ (() =>
    ["neg", "abs", "round", "floor", "ceil", "trunc", "not", "conj", ...UNARY_FUNCTIONS] as const)(),
  2: ["add", "sub", "mul", "div", "rem", "round", "and", "or", "xor", "hull", "hypot", "pow", "atan2"],
  3: ["mulAdd", "mulDiv"],
  any: ["min", "max"],
} as const;

/** The functions whose results are ratios, which every exact backend can therefore give. */
export const RATIONAL_FUNCTIONS = [
  "add",
  "sub",
  "mul",
  "div",
  "rem",
  "pow",
  "mulAdd",
  "mulDiv",
  "min",
  "max",
  "neg",
  "abs",
  "round",
  "floor",
  "ceil",
  "trunc",
] as const;

/** Whether a list of names holds one. */
export function isAmong(names: readonly string[], name: string): boolean {
  return names.includes(name);
}

/** The numbers of arguments that a function takes, of which there are none if a formula may not call it. */
export function aritiesOf(name: string): string[] {
  return Object.entries(FUNCTIONS).flatMap(([count, names]) => (isAmong(names, name) ? [count] : []));
}

/** Whether a relation holds for an outcome of `compare`. */
export function holds(relation: Relation, order: number): boolean {
  if (relation === "==" || relation === "!=") return (order === 0) === (relation === "==");
  return order === 0 ? relation.length === 2 : order < 0 === (relation[0] === "<");
}

/** Makes an error point into the text, unless it does already. */
export function located(error: unknown, at: number): unknown {
  const isBare = error instanceof NumericError && error.position === undefined;
  return isBare ? new NumericError(error.code, `at position ${at}, ${error.reason}`, { position: at }) : error;
}

/** An error at a position in the text. */
export function errorAt(at: number, code: NumericError["code"], reason: string): unknown {
  return located(new NumericError(code, reason), at);
}
