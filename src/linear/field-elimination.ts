import { NumericError } from "../core/errors/numeric-error.js";
import { hasTrait, isComposite, isFloating } from "../core/traits/catalog.js";
import type { Divisible, Numeric, Unital } from "../core/traits/core.js";
import { isFloat, roughly } from "../core/traits/floats.js";
import { isEnclosure, leadsWithValue } from "../core/traits/wrappers.js";
import type { Bounds } from "../reals/bounds/arithmetic.js";
import { holdsZero, Unsettled } from "../reals/bounds/arithmetic.js";
import { isOverBounds } from "../reals/bounds/backend.js";
import { MOST_EXPONENT, scaleOfEnd } from "../reals/bounds/ends.js";
import { boundsOfValue } from "../reals/bounds/rounding.js";

/** What elimination needs. */
export type Eliminable<T> = Numeric<T> & Unital<T> & Divisible<T>;

/** How large a value is, as far as choosing a pivot goes. An interval goes by the number in it that is nearest to zero. */
function sizeOf<T>(N: Numeric<T>, value: T): number {
  if (isComposite(N)) {
    const sizes = N.split(value).map((part) => sizeOf(N.part, part));
    return "compare" in N || leadsWithValue(N) ? sizes[0] : Math.max(...sizes);
  }
  if (isEnclosure(N) || isOverBounds(N as Numeric<unknown>)) {
    const bounds = isEnclosure(N) ? boundsOfValue(N, value) : (value as Bounds);
    // Only the order of sizes matters, so a logarithm will do, raised to stay above zero.
    return holdsZero(bounds) ? 0 : 2 * MOST_EXPONENT + Math.min(scaleOfEnd(bounds.low), scaleOfEnd(bounds.high));
  }
  if (isFloat(N)) return Math.abs(roughly(N, value));
  return hasTrait(N, "Ordered") && hasTrait(N, "Convertible") ? Math.abs(N.toNumber(value)) : +!N.equals(value, N.zero);
}

/** Whether a value that is not zero has an inverse, which a pure derivative and an interval around zero have not. */
function isInvertible<T>(N: Eliminable<T>, value: T): boolean {
  try {
    if (!isFloating(N)) N.div(value, value);
    return true;
  } catch (error) {
    if (error instanceof Unsettled || (error instanceof NumericError && error.code === "divide-by-zero")) return false;
    throw error;
  }
}

/** The row from `column` on with the largest usable entry there, or −1. NaN is chosen, so that it shows in the result. */
function pivotRow<T>(N: Eliminable<T>, matrix: readonly T[][], column: number): number {
  const candidates = matrix
    .slice(column)
    .map((row, at) => ({ at: column + at, value: row[column], size: sizeOf(N, row[column]) }));
  const largest = candidates
    .filter(({ size }) => size !== 0)
    .sort((a, b) => (Number.isNaN(a.size) ? -1 : b.size - a.size || 0));
  return largest.find(({ value }) => isInvertible(N, value))?.at ?? -1;
}

/** A determinant without any division, in n⁴ steps (Bird's method). */
function divisionFreeDeterminant<T>({ zero, add, sub, mul }: Numeric<T>, matrix: readonly T[][]): T {
  let power = matrix;
  for (let round = 1; round < matrix.length; round++) {
    const last = power;
    power = last.map((row, i) => {
      const diagonal = last.slice(i + 1).reduce((total, below, at) => sub(total, below[i + 1 + at]), zero);
      return row.map((_, j) =>
        row.reduce(
          (total, entry, k) => (k > i ? add(total, mul(entry, matrix[k][j])) : total),
          mul(diagonal, matrix[i][j]),
        ),
      );
    });
  }
  return matrix.length % 2 === 1 ? power[0][0] : sub(zero, power[0][0]);
}

/** What elimination finds. */
export interface Elimination<T> {
  /** The determinant is the product of these. */
  readonly factors: () => T[];
  /** One row for each unknown, or `undefined` if a column has no pivot. */
  readonly solution: T[][] | undefined;
  /** Where there is no solution: whether the matrix is singular for certain. On intervals it may only be too wide. */
  readonly isSingular?: boolean;
}

/**
 * Gaussian elimination with partial pivoting, by a backend's own operations. It overwrites the rows. `fractionFree` takes
 * Bareiss's steps, under which exact entries stay as short as minors of the matrix are.
 */
export function eliminate<T>(N: Eliminable<T>, matrix: T[][], fractionFree = false): Elimination<T> {
  const { zero, one, sub, mul, div, equals } = N;
  const size = matrix.length;
  let [flips, last] = [false, one];
  const signed = (factors: T[]): T[] => (flips ? [...factors, sub(zero, one)] : factors);
  const pivots = (columns: number): T[] => matrix.slice(0, columns).map((row, at) => row[at]);
  for (let column = 0; column < size; column++) {
    const found = pivotRow(N, matrix, column);
    if (found < 0) {
      const rest = matrix.slice(column).map((row) => row.slice(column, size));
      const isZero = rest.every((row) => equals(row[0], zero));
      // Where no entry has an inverse though not all are zero, the determinant still has a derivative, or a width.
      const factors = (): T[] =>
        isZero
          ? [zero]
          : signed([
              divisionFreeDeterminant(N, rest),
              ...(fractionFree ? rest.slice(1).map(() => div(one, last)) : pivots(column)),
            ]);
      return { factors, solution: undefined, isSingular: isZero };
    }
    flips = flips !== found > column;
    [matrix[column], matrix[found]] = [matrix[found], matrix[column]];
    const top = matrix[column];
    for (const row of matrix.slice(column + 1)) {
      const factor = fractionFree ? row[column] : div(row[column], top[column]);
      if (fractionFree)
        for (let at = column + 1; at < row.length; at++)
          row[at] = div(sub(mul(row[at], top[column]), mul(factor, top[at])), last);
      else for (let at = column + 1; at < row.length; at++) row[at] = sub(row[at], mul(factor, top[at]));
    }
    last = top[column];
  }
  for (let index = size - 1; index >= 0; index--) {
    const row = matrix[index];
    for (let at = size; at < row.length; at++) {
      // Times the last pivot, each unknown is a minor too.
      if (fractionFree) row[at] = mul(row[at], last);
      for (let known = index + 1; known < size; known++) row[at] = sub(row[at], mul(row[known], matrix[known][at]));
      row[at] = div(row[at], row[index]);
    }
  }
  const solution = matrix.map((row) => row.slice(size));
  return {
    factors: () => signed(fractionFree ? [last] : pivots(size)),
    solution: fractionFree ? solution.map((row) => row.map((entry) => div(entry, last))) : solution,
  };
}
