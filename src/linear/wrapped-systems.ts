// Systems on wrappers, which are eliminated over real numbers and rounded once.

import { NumericError } from "../core/errors/numeric-error.js";
import { innermostPart, isScaled } from "../core/traits/catalog.js";
import type { Numeric, Ordered } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import { precisionOf } from "../core/traits/floats.js";
import type { Enclosure } from "../core/traits/wrappers.js";
import { isEnclosure, leavesOf, scalarOf } from "../core/traits/wrappers.js";
import { bitLength } from "../exact/integers.js";
import type { Bounds } from "../reals/bounds/arithmetic.js";
import { Unsettled } from "../reals/bounds/arithmetic.js";
import { ratioOfEnd } from "../reals/bounds/ends.js";
import { boundsOfValue, valueOfBounds } from "../reals/bounds/rounding.js";
import type { OverReals } from "../reals/rebuild.js";
import type { BoundedReals } from "../reals/round-once.js";
import { atRisingPrecision, roundEachOnce } from "../reals/round-once.js";
import { eliminateExactly, MAX_EXACT_ROWS, tooLarge, wholeRow } from "./exact-elimination.js";
import type { Eliminable, Elimination } from "./field-elimination.js";
import { eliminate } from "./field-elimination.js";
import { verifiedSolve } from "./verified-solve.js";

/** Some seconds of work. */
const BUDGET = 6_000_000;

/** Up to this many rows, intervals are eliminated as well as verified, since either may give the narrower bounds. */
const SMALL_ROWS = 12;

/** Past this many rows, a determinant of intervals over real numbers would take seconds. */
const MEDIUM_ROWS = 40;

/** The error for a matrix that has no inverse. */
export function singular(): NumericError {
  return new NumericError("domain", "the matrix is singular; check its determinant first");
}

function unproven(): NumericError {
  return new NumericError("domain", "the matrix cannot be proved regular; narrow its intervals, or use a finer format");
}

function isExact(W: OverReals, rows: readonly (readonly unknown[])[]): boolean {
  return rows.every((row) =>
    row.every((entry) => (leavesOf(W, entry) as Bounds[]).every(({ low, high }) => low === high)),
  );
}

/** Eliminates rows of real numbers. Exact ones are first made whole, which keeps them so. */
function eliminateReals(
  { W }: BoundedReals<never>,
  rows: readonly (readonly unknown[])[],
  exact: boolean,
): Elimination<unknown> {
  if (!exact)
    return eliminate(
      W,
      rows.map((row) => [...row]),
    );
  const scales = rows.map(
    (row) =>
      wholeRow(
        row.flatMap((entry) => (leavesOf(W, entry) as Bounds[]).map(({ low }) => ratioOfEnd(low))),
        rows.length,
      ).scale,
  );
  const found = eliminate(
    W,
    rows.map((row, at) => row.map((entry) => W.div(entry, W.fromRatio(scales[at])))),
    true,
  );
  return { ...found, factors: () => [...found.factors(), ...scales.map((scale) => W.fromRatio(scale))] };
}

/** Runs a calculation on the eliminated rows. A system of exact numbers is eliminated exactly, unless it is large and of intervals. */
function overReals<T>(
  N: Numeric<T>,
  rows: readonly (readonly T[])[],
  finish: (W: OverReals, found: Elimination<unknown>) => unknown[],
): T[] {
  const lifted = ({ lift }: BoundedReals<T>): unknown[][] => rows.map((row) => row.map(lift));
  const encloses = isEnclosure(innermostPart(N));
  const mayBeExact = !encloses || rows.length <= SMALL_ROWS || !("policy" in scalarOf(N));
  const exact = mayBeExact && atRisingPrecision(N, (reals) => isExact(reals.W, lifted(reals)));
  if (exact && rows.length > MAX_EXACT_ROWS) throw tooLarge(`${MAX_EXACT_ROWS} rows`);
  return roundEachOnce(N, "div", (reals) => finish(reals.W, eliminateReals(reals, lifted(reals), exact)), {
    exact,
    budget: { left: BUDGET },
  });
}

/** The determinant of square rows. */
export function wrappedDeterminant<T>(N: Numeric<T>, rows: readonly (readonly T[])[]): T {
  const product = <Value>(F: Eliminable<Value>, { factors }: Elimination<Value>): Value =>
    factors().reduce((total, factor) => F.mul(total, factor), F.one);
  if (!isEnclosure(innermostPart(N)) || rows.length <= MEDIUM_ROWS)
    return overReals(N, rows, (W, found) => [product(W, found)])[0];
  if (isEnclosure(N) && rows.every((row) => row.every((entry) => isPoint(N, entry)))) {
    try {
      return N.fromRatio(eliminateExactly(rows.map((row) => row.map((entry) => N.toRatio(entry)))).determinant);
    } catch (error) {
      if ((error as NumericError).code !== "limit") throw error;
    }
  }
  return product(
    N as Eliminable<T>,
    eliminate(
      N as Eliminable<T>,
      rows.map((row) => [...row]),
    ),
  );
}

function isPoint<T>(N: Enclosure<T>, entry: T): boolean {
  return N.part.equals(...(N.split(entry) as [unknown, unknown]));
}

function eliminated<T>(N: Numeric<T>, rows: readonly (readonly T[])[]): T[] {
  return overReals(N, rows, (_, { solution, isSingular }) => {
    if (solution) return solution.flat();
    throw isSingular || !isEnclosure(innermostPart(N)) ? singular() : new Unsettled(unproven());
  });
}

function verified<T>(N: Enclosure<T>, rows: readonly (readonly T[])[]): T[] | undefined {
  const { part } = N;
  const bits = precisionOf(part) ?? 128;
  const wantedBits = (scale: number): number =>
    isScaled(part) ? bitLength(part.denominator) + 4 : bits + 4 - Math.max(scale, -1100);
  const solution = verifiedSolve(
    rows.map((row) => row.map((entry) => boundsOfValue(N, entry))),
    wantedBits,
  );
  return solution?.flat().map((bounds) => valueOfBounds(N, bounds, "div"));
}

/** The solution for each column to the right of a square matrix, row by row. */
export function wrappedSolve<T>(N: Numeric<T>, rows: readonly (readonly T[])[]): T[] {
  if (!isEnclosure(N) || rows.length === 0) return eliminated(N, rows);

  const isSmall = rows.length <= SMALL_ROWS;
  if (
    (isSmall || (!("policy" in N.part) && rows.length <= MAX_EXACT_ROWS)) &&
    rows.every((row) => row.every((entry) => isPoint(N, entry)))
  )
    return eliminated(N, rows);
  const proven = verified(N, rows);
  if (proven && !isSmall) return proven;
  try {
    const { min, max } = N.part as Exact<unknown> & Ordered<unknown>;
    return eliminated(N, rows).map((bounds, at) => {
      const [[low, high], [otherLow, otherHigh]] = [bounds, proven?.[at] ?? bounds].map(N.split);
      return N.of(max(low, otherLow), min(high, otherHigh));
    });
  } catch (error) {
    if (proven && error instanceof NumericError) return proven;
    throw (error as NumericError).code === "limit" ? unproven() : error;
  }
}
