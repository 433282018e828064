// Turns a parsed formula into nested closures over a backend's operations. No text of it reaches generated code.

import { power } from "../algorithms/power.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { memo } from "../core/memo.js";
import type { OperationName, StepSpec } from "../core/recording.js";
import { isSymbolic, realOf, recording, UNDER, underGradient } from "../core/recording.js";
import { innermostPart, isFloating } from "../core/traits/catalog.js";
import { hasFloatParts } from "../core/traits/floats.js";
import { hasFlag, machineOf } from "../core/traits/hooks.js";
import { hasConjugate, leadsWithValue, scalarOf } from "../core/traits/wrappers.js";
import { magnitude } from "../exact/integers.js";
import { lowestTerms } from "../exact/ratios.js";
import type { Bounds } from "../reals/bounds/arithmetic.js";
import type { Budget } from "../reals/bounds/ends.js";
import { spend } from "../reals/bounds/ends.js";
import { atRisingPrecision } from "../reals/round-once.js";
import { negationOf, operationOn, wholeOf } from "./constants.js";
import { evaluateOnReals, FORMULA_BUDGET } from "./exact.js";
import {
  ARITHMETIC,
  asOneStep,
  type Backend,
  isValueOf,
  keepsConstants,
  liesWithin,
  memberOf,
  orderAgainst,
  type Run,
  roundToPlaces,
  stepOfPlaces,
  takesOf,
  valueOfConstant,
  wholePower,
  withConstants,
} from "./operations.js";
import { applied, choice, type Evaluate, fixedValue, variable } from "./steps.js";
import type { Condition, Relation } from "./syntax.js";
import { type Expression, FUNCTIONS, holds, isAmong, located, type Operator, RATIONAL_FUNCTIONS } from "./syntax.js";
import { checkGrowth, metered } from "./work.js";

/** A part of a formula, once any choices between constants in it have been made. A constant holds no variable. */
type Settled =
  | { readonly constant: Expression; readonly run?: undefined }
  | { readonly run: Evaluate; readonly constant?: undefined };

/** A part of a formula. While it may still turn out a constant, which must stay exact, it is settled at each call. */
type Part = Settled | Unsettled<Settled>;

interface Unsettled<Built> {
  readonly settle: Evaluate<Built>;
  /** In how many ways it can be settled. */
  readonly ways: number;
}

/** What has been built on some parts: a level for each part, by the way in which that was settled. */
interface Combinations<Built> extends Map<Settled, Combinations<Built>> {
  built?: Built;
}

const waysOf = (part: Part): number => ("settle" in part ? part.ways : 1);

/** The most combinations of choices that one formula remembers. Their number doubles with each choice. */
const MAX_REMEMBERED = 512;

/** A formula of up to this many operators is never refused for its work, however long its variables are. */
const FREE_STEPS = 16;

/** A power with a larger exponent may need thousands of digits on the way. */
const LONG_POWER = 200n;

/** The functions that give a constant when all their operands are constants, on backends that keep those exact. */
const FOLDED = ["min", "max", "abs", "neg", "rem", "round", "floor", "ceil", "trunc"];

/** The functions that look at the form of a value, so that a constant must become one first. */
const ON_VALUES = ["and", "or", "xor", "not", "conj"];

/** A formula whose constants can be chosen in more ways than this is one step of a recording. */
const MAX_WAYS = 64;

/** Builds the evaluator of one formula on one backend. */
export class Evaluator {
  /** The formula's variables, in the order of their values, each with where it first stands. */
  readonly variables = new Map<string, number>();
  /** What is left for the current call. The caller fills it, if `isMetered`. */
  readonly budget: Budget = { left: FORMULA_BUDGET };
  isMetered = false;
  hasManyWays = false;
  private readonly N: Backend;
  /** The backend that holds the values: under any recording and any gradient. */
  private readonly real: Backend;
  /** Whether a power or a call has been met, whose results may be far longer than the text. */
  private mayGrow = false;
  private steps = 0;
  private remembered = 0;

  constructor(N: Backend) {
    this.N = N;
    this.real = realOf(underGradient(N)) as Backend;
  }

