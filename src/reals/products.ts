// Exact sums of products on wrappers.

import { memo } from "../core/memo.js";
import { innermostPart, isComposite } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import { holdsNonFinite } from "../core/traits/floats.js";
import type { Ratio } from "../core/traits/options.js";
import { fromLeaves, isEnclosure, isRebuildable, leavesOf, withValuesOf } from "../core/traits/wrappers.js";
import { addRatios, multiplyRatios, ZERO } from "../exact/ratios.js";
import type { Terms } from "../runtime/exact-products.js";
import { exactSumOfProducts, roundedSum } from "../runtime/exact-products.js";
import type { Fractions, Span } from "./fractions.js";
import type { OverReals, Reals } from "./rebuild.js";
import { innerOf } from "./rebuild.js";
import { fractionsUnder, roundExactly } from "./round-exactly.js";

/** For each pair of innermost parts whose product is not zero: their positions, and the parts of that product. */
type ProductTable = readonly (readonly [left: number, right: number, product: readonly Ratio[]])[];

const tables = /* @__PURE__ */ new WeakMap<object, ProductTable | null>();

/** What a wrapper's `mul` does with each pair of parts, or `null` if that does not tell what it does with whole values. */
function productTable<T>(N: Numeric<T>): ProductTable | null {
  const learn = (): ProductTable | null => {
    const reals = fractionsUnder(N);
    const { W, base } = reals;
    const units = unitsOf(reals);
    const table = units
      .flatMap((a, left) => units.map((b, right) => [left, right, ratiosIn(W, W.mul(a, b))] as const))
      .filter(([, , product]) => product.some(({ numerator }) => numerator !== 0n));
    // A rule that is not linear in each operand would have to be made for these two values to pass.
    const [x, y] = [units.map((_, at) => 1009 + 97 * at * at), units.map((_, at) => -613 - 7919 * at)];
    const predicted = combine(reals, table, (left, right) => base.from(x[left] * y[right]).low);
    return W.equals(W.mul(valueWith(reals, x), valueWith(reals, y)), predicted) ? table : null;
  };
  return memo(tables, N, () => (isEnclosure(innermostPart(N)) ? null : learn()));
}

function valueWith({ W, base }: Reals<never, Fractions>, leaves: readonly number[]): unknown {
  let at = 0;
  return fromLeaves(W, () => base.from(leaves[at++]));
}

/** For each innermost part, the value that has 1 there and 0 elsewhere. */
function unitsOf(reals: Reals<never, Fractions>): unknown[] {
  const leaves = leavesOf(reals.W, reals.W.zero);
  return leaves.map((_, own) =>
    valueWith(
      reals,
      leaves.map((__, at) => +(at === own)),
    ),
  );
}

function ratiosIn(W: OverReals, value: unknown): Ratio[] {
  return (leavesOf(W, value) as Span[]).map(({ low }) => low);
}

/** A square matrix of a wrapper's values as one of real numbers. Each value acts on the parts of another as a small block. */
export function realMatrixOf<T>(N: Numeric<T>, rows: readonly (readonly T[])[]): Ratio[][] {
  const reals = fractionsUnder(N);
  const [{ W, lift }, units] = [reals, unitsOf(reals)];
  return rows.flatMap((row) => {
    const blocks = row.map((entry) => units.map((unit) => ratiosIn(W, W.mul(lift(entry), unit))));
    return units.map((_, part) => blocks.flatMap((block) => block.map((image) => image[part])));
  });
}

function combine(
  { W, base }: Reals<never>,
  table: ProductTable,
  sumOf: (left: number, right: number) => Ratio,
): unknown {
  const totals: Ratio[] = [];
  for (const [left, right, product] of table) {
    const sum = sumOf(left, right);
    for (const [at, factor] of product.entries())
      totals[at] = addRatios(totals[at] ?? ZERO, multiplyRatios(sum, factor));
  }
  let at = 0;
  return fromLeaves(W, () => base.fromRatio(totals[at++] ?? ZERO));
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
  const sums = new Map<number, Ratio>();
  const sumOf = (left: number, right: number): Ratio =>
    a === b && left > right
      ? sumOf(right, left)
      : memo(sums, left * lefts.length + right, () => {
          const terms = { a: lefts[left], aStart: 0, b: rights[right], bStart: 0, bStride: 1, count: a.length };
          return exactSumOfProducts(innerOf(N), terms) as Ratio;
        });
  return (reals) => combine(reals, table, sumOf);
}

/** The sum of products of two lists on a wrapper, each part rounded once as `mul` rounds. */
export function wrappedDot<T>(N: Numeric<T>, a: readonly T[], given: readonly T[]): T {
  // Two intervals are two choices of a number, even where they are one list.
  const b = a === given && isEnclosure(innermostPart(N)) ? [...given] : given;
  if (!holdsNonFinite(N, a) && !holdsNonFinite(N, b)) return roundExactly(N, "mul", sumOfProducts(N, a, b));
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
