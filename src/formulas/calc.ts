import { checkMember, checkValue, invalidArgument } from "../core/errors/checks.js";
import { describe, inCall } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { memo } from "../core/memo.js";
import { isSymbolic, recordable, recording } from "../core/recording.js";
import { settings } from "../core/settings.js";
import type { Numeric } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import { ownMachineOf } from "../core/traits/hooks.js";
import type { Ratio } from "../core/traits/options.js";
import { testOf } from "../core/traits/value-tests.js";
import { handedBack } from "../core/traits/wrappers.js";
import { embedReal } from "../reals/rebuild.js";
import type { BoundedReals } from "../reals/round-once.js";
import { roundEachOnce } from "../reals/round-once.js";
import { Evaluator } from "./evaluator.js";
import { evaluateOnReals, FORMULA_BUDGET } from "./exact.js";
import type { OnRecord } from "./flatten.js";
import { flattened } from "./flatten.js";
import type { Backend } from "./operations.js";
import { parseFormula } from "./parse.js";
import { type Expression, located } from "./syntax.js";
import type { ExactNeeds, Needs, Variables, WellFormed } from "./types.js";

type Given = Readonly<Record<string, unknown>>;

/** Each cache holds this many formulas, and then forgets the oldest. */
const KEPT_FORMULAS = 256;

function remembered<Value>(cache: Map<string, Value>, text: string, make: () => Value): Value {
  if (!cache.has(text) && cache.size >= KEPT_FORMULAS) cache.delete(cache.keys().next().value as string);
  return memo(cache, text, make);
}

const parsed = /* @__PURE__ */ new Map<string, Expression>();

function expressionOf(text: string): Expression {
  return remembered(parsed, text, () => parseFormula(text));
}

function checkRecord(variables: unknown): void {
  if (typeof variables !== "object" || variables === null)
    throw invalidArgument("the variables", "a record", variables);
}

function missing(name: string): NumericError {
  return new NumericError("invalid-argument", `there is no variable ${describe(name)}; add it to the record`);
}

/** After this many calls, a formula on a machine's format gets code of its own. */
const HOT_CALLS = 1000;

/** Prepares a formula for a backend. Its variables are read from a record's own properties alone. */
function prepare(N: Backend, text: string): OnRecord {
  const evaluator = new Evaluator(N);
  const evaluate = evaluator.evaluate(expressionOf(text));
  const names = [...evaluator.variables.keys()];
  const is = testOf(N);
  const constantNamed = (name: string): unknown => (/^(pi|e|tau)$/.test(name) ? Reflect.get(N, name) : undefined);
  const readCarefully = (variables: Given, name: string): unknown => {
    try {
      if (Object.hasOwn(variables, name))
        return variables[name] === N.zero ? N.zero : checkValue({ is }, variables[name], `the variable ${name}`);
      const constant = constantNamed(name);
      if (constant === undefined) throw missing(name);
      return constant;
    } catch (error) {
      throw located(error, evaluator.variables.get(name) as number);
    }
  };
  // Generated code could not count its work, so such a formula is one step.
  if (isSymbolic(N) && (evaluator.isMetered || evaluator.hasManyWays))
    return (variables) => calcAsOneStep(N, text, { ...variables });
  // Code that fails is run again, to find the position. Only a machine's operations are known to be pure.
  let coldCalls = ownMachineOf(N) && !names.some((name) => name in Object.prototype) ? HOT_CALLS : Infinity;
  let flat: OnRecord | undefined;
  const plainly = (variables: Given): unknown => {
    checkRecord(variables);
    const values = new Array<unknown>(names.length);
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
      values[index] = value !== undefined && is(value) ? value : readCarefully(variables, name);
    }
    evaluator.budget.left = FORMULA_BUDGET;
    return handedBack(N, evaluate(values));
  };
  return (variables) => {
    const mayRun = settings.codegen && !recording.active;
    // The code would read inherited properties too.
    if (flat && mayRun && variables && Object.getPrototypeOf(variables) === Object.prototype) {
      try {
        evaluator.budget.left = FORMULA_BUDGET;
        const result = flat(variables);
        if (result !== undefined) return result;
      } catch {
        // The plain way words the error.
      }
    }
    if (coldCalls-- === 0) flat = flattened(evaluate, names, names.map(constantNamed), is);
    return plainly(variables);
  };
}

