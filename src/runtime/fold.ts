import { checkIterable } from "../core/errors/checks.js";
import { algorithmCall } from "../core/errors/explain.js";
import { isList, kindOf } from "../core/lists.js";
import { testOf } from "../core/traits/value-tests.js";
import { refuseElement } from "./check-elements.js";
import { foldListLoop } from "./loops.generated.js";

type Combine<T> = (total: T, value: T) => T;

/** The key of the method by which a lazy sequence folds itself, pushing values with no iterator in between. */
export const PUSH_FOLD = "~pushFold";

/** The left fold of any iterable by a member of a backend, read once and checked. A list is folded from `start` on. */
export function fold<T>(
  algorithm: string,
  N: object,
  member: "add" | "mul" | "min" | "max",
  first: T,
  values: Iterable<T>,
  start = 0,
): T {
  if (isList(values)) {
    // Each algorithm gets a loop of its own. Their second letters differ.
    return foldListLoop(N, values, kindOf(values) + 2 * algorithm.charCodeAt(1))(
      algorithm,
      N,
      member,
      first,
      values,
      start,
      refuseElement,
    );
  }
  checkIterable(values, algorithmCall(algorithm, N));
  const step = (N as Record<string, Combine<T>>)[member];
  const pushing = values as { [PUSH_FOLD]?: (step: Combine<T>, first: T, N: object, algorithm: string) => T };
  if (pushing[PUSH_FOLD]) return pushing[PUSH_FOLD](step, first, N, algorithm);
  const is = testOf(N);
  let total = first;
  let index = 0;
  for (const value of values) {
    if (!is(value)) refuseElement(algorithm, N, value, index);
    total = step(total, value);
    index++;
  }
  return total;
}
