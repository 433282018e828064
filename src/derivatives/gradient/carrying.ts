// Arithmetic on values that carry something about their derivative. Both modes of differentiation are built on it.

import { NumericError } from "../../core/errors/numeric-error.js";
import type { Constants, FullElementary } from "../../core/traits/elementary.js";
import type { Field, Real } from "../../core/traits/extended.js";
import type { FormatOptions, ParseOptions, Rounding } from "../../core/traits/options.js";
import type { RuleName } from "../rules.js";
import { DERIVATIVE_RULES } from "../rules.js";

/** A value of the backend underneath, with its derivative or the way to find it. */
export interface Carried<Derivative> {
  readonly value: unknown;
  readonly derivative: Derivative;
}

/** A `Field`, with whatever else has a derivative. */
export type Under = Field<unknown> & Partial<Real<unknown> & FullElementary<unknown> & Constants<unknown>>;

/** What a mode of differentiation does with derivatives. */
export interface Mode<Derivative> {
  readonly pair: (value: unknown, derivative: Derivative) => Carried<Derivative>;
  /** An operand as a pair. */
  readonly own: (operand: unknown) => Carried<Derivative>;
  /** The derivative of a constant. */
  readonly none: Derivative;
  readonly isNone: (derivative: Derivative) => boolean;
  readonly add: (a: Derivative, b: Derivative) => Derivative;
  readonly sub: (a: Derivative, b: Derivative) => Derivative;
  /** One of two derivatives, as a test of some values decides. */
  readonly either: (test: () => boolean, yes: () => Derivative, no: Derivative) => Derivative;
  /** The derivative of the result `y` of an operation that has a rule. */
  readonly chained: (name: RuleName) => (y: unknown, a: Carried<Derivative>, b: Carried<Derivative>) => Derivative;
}

const MAKERS = ["from", "createChecked", "createSaturating", "createTruncating", "fromRatio", "parse"];

/** The members of `N` that have a derivative. Comparisons look at values alone. */
export function carrying<Derivative>(
  N: Under,
  { pair, own, none, isNone, add, sub, either, chained }: Mode<Derivative>,
): Record<string, unknown> {
  type Value = Carried<Derivative>;
  const constant = (value: unknown): Value => pair(value, none);
  const zero = constant(N.zero);
  const on =
    <Result>(run: (a: Value, b: Value) => Result) =>
    (a: unknown, b: unknown = zero): Result =>
      run(own(a), own(b));
  const byRule = (name: RuleName): unknown => {
    const run = N[name] as (...operands: unknown[]) => unknown;
    const [derive, isBinary] = [chained(name), DERIVATIVE_RULES[name].length === 2];
    const step = on((a, b) => {
      const y = isBinary ? run(a.value, b.value) : run(a.value);
      return pair(y, derive(y, a, b));
    });
    return isBinary ? step : (x: unknown) => step(x);
  };
  const { compare, min, max, neg, abs, round, tryParse, format } = N as Required<Under>;
  const members: Record<string, unknown> = {
    add: on((a, b) => pair(N.add(a.value, b.value), add(a.derivative, b.derivative))),
    sub: on((a, b) => pair(N.sub(a.value, b.value), sub(a.derivative, b.derivative))),
    ...Object.fromEntries(
      (Object.keys(DERIVATIVE_RULES) as RuleName[]).filter((name) => name in N).map((name) => [name, byRule(name)]),
    ),
    equals: on((a, b) => N.equals(a.value, b.value)),
    compare: on((a, b) => compare(a.value, b.value)),
    min: on((a, b) =>
      pair(
        min(a.value, b.value),
        either(
          () => compare(b.value, a.value) < 0,
          () => b.derivative,
          a.derivative,
        ),
      ),
    ),
    max: on((a, b) =>
      pair(
        max(a.value, b.value),
        either(
          () => compare(b.value, a.value) > 0,
          () => b.derivative,
          a.derivative,
        ),
      ),
    ),
    neg: (x: unknown) => pair(neg(own(x).value), sub(none, own(x).derivative)),
    abs: (x: unknown) => {
      const { value, derivative } = own(x);
      return pair(
        abs(value),
        either(
          () => compare(value, N.zero) < 0,
          () => sub(none, derivative),
          derivative,
        ),
      );
    },
    round: (x: unknown, mode?: Rounding) => constant(round(own(x).value, mode)),
    toNumber: (x: unknown) => N.toNumber(own(x).value),
    toRatio: (x: unknown) => {
      if (isNone(own(x).derivative)) return N.toRatio(own(x).value);
      throw new NumericError(
        "domain",
        "a ratio would lose the derivative; use only the operations of the function's backend",
      );
    },
    format: (x: unknown, options?: FormatOptions) => format(own(x).value, options),
    tryParse: (text: string, options?: ParseOptions) => {
      const value = tryParse(text, options);
      return value === undefined ? value : constant(value);
    },
  };
  for (const name of MAKERS) members[name] = (...given: unknown[]) => constant(Reflect.get(N, name)(...given));
  for (const name of ["one", "pi", "e", "tau"]) members[name] = constant(Reflect.get(N, name));
  const needs = (name: string): string => (name === "min" || name === "max" || name === "abs" ? "compare" : name);
  return { zero, ...Object.fromEntries(Object.entries(members).filter(([name]) => name in N && needs(name) in N)) };
}
