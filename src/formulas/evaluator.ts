// Turns a parsed formula into nested closures over a backend's operations. No text of it reaches generated code.
import { power } from "../algorithms/power.js";
import { testOf } from "../compiler/templates/check-elements.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { innermostPart, isComposite, isScaled } from "../core/traits/catalog.js";
import { machineOf } from "../core/traits/hooks.js";
import type { Ratio } from "../core/traits/options.js";
import { compareRatios } from "../exact/ratios.js";
import { foldConstants, negated, wholeOf } from "./constants.js";
import {
  againstConstant,
  type Backend,
  checkGrowth,
  memberOf,
  type Run,
  valueOfConstant,
  withConstant,
} from "./operations.js";
import { binary, choice, type Evaluate, unary, variable } from "./steps.js";
import { type Comparison, type Expression, holds, located, type Operator } from "./syntax.js";

/** A part of a formula, once any choices between constants in it have been made. */
type Settled =
  { readonly constant: Ratio; readonly run?: undefined } | { readonly run: Evaluate; readonly constant?: undefined };

/** A part of a formula. While it may still turn out a constant, which must stay exact, it is settled at each call. */
type Part = Settled | { readonly settle: Evaluate<Settled> };

/** Stands for the second operand of something that has one. */
const NOTHING: Settled = { run: () => undefined };

/** The most combinations of choices that one formula remembers. Their number doubles with each choice. */
const MAX_REMEMBERED = 512;

/** Builds the evaluator of one formula on one backend. */
export class Evaluator {
  /** The formula's variables, in the order of their values, each with where it first stands. */
  readonly variables = new Map<string, number>();
  private readonly N: Backend;
  /** Whether a power or a call has been met, whose results may be far longer than the text. */
  private mayGrow = false;
  private remembered = 0;

  constructor(N: Backend) {
    this.N = N;
  }

  /** Runs a step of building, so that its errors point into the text. */
  private static at<Result>(at: number, build: () => Result): Result {
    try {
      return build();
    } catch (error) {
      throw located(error, at);
    }
  }

  /** Builds once for each pair of parts: a recording must meet the same operations on every run. */
  private remembering<Built>(build: (a: Settled, b: Settled) => Built): (a: Settled, b: Settled) => Built {
    const known = new Map<Settled, Map<Settled, Built>>();
    return (a, b) => {
      let built = known.get(a)?.get(b);
      if (built !== undefined) return built;
      built = build(a, b);
      if (this.remembered++ < MAX_REMEMBERED) known.set(a, (known.get(a) ?? new Map()).set(b, built));
      return built;
    };
  }

  /** A part as a value. A constant that stands alone is converted, as `from` converts. */
  private asValue(part: Part, at: number): Evaluate {
    if ("settle" in part) {
      const built = this.remembering((settled) => this.asValue(settled, at));
      return (values) => built(part.settle(values), NOTHING)(values);
    }
    if (part.run) return part.run;
    let value: unknown;
    // It is converted when first needed, since one in a branch that is not taken must not throw.
    return () => {
      value ??= Evaluator.at(at, () => valueOfConstant(this.N, part.constant));
      return value;
    };
  }

  /** Builds on two parts, now if they are settled, and otherwise at each call. */
  private joined<Built>(left: Part, right: Part, build: (a: Settled, b: Settled) => Built): Built | Evaluate<Built> {
    const settled = (part: Part, values: readonly unknown[]): Settled =>
      "settle" in part ? part.settle(values) : part;
    if (!("settle" in left || "settle" in right)) return build(left, right);
    const built = this.remembering(build);
    return (values) => built(settled(left, values), settled(right, values));
  }

  private power(base: Settled, exponent: Settled, at: number): Evaluate {
    const count = exponent.constant && wholeOf(exponent.constant);
    this.mayGrow = true;
    if (count === undefined)
      return binary(memberOf(this.N, "pow"), this.asValue(base, at), this.asValue(exponent, at), at);
    // The product of two floats is the nearest already.
    if (count === 2n && machineOf(this.N)?.ieee754) {
      const { mul } = this.N;
      return unary((value) => mul(value, value), this.asValue(base, at), at);
    }
    const short = Number.isSafeInteger(Number(count)) ? Number(count) : count;
    return unary((value) => power(this.N as never, value as never, short), this.asValue(base, at), at);
  }

