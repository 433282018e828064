import type { TwosComplement } from "../../../core/traits/hooks.js";
import type { Graph } from "../../graph/graph.js";
import type { Body, Local } from "./body.js";
import { integersOf } from "./vectors.js";

/** Whether a graph is one wrapping product of two arrays, rounded down, in a format that `multiplyFour` takes. */
export function isPlainProduct({ steps, results }: Graph, singles: readonly boolean[]): boolean {
  const [{ operation, operands }] = steps;
  const { bits, fractionBits, policy } = (operation?.machine ?? {}) as TwosComplement;
  const isAlone =
    steps.length === 1 &&
    results.length === 1 &&
    results[0] === steps[0] &&
    singles.length === 2 &&
    !singles.includes(true);
  const isProduct =
    operation?.member === "mul" && operands[0] !== operands[1] && operands.every(({ kind }) => kind === "input");
  return (
    isAlone && isProduct && bits === 64 && fractionBits === 32 && policy.mul === "floor" && policy.overflow === "wrap"
  );
}

/** Four products with 32 fraction bits. The limbs are multiplied unsigned, and the top limb corrects for signs. */
export function multiplyFour(
  body: Body,
  { signed }: TwosComplement,
  [a, b, out]: readonly Local[],
  offset: number,
): void {
  const { add, sub, mul, and, shiftRight, narrow, load, store, shuffle, constant } = integersOf(body, 32, true);
  const { widenProduct } = integersOf(body, 32, false);
  const words = integersOf(body, 64, false);
  const [[aLow, aHigh], [bLow, bHigh]] = [a, b].map((address) => {
    const [first, second] = [load(address, offset), load(address, offset + 16)];
    return [narrow(first, second, 0), narrow(first, second, 1)];
  });
  const highest = mul(aHigh, bHigh);
  const top = signed ? sub(highest, add(and(shiftRight(aHigh, 31), bLow), and(shiftRight(bHigh, 31), aLow))) : highest;
  for (const half of [0, 1]) {
    const crossed = words.add(widenProduct(aLow, bHigh, half), widenProduct(aHigh, bLow, half));
    // Zero and `top`, limb by limb, are `top` × 2^32.
    const raised = shuffle(constant(0), top, (byte) => 4 * (2 * half + (byte >> 3)) + (byte & 3) + (byte & 4 ? 16 : 0));
    store(
      out,
      words.add(words.add(crossed, raised), words.shiftRight(widenProduct(aLow, bLow, half), 32)),
      offset + 16 * half,
    );
  }
}
