// The closures that a formula is made of.

import type { Run } from "./operations.js";
import { located } from "./syntax.js";

/** Computes something from the values of a formula's variables. */
export type Evaluate<Result = unknown> = (values: readonly unknown[]) => Result;

/** The variable with this index. */
export function variable(index: number): Evaluate {
  return (values) => values[index];
}

/** A value that is known already. */
export function fixedValue(value: unknown): Evaluate {
  return () => value;
}

/** An operation on some parts. Its errors point into the text. */
export function applied(run: Run, operands: readonly Evaluate[], at: number): Evaluate {
  if (operands.length === 2) return binary(run, operands[0], operands[1], at);
  if (operands.length === 1) return unary(run, operands[0], at);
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
  return (values) => (test(values) ? yes(values) : no(values));
}
