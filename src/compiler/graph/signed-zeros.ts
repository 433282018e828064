// Adding 0 to a float only turns −0 into 0. Sums that start at `zero`, and the derivatives of constants, are full of such
// steps, and an engine must keep them all. Most can go, since a later sum hides the sign of a zero anyway.
import { type Graph, type Step, TRUE } from "./graph.js";

const hidesSign = ({ kind, value }: Step): boolean => kind === "constant" && !Object.is(value, -0);
const isZero = ({ kind, value }: Step): boolean => kind === "constant" && Object.is(value, 0);

/** The operands whose sign, where they are zero, can show in the results, given whether that of the step itself can. */
function signedOperands({ operation, operands }: Step, signShows: boolean): readonly Step[] {
  const member = (operation?.machine?.ieee754 && operation.member) || "";
  if (member === "add" && operands.some(hidesSign)) return [];
  if (signShows || !/^(add|sub|mul|neg|div)$/.test(member)) return operands;
  return member === "div" ? [operands[1]] : [];
}

/** Each addition of 0 to a float that changes no result, with the operand that can stand for it. */
export function idleAdditions({ steps, results }: Graph): Map<Step, Step> {
  const idle = new Map<Step, Step>();
  const signed = new Set(results);
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index];
    const { operation, operands, guard } = step;
    for (const operand of signedOperands(step, signed.has(step))) signed.add(operand);
    if (!operation?.machine?.ieee754 || operation.member !== "add" || guard !== TRUE || signed.has(step)) continue;
    if (operands.some(isZero)) idle.set(step, operands[+isZero(operands[0])]);
  }
  return idle;
}
