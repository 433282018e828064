// Adding 0 to a float only turns −0 into 0. Sums that start at `zero`, and the derivatives of constants, are full of such
// steps, and an engine must keep them all. Most can go, since a later sum hides the sign of a zero anyway.

import type { OperationName } from "../../core/recording.js";
import type { Machine } from "../../core/traits/hooks.js";
import type { Call } from "./graph.js";
import { type Graph, machineNameOf, type Step, TRUE } from "./graph.js";

const hidesSign = ({ kind, value }: Step): boolean => kind === "constant" && !Object.is(value, -0);
const isZero = ({ kind, value }: Step): boolean => kind === "constant" && Object.is(value, 0);

/** The row of a step on floats of one type. */
function floatNameOf(step: Step): OperationName | undefined {
  const { takes = [], gives } = (step.operation as Partial<Call>) ?? {};
  const [first] = takes as Machine[];
  const isUniform = first?.ieee754 && takes.every((type) => type === first) && (gives === first || gives === "truth");
  return isUniform ? machineNameOf(step) : undefined;
}

/** The steps whose result is zero, or not finite, only as the size of their operands decides. */
const ARITHMETIC: readonly (OperationName | undefined)[] = ["add", "sub", "mul", "neg", "div"];

/** The operands whose sign, where they are zero, can show in the results, given whether that of the step itself can. */
function signedOperands(step: Step, signShows: boolean): readonly Step[] {
  const [name, { operands }] = [floatNameOf(step), step];
  if (name === "expectFinite" || (name === "add" && operands.some(hidesSign))) return [];
  if (signShows || !ARITHMETIC.includes(name)) return operands;
  return name === "div" ? [operands[1]] : [];
}

/** Each check that a float is finite which a later one makes needless, since NaN and infinities spread through arithmetic. */
export function impliedChecks({ steps }: Graph): Map<Step, Step> {
  const checks = steps.filter((step) => floatNameOf(step) === "expectFinite" && step.guard === TRUE);
  const [checked, implied] = [new Set(checks.map(({ operands }) => operands[0])), new Set<Step>()];
  for (let index = steps.length - 1; index >= 0 && checks.length > 0; index--) {
    const step = steps[index];
    const name = floatNameOf(step);
    if ((checked.has(step) || implied.has(step)) && ARITHMETIC.includes(name))
      for (const operand of step.operands.slice(0, name === "div" ? 1 : 2)) implied.add(operand);
  }
  return new Map(checks.filter(({ operands }) => implied.has(operands[0])).map((check) => [check, TRUE]));
}

/** Each addition of 0 to a float that changes no result, with the operand that can stand for it. */
export function idleAdditions({ steps, results }: Graph): Map<Step, Step> {
  const idle = new Map<Step, Step>();
  const signed = new Set(results);
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index];
    const { operands, guard } = step;
    for (const operand of signedOperands(step, signed.has(step))) signed.add(operand);
    if (floatNameOf(step) !== "add" || guard !== TRUE || signed.has(step)) continue;
    if (operands.some(isZero)) idle.set(step, operands[+isZero(operands[0])]);
  }
  return idle;
}
