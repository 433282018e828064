import { invalidArgument } from "../core/errors/checks.js";
import { describe } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { lowestTerms } from "../exact/ratios.js";
import { literalToRatio } from "../text/literal.js";
import { type Literal, scan, syntaxError } from "../text/scan.js";
import { bounded, CONSTANT_BITS, foldConstants, negated } from "./constants.js";
import { arityOf, type Comparison, type Expression, errorAt, located, type Operator, type Relation } from "./syntax.js";

/** The most characters in a formula. */
export const MAX_LENGTH = 4096;

/** How deep parentheses, calls, signs, powers and choices may nest. */
const MAX_NESTING = 64;

const NUMBER = /(\d(_?\d)*\.?(\d(_?\d)*)?|\.\d(_?\d)*)([eE][-+]?\d+)?/y;
const NAME = /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy;

/** Reads a formula by recursive descent. Parts that are made only of constants are computed on the way. */
class Parser {
  private readonly text: string;
  private at = 0;
  /** Where the token that was taken last starts. */
  private start = 0;
  private depth = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** Takes the next token if it matches. */
  private take(token: RegExp): string | undefined {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
    token.lastIndex = this.at;
    const found = token.exec(this.text)?.[0];
    if (found === undefined) return undefined;
    this.start = this.at;
    this.at += found.length;
    return found;
  }

  private unexpected(expected: string): NumericError {
    const [found] = this.text.slice(this.at, this.at + 2);
    return syntaxError(this.at, `${expected} must come here, not ${found ? JSON.stringify(found) : "the end"}`);
  }

  private nested<Result>(read: () => Result): Result {
    if (++this.depth > MAX_NESTING)
      throw errorAt(this.at, "limit", `the formula nests more than ${MAX_NESTING} deep; split it`);
    const result = read();
    this.depth--;
    return result;
  }

  private value(parsed: Expression | Comparison): Expression {
    if (parsed.kind !== "comparison") return parsed;
    throw syntaxError(parsed.at, "a comparison is no value; write it as a < b ? x : y");
  }

  private operation(
    operator: Operator,
    first: Expression | Comparison,
    at: number,
    second: Expression | Comparison,
  ): Expression {
    const [left, right] = [this.value(first), this.value(second)];
    try {
      const value =
        left.kind === "constant" && right.kind === "constant" && foldConstants(operator, left.value, right.value);
      return value ? { kind: "constant", at: left.at, value } : { kind: "operation", at, operator, left, right };
    } catch (error) {
      throw located(error, at);
    }
  }

  whole(): Expression {
    const expression = this.choice();
    if (this.take(/$/y) === undefined) throw this.unexpected("an operator");
    return this.value(expression);
  }

  private choice(): Expression | Comparison {
    const condition = this.comparison();
    if (!this.take(/\?/y)) return condition;
    if (condition.kind !== "comparison") throw syntaxError(this.start, "a comparison must come before ?");
    const yes = this.value(this.nested(() => this.choice()));
    if (!this.take(/:/y)) throw this.unexpected('":"');
    return { kind: "choice", at: condition.at, condition, yes, no: this.value(this.nested(() => this.choice())) };
  }

  private comparison(): Expression | Comparison {
    const left = this.sum();
    const relation = this.take(/[<>]=?|[=!]==?/y)?.slice(0, 2) as Relation | undefined;
    return relation
      ? { kind: "comparison", at: this.start, relation, left: this.value(left), right: this.value(this.sum()) }
      : left;
  }

  private sum(): Expression | Comparison {
    let total = this.product();
    for (let sign = this.take(/[-+]/y); sign; sign = this.take(/[-+]/y)) {
      total = this.operation(sign === "+" ? "add" : "sub", total, this.start, this.product());
    }
    return total;
  }

  private product(): Expression | Comparison {
    let total = this.signed();
    for (let sign = this.take(/[*/]/y); sign; sign = this.take(/[*/]/y)) {
      total = this.operation(sign === "*" ? "mul" : "div", total, this.start, this.signed());
    }
    return total;
  }

  private signed(): Expression | Comparison {
    const sign = this.take(/[-+]/y);
    const at = this.start;
    if (!sign) {
      const base = this.atom();
      return this.take(/\*\*|\^/y)
        ? this.operation(
            "pow",
            base,
            this.start,
            this.nested(() => this.signed()),
          )
        : base;
    }
    const operand = this.value(this.nested(() => this.signed()));
    if (sign === "+") return operand;
    return operand.kind === "constant"
      ? { kind: "constant", at, value: negated(operand.value) }
      : { kind: "negation", at, operand };
  }

  private atom(): Expression | Comparison {
    if (this.take(/\(/y)) {
      const inside = this.nested(() => this.choice());
      if (!this.take(/\)/y)) throw this.unexpected('")"');
      return inside;
    }
    const digits = this.take(NUMBER);
    if (digits) return this.constant(digits);
    const name = this.take(NAME);
    const at = this.start;
    if (!name) throw this.unexpected('a number, a name or "("');
    return this.take(/\(/y) ? this.call(name, at) : { kind: "variable", at, name };
  }

  private constant(digits: string): Expression {
    const literal = scan(digits, undefined, false) as Literal;
    // An exponent this large is past the limit whatever the digits are, and is not worth expanding.
    const exponent = Math.max(Math.min(literal.exponent, CONSTANT_BITS), -MAX_LENGTH - CONSTANT_BITS);
    try {
      return {
        kind: "constant",
        at: this.start,
        value: bounded(lowestTerms(literalToRatio({ ...literal, exponent })), CONSTANT_BITS),
      };
    } catch (error) {
      throw located(error, this.start);
    }
  }

  private call(name: string, at: number): Expression {
    const operands: Expression[] = [];
    do operands.push(this.value(this.nested(() => this.choice())));
    while (this.take(/,/y));
    if (!this.take(/\)/y)) throw this.unexpected('")"');
    const arity = arityOf(name);
    if (arity === 0) throw errorAt(at, "invalid-argument", `${describe(name)} is no numeric operation`);
    if (arity !== operands.length)
      throw syntaxError(at, `${name} takes ${arity} ${arity === 1 ? "argument" : "arguments"}, not ${operands.length}`);
    return { kind: "call", at, name, operands };
  }
}

/** Parses a formula. Errors give the position. */
export function parseFormula(text: string): Expression {
  if (typeof text !== "string") throw invalidArgument("the formula", "a string", text);
  if (text.length > MAX_LENGTH)
    throw new NumericError("limit", `the formula is longer than ${MAX_LENGTH} characters; split it`);
  return new Parser(text).whole();
}
