// Bareiss's elimination: every integer on the way is a minor of the matrix, so none is longer than its determinant can be.
import { NumericError } from "../core/errors/numeric-error.js";
import type { Ratio } from "../core/traits/options.js";
import { bitLength, magnitude } from "../exact/integers.js";
import { gcd, multiplyRatios, ZERO } from "../exact/ratios.js";

/** The most rows, and the most for the rows times the bits of all rows. Either takes some seconds. */
export const MAX_EXACT_ROWS = 128;
const MAX_WORK = 0x20_0000;

/** The error for a system that is too large. */
export function tooLarge(what: string): NumericError {
  return new NumericError(
    "limit",
    `exact elimination takes at most ${what}; solve a larger system on interval(N), which keeps the digits and proves them`,
  );
}

/** Scales a row to the shortest whole numbers. The row was those times `scale`. */
export function wholeRow(row: readonly Ratio[], rowCount: number): { entries: bigint[]; scale: Ratio } {
  let denominator = 1n;
  for (const entry of row) {
    if (denominator % entry.denominator === 0n) continue;
    denominator *= entry.denominator / gcd(denominator, entry.denominator);
    checkWork(bitLength(denominator), rowCount);
  }
  const entries = row.map((entry) => entry.numerator * (denominator / entry.denominator));
  const common = entries.reduce((divisor, entry) => (divisor === 1n ? divisor : gcd(divisor, entry)), 0n) || 1n;
  return { entries: entries.map((entry) => entry / common), scale: { numerator: common, denominator } };
}

function checkWork(bits: number, rowCount: number): void {
  if (bits * rowCount > MAX_WORK)
    throw tooLarge(`${Math.floor(MAX_WORK / rowCount)} bits in all the rows of this size`);
}

/** The determinant of the square left part of some rows, and unless that is zero, the solution for each further column. */
export function eliminateExactly(rows: readonly (readonly Ratio[])[]): {
  determinant: Ratio;
  solution: Ratio[][] | undefined;
} {
  const size = rows.length;
  let [scale, bits]: [Ratio, number] = [{ numerator: 1n, denominator: 1n }, 0];
  const matrix = rows.map((row) => {
    const whole = wholeRow(row, size);
    bits += bitLength(whole.entries.reduce((longest, entry) => longest | magnitude(entry), 0n));
    checkWork(bits, size);
    scale = multiplyRatios(scale, whole.scale);
    return whole.entries;
  });

  let pivot = 1n;
  for (let column = 0; column < size; column++) {
    const found = matrix.findIndex((row, at) => at >= column && row[column] !== 0n);
    if (found < 0) return { determinant: ZERO, solution: undefined };
    if (found > column) scale = { ...scale, numerator: -scale.numerator };
    [matrix[column], matrix[found]] = [matrix[found], matrix[column]];
    const top = matrix[column];
    for (const row of matrix.slice(column + 1)) {
      for (let at = column + 1; at < row.length; at++)
        row[at] = (row[at] * top[column] - row[column] * top[at]) / pivot;
    }
    pivot = top[column];
  }

  // By Cramer's rule each unknown is a whole number over the last pivot, so these divisions are exact too.
  for (let index = size - 1; index >= 0; index--) {
    const row = matrix[index];
    for (let at = size; at < row.length; at++) {
      let total = row[at] * pivot;
      for (let known = index + 1; known < size; known++) total -= row[known] * matrix[known][at];
      row[at] = total / row[index];
    }
  }
  return {
    determinant: { numerator: pivot * scale.numerator, denominator: scale.denominator },
    solution: matrix.map((row) => row.slice(size).map((numerator) => ({ numerator, denominator: pivot }))),
  };
}
