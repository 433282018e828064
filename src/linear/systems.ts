import { checkList } from "../arrays/job.js";
import { checkMember } from "../core/errors/checks.js";
import { wrongLength } from "../core/errors/common.js";
import { algorithmCall, during, inCall } from "../core/errors/explain.js";
import type { StepSpec } from "../core/recording.js";
import { recordable } from "../core/recording.js";
import { hasTrait, innermostPart, isComposite, isScaled } from "../core/traits/catalog.js";
import type { Divisible, Numeric, Unital } from "../core/traits/core.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import { hasFloatParts, holdsNonFinite, isAllFinite, isFloat, moderateSize, roughly } from "../core/traits/floats.js";
import { hasFlag } from "../core/traits/hooks.js";
import {
  isEnclosure,
  isRebuildable,
  leadsWithValue,
  leavesOf,
  scalarOf,
  withValuesOf,
} from "../core/traits/wrappers.js";
import { ZERO } from "../exact/ratios.js";
import { fromExact } from "../exact/results.js";
import { roundOnce } from "../reals/round-once.js";
import { checkElements } from "../runtime/check-elements.js";
import { eliminateExactly, MAX_EXACT_ROWS, tooLarge } from "./exact-elimination.js";
import type { Elimination } from "./field-elimination.js";
import { type Eliminable, eliminate } from "./field-elimination.js";
import { hasSuspectPivot, isExactlySingular } from "./singularity.js";
import { singular, wrappedDeterminant, wrappedSolve } from "./wrapped-systems.js";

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
  checkElements(name, N, matrix);
  return size;
}

/** The rows of a square matrix, each followed by further entries. */
function rowsOf<T, Entry>(
  matrix: ArrayLike<T>,
  size: number,
  read: (value: T) => Entry,
  extra: (row: number) => Entry[] = () => [],
): Entry[][] {
  return Array.from({ length: size }, (_, row) => [
    ...Array.from({ length: size }, (__, at) => read(matrix[row * size + at])),
    ...extra(row),
  ]);
}

/** A result that is as long as one of the operands. That of a packed argument is not known while it is recorded. */
function listSpec({ length }: ArrayLike<unknown>): StepSpec {
  return { count: typeof length === "number" ? length : "an ordinary array" };
}

const same = <T>(value: T): T => value;

/** Whether a wrapper's systems go through real numbers. Over floats and finite fields, they use its own operations. */
function isSolvedOverReals<T>(N: Numeric<T>): boolean {
  return isRebuildable(N) && (isEnclosure(innermostPart(N)) || isSolvedExactly(scalarOf(N)));
}

/** Eliminates by a backend's own operations, and finds out a matrix of floats that only rounding has made regular. */
function eliminateInField<T>(N: Eliminable<T>, matrix: ArrayLike<T>, rows: T[][]): Elimination<T> {
  const found = eliminate(N, rows);
  const mayBeSingular =
    found.solution &&
    hasFloatParts(N) &&
    !leadsWithValue(N) &&
    (isFloat(N) || isRebuildable(N)) &&
    hasSuspectPivot(
      N,
      rows.map((row, at) => row[at]),
      matrix,
    );
  return mayBeSingular && isExactlySingular(N, rowsOf(matrix, rows.length, same))
    ? { factors: () => [N.zero], solution: undefined }
    : found;
}

/** The product of the pivots. On floats it is exact where a partial product would leave their range. */
function productOf<T>(N: Eliminable<T>, factors: readonly T[]): T {
  const inner = innermostPart(N);
  const safe = moderateSize(inner);
  const least = safe > 1e7 ? 1e-290 : safe > 6 ? 1e-30 : 1e-3;
  let [product, staysInRange] = [N.one, true];
  for (const factor of factors) {
    product = N.mul(product, factor);
    staysInRange &&=
      !hasFloatParts(N) ||
      (isAllFinite(N, product) && leavesOf(N, product).some((part) => Math.abs(roughly(inner, part)) > least));
  }
  if (staysInRange || holdsNonFinite(N, factors) || !(isFloat(N) || isRebuildable(N))) return product;
  return roundOnce(N, "mul", (W, ...all) => all.reduce((total, factor) => W.mul(total, factor)), ...factors);
}

