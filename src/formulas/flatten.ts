// An engine cannot inline through closures that all formulas share, so a busy formula gets a function of its own.

import type { Test } from "../core/traits/value-tests.js";
import { evaluate } from "../runtime/copies.js";
import type { Evaluate, Names } from "./steps.js";

/** Computes a formula from a record of its variables. */
export type OnRecord = (variables: Readonly<Record<string, unknown>>) => unknown;

/**
 * A formula as one function that makes the same calls, or `undefined` where code may not be generated. That function gives
 * `undefined` unless each variable passes `is`. One that a record lacks is taken from `defaults`.
 */
export function flattened(
  formula: Evaluate,
  variables: readonly string[],
  defaults: readonly unknown[],
  is: Test,
): OnRecord | undefined {
  const captured: unknown[] = [];
  const values = variables.map((_, at) => `v${at}`);
  const names: Names = {
    capture: (thing) => `k${captured.push(thing) - 1}`,
    expressionOf: (part) => part.write?.(names) ?? `${names.capture(part)}([${values}])`,
  };
  const { capture, expressionOf } = names;
  const reads = variables.map((name, at) => {
    const otherwise =
      defaults[at] === undefined ? "" : `${capture(name)} in record?record[${capture(name)}]:${capture(defaults[at])}`;
    return `const v${at}=${otherwise || `record[${capture(name)}]`};if(!${capture(is)}(v${at}))return;`;
  });
  const body = `record=>{${reads.join("")}return ${expressionOf(formula)}}`;
  return evaluate<(all: unknown[]) => OnRecord>(
    `all=>{const[${captured.map((_, at) => `k${at}`)}]=all;return ${body}}`,
  )?.(captured);
}