  /** Builds on some parts, now if they are settled, and otherwise at each call. */
  private joined<Built extends object>(
    parts: readonly Part[],
    at: number,
    build: (...settled: Settled[]) => Built,
  ): Built | Unsettled<Built> {
    const make = (settled: readonly Settled[]): Built => locating(at, () => build(...settled));
    if (!parts.some((part) => "settle" in part)) return make(parts as Settled[]);
    // Each combination is built once, since a recording must meet the same operations on every run.
    const known: Combinations<Built> = new Map();
    const settle: Evaluate<Built> = (values) => {
      const settled = parts.map((part) => ("settle" in part ? part.settle(values) : part));
      let found: Combinations<Built> | undefined = known;
      for (const part of settled) found = found?.get(part);
      if (found?.built) return found.built;
      if (this.remembered++ >= MAX_REMEMBERED) return make(settled);
      const place = settled.reduce<Combinations<Built>>((level, part) => memo(level, part, () => new Map()), known);
      place.built = make(settled);
      return place.built;
    };
    const ways = parts.reduce((product, part) => product * waysOf(part), 1);
    this.hasManyWays ||= ways > MAX_WAYS;
    return { settle, ways };
  }

  /** The same for an operation. One with a variable among its operands is no constant, whatever is chosen. */
  private operation(parts: readonly Part[], at: number, build: (...settled: Settled[]) => Settled): Part {
    const built = this.joined(parts, at, build);
    return "settle" in built && parts.some((part) => "run" in part) ? { run: this.asValue(built, at) } : built;
  }

  /** A part whose choices, in a recording, do not fork the rest of the function. */
  private contained(run: Evaluate): Evaluate {
    return isSymbolic(this.N) ? (values) => recording.active?.block(() => run(values)) : run;
  }

  /** A part as a value. A constant that stands alone is converted, as `from` converts. */
  private asValue(part: Part, at: number): Evaluate {
    if ("settle" in part) {
      const built = this.joined([part], at, (settled) => ({ run: this.asValue(settled, at) }));
      return this.contained((values) => ("settle" in built ? built.settle(values) : built).run(values));
    }
    if (part.run) return part.run;
    const { constant } = part;
    const convert = (): unknown => locating(constant.at, () => valueOfConstant(this.real, constant, this.budget));
    // A constant in a branch that is not taken must not throw, and an audit must not count it.
    if (hasFlag(this.real, "observed")) return convert;
    try {
      return fixedValue(convert());
    } catch (error) {
      return () => {
        throw error;
      };
    }
  }

  /** A step that runs a function on some operands, with what it may cost held in check. */
  private step(run: Run, operands: readonly Evaluate[], at: number, isFunction: boolean): Settled {
    const { real } = this;
    this.mayGrow ||= isFunction;
    const canGrow = !("maxValue" in scalarOf(real));
    const isSlowFunction = isFunction && !machineOf(real) && !isFloating(innermostPart(real));
    const isLongOperator = !isFunction && canGrow;
    if (isLongOperator || (isSlowFunction && !canGrow)) this.steps++;
    const isPastFree = this.steps > FREE_STEPS;
    const isCostly = isSlowFunction || (isLongOperator && (isPastFree || this.mayGrow));
    this.isMetered ||= isCostly && (canGrow || isPastFree);
    const charged = isCostly && this.isMetered ? metered(real, run, this.budget, isFunction) : run;
    return {
      run: applied(this.mayGrow && canGrow ? (...given) => checkGrowth(charged(...given)) : charged, operands, at),
    };
  }

  private power(base: Settled, count: bigint, at: number): Settled {
    const { N, real, budget } = this;
    const operand = this.asValue(base, at);
    // The product of two floats is the nearest already.
    if (count === 2n && (machineOf(real)?.ieee754 || (leadsWithValue(real) && hasFloatParts(real))) && !(UNDER in N)) {
      const { mul } = N;
      return { run: applied((value) => mul(value, value), [operand], at) };
    }
    const short = Number.isSafeInteger(Number(count)) ? Number(count) : count;
    const work = magnitude(count) > LONG_POWER && keepsConstants(real) ? Math.min(Math.abs(Number(count)), 5000) : 0;
    this.isMetered ||= work > 0;
    const raise: Run = (value) => {
      if (work > 0) spend({ budget }, work);
      return power(N as never, value as never, short);
    };
    return this.step(raise, [operand], at, true);
  }

