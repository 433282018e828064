import { ROUNDINGS } from "../../core/errors/checks.js";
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

/** Rounds a double by a mode that comes from a caller. It gives NaN where only the general way can answer, or refuse. */
export function roundQuickly(value: number, mode: Rounding): number {
  if (mode !== "halfEven") return roundByOtherMode(value, mode);
  return Math.abs(value) < 1e15 ? value + ROUNDING_SHIFT - ROUNDING_SHIFT || value * 0 : Number.NaN;
}

function roundByOtherMode(value: number, mode: Rounding): number {
  if (mode === "floor") return Math.floor(value);
  if (mode === "ceil") return Math.ceil(value);
  if (mode === "trunc") return Math.trunc(value);
  return mode !== "exact" && ROUNDINGS.includes(mode) ? roundNumber(value, mode) : Number.NaN;
}

/**
 * The same for the quotient of two whole numbers. While the dividend is below 2^51, a quotient that is not on a whole
 * number or a half is too far from one for its double to be.
 */
export function divideQuickly(dividend: number, divisor: number, mode: Rounding): number {
  return Math.abs(dividend) < 2e15 ? roundQuickly(dividend / divisor, mode) : Number.NaN;
}

/** The quickest function that rounds doubles by a mode. Under `exact` it leaves them as they are. */
export function rounder(mode: Rounding): (value: number) => number {
  if (mode === "floor" || mode === "ceil" || mode === "trunc") return Math[mode];
  if (mode === "exact") return (value) => value;
  if (mode !== "halfEven") return (value) => roundNumber(value, mode);
  return (value) => (Math.abs(value) < 1e15 ? value + ROUNDING_SHIFT - ROUNDING_SHIFT : roundNumber(value, mode));
}
