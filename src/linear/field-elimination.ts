import { NumericError } from "../core/errors/numeric-error.js";
import { hasTrait, isComposite, isFloating } from "../core/traits/catalog.js";
import type { Divisible, Numeric, Unital } from "../core/traits/core.js";

/** What elimination needs. */
export type Eliminable<T> = Numeric<T> & Unital<T> & Divisible<T>;

/** How large a value is, as far as choosing a pivot goes. An ordered composite, as a dual is, goes by its first part. */
function sizeOf<T>(N: Numeric<T>, value: T): number {
  if (isComposite(N)) {
    const sizes = N.split(value).map((part) => sizeOf(N.part, part));
    return "compare" in N ? sizes[0] : Math.max(...sizes);
  }
  return hasTrait(N, "Ordered") && hasTrait(N, "Convertible") ? Math.abs(N.toNumber(value)) : +!N.equals(value, N.zero);
}

/** Whether a value that is not zero has an inverse, which a pure derivative and an interval around zero have not. */
function isInvertible<T>(N: Eliminable<T>, value: T): boolean {
  try {
    if (!isFloating(N)) N.div(value, value);
    return true;
  } catch (error) {
    if (error instanceof NumericError && error.code === "divide-by-zero") return false;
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

/** Gaussian elimination with partial pivoting, by a backend's own operations. It overwrites the rows. */
export function eliminate<T>(N: Eliminable<T>, matrix: T[][]): { determinant: () => T; solution: T[][] | undefined } {
  const { zero, one, sub, mul, div, equals } = N;
  const size = matrix.length;
  let flips = false;
  const product = (columns: number, first: T): T => {
    const total = matrix.slice(0, columns).reduce((sofar, row, at) => mul(sofar, row[at]), first);
    return flips ? sub(zero, total) : total;
  };

  for (let column = 0; column < size; column++) {
    const found = pivotRow(N, matrix, column);
    if (found < 0) {
      const rest = matrix.slice(column).map((row) => row.slice(column, size));
      // Where no entry has an inverse though not all are zero, the determinant still has a derivative, or a width.
      const isSingular = rest.every((row) => equals(row[0], zero));
      return {
        determinant: () => (isSingular ? zero : product(column, divisionFreeDeterminant(N, rest))),
        solution: undefined,
      };
    }
    flips = flips !== found > column;
    [matrix[column], matrix[found]] = [matrix[found], matrix[column]];
    const top = matrix[column];
    for (const row of matrix.slice(column + 1)) {
      const factor = div(row[column], top[column]);
      for (let at = column + 1; at < row.length; at++) row[at] = sub(row[at], mul(factor, top[at]));
    }
  }

  for (let index = size - 1; index >= 0; index--) {
    const row = matrix[index];
    for (let at = size; at < row.length; at++) {
      for (let known = index + 1; known < size; known++) row[at] = sub(row[at], mul(row[known], matrix[known][at]));
      row[at] = div(row[at], row[index]);
    }
  }
  return { determinant: () => product(size, one), solution: matrix.map((row) => row.slice(size)) };
}
