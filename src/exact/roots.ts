import { NumericError } from "../core/errors/numeric-error.js";
import { isScaled } from "../core/traits/catalog.js";
import type { Exact, Rounded } from "../core/traits/extended.js";
import { isFloat } from "../core/traits/floats.js";
import type { FitOptions, Ratio } from "../core/traits/options.js";
import { bitLength } from "./integers.js";
import { floorSqrt } from "./square-root.js";

/** A backend that still tells two ratios apart at this many bits does not round, so it has no irrational root. */
const MAX_ROOT_BITS = 16_384n;

/** The square root of a ratio, made a value by `round`, which gets the root or a ratio that rounds alike. */
export function roundedRoot<T>(N: Exact<T>, { numerator, denominator }: Ratio, round: (root: Ratio) => T): T {
  const product = numerator * denominator;
  const root = floorSqrt(product);
  if (root * root === product) return round({ numerator: root, denominator });

  // An irrational root lies strictly between two neighbours on any grid.
  const below = (grid: bigint): bigint => floorSqrt((numerator * grid * grid) / denominator);
  if (isScaled(N)) {
    const halfSteps = 2n * N.denominator;
    return round({ numerator: 2n * below(halfSteps) + 1n, denominator: 2n * halfSteps });
  }
  const smallness = BigInt(Math.max(bitLength(denominator) - bitLength(numerator), 0) >> 1);
  for (let bits = 128n; bits <= MAX_ROOT_BITS; bits *= 2n) {
    const grid = 1n << (smallness + bits);
    const lower = below(grid);
    const [low, high] = [lower, lower + 1n].map((end) => round({ numerator: end, denominator: grid }));
    if (N.equals(low, high)) return low;
  }
  throw new NumericError("inexact", "the root is irrational; use its square, or convert to a backend that rounds");
}

/** The nearest value to a ratio. Out of range, a float is infinite, `saturate` clamps, and anything else throws. */
export function nearestValue<T>(N: Exact<T> & Partial<Rounded>, exact: Ratio): T {
  return N.fromRatio(exact, nearestFit(N));
}

/** The options by which `nearestValue` rounds and fits. */
export function nearestFit(N: Partial<Rounded>): FitOptions {
  return {
    rounding: "halfEven",
    overflow: isFloat(N) ? (N.policy?.overflow ?? "wrap") : N.policy?.overflow === "saturate" ? "saturate" : "throw",
  };
}