  /** The backend's own function of that name. */
  private member(name: string, count: number): Run {
    const { N, real } = this;
    if (name === "pow" && !("pow" in N)) return asOneStep(N, name, wholePower);
    if (name === "floor" || name === "ceil" || name === "trunc") {
      const round = memberOf(N, "round");
      return (value) => round(value, name);
    }
    const run = memberOf(N, name);
    if (isAmong(FUNCTIONS.any, name) && count !== 2)
      return (...operands) => operands.reduce((best, next) => run(best, next));
    if (name !== "abs" || !hasConjugate(real)) return run;
    return () => {
      throw new NumericError("invalid-argument", `abs gives no value of ${N.name}; call it outside the formula`);
    };
  }

  /** An operator or a function. Constants that are no values of the backend enter it exactly. */
  private apply(name: string, operands: readonly Settled[], at: number, isCall: boolean): Settled {
    const { N, real } = this;
    const constants = operands.map(({ constant }) => constant);
    const [first, second] = constants;
    const count = name === "pow" && second?.kind === "constant" ? wholeOf(second.value) : undefined;
    if (!isCall && first && second && (name !== "pow" || count !== undefined))
      return { constant: operationOn(name as Operator, first, second, at) };
    if (isCall && keepsConstants(real) && isAmong(FOLDED, name) && !constants.includes(undefined))
      return { constant: this.folded(name, constants as Expression[], at) };
    if (count !== undefined && !isCall) return this.power(operands[0], count, at);
    if (name === "pow" && count === undefined && second?.kind === "constant") memberOf(N, "pow");
    if (name === "round" && second) {
      const step = stepOfPlaces(second);
      const rowOn = (M: Backend): StepSpec => ({
        isFlat: true,
        ...(step && { name: "roundTo", takes: [M, step], parameters: ["halfEven"] }),
      });
      return this.step(
        asOneStep(N, name, (own) => roundToPlaces(own, second), rowOn),
        [this.asValue(operands[0], at)],
        at,
        false,
      );
    }
    const isFunction = name === "pow" || !isAmong(RATIONAL_FUNCTIONS, name);
    const own = this.member(name, operands.length);
    // Rounding keeps the order, so a bound may as well be rounded first.
    const isExtreme = (name === "min" || name === "max") && machineOf(real) !== undefined;
    const isExact =
      keepsConstants(real) &&
      !isAmong(ON_VALUES, name) &&
      constants.some(
        (constant) => constant && !isValueOf(real, constant) && !(isExtreme && liesWithin(real, constant)),
      );
    if (!isExact)
      return this.step(
        own,
        operands.map((operand) => this.asValue(operand, at)),
        at,
        isFunction,
      );
    const long = constants.find((constant) => constant && constant.kind !== "constant");
    const isLong = long !== undefined;
    if (isFunction) this.steps++;
    this.isMetered ||= isLong || (isFunction && this.steps > FREE_STEPS);
    const budget = isLong || (isFunction && this.isMetered) ? this.budget : undefined;
    const smooth = (G: Backend, values: unknown[]): unknown => {
      const [left, floats] = [[...values], realOf(underGradient(G)) as Backend];
      const all = constants.map((constant) =>
        constant ? valueOfConstant(floats, constant, this.budget) : left.shift(),
      );
      return new Evaluator(G).member(name, all.length)(...all);
    };
    return this.step(
      asOneStep(
        N,
        name,
        (own) => withConstants(own, name, constants, budget),
        (M) => ({
          smooth,
          ...(isAmong(ARITHMETIC, name) && { name: name as OperationName, ...takesOf(M, constants) }),
        }),
      ),
      operands.flatMap(({ run }) => run ?? []),
      long?.at ?? at,
      isFunction,
    );
  }

  /** A function of constants, as a constant. */
  private folded(name: string, operands: readonly Expression[], at: number): Expression {
    const call: Expression = { kind: "call", at, name, operands };
    if (operands.some(({ kind }) => kind !== "constant") || (name === "rem" && isZeroConstant(operands[1])))
      return call;
    const exact = atRisingPrecision(
      this.real,
      ({ base }) => base.toRatio(evaluateOnReals({}, base as never, call, () => undefined) as Bounds),
      undefined,
      { exact: true },
    );
    return { kind: "constant", at, value: lowestTerms(exact) };
  }

