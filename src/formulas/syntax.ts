import { NumericError } from "../core/errors/numeric-error.js";
import type { Ratio } from "../core/traits/options.js";

/** An operator that gives a value. */
export type Operator = "add" | "sub" | "mul" | "div" | "pow";

/** One of the six comparisons. */
export type Relation = "<" | "<=" | ">" | ">=" | "==" | "!=";

/** The condition of a choice. */
export interface Comparison {
  readonly kind: "comparison";
  readonly at: number;
  readonly relation: Relation;
  readonly left: Expression;
  readonly right: Expression;
}

/** A parsed formula. `at` is the index in the text that an error points to. */
export type Expression = { readonly at: number } & (
  | { readonly kind: "constant"; readonly value: Ratio }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "negation"; readonly operand: Expression }
  | { readonly kind: "operation"; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "call"; readonly name: string; readonly operands: readonly Expression[] }
  | { readonly kind: "choice"; readonly condition: Comparison; readonly yes: Expression; readonly no: Expression }
);

const NAMES_BY_ARITY = [
  "neg abs round not conj sqrt cbrt exp exp2 log log2 log10 sin cos tan asin acos atan sinh cosh tanh toRadians toDegrees",
  "add sub mul div rem min max and or xor hull hypot pow atan2",
  "mulAdd mulDiv",
];

/** How many arguments a member takes, or 0 if a formula may not call it. Only these can be reached from text. */
export function arityOf(name: string): number {
  return NAMES_BY_ARITY.findIndex((names) => names.split(" ").includes(name)) + 1;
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
