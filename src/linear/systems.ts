import { checkList } from "../arrays/job.js";
import { screen } from "../compiler/templates/check-elements.js";
import { checkMember } from "../core/errors/checks.js";
import { wrongLength } from "../core/errors/common.js";
import { algorithmCall, during, inCall } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { recordedList, recorderOf } from "../core/recording.js";
import { hasTrait, isComposite, isScaled } from "../core/traits/catalog.js";
import type { Divisible, Numeric, Unital } from "../core/traits/core.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import type { Ratio } from "../core/traits/options.js";
import { ZERO } from "../exact/ratios.js";
import { fromExact } from "../exact/results.js";
import { eliminateExactly, MAX_EXACT_ROWS, tooLarge } from "./exact-elimination.js";
import { type Eliminable, eliminate } from "./field-elimination.js";

/** A field, or a scaled backend, which need not hold 1. */
type Solvable<T> = Numeric<T> & Divisible<T> & (Unital<T> | Scaled<T>);

/** Scaled backends, and fractions: ordered ratios that state no policy, since they never round. */
function isSolvedExactly<T>(N: Numeric<T>): N is Exact<T> {
  return isScaled(N) || (hasTrait(N, "Convertible") && hasTrait(N, "Ordered") && !isComposite(N) && !("policy" in N));
}

/** Checks a square matrix, and returns its number of rows. */
function sizeOf<T>(name: string, N: Solvable<T>, matrix: ArrayLike<T>): number {
  checkMember(name, N, "div");
  if (!isScaled(N)) checkMember(name, N, "one");
  checkList(name, N, matrix, "the matrix");
  const size = Math.round(Math.sqrt(matrix.length));
  if (size * size !== matrix.length)
    throw wrongLength(name, N, `a square matrix cannot have ${matrix.length} values; give its rows in one flat array`);
  if (size > MAX_EXACT_ROWS && isSolvedExactly(N))
    throw inCall(tooLarge(`${MAX_EXACT_ROWS} rows`), algorithmCall(name, N));
  screen(name, N, matrix);
  return size;
}

function rowsOf<T, Entry>(
  matrix: ArrayLike<T>,
  size: number,
  read: (value: T) => Entry,
  extra: (row: number) => Entry[],
): Entry[][] {
  return Array.from({ length: size }, (_, row) => [
    ...Array.from({ length: size }, (__, at) => read(matrix[row * size + at])),
    ...extra(row),
  ]);
}

/** Solves for `rightSide`, or without one for each column of the identity. */
function solveFor<T>(name: string, N: Solvable<T>, matrix: ArrayLike<T>, size: number, rightSide?: ArrayLike<T>): T[] {
  const columns =
    <Entry>(read: (value: T) => Entry, zero: Entry, one: Entry) =>
    (row: number): Entry[] =>
      rightSide ? [read(rightSide[row])] : Array.from({ length: size }, (_, at) => (at === row ? one : zero));
  const singular = (): never => {
    throw new NumericError("domain", "the matrix is singular; check its determinant first");
  };
  return during(name, N, () => {
    if (!isSolvedExactly(N)) {
      const field = N as Eliminable<T>;
      const same = (value: T): T => value;
      return (
        eliminate(field, rowsOf(matrix, size, same, columns(same, field.zero, field.one))).solution ?? singular()
      ).flat();
    }
    const read = (value: T): Ratio => N.toRatio(value);
    const { solution } = eliminateExactly(
      rowsOf(matrix, size, read, columns(read, ZERO, { numerator: 1n, denominator: 1n })),
    );
    return (solution ?? singular()).flat().map((exact) => fromExact(N, exact, "div"));
  });
}

/**
 * The x for which `matrix` × x is `rightSide`. The matrix is square and row-major. On integers, fixed-point, decimals
 * and fractions each unknown is exact, then rounded once as `div` rounds. A singular matrix throws `domain`.
 */
export function solve<T>(N: Solvable<T>, matrix: ArrayLike<NoInfer<T>>, rightSide: ArrayLike<NoInfer<T>>): T[] {
  const size = sizeOf("solve", N, matrix);
  checkList("solve", N, rightSide, "the right side");
  if (rightSide.length !== size)
    throw wrongLength("solve", N, `the matrix has ${size} rows, but the right side has ${rightSide.length} values`);
  screen("solve", N, rightSide);
  const record = recorderOf(N);
  return record
    ? recordedList(record, record<T[]>(solve, matrix, rightSide), size)
    : solveFor("solve", N, matrix, size, rightSide);
}

/** The inverse of a square row-major matrix, computed as `solve` computes. */
export function inverse<T>(N: Solvable<T>, matrix: ArrayLike<NoInfer<T>>): T[] {
  const size = sizeOf("inverse", N, matrix);
  const record = recorderOf(N);
  return record
    ? recordedList(record, record<T[]>(inverse, matrix), size * size)
    : solveFor("inverse", N, matrix, size);
}

/** The determinant of a square row-major matrix, computed as `solve` computes. That of a singular one is zero. */
export function determinant<T>(N: Solvable<T>, matrix: ArrayLike<NoInfer<T>>): T {
  const size = sizeOf("determinant", N, matrix);
  const record = recorderOf(N);
  if (record) return record(determinant, matrix);
  return during("determinant", N, () => {
    if (!isSolvedExactly(N))
      return eliminate(
        N as Eliminable<T>,
        rowsOf(
          matrix,
          size,
          (value) => value,
          () => [],
        ),
      ).determinant();
    return fromExact(
      N,
      eliminateExactly(
        rowsOf(
          matrix,
          size,
          (value) => N.toRatio(value),
          () => [],
        ),
      ).determinant,
      "div",
    );
  });
}
