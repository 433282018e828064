// Rounding errors can leave a tiny pivot where a matrix of floats has none. Such a matrix is looked at exactly.

import { innermostPart, isComposite } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import { precisionOf, roughly } from "../core/traits/floats.js";
import type { Ratio } from "../core/traits/options.js";
import { leavesOf } from "../core/traits/wrappers.js";
import { powerOfTwo } from "../exact/doubles.js";
import { realMatrixOf } from "../reals/products.js";
import { eliminateExactly } from "./exact-elimination.js";

/** The four largest primes below 2^26, so that a product of two residues is exact in a double. */
const PRIMES = [67_108_859, 67_108_837, 67_108_819, 67_108_777];

/** Up to this many rows, exact elimination is quick enough to confirm what the primes say. */
const CONFIRMED_ROWS = 32;

/** Whether a pivot is small enough beside the entries of its matrix to be nothing but rounding error. */
export function hasSuspectPivot<T>(N: Numeric<T>, pivots: readonly T[], matrix: ArrayLike<T>): boolean {
  const inner = innermostPart(N);
  const sizeOf = (value: T): number =>
    isComposite(N)
      ? Math.max(...leavesOf(N, value).map((leaf) => Math.abs(roughly(inner, leaf))))
      : Math.abs(roughly(N, value));
  let largest = 0;
  for (let at = 0; at < matrix.length; at++) largest = Math.max(largest, sizeOf(matrix[at]));
  // Earlier small pivots magnify the error in later ones, so this allows for half of the digits.
  const doubt = largest * powerOfTwo(-Math.min((precisionOf(inner) as number) >> 1, 64));
  return largest < Infinity && pivots.some((pivot) => sizeOf(pivot) < doubt);
}

function residueOf({ numerator, denominator }: Ratio, prime: number): number {
  const [top, bottom] = [numerator, denominator].map((term) => Number(term % BigInt(prime)));
  return (top * inverseModulo(bottom, prime)) % prime;
}

/** By Fermat's little theorem. */
function inverseModulo(value: number, prime: number): number {
  let result = 1;
  for (let [base, count] = [value, value === 1 ? 0 : prime - 2]; count > 0; count >>= 1, base = (base * base) % prime)
    if (count & 1) result = (result * base) % prime;
  return result;
}

function isSingularModulo(rows: readonly (readonly Ratio[])[], prime: number): boolean {
  const left = rows.map((row) => Float64Array.from(row, (entry) => residueOf(entry, prime)));
  for (let column = 0; column < rows.length; column++) {
    const found = left.findIndex((row) => row[column] !== 0);
    if (found < 0) return true;
    const [top] = left.splice(found, 1);
    const inverse = inverseModulo(top[column], prime);
    for (const row of left) {
      const factor = (row[column] * inverse) % prime;
      for (let at = column + 1; at < row.length; at++) row[at] = (row[at] - factor * top[at]) % prime;
    }
  }
  return false;
}

/** Whether a matrix of finite floats, or of a wrapper over them, is singular exactly as it stands. */
export function isExactlySingular<T>(N: Numeric<T>, rows: readonly (readonly T[])[]): boolean {
  const real = realMatrixOf(N, rows);
  if (!PRIMES.every((prime) => isSingularModulo(real, prime))) return false;
  return real.length > CONFIRMED_ROWS || eliminateExactly(real).solution === undefined;
}
