import { checkChoice, checkOptions } from "../errors/checks.js";
import { tooFewValues } from "../errors/common.js";
import { during } from "../errors/explain.js";
import { NumericError } from "../errors/numeric-error.js";
import { addRatios, multiplyRatios, subtractRatios, ZERO } from "../exact/ratios.js";
import { fromExact } from "../exact/results.js";
import { floorSqrt } from "../exact/square-root.js";
import { recorderOf } from "../loops/recording.js";
import { isFloating, isScaled } from "../traits/catalog.js";
import type { Exact } from "../traits/extended.js";
import type { Ratio } from "../traits/options.js";
import { sampleOf } from "./sums.js";
import { ratioReader } from "./totals.js";

/** Options of `variance` and `standardDeviation`. */
interface SpreadOptions {
  /** Divide by n, not by n − 1. */
  readonly population?: boolean | undefined;
}

/** A backend that still tells two ratios apart at this many bits does not round, so it has no irrational root. */
const MAX_ROOT_BITS = 16_384n;

function spread<T>(
  algorithm: string,
  N: Exact<T>,
  values: Iterable<T>,
  options: SpreadOptions | undefined,
  finish: (variance: Ratio) => T,
): T {
  const sample = sampleOf(algorithm, N, values);
  const population = during(algorithm, N, () => {
    const { population = false } = checkOptions(options, "population");
    checkChoice("population", population, [true, false]);
    return population;
  });
  const read = ratioReader(N);
  const floating = isFloating(N);
  let [sum, squares, count, finite] = [ZERO, ZERO, 0, true];
  for (const value of sample) {
    count++;
    finite &&= !floating || Number.isFinite(value);
    if (!finite) continue;
    const ratio = read(value);
    sum = addRatios(sum, ratio);
    squares = addRatios(squares, multiplyRatios(ratio, ratio));
  }
  const divisor = population ? count : count - 1;
  if (divisor < 1) throw tooFewValues(algorithm, N, population ? "one value" : "two values, or { population: true }");
  if (!finite) return N.from(Number.NaN);

  // The textbook formula cancels badly in floats, but loses nothing in exact arithmetic.
  const n = BigInt(count);
  const deviations = subtractRatios({ ...squares, numerator: squares.numerator * n }, multiplyRatios(sum, sum));
  const denominator = deviations.denominator * n * BigInt(divisor);
  return during(algorithm, N, () => finish({ numerator: deviations.numerator, denominator }));
}

function roundedRoot<T>(N: Exact<T>, { numerator, denominator }: Ratio): T {
  const product = numerator * denominator;
  const root = floorSqrt(product);
  if (root * root === product) return fromExact(N, { numerator: root, denominator }, "div");

  // An irrational root lies strictly between two neighbours on any grid.
  const below = (grid: bigint): bigint => floorSqrt((numerator * grid * grid) / denominator);
  if (isScaled(N)) {
    const halfSteps = 2n * N.denominator;
    return fromExact(N, { numerator: 2n * below(halfSteps) + 1n, denominator: 2n * halfSteps }, "div");
  }
  for (let bits = 128n; bits <= MAX_ROOT_BITS; bits *= 2n) {
    const grid = 1n << bits;
    const lower = below(grid);
    const [low, high] = [lower, lower + 1n].map((end) => fromExact(N, { numerator: end, denominator: grid }, "div"));
    if (N.equals(low, high)) return low;
  }
  throw new NumericError("inexact", "the root is irrational; use variance, or convert to a backend that rounds");
}

/** The exact variance, rounded once as `div` rounds. It divides by n − 1 unless told otherwise. */
export function variance<T>(N: Exact<T>, values: Iterable<NoInfer<T>>, options?: SpreadOptions): T {
  const record = recorderOf(N);
  if (record) return record(variance, [...values], options);
  return spread("variance", N, values, options, (exact) => fromExact(N, exact, "div"));
}

/** The square root of the exact variance, rounded once as `div` rounds. */
export function standardDeviation<T>(N: Exact<T>, values: Iterable<NoInfer<T>>, options?: SpreadOptions): T {
  const record = recorderOf(N);
  if (record) return record(standardDeviation, [...values], options);
  return spread("standardDeviation", N, values, options, (exact) => roundedRoot(N, exact));
}