/** Solves for `rightSide`, or without one for each column of the identity. */
function solveFor<T>(N: Solvable<T>, matrix: ArrayLike<T>, size: number, rightSide?: ArrayLike<T>): T[] {
  const rowsBy = <Entry>(read: (value: T) => Entry, zero: Entry, one: Entry): Entry[][] =>
    rowsOf(matrix, size, read, (row) =>
      rightSide ? [read(rightSide[row])] : Array.from({ length: size }, (_, at) => (at === row ? one : zero)),
    );
  if (isSolvedExactly(N)) {
    const { solution } = eliminateExactly(
      rowsBy((value) => N.toRatio(value), ZERO, { numerator: 1n, denominator: 1n }),
    );
    if (!solution) throw singular();
    return solution.flat().map((exact) => fromExact(N, exact, "div"));
  }
  const field = N as Eliminable<T>;
  const rows = rowsBy(same, field.zero, field.one);
  const solution = isSolvedOverReals(N)
    ? wrappedSolve(N, rows)
    : eliminateInField(field, matrix, rows).solution?.flat();
  if (!solution) throw singular();
  if (!hasFloatParts(N) && !hasFlag(N, "enclosure")) return solution;
  return withValuesOf(N, solution, (part, valueIn) =>
    solveFor(part, Array.from(matrix, valueIn), size, rightSide && Array.from(rightSide, valueIn)),
  );
}

function determinantOf<T>(N: Solvable<T>, matrix: ArrayLike<T>, size: number): T {
  if (isSolvedExactly(N))
    return fromExact(N, eliminateExactly(rowsOf(matrix, size, (value) => N.toRatio(value))).determinant, "div");
  const [field, rows] = [N as Eliminable<T>, rowsOf(matrix, size, same)];
  if (isSolvedOverReals(N)) return wrappedDeterminant(N, rows);
  const product = productOf(field, eliminateInField(field, matrix, rows).factors());
  return hasFloatParts(N)
    ? withValuesOf(N, [product], (part, valueIn) => [determinantOf(part, Array.from(matrix, valueIn), size)])[0]
    : product;
}

/**
 * The x for which `matrix` × x is `rightSide`. The matrix is square and row-major. On integers, fixed-point, decimals,
 * fractions and wrappers over them each unknown is exact, then rounded once as `div` rounds. On intervals it is proven.
 * A singular matrix throws `domain`.
 */
export const solve = /* @__PURE__ */ recordable(
  "solve",
  function solve<T>(N: Solvable<T>, matrix: ArrayLike<NoInfer<T>>, rightSide: ArrayLike<NoInfer<T>>): T[] {
    const size = sizeOf("solve", N, matrix);
    checkList("solve", N, rightSide, "the right side");
    if (rightSide.length !== size)
      throw wrongLength("solve", N, `the matrix has ${size} rows, but the right side has ${rightSide.length} values`);
    checkElements("solve", N, rightSide);
    return during("solve", N, () => solveFor(N, matrix, size, rightSide));
  },
  (_, __, rightSide) => listSpec(rightSide),
);

/** The inverse of a square row-major matrix, computed as `solve` computes. */
export const inverse = /* @__PURE__ */ recordable(
  "inverse",
  function inverse<T>(N: Solvable<T>, matrix: ArrayLike<NoInfer<T>>): T[] {
    const size = sizeOf("inverse", N, matrix);
    return during("inverse", N, () => solveFor(N, matrix, size));
  },
  (_, matrix) => listSpec(matrix),
);

/** The determinant of a square row-major matrix, computed as `solve` computes. That of a singular one is zero. */
export const determinant = /* @__PURE__ */ recordable(
  "determinant",
  function determinant<T>(N: Solvable<T>, matrix: ArrayLike<NoInfer<T>>): T {
    const size = sizeOf("determinant", N, matrix);
    return during("determinant", N, () => determinantOf(N, matrix, size));
  },
  () => ({ parameters: [inverse] }),
);