  private operation(operator: Operator, left: Settled, right: Settled, at: number): Settled {
    const { N } = this;
    const constant = left.constant && right.constant && foldConstants(operator, left.constant, right.constant);
    if (constant) return { constant };
    if (operator === "pow") return { run: this.power(left, right, at) };
    let run: Evaluate;
    if (left.constant) run = unary(withConstant(N, operator, left.constant, true), right.run as Evaluate, at);
    else if (right.constant) run = unary(withConstant(N, operator, right.constant, false), left.run, at);
    else run = binary(memberOf(N, operator), left.run, right.run, at);
    return { run: this.mayGrow && !("maxValue" in innermostPart(N)) ? unary(checkGrowth as Run, run, at) : run };
  }

  private condition({ relation, left, right, at }: Comparison): Evaluate {
    const { N } = this;
    const compare = (): ((a: unknown, b: unknown) => number) =>
      relation === "==" || relation === "!="
        ? (a, b) => +!N.equals(a, b)
        : (memberOf(N, "compare") as (a: unknown, b: unknown) => number);
    const build = (a: Settled, b: Settled): { order: Evaluate } =>
      Evaluator.at(at, () => {
        if (a.constant && b.constant) return { order: () => compareRatios(a.constant, b.constant) };
        if (b.constant) return { order: unary(againstConstant(N, compare(), b.constant), a.run as Evaluate, at) };
        if (!a.constant) return { order: binary(compare(), a.run, b.run, at) };
        const reversed = againstConstant(N, compare(), a.constant);
        return { order: unary((value) => -reversed(value), b.run, at) };
      });
    const built = this.joined(this.part(left), this.part(right), build);
    const order: Evaluate = typeof built === "function" ? (values) => built(values).order(values) : built.order;
    const [below, equal, above] = [-1, 0, 1].map((sign) => holds(relation, sign));
    return unary((sign) => ((sign as number) < 0 ? below : sign === 0 ? equal : above), order, at);
  }

  private call(name: string, operands: readonly Expression[], at: number): Evaluate {
    const { N } = this;
    const [run, is] = [memberOf(N, name), testOf(N)];
    const inputs = operands.map((operand) => this.evaluate(operand));
    this.mayGrow = true;
    const checked: Run = (...given) => {
      const result = checkGrowth(run(...given));
      if (is(result)) return result;
      throw new NumericError("invalid-argument", `${name} gives no value of ${N.name}; call it outside the formula`);
    };
    const quickest = isComposite(N) || !("maxValue" in N) ? checked : run;
    if (inputs.length === 1) return unary(quickest, inputs[0], at);
    if (inputs.length === 2) return binary(quickest, inputs[0], inputs[1], at);
    return unary(
      (given) => quickest(...(given as unknown[])),
      (values) => inputs.map((input) => input(values)),
      at,
    );
  }

  private negation(operand: Settled, at: number): Settled {
    const { N } = this;
    if (operand.constant) return { constant: negated(operand.constant) };
    return { run: unary("neg" in N ? memberOf(N, "neg") : (value) => N.sub(N.zero, value), operand.run, at) };
  }

  private part(expression: Expression): Part {
    const { at } = expression;
    switch (expression.kind) {
      case "constant":
        return { constant: expression.value };
      case "variable": {
        if (!this.variables.has(expression.name)) this.variables.set(expression.name, at);
        const index = [...this.variables.keys()].indexOf(expression.name);
        return { run: variable(index) };
      }
      case "negation": {
        const built = this.joined(this.part(expression.operand), NOTHING, (operand) => this.negation(operand, at));
        return typeof built === "function" ? { settle: built } : built;
      }
      case "operation": {
        const { operator, left, right } = expression;
        const built = this.joined(this.part(left), this.part(right), (a, b) =>
          Evaluator.at(at, () => this.operation(operator, a, b, at)),
        );
        return typeof built === "function" ? { settle: built } : built;
      }
      case "call":
        return { run: Evaluator.at(at, () => this.call(expression.name, expression.operands, at)) };
      default: {
        const test = this.condition(expression.condition);
        const [yes, no] = [this.part(expression.yes), this.part(expression.no)];
        if (isScaled(this.N) && [yes, no].some((arm) => "settle" in arm || arm.constant)) {
          return {
            settle: (values) => {
              const arm = test(values) ? yes : no;
              return "settle" in arm ? arm.settle(values) : arm;
            },
          };
        }
        const [ifYes, ifNo] = [this.asValue(yes, expression.yes.at), this.asValue(no, expression.no.at)];
        return { run: choice(test, ifYes, ifNo) };
      }
    }
  }

  /** The function that computes an expression. */
  evaluate(expression: Expression): Evaluate {
    return this.asValue(this.part(expression), expression.at);
  }
}
