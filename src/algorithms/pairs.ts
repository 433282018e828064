import { closeAfterFailure } from "../collections/passes.js";
import { wrongLength } from "../core/errors/common.js";
import { isList } from "../core/lists.js";
import { lengthOf } from "../core/traits/packed.js";
import { testOf } from "../core/traits/value-tests.js";
import { checkedElements, checkValues, refuser } from "../runtime/check-elements.js";

/** The length of two lists. It throws `length` unless they are equally long. */
export function checkSameLength(algorithm: string, N: object, a: ArrayLike<unknown>, b: ArrayLike<unknown>): number {
  const length = lengthOf(a) || a.length;
  if (length === (lengthOf(b) || b.length)) return length;
  throw wrongLength(algorithm, N, `the lists have ${a.length} and ${b.length} values; they must be equally long`);
}

/** Visits two iterables in step, reading each once, and throws `length` if one ends first. */
export function forEachPair<T>(
  algorithm: string,
  N: object,
  a: Iterable<T>,
  b: Iterable<T>,
  visit: (left: T, right: T) => void,
): void {
  const lefts = checkedElements(algorithm, N, a);
  if (a === b) {
    // Two readers of one generator would each get every other value.
    for (const value of lefts) visit(value, value);
    return;
  }
  checkValues(algorithm, N, b);
  const [is, refuse] = [testOf(N), refuser(algorithm, N)];
  let index = 0;
  if (isList(a) && isList(b)) checkSameLength(algorithm, N, a, b);
  const unequal = (): Error => wrongLength(algorithm, N, "one list ends before the other; they must be equally long");
  const rights = b[Symbol.iterator]();
  try {
    for (const left of lefts) {
      const right = rights.next();
      if (right.done) throw unequal();
      if (!is(right.value)) refuse(right.value, index);
      index++;
      visit(left, right.value);
    }
    if (!rights.next().done) throw unequal();
  } catch (error) {
    closeAfterFailure(rights);
    throw error;
  }
}
