// Exact sums of products on wrappers.

import { memo } from "../../core/memo.js";
import { innermostPart, isComposite } from "../../core/traits/catalog.js";
import type { Numeric } from "../../core/traits/core.js";
import type { Exact } from "../../core/traits/extended.js";
import { holdsNonFinite } from "../../core/traits/floats.js";
import type { Ratio } from "../../core/traits/options.js";
import { fromLeaves, isEnclosure, isRebuildable, leavesOf, withValuesOf } from "../../core/traits/wrappers.js";
import type { Bounds } from "../../reals/bounds/arithmetic.js";
import { exactBounds, wholeBounds } from "../../reals/bounds/arithmetic.js";
import { endOf } from "../../reals/bounds/ends.js";
import type { Reals } from "../../reals/round-once.js";
import { atRisingPrecision, roundEachOnce } from "../../reals/round-once.js";
import { checkedElements } from "../../runtime/check-elements.js";
import type { Terms } from "./exact-dot.js";
import { exactSumOfProducts, roundedSum } from "./exact-dot.js";

/** For each pair of innermost parts whose product is not zero: their positions, and the parts of that product. */
type ProductTable = readonly (readonly [left: number, right: number, product: readonly Bounds[]])[];

const tables = /* @__PURE__ */ new WeakMap<object, ProductTable | null>();

/** What a wrapper's `mul` does with each pair of parts, or `null` if that does not tell what it does with whole values. */
function productTable<T>(N: Numeric<T>): ProductTable | null {
  const learn = ({ W, base }: Reals<T>): ProductTable | null => {
    const positions = leavesOf(W, W.zero).map((_, at) => at);
    const valueWith = (part: (at: number) => number): unknown => {
      let at = 0;
      return fromLeaves(W, () => wholeBounds(part(at++)));
    };
    const units = positions.map((own) => valueWith((at) => +(at === own)));
    const table = positions
      .flatMap((left) =>
        positions.map((right) => [left, right, leavesOf(W, W.mul(units[left], units[right])) as Bounds[]] as const),
      )
      .filter(([, , product]) => !product.every((part) => base.equals(part, base.zero)));
    // A rule that is not linear in each operand would have to be made for these two values to pass.
    const [x, y] = [(at: number): number => 1009 + 97 * at * at, (at: number): number => -613 - 7919 * at];
    const predicted = combine({ W, base }, table, (left, right) => wholeBounds(x(left) * y(right)));
    return W.equals(W.mul(valueWith(x), valueWith(y)), predicted) ? table : null;
  };
  return memo(tables, N, () =>
    isEnclosure(innermostPart(N)) ? null : atRisingPrecision(N, learn, undefined, { exact: true }),
  );
}

function combine(
  { W, base }: Omit<Reals<never>, "lift">,
  table: ProductTable,
  sumOf: (left: number, right: number) => Bounds,
): unknown {
  const totals: Bounds[] = [];
  for (const [left, right, product] of table) {
    const sum = sumOf(left, right);
    for (const [at, factor] of product.entries()) totals[at] = base.add(totals[at] ?? base.zero, base.mul(sum, factor));
  }
  let at = 0;
  return fromLeaves(W, () => totals[at++] ?? base.zero);
}

/** One list for each innermost part. */
function columnsOf<T>(N: Numeric<T>, values: readonly T[]): (readonly unknown[])[] {
  if (!isComposite(N)) return [values];
  const { split } = N;
  const columns = split(N.zero).map(() => new Array<unknown>(values.length));
  for (let index = 0; index < values.length; index++) {
    const parts = split(values[index]);
    for (let at = 0; at < columns.length; at++) columns[at][index] = parts[at];
  }
  return columns.flatMap((column) => columnsOf(N.part, column));
}

/**
 * The calculation of a sum of products of finite values. Where it can, it sums the products of the parts as their own
 * backend does, so that only the totals become real numbers.
 */
export function sumOfProducts<T>(N: Numeric<T>, a: readonly T[], b: readonly T[]): (reals: Reals<T>) => unknown {
  const table = productTable(N);
  if (!table) {
    return ({ W, lift }) =>
      a.reduce<unknown>((total, value, at) => {
        const left = lift(value);
        return W.add(total, W.mul(left, a === b ? left : lift(b[at])));
      }, W.zero);
  }
  const lefts = columnsOf(N, a);
  const rights = a === b ? lefts : columnsOf(N, b);
  const sums = new Map<number, Bounds>();
  const sumOf = (left: number, right: number): Bounds =>
    a === b && left > right
      ? sumOf(right, left)
      : memo(sums, left * lefts.length + right, () => {
          const terms = { a: lefts[left], aStart: 0, b: rights[right], bStart: 0, bStride: 1, count: a.length };
          return exactBounds(endOf(exactSumOfProducts(innermostPart(N) as Exact<unknown>, terms) as Ratio));
        });
  return (reals) => combine(reals, table, sumOf);
}

/** The sum of products of two lists on a wrapper, each part rounded once as `mul` rounds. */
export function wrappedDot<T>(N: Numeric<T>, a: readonly T[], given: readonly T[]): T {
  // Two intervals are two choices of a number, even where they are one list.
  const b = a === given && isEnclosure(innermostPart(N)) ? [...given] : given;
  if (!holdsNonFinite(N, a) && !holdsNonFinite(N, b)) {
    const sum = sumOfProducts(N, a, b);
    return roundEachOnce(N, "mul", (reals) => [sum(reals)], { exact: true })[0];
  }
  const stepwise = a.reduce((total, value, at) => N.add(total, N.mul(value, b[at])), N.zero);
  return withValuesOf(N, [stepwise], (part, valueIn) => [
    roundedDot(part, { a: a.map(valueIn), aStart: 0, b: b.map(valueIn), bStart: 0, bStride: 1, count: a.length }),
  ])[0];
}

/** A sum of products on any backend, rounded once as `mul` rounds. */
export function roundedDot<T>(N: Exact<T>, terms: Terms<T>): T {
  if (!isRebuildable(N)) return roundedSum(N, exactSumOfProducts(N, terms));
  const { a, aStart, b, bStart, bStride, count } = terms;
  const listOf = (list: ArrayLike<T>, start: number, stride: number): T[] =>
    Array.from({ length: count }, (_, at) => list[start + at * stride]);
  return wrappedDot(N, listOf(a, aStart, 1), listOf(b, bStart, bStride));
}

/** The checked values of an iterable, as an array. */
export function listedValues<T>(algorithm: string, N: object, values: Iterable<T>): readonly T[] {
  const checked = checkedElements(algorithm, N, values);
  return Array.isArray(checked) ? checked : [...checked];
}
