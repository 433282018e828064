// The closures that a formula is made of, and the same steps as one generated function.
import { evaluate } from "../compiler/templates/copies.js";
import type { Run } from "./operations.js";
import { located } from "./syntax.js";

/** Computes something from the values of a formula's variables. */
export interface Evaluate<Result = unknown> {
  (values: readonly unknown[]): Result;
  /** The same as an expression, given one for each operand and a name for each function. */
  readonly spell?: (operand: (part: Evaluate) => string, named: (run: unknown) => string) => string;
}

const spelled = (run: Evaluate, spell: NonNullable<Evaluate["spell"]>): Evaluate => Object.assign(run, { spell });

/** The variable with this index. */
export function variable(index: number): Evaluate {
  return spelled(
    (values) => values[index],
    () => `v${index}`,
  );
}

/** A value that is known already. */
export function fixedValue(value: unknown): Evaluate {
  return spelled(
    () => value,
    (_, named) => named(value),
  );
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
  const step: Evaluate = (values) => {
    const value = only(values);
    try {
      return run(value);
    } catch (error) {
      throw located(error, at);
    }
  };
  return spelled(step, (operand, named) => `${named(run)}(${operand(only)})`);
}

function binary(run: Run, left: Evaluate, right: Evaluate, at: number): Evaluate {
  const step: Evaluate = (values) => {
    const a = left(values);
    const b = right(values);
    try {
      return run(a, b);
    } catch (error) {
      throw located(error, at);
    }
  };
  return spelled(step, (operand, named) => `${named(run)}(${operand(left)},${operand(right)})`);
}

/** One of two parts. The other is not computed. */
export function choice(test: Evaluate, yes: Evaluate, no: Evaluate): Evaluate {
  return spelled(
    (values) => (test(values) ? yes(values) : no(values)),
    (operand) => `(${operand(test)}?${operand(yes)}:${operand(no)})`,
  );
}

/** Larger formulas are past what an engine inlines, and stay closures. */
const MAX_STEPS = 128;

/**
 * A function of a record that runs the steps as straight code, and leaves anything unusual, errors included, to
 * `careful`. Its text holds only punctuation and counters: the formula's names and constants enter as arguments.
 */
export function generated<Call>(
  whole: Evaluate,
  names: readonly string[],
  is: (value: unknown) => boolean,
  careful: Call,
): Call | undefined {
  const given: unknown[] = [];
  const named = (thing: unknown): string => `k${given.push(thing) - 1}`;
  const values = names.map((_, index) => `v${index}`);
  let steps = 0;
  const operand = (part: Evaluate): string =>
    ++steps > MAX_STEPS ? "" : (part.spell?.(operand, named) ?? `${named(part)}([${values}])`);
  const result = operand(whole);
  if (steps > MAX_STEPS) return undefined;
  const keys = names.map(named);
  // A property of a plain record is its own unless `Object.prototype` has it.
  const own = ["Object.getPrototypeOf(r)===P", ...keys.map((key) => `!(${key} in P)`)];
  const reads = keys.map((key, index) => `const v${index}=r[${key}];`).join("");
  const sound = ["true", ...values.map((value) => `is(${value})`)];
  const bound = given.map((_, index) => `,k${index}=k[${index}]`).join("");
  return evaluate<(...parts: unknown[]) => Call>(
    `(k,test,careful)=>{const is=test,P=Object.prototype${bound};return r=>{
      try{if(${own.join("&&")}){${reads}if(${sound.join("&&")})return ${result}}}catch{}return careful(r)}}`,
  )?.(given, is, careful);
}