  /** The order of two parts, as a step. */
  private order(relation: Relation, a: Settled, b: Settled, at: number): Evaluate {
    const { N, real, budget } = this;
    this.isMetered ||= [a, b].some(({ constant }) => constant && constant.kind !== "constant");
    if (a.constant && b.constant) return applied(orderAgainst(real, b.constant, budget, a.constant), [], at);
    const own =
      relation === "==" || relation === "!=" ? (x: unknown, y: unknown) => +!N.equals(x, y) : memberOf(N, "compare");
    const [constant, other] = a.constant ? [a.constant, b] : [b.constant, a];
    if (!constant || !keepsConstants(real) || isValueOf(real, constant))
      return applied(own, [this.asValue(a, at), this.asValue(b, at)], at);
    const orderOf = asOneStep(
      N,
      "compare",
      (own) => orderAgainst(own, constant, budget),
      (M) => ({
        name: "less",
        gives: "order",
        ...takesOf(M, [undefined, constant]),
      }),
    );
    return applied(a.constant ? (value) => -(orderOf(value) as number) : orderOf, [other.run as Evaluate], at);
  }

  private condition(condition: Condition): Evaluate {
    const [yes, no] = [fixedValue(true), fixedValue(false)];
    if (condition.kind === "not") return choice(this.condition(condition.operand), no, yes);
    if (condition.kind !== "comparison") {
      const [left, right] = [this.condition(condition.left), this.condition(condition.right)];
      return condition.kind === "and" ? choice(left, right, no) : choice(left, yes, right);
    }
    const { relation, left, right, at } = condition;
    const built = this.joined([this.part(left), this.part(right)], at, (a, b) => ({
      run: this.order(relation, a, b, at),
    }));
    const order: Evaluate = "settle" in built ? (values) => built.settle(values).run(values) : built.run;
    const [below, equal, above] = [-1, 0, 1].map((sign) => holds(relation, sign));
    return applied((sign) => ((sign as number) < 0 ? below : sign === 0 ? equal : above), [order], at);
  }

  private negation(operand: Settled, at: number): Settled {
    const { N } = this;
    if (operand.constant) return { constant: negationOf(operand.constant, at) };
    return { run: applied("neg" in N ? memberOf(N, "neg") : (value) => N.sub(N.zero, value), [operand.run], at) };
  }

  private part(expression: Expression): Part {
    const { at } = expression;
    switch (expression.kind) {
      case "constant":
        return { constant: expression };
      case "variable":
        if (!this.variables.has(expression.name)) this.variables.set(expression.name, at);
        return { run: variable([...this.variables.keys()].indexOf(expression.name)) };
      case "negation":
        return this.joined([this.part(expression.operand)], at, (operand) => this.negation(operand, at));
      case "operation":
        return this.operation([this.part(expression.left), this.part(expression.right)], at, (a, b) =>
          this.apply(expression.operator, [a, b], at, false),
        );
      case "call":
        return this.operation(
          expression.operands.map((operand) => this.part(operand)),
          at,
          (...operands) => this.apply(expression.name, operands, at, true),
        );
      case "choice": {
        const test = this.condition(expression.condition);
        const [yes, no] = [this.part(expression.yes), this.part(expression.no)];
        if (!keepsConstants(this.real) || [yes, no].every((arm) => "run" in arm && arm.run))
          return {
            run: this.contained(choice(test, this.asValue(yes, expression.yes.at), this.asValue(no, expression.no.at))),
          };
        return {
          ways: waysOf(yes) + waysOf(no),
          settle: (values) => {
            const arm = test(values) ? yes : no;
            return "settle" in arm ? arm.settle(values) : arm;
          },
        };
      }
    }
  }

  /** The function that computes an expression. */
  evaluate(expression: Expression): Evaluate {
    return this.asValue(this.part(expression), expression.at);
  }
}

function isZeroConstant(expression: Expression): boolean {
  return expression.kind === "constant" && expression.value.numerator === 0n;
}

/** Runs a step of building, so that its errors point into the text. */
function locating<Result>(at: number, build: () => Result): Result {
  try {
    return build();
  } catch (error) {
    throw located(error, at);
  }
}
