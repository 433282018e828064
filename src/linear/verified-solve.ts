// Proven bounds on the solutions of a system of intervals. With any R near the inverse and any guess x, the error e of
// the guess is R(b − Ax) + (I − RA)e. So if each row of |I − RA| sums to less than 1, every matrix in A is regular, and
// the error is bounded by the residual. R is found in doubles; the residual is exact, so the guess can be refined to any precision.

import { numberToRatio, powerOfTwo } from "../exact/doubles.js";
import { bitLength, magnitude } from "../exact/integers.js";
import type { Bounds } from "../reals/bounds/arithmetic.js";
import { boundsArithmetic, exactBounds, wholeBounds } from "../reals/bounds/arithmetic.js";
import { endOf, ratioOfEnd } from "../reals/bounds/ends.js";
import { wholeRow } from "./exact-elimination.js";

/** A relative allowance for the roundings of a sum of fewer than 2^20 products of doubles that are not negative. */
const SLACK = 1 + 1e-9;

/** More than all underflows in such a sum can lose. */
const TINY = 1e-290;

/** The most rounds of refinement. Each gains some tens of bits. */
const MOST_ROUNDS = 400;

/** A row of intervals as whole numbers: twice the middles, and the widths, times one factor. */
interface WholeRow {
  readonly middles: readonly bigint[];
  readonly widths: readonly bigint[];
}

function wholeIntervals(row: readonly Bounds[]): WholeRow {
  const { entries } = wholeRow(
    row.flatMap(({ low, high }) => [ratioOfEnd(low), ratioOfEnd(high)]),
    1,
  );
  return {
    middles: row.map((_, at) => entries[2 * at] + entries[2 * at + 1]),
    widths: row.map((_, at) => entries[2 * at + 1] - entries[2 * at]),
  };
}

/** `value` ÷ 2^`shift`, off by at most 2^−52 of itself, or by `TINY`. */
function scaledDouble(value: bigint, shift: number): number {
  const direct = Number(value);
  if (Math.abs(direct) < 1e300 && shift < 900) return direct * powerOfTwo(-shift);
  const dropped = Math.max(bitLength(value) - 64, 0);
  return Number(value >> BigInt(dropped)) * powerOfTwo(Math.max(dropped - shift, -1100));
}

/** An approximate inverse, by Gauss and Jordan's elimination. That of a singular matrix holds NaN or infinities. */
function roughInverse(matrix: readonly Float64Array[]): Float64Array[] {
  const size = matrix.length;
  const rows = matrix.map((row, index) =>
    Float64Array.from({ length: 2 * size }, (_, at) => (at < size ? row[at] : +(at === size + index))),
  );
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let at = column; at < size; at++) if (Math.abs(rows[at][column]) > Math.abs(rows[best][column])) best = at;
    const top = rows[best].map((entry) => entry / rows[best][column]);
    [rows[best], rows[column]] = [rows[column], top];
    for (const row of rows) {
      const factor = row === top ? 0 : row[column];
      if (factor !== 0) for (let at = column; at < 2 * size; at++) row[at] -= factor * top[at];
    }
  }
  return rows.map((row) => row.subarray(size));
}

function times(matrix: readonly Float64Array[], vector: ArrayLike<number>): number[] {
  return matrix.map((row) => {
    let sum = 0;
    for (let at = 0; at < row.length; at++) sum += row[at] * vector[at];
    return sum;
  });
}

/** An upper bound on |I − RA|, for every A within `radii` of `middles`. */
function contraction(
  inverse: readonly Float64Array[],
  middles: readonly Float64Array[],
  radii: readonly Float64Array[],
): Float64Array[] {
  return inverse.map((factors, index) => {
    const [product, doubt] = [new Float64Array(factors.length), new Float64Array(factors.length)];
    for (let inner = 0; inner < factors.length; inner++) {
      const [factor, middle, radius] = [factors[inner], middles[inner], radii[inner]];
      for (let at = 0; at < factors.length; at++) {
        product[at] += factor * middle[at];
        doubt[at] += Math.abs(factor) * radius[at];
      }
    }
    return product.map((entry, at) => (Math.abs(+(at === index) - entry) + doubt[at]) * SLACK + TINY);
  });
}

/**
 * Bounds on each unknown, for each column to the right of a square matrix, or `undefined` where it cannot prove the
 * matrix regular. A solution is refined until its bounds are within 2^−`wantedBits(scale)`, or stop shrinking.
 */
