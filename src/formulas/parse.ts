import { invalidArgument } from "../core/errors/checks.js";
import { describe } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { magnitude } from "../exact/integers.js";
import { lowestTerms } from "../exact/ratios.js";
import { literalToRatio } from "../text/literal.js";
import { type Literal, scan, syntaxError } from "../text/scan.js";
import { negationOf, operationOn, wholeConstant } from "./constants.js";
import type { Condition } from "./syntax.js";
import { aritiesOf, type Expression, errorAt, type Operator, type Relation } from "./syntax.js";

/** The most characters in a formula. */
export const MAX_LENGTH = 4096;

/** How deep parentheses, calls, signs, powers and choices may nest. */
const MAX_NESTING = 64;

const NUMBER = /(\d(_?\d)*\.?(\d(_?\d)*)?|\.\d(_?\d)*)([eE][-+\u2212]?\d+)?/y;
const NAME = /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy;

const SIGN = /[-+\u2212]/y;

/** The most places that `round` takes, before or after the point. */
const MAX_PLACES = 1000;

type Parsed = Expression | Condition;

function isCondition(parsed: Parsed): parsed is Condition {
  return parsed.kind === "comparison" || parsed.kind === "and" || parsed.kind === "or" || parsed.kind === "not";
}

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

  private value(parsed: Parsed): Expression {
    if (!isCondition(parsed)) return parsed;
    throw syntaxError(parsed.at, "a comparison is no value; write it as a < b ? x : y");
  }

  private condition(parsed: Parsed, at: number, mark: string): Condition {
    if (isCondition(parsed)) return parsed;
    throw syntaxError(
      at,
      mark === "?"
        ? "a comparison must come before ?"
        : `${mark} takes comparisons, as in ${mark === "!" ? "!(a < b)" : `a < b ${mark} c < d`}`,
    );
  }

  private operation(operator: Operator, left: Parsed, at: number, right: Parsed): Expression {
    return operationOn(operator, this.value(left), this.value(right), at);
  }

  whole(): Expression {
    const expression = this.choice();
    if (this.take(/$/y) === undefined) throw this.unexpected("an operator");
    return this.value(expression);
  }

  private choice(): Parsed {
    const first = this.joined("or");
    if (!this.take(/\?/y)) return first;
    const condition = this.condition(first, this.start, "?");
    const yes = this.value(this.nested(() => this.choice()));
    if (!this.take(/:/y)) throw this.unexpected('":"');
    return { kind: "choice", at: condition.at, condition, yes, no: this.value(this.nested(() => this.choice())) };
  }

  private joined(kind: "and" | "or"): Parsed {
    const [mark, pattern] = kind === "or" ? ["||", /\|\|/y] : ["&&", /&&/y];
    const next = (): Parsed => (kind === "or" ? this.joined("and") : this.comparison());
    let total = next();
    while (this.take(pattern)) {
      const at = this.start;
      total = { kind, at, left: this.condition(total, at, mark), right: this.condition(next(), at, mark) };
    }
    return total;
  }

  private comparison(): Parsed {
    const left = this.sum();
    const relation = this.take(/[<>]=?|[=!]==?/y)?.slice(0, 2) as Relation | undefined;
    return relation
      ? { kind: "comparison", at: this.start, relation, left: this.value(left), right: this.value(this.sum()) }
      : left;
  }

  private sum(): Parsed {
    let total = this.product();
    for (let sign = this.take(SIGN); sign; sign = this.take(SIGN)) {
      total = this.operation(sign === "+" ? "add" : "sub", total, this.start, this.product());
    }
    return total;
  }

  private product(): Parsed {
    let total = this.signed();
    for (let sign = this.take(/[*/%]/y); sign; sign = this.take(/[*/%]/y)) {
      total = this.operation(sign === "*" ? "mul" : sign === "/" ? "div" : "rem", total, this.start, this.signed());
    }
    return total;
  }

  private signed(): Parsed {
    const sign = this.take(/[-+\u2212!]/y);
    const at = this.start;
    if (sign === "!")
      return {
        kind: "not",
        at,
        operand: this.condition(
          this.nested(() => this.signed()),
          at,
          "!",
        ),
      };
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
    return sign === "+" ? operand : negationOf(operand, at);
  }

  private atom(): Parsed {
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
    const at = this.start;
    if (Math.abs(literal.exponent) < MAX_LENGTH || !literal.digits)
      return { kind: "constant", at, value: lowestTerms(literalToRatio(literal)) };
    // An exponent past every limit need not be exact.
    const exponent = wholeConstant(BigInt(Math.max(Math.min(literal.exponent, 1e15), -1e15)), at);
    return operationOn(
      "mul",
      wholeConstant(BigInt(literal.digits), at),
      operationOn("pow", wholeConstant(10n, at), exponent, at),
      at,
    );
  }

  private call(name: string, at: number): Expression {
    const operands: Expression[] = [];
    do operands.push(this.value(this.nested(() => this.choice())));
    while (this.take(/,/y));
    if (!this.take(/\)/y)) throw this.unexpected('")"');
    const arities = aritiesOf(name);
    if (arities.length === 0) throw errorAt(at, "invalid-argument", `${describe(name)} is no numeric operation`);
    if (!arities.includes(`${operands.length}`) && !arities.includes("any"))
      throw syntaxError(
        at,
        `${name} takes ${arities.join(" or ")} ${arities.at(-1) === "1" ? "argument" : "arguments"}, not ${operands.length}`,
      );
    const places = name === "round" && operands[1];
    if (
      places &&
      !(
        places.kind === "constant" &&
        places.value.denominator === 1n &&
        magnitude(places.value.numerator) <= MAX_PLACES
      )
    )
      throw syntaxError(places.at, `the places of round must be a whole constant from -${MAX_PLACES} to ${MAX_PLACES}`);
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
