// What the steps of `calc` cost on backends whose values can grow, so that no text keeps a program busy for long.

import { tooLong } from "../core/errors/common.js";
import { partsIn } from "../core/nests.js";
import { innermostPart, isScaled } from "../core/traits/catalog.js";
import { isEnclosure, leavesOf, scalarOf } from "../core/traits/wrappers.js";
import { bitLength } from "../exact/integers.js";
import type { Budget } from "../reals/bounds/ends.js";
import { spend } from "../reals/bounds/ends.js";
import type { Backend, Run } from "./operations.js";

/** Twice the digits that `power` allows. */
const MAX_DIGITS = 20_000;
const MAX_BITS = 66_439;

/** Shorter integers cost no more than the step itself. */
const SHORT = 0x1_0000_0000_0000_0000_0000_0000_0000_0000n;

/** The length of the longest integer in a value, or 0 if that is short. */
function lengthIn(value: unknown): number {
  const lengthOf = (part: unknown): number =>
    typeof part === "bigint" && (part >= SHORT || part <= -SHORT) ? bitLength(part) : 0;
  return typeof value === "object" ? Math.max(...partsIn(value, Array.isArray).map(lengthOf)) : lengthOf(value);
}

/** Returns a value, unless it has grown so long that a few more products would take minutes. */
export function checkGrowth(value: unknown): unknown {
  if (lengthIn(value) > MAX_BITS) throw tooLong("a result", MAX_DIGITS, "use smaller powers");
  return value;
}

/** The same step, charged to a budget. Its cost is known only afterward, so it is the next step that is refused. */
export function metered(N: Backend, run: Run, budget: Budget, isFunction: boolean): Run {
  const scalar = scalarOf(N);
  const parts = leavesOf(N, N.zero).length + +isEnclosure(innermostPart(N));
  const least = isScaled(scalar) ? bitLength(scalar.denominator) : 0;
  return (...operands) => {
    spend({ budget }, 0);
    const result = run(...operands);
    const lengths = [result, ...operands].map(lengthIn).sort((a, b) => b - a);
    const longest = Math.max(lengths[0], least);
    // Series cost about the square of their length, a common divisor the product of two lengths, and a product less.
    let work = (longest / 1000) * Math.sqrt(longest / 1000);
    if (isFunction) work = (longest / 150 + 2) * (longest / 150 + 2) * parts;
    else if (!isScaled(scalar))
      work = (longest / 300) * (Math.max(lengths[2] ?? 0, lengths[0] - lengths[1], 300) / 300);
    budget.left -= work * parts * parts;
    return result;
  };
}
