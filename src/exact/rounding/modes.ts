import { NumericError } from "../../core/errors/numeric-error.js";
import type { Rounding } from "../../core/traits/options.js";

/**
 * Whether a mode takes a value that lies strictly between two whole numbers up to the higher one.
 * `pastHalf` is negative below the midpoint, zero on it and positive above it. `odd` describes the lower number.
 */
export function roundsUp(mode: Rounding, pastHalf: number, negative: boolean, odd: boolean): boolean {
  if (mode === "exact") throw new NumericError("inexact", "the result needs rounding; pass a rounding mode");
  if (pastHalf !== 0 && mode[0] === "h") return pastHalf > 0;
  if (mode === "halfEven") return odd;
  if (mode === "trunc" || mode === "halfTrunc") return negative;
  if (mode === "expand" || mode === "halfExpand") return !negative;
  return mode === "ceil" || mode === "halfCeil";
}

/** Rounds a double to a whole number. NaN and infinities pass through. */
export function roundNumber(value: number, mode: Rounding): number {
  const lower = Math.floor(value);
  if (!(lower < value)) return value;
  // A double with a fraction is below 2^52, so the midpoint is exact.
  // `value - lower` is not, for small negative values.
  return roundsUp(mode, value - (lower + 0.5), value < 0, (lower & 1) === 1) ? Math.ceil(value) : lower;
}

/** Adding this to a double below 2^51 and taking it away again rounds it to a whole number, ties to even. */
export const ROUNDING_SHIFT = 0x18_0000_0000_0000;

/** The quickest function that rounds doubles by a mode. Under `exact` it leaves them as they are. */
export function rounder(mode: Rounding): (value: number) => number {
  if (mode === "floor" || mode === "ceil" || mode === "trunc") return Math[mode];
  if (mode === "exact") return (value) => value;
  if (mode !== "halfEven") return (value) => roundNumber(value, mode);
  return (value) => (Math.abs(value) < 1e15 ? value + ROUNDING_SHIFT - ROUNDING_SHIFT : roundNumber(value, mode));
}