const calcAsOneStep = /* @__PURE__ */ recordable(
  "calc",
  (N: Backend, text: string, variables: Given): unknown => calc(N, text, variables as never),
  () => ({ variablesAt: 2 }),
);

const prepared = /* @__PURE__ */ new WeakMap<object, Map<string, OnRecord>>();

/**
 * Evaluates a formula by the backend's own operations, in the order written: `calc(N, "x + v * dt", { x, v, dt })`.
 * Constants are exact. With literal text, the compiler checks the variables and the traits.
 */
export function calc<T, const Text extends string, Values extends object = object>(
  N: Numeric<T> & NoInfer<Needs<Text, T, keyof Values>>,
  text: WellFormed<Text>,
  ...variables: Variables<Text, NoInfer<T>, Values>
): T;
export function calc(N: Backend, text: string, variables: object = {}): unknown {
  let formula = prepared.get(N)?.get(text);
  if (!formula) checkMember("calc", N, "mul");
  try {
    formula ??= remembered(
      memo(prepared, N, () => new Map()),
      text,
      () => prepare(N, text),
    );
    return formula(variables as Given);
  } catch (error) {
    throw inCall(error, `calc(${N.name}, ${describe(text)})`);
  }
}

function readExactly(
  N: Exact<unknown>,
  { W, base, lift }: BoundedReals<unknown>,
  variables: Given,
  name: string,
): unknown {
  if (!Object.hasOwn(variables, name)) {
    if ((name === "pi" || name === "e" || name === "tau") && "exp" in N) return embedReal(W, base.constant(name));
    throw missing(name);
  }
  const value = variables[name];
  const { numerator, denominator } = (value ?? {}) as Partial<Ratio>;
  const isRatio = typeof numerator === "bigint" && typeof denominator === "bigint";
  return isRatio ? W.fromRatio({ numerator, denominator }) : lift(checkValue(N, value, `the variable ${name}`));
}

/**
 * The exact value of a formula, rounded once as `from` rounds. A variable is a value of `N`, or a `Ratio`. Irrational
 * functions and `pi` need `elementary(N)`.
 */
export function calcExact<T, const Text extends string, Values extends object = object>(
  N: Exact<T> & NoInfer<ExactNeeds<Text, T, keyof Values>>,
  text: WellFormed<Text>,
  ...variables: Variables<Text, NoInfer<T> | Ratio, Values>
): T;
export function calcExact(N: Exact<unknown>, text: string, variables: object = {}): unknown {
  checkMember("calcExact", N, "toRatio");
  return roundedFormula(N, text, recording.active ? { ...variables } : variables);
}

const roundedFormula = /* @__PURE__ */ recordable(
  "calcExact",
  function calcExact(N: Exact<unknown>, text: string, variables: object): unknown {
    try {
      checkRecord(variables);
      const expression = expressionOf(text);
      const calculation = (reals: BoundedReals<unknown>): unknown[] => {
        const known = new Map<string, unknown>();
        return [
          evaluateOnReals(N, reals.W, expression, (name) =>
            memo(known, name, () => readExactly(N, reals, variables as Given, name)),
          ),
        ];
      };
      return roundEachOnce(N, "from", calculation, { strict: true, budget: { left: FORMULA_BUDGET } })[0];
    } catch (error) {
      throw inCall(error, `calcExact(${N.name}, ${describe(text)})`);
    }
  },
  () => ({ variablesAt: 2 }),
);
