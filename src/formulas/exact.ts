// A formula on real numbers: all of `calcExact`, and the steps of `calc` whose constants are no values of the backend.

import { raiseReal } from "../algorithms/power.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { hasConjugate, leavesOf } from "../core/traits/wrappers.js";
import type { Bounds } from "../reals/bounds/arithmetic.js";
import { wholeIn } from "../reals/bounds/arithmetic.js";
import type { OverReals } from "../reals/rebuild.js";
import { applyToReals, compareReals, embedReal } from "../reals/rebuild.js";
import type { Condition, Expression } from "./syntax.js";
import { holds, isAmong, located, RATIONAL_FUNCTIONS } from "./syntax.js";

/** About half a second of work, which is what one formula may take. */
export const FORMULA_BUDGET = 400_000;

/** A function or operator of a formula, on a wrapper over real numbers. */
export function applyFunction(W: OverReals, name: string, operands: readonly unknown[]): unknown {
  const [a, b, c] = operands;
  if (name === "mulAdd" || name === "mulDiv") return (name === "mulAdd" ? W.add : W.div)(W.mul(a, b), c);
  if (name === "min" || name === "max") return operands.reduce((best, next) => applyToReals(W, name, [best, next]));
  if (name === "floor" || name === "ceil" || name === "trunc") return applyToReals(W, "round", [a], name);
  if (name === "round" && operands.length === 2) {
    const scale = applyFunction(W, "pow", [W.from(10), b]);
    return W.div(applyToReals(W, "round", [W.mul(a, scale)]), scale);
  }
  const count = name === "pow" ? wholeExponent(W, b) : undefined;
  return count === undefined ? applyToReals(W, name, operands) : raiseReal(W, a, count);
}

/** The whole number that a real value is, if it is one. */
export function wholeExponent(W: OverReals, value: unknown): bigint | undefined {
  const [first] = leavesOf(W, value) as Bounds[];
  return W.equals(value, embedReal(W, first)) ? wholeIn(first) : undefined;
}

function irrational(what: string): NumericError {
  return new NumericError(
    "invalid-argument",
    `${what} has no exact ratio; pass elementary(N), or a backend that has it`,
  );
}

/** The value of an expression on real numbers. `read` gives that of a variable, and `N` says which functions there are. */
export function evaluateOnReals(
  N: object,
  W: OverReals,
  expression: Expression,
  read: (name: string) => unknown,
): unknown {
  const holdsNow = (condition: Condition): boolean => {
    if (condition.kind === "not") return !holdsNow(condition.operand);
    if (condition.kind !== "comparison")
      return condition.kind === "and"
        ? holdsNow(condition.left) && holdsNow(condition.right)
        : holdsNow(condition.left) || holdsNow(condition.right);
    const [left, right] = [valueOfPart(condition.left), valueOfPart(condition.right)];
    const asksEquality = /^[=!]=$/.test(condition.relation) && hasConjugate(W);
    return holds(condition.relation, asksEquality ? +!W.equals(left, right) : compareReals(W, left, right));
  };
  const apply = (name: string, operands: readonly unknown[]): unknown => {
    if (name === "pow" && !("pow" in N) && wholeExponent(W, operands[1]) === undefined)
      throw irrational("a power whose exponent is not whole");
    if (!isAmong(RATIONAL_FUNCTIONS, name) && !(name in N && name in W)) throw irrational(name);
    return applyFunction(W, name, operands);
  };
  const valueOfPart = (part: Expression): unknown => {
    try {
      switch (part.kind) {
        case "constant":
          return W.fromRatio(part.value);
        case "variable":
          return read(part.name);
        case "negation":
          return W.sub(W.zero, valueOfPart(part.operand));
        case "operation":
          return apply(part.operator, [valueOfPart(part.left), valueOfPart(part.right)]);
        case "call":
          return apply(part.name, part.operands.map(valueOfPart));
        case "choice":
          return valueOfPart(holdsNow(part.condition) ? part.yes : part.no);
      }
    } catch (error) {
      throw located(error, part.at);
    }
  };
  return valueOfPart(expression);
}
