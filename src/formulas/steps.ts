// The closures that a formula is made of.

import type { Run } from "./operations.js";
import { located } from "./syntax.js";

/** Names the things that a formula's code uses. */
export interface Names {
  /** The name of a function or a value. */
  readonly capture: (thing: unknown) => string;
  /** The expression for a part. */
  readonly expressionOf: (part: Evaluate) => string;
}

/** Computes something from the values of a formula's variables. `write` gives the same as an expression, with errors that lack a position. */
export type Evaluate<Result = unknown> = ((values: readonly unknown[]) => Result) & {
  readonly write?: (names: Names) => string;
};

function written(evaluate: Evaluate, write: (names: Names) => string): Evaluate {
  return Object.assign(evaluate, { write });
}

/** The variable with this index. */
export function variable(index: number): Evaluate {
  return written(
    (values) => values[index],
    () => `v${index}`,
  );
}

/** A value that is known already. */
export function fixedValue(value: unknown): Evaluate {
  return written(
    () => value,
    ({ capture }) => capture(value),
  );
}

/** An operation on some parts. Its errors point into the text. */
export function applied(run: Run, operands: readonly Evaluate[], at: number): Evaluate {
  const [first, second] = operands;
  const evaluate =
    operands.length === 2
      ? binary(run, first, second, at)
      : operands.length === 1
        ? unary(run, first, at)
        : variadic(run, operands, at);
  return written(evaluate, ({ capture, expressionOf }) => `${capture(run)}(${operands.map(expressionOf)})`);
}

function variadic(run: Run, operands: readonly Evaluate[], at: number): Evaluate {
  return unary(
    (given) => run(...(given as unknown[])),
    (values) => operands.map((operand) => operand(values)),
    at,
  );
}

function unary(run: Run, only: Evaluate, at: number): Evaluate {
  return (values) => {
    const value = only(values);
    try {
      return run(value);
    } catch (error) {
      throw located(error, at);
    }
  };
}

function binary(run: Run, left: Evaluate, right: Evaluate, at: number): Evaluate {
  return (values) => {
    const a = left(values);
    const b = right(values);
    try {
      return run(a, b);
    } catch (error) {
      throw located(error, at);
    }
  };
}

/** One of two parts. The other is not computed. */
export function choice(test: Evaluate, yes: Evaluate, no: Evaluate): Evaluate {
  return written(
    (values) => (test(values) ? yes(values) : no(values)),
    ({ expressionOf }) => `(${expressionOf(test)}?${expressionOf(yes)}:${expressionOf(no)})`,
  );
}
