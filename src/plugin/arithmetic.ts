// Asks the compiler for the arithmetic of one call on one backend, by recording that call. Nothing here knows any.

import { clamp, lerp } from "../algorithms/interpolate.js";
import { power } from "../algorithms/power.js";
import { mod, roundTo } from "../algorithms/steps.js";
import { outcomeOf } from "../compiler/checks/outcomes.js";
import { identityOf } from "../compiler/graph/identity.js";
import { DOUBLE } from "../compiler/graph/operations.js";
import { isMachineValue } from "../compiler/lowering/machine-values.js";
import { Formats } from "../compiler/record/formats.js";
import { withRecording } from "../compiler/record/record.js";
import type { Expression, Operand } from "../compiler/targets/javascript/expression.js";
import { javascriptExpression } from "../compiler/targets/javascript/expression.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { freezeBackend } from "../core/freeze.js";
import { memo } from "../core/memo.js";
import type { Machine } from "../core/traits/hooks.js";
import { ownMachineOf } from "../core/traits/hooks.js";
import { DERIVATIVE_RULES } from "../derivatives/rules.js";
import { calc } from "../formulas/calc.js";

type Run = (...operands: unknown[]) => unknown;

/** The library's functions that can be written out. */
export const FUNCTIONS: Readonly<Record<string, unknown>> = { calc, clamp, lerp, mod, roundTo, power };

/** What may be asked of the result of `compare`, by its operator. */
export const RELATIONS: Readonly<Partial<Record<string, (order: number, bound: number) => boolean>>> = {
  "<": (order, bound) => order < bound,
  "<=": (order, bound) => order <= bound,
  ">": (order, bound) => order > bound,
  ">=": (order, bound) => order >= bound,
  "===": (order, bound) => order === bound,
  "!==": (order, bound) => order !== bound,
};

/** A call, as far as the source tells. */
export interface Call {
  /** A member of the backend, or a function of the library, which takes the backend first. */
  readonly name: string;
  readonly isMember: boolean;
  /** Each operand that is known, and `undefined` for the others. Those of `calc` are its variables. */
  readonly constants: readonly (number | string | undefined)[];
  readonly formula?: { readonly text: string; readonly variables: readonly string[] } | undefined;
  /** The test that the result of `compare` is put to. */
  readonly relation?: { readonly operator: string; readonly bound: number } | undefined;
}

/** A call that can be written out, and the members without which the real call would go another way. */
export interface WrittenOut {
  readonly expression: Expression;
  readonly needs: readonly string[];
}

/** The members whose results on floats may differ between engines, and so must not be computed during a build. */
const EXACT_RULES = ["mul", "div", "rem", "sqrt"];

/** Operands that no format takes, and that only floats take. A call that refuses either checks its operands. */
const NON_VALUES = ["1", 0.1];

function resultOf(
  { name, isMember, constants, formula, relation }: Call,
  N: object,
  values: readonly unknown[],
): unknown {
  let next = 0;
  const operands = constants.map((constant) => constant ?? values[next++]);
  const given = formula
    ? [formula.text, Object.fromEntries(formula.variables.map((key, at) => [key, operands[at]]))]
    : operands;
  const result = isMember ? Reflect.get(N, name)(...given) : (FUNCTIONS[name] as Run)(N, ...given);
  return relation ? RELATIONS[relation.operator]?.(result, relation.bound) : result;
}

/** The arithmetic of a float, or of a format of up to 32 bits. */
export class Arithmetic {
  readonly N: object;
  readonly machine: Machine;
  /** The same backend, but that it notes each call of a function that depends on the engine. */
  private readonly watched: object;
  private engineCalls = 0;
  private readonly known = new Map<string, WrittenOut | false>();

  private constructor(N: object, machine: Machine) {
    const byEngine = Object.keys(DERIVATIVE_RULES).filter((name) => name in N && !EXACT_RULES.includes(name));
    const watching =
      (name: string): Run =>
      (...operands) => {
        this.engineCalls++;
        return Reflect.get(N, name)(...operands);
      };
    this.N = N;
    this.machine = machine;
    this.watched = machine.ieee754
      ? freezeBackend({ ...N, ...Object.fromEntries(byEngine.map((name) => [name, watching(name)])) }, undefined, {
          machine,
        })
      : N;
  }

  /** The arithmetic of a backend, if JavaScript's numbers can do it. */
  static of(N: object): Arithmetic | undefined {
    const machine = ownMachineOf(N);
    return machine && (machine.ieee754 || machine.bits <= 32) ? new Arithmetic(N, machine) : undefined;
  }

  /** The value of a member such as `zero`, or of `from` on a number. A constant that the format cannot hold has none. */
  constant(member: string, operand?: number): number | undefined {
    const found: unknown = Reflect.get(this.N, member);
    const outcome = outcomeOf(() => (operand === undefined ? found : (found as Run)(operand)));
    return "value" in outcome && isMachineValue(this.machine, outcome.value) ? (outcome.value as number) : undefined;
  }

  /** A call as an expression in its operands that are not constants, if the compiler can write it out. */
  writeOut(call: Call): WrittenOut | undefined {
    const key = JSON.stringify({ ...call, constants: call.constants.map(identityOf) });
    // Whatever the recorder refuses stays a call, and does at run time what it would have done.
    const record = (): WrittenOut | false => {
      const outcome = outcomeOf(() => this.record(call));
      return "value" in outcome && (outcome.value as WrittenOut | false);
    };
    return memo(this.known, key, record) || undefined;
  }

  private record(call: Call): WrittenOut | false {
    const { watched, engineCalls } = this;
    const count = call.constants.filter((constant) => constant === undefined).length;
    const format = call.isMember && call.name === "from" ? DOUBLE : this.machine;
    const { graph } = withRecording(new Formats([watched], true), (context) =>
      context.region((tracer) => {
        const symbols = Array.from({ length: count }, () => tracer.input().shown);
        if (format === DOUBLE) for (const symbol of symbols) context.arrays.noted(symbol, { format });
        return () => [resultOf(call, context.symbolic(watched), symbols)];
      }),
    );
    if (this.engineCalls > engineCalls) return false;
    const expression = javascriptExpression(
      graph,
      watched,
      Array<Operand>(count).fill({ format, test: this.testFor(call, count) }),
    );
    if (!expression || (call.isMember && expression.calls.length > 0)) return false;
    const named = call.isMember
      ? [call.name]
      : [...(call.formula?.text.match(/[a-z]\w*/gi) ?? []), "one", "div", "compare"];
    return { expression, needs: [...named.filter((name) => name in this.N), ...expression.calls] };
  }

  /** How a call's operands must be tested, so that it is made for real wherever that would refuse them. */
  private testFor(call: Call, count: number): Operand["test"] {
    const refuses = (operand: unknown): boolean => {
      const outcome = outcomeOf(() => resultOf(call, this.N, Array(count).fill(operand)));
      return "error" in outcome && outcome.error instanceof NumericError && outcome.error.code === "invalid-argument";
    };
    if (!call.isMember || NON_VALUES.some(refuses)) return "value";
    // `===` would not notice a stand-in of `compile`, as any other operator does.
    return call.name === "equals" || call.name === "compare" ? "number" : "none";
  }
}
