import { NumericError } from "../core/errors/numeric-error.js";
import type { Ratio, Rounding } from "../core/traits/options.js";
import { compareRatios, divideRatios, multiplyRatios, subtractRatios } from "../exact/ratios.js";
import { divideRounded } from "../exact/rounding/integers.js";
import { applyExactly, bounded, negated } from "./constants.js";
import { type Expression, holds, located, type Operator } from "./syntax.js";

/** The most bits in either term of a value on the way: about 10,000 digits. */
const EXACT_BITS = 32_768;

function irrational(what: string): NumericError {
  return new NumericError("invalid-argument", `${what} has no exact ratio; use calc with elementary(N)`);
}

function apply(operator: Operator, a: Ratio, b: Ratio): Ratio {
  const result = applyExactly(operator, a, b, EXACT_BITS);
  if (!result) throw irrational("a power whose exponent is not whole");
  return bounded(result, EXACT_BITS);
}

function whole({ numerator, denominator }: Ratio, mode: Rounding): Ratio {
  return { numerator: divideRounded(numerator, denominator, mode), denominator: 1n };
}

function call(name: string, [a, b, c]: readonly Ratio[]): Ratio {
  if (/^(add|sub|mul|div|pow)$/.test(name)) return apply(name as Operator, a, b);
  if (name === "mulAdd" || name === "mulDiv") return apply(name === "mulAdd" ? "add" : "div", apply("mul", a, b), c);
  if (name === "min" || name === "max") return compareRatios(a, b) < 0 === (name === "min") ? a : b;
  if (name === "neg" || name === "abs") return name === "neg" || a.numerator < 0n ? negated(a) : a;
  if (name === "rem")
    return bounded(subtractRatios(a, multiplyRatios(b, whole(divideRatios(a, b), "trunc"))), EXACT_BITS);
  if (name === "round") return whole(a, "halfEven");
  throw irrational(name);
}

/** The exact value of an expression. `read` gives that of a variable. */
export function evaluateExactly(expression: Expression, read: (name: string) => Ratio): Ratio {
  const exactOf = (inner: Expression): Ratio => evaluateExactly(inner, read);
  try {
    switch (expression.kind) {
      case "constant":
        return expression.value;
      case "variable":
        return bounded(read(expression.name), EXACT_BITS);
      case "negation":
        return negated(exactOf(expression.operand));
      case "operation":
        return apply(expression.operator, evaluateExactly(expression.left, read), exactOf(expression.right));
      case "call":
        return call(expression.name, expression.operands.map(exactOf));
      default: {
        const { relation, left, right } = expression.condition;
        return exactOf(holds(relation, compareRatios(exactOf(left), exactOf(right))) ? expression.yes : expression.no);
      }
    }
  } catch (error) {
    throw located(error, expression.at);
  }
}