export function verifiedSolve(
  rows: readonly (readonly Bounds[])[],
  wantedBits: (scale: number) => number,
): Bounds[][] | undefined {
  const size = rows.length;
  if (rows.some((row) => row.some(({ low, high }) => low.denominator === 0n || high.denominator === 0n)))
    return undefined;
  const whole = rows.map(wholeIntervals);
  const longest = (values: readonly bigint[]): number =>
    bitLength(values.reduce((bits, value) => bits | magnitude(value), 0n));
  // Each row, and then each column, is scaled by a power of two to a largest entry near 1.
  const rowShifts = whole.map(({ middles }) => longest(middles.slice(0, size)));
  const deepest = Math.max(...rowShifts);
  const columnShifts = rows.map(
    (_, at) => longest(whole.map(({ middles }, row) => middles[at] << BigInt(deepest - rowShifts[row]))) - deepest,
  );
  const doublesOf = (part: keyof WholeRow): Float64Array[] =>
    whole.map((row, index) =>
      Float64Array.from(columnShifts, (shift, at) => scaledDouble(row[part][at], rowShifts[index] + shift)),
    );
  const [middles, widths] = [doublesOf("middles"), doublesOf("widths")];
  // The roundings of a sum of products count as a further radius of each entry.
  const rounding = (size + 4) * Number.EPSILON;
  const radii = widths.map((row, index) =>
    row.map((width, at) => width * SLACK + Math.abs(middles[index][at]) * rounding + TINY),
  );
  const inverse = roughInverse(middles);
  const inverseSizes = inverse.map((row) => row.map(Math.abs));
  const growth = contraction(inverse, middles, radii);
  const gain = Math.max(...times(growth, Array(size).fill(SLACK)));
  if (!(gain < 1)) return undefined;

  const solveColumn = (column: number): Bounds[] => {
    // Unknown i is guess[i] ÷ 2^places.
    let [guess, places]: [bigint[], number] = [rows.map(() => 0n), 0];
    for (let round = 0; ; round++) {
      const residualOf = (part: keyof WholeRow, factors: readonly bigint[]): bigint[] =>
        whole.map((row) =>
          factors.reduce((rest, factor, at) => rest - row[part][at] * factor, row[part][column] << BigInt(places)),
        );
      const [centres, spreads] = [
        residualOf("middles", guess),
        residualOf(
          "widths",
          guess.map((value) => -magnitude(value)),
        ),
      ];
      if ([...centres, ...spreads].every((value) => value === 0n))
        return guess.map((value) => wholeBounds(value, -places));
      const scale = Math.max(
        ...centres.map((centre, at) => bitLength(magnitude(centre) | spreads[at]) - rowShifts[at]),
      );
      const [residual, spread] = [centres, spreads].map((list) =>
        list.map((value, at) => scaledDouble(value, rowShifts[at] + scale)),
      );
      const step = times(inverse, residual);
      const doubt = times(
        inverseSizes,
        spread.map((width, at) => width * SLACK + Math.abs(residual[at]) * rounding + TINY),
      );
      const sizes = step.map((value, at) => (Math.abs(value) + doubt[at]) * SLACK);
      let errors: number[] = Array(size).fill((Math.max(...sizes) * SLACK) / (1 - gain));
      for (let pass = 0; pass < 8; pass++)
        errors = times(growth, errors).map((carried, at) => (sizes[at] + carried) * SLACK);
      const radius = times(growth, errors).map((carried, at) => (carried + doubt[at]) * SLACK + TINY);
      const exponents = columnShifts.map((shift) => scale - shift - places);
      const scales = guess.map((value) => (value === 0n ? -Infinity : bitLength(value) - places));
      // An unknown that is zero has no size of its own to be measured against.
      const least = Math.max(...scales) - 128;
      const isTight = radius.every((width, at) => {
        const own = Math.max(scales[at], least);
        const widthScale = bitLength(BigInt(Math.ceil(width * powerOfTwo(WIDTH_PLACES)))) - WIDTH_PLACES;
        return widthScale + exponents[at] < -wantedBits(own);
      });
      const isStalled = round > 0 && Math.max(...residual.map(Math.abs)) < 1e-6 * Math.max(...spread);
      if (isTight || isStalled || round === MOST_ROUNDS) {
        const { add, hull } = boundsArithmetic({ precision: Infinity, rounded: false, budget: { left: Infinity } });
        return guess.map((value, at) => {
          const [move, below, above] = [step[at], -radius[at], radius[at]].map((double) =>
            exactBounds(endOf(numberToRatio(double), exponents[at])),
          );
          return add(add(wholeBounds(value, -places), move), hull(below, above));
        });
      }
      const finer = Math.max(places, 60 - Math.min(...exponents));
      guess = guess.map(
        (value, at) =>
          (value << BigInt(finer - places)) +
          (BigInt(Math.round(step[at] * powerOfTwo(60))) << BigInt(exponents[at] + finer - 60)),
      );
      places = finer;
    }
  };
  const columns = rows[0].slice(size).map((_, at) => solveColumn(size + at));
  return rows.map((_, unknown) => columns.map((column) => column[unknown]));
}

/** A width is measured to this many binary places. One that is finer still counts as that wide, which is safe. */
const WIDTH_PLACES = 40;
