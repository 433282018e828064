import { isList } from "../../core/lists.js";
import type { Exact } from "../../core/traits/extended.js";
import { addRatios, ZERO } from "../../exact/ratios.js";
import { checkedElements } from "../../runtime/check-elements.js";
import type { ExactSum } from "../../runtime/exact-products.js";
import { exactSumOfProducts } from "../../runtime/exact-products.js";
import { checkSameLength, forEachPair } from "../pairs.js";

const BUFFER_BLOCK = 1024;

/** The exact dot product of two iterables, checked and read once in constant memory, and their length. */
export function exactDot<T>(
  algorithm: string,
  N: Exact<T>,
  a: Iterable<T>,
  b: Iterable<T>,
): { sum: ExactSum; count: number } {
  const sumOf = (lefts: ArrayLike<T>, rights: ArrayLike<T>): ExactSum =>
    exactSumOfProducts(N, { a: lefts, aStart: 0, b: rights, bStart: 0, bStride: 1, count: lefts.length });
  if (isList(a) && isList(b)) {
    for (const list of new Set([a, b])) checkedElements(algorithm, N, list);
    return { count: checkSameLength(algorithm, N, a, b), sum: sumOf(a, b) };
  }
  let [total, special, count] = [ZERO, 0, 0];
  const [lefts, rights]: T[][] = [[], []];
  const flush = (): void => {
    const sum = sumOf(lefts, rights);
    if (typeof sum === "number") special += sum;
    else total = addRatios(total, sum);
    count += lefts.length;
    lefts.length = 0;
    rights.length = 0;
  };
  forEachPair(algorithm, N, a, b, (left, right) => {
    lefts.push(left);
    if (rights.push(right) === BUFFER_BLOCK) flush();
  });
  flush();
  return { sum: special === 0 ? total : special, count };
}

/** The checked values of an iterable, as an array. */
export function listedValues<T>(algorithm: string, N: object, values: Iterable<T>): readonly T[] {
  const checked = checkedElements(algorithm, N, values);
  return Array.isArray(checked) ? checked : [...checked];
}
