import { NumericError } from "../errors/numeric-error.js";
import type { Rounding } from "../traits/options.js";

/** Every rounding mode. */
export const ROUNDINGS: readonly Rounding[] = [
  "ceil",
  "floor",
  "expand",
  "trunc",
  "halfCeil",
  "halfFloor",
  "halfExpand",
  "halfTrunc",
  "halfEven",
  "exact",
];

/**
 * Whether a mode takes a value that lies strictly between two whole numbers up to the higher one.
 * `pastHalf` is negative below the midpoint, zero on it and positive above it. `odd` describes the lower number.
 */
export function roundsUp(mode: Rounding, pastHalf: number, negative: boolean, odd: boolean): boolean {
  switch (mode) {
    case "halfEven":
      return pastHalf > 0 || (pastHalf === 0 && odd);
    case "floor":
      return false;
    case "trunc":
      return negative;
    case "ceil":
      return true;
    case "expand":
      return !negative;
    case "halfCeil":
      return pastHalf >= 0;
    case "halfFloor":
      return pastHalf > 0;
    case "halfExpand":
      return pastHalf > 0 || (pastHalf === 0 && !negative);
    case "halfTrunc":
      return pastHalf > 0 || (pastHalf === 0 && negative);
    default:
      throw new NumericError("inexact", "the result needs rounding; choose a rounding mode");
  }
}

/** Rounds a double to a whole number. NaN and infinities pass through. */
export function roundNumber(value: number, mode: Rounding): number {
  const lower = Math.floor(value);
  if (!(lower < value)) return value;
  // A double with a fraction is below 2^52, so the midpoint is exact.
  // `value - lower` is not, for small negative values.
  return roundsUp(mode, value - (lower + 0.5), value < 0, (lower & 1) === 1) ? Math.ceil(value) : lower;
}
