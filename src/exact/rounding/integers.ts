import { invalidArgument } from "../../core/errors/checks.js";
import { divisionByZero, outOfRange } from "../../core/errors/common.js";
import type { Overflow, Rounding } from "../../core/traits/options.js";
import { roundsUp } from "./modes.js";

/** Divides two integers and rounds once. It throws `divide-by-zero`, and `inexact` under `exact`. */
export function divideRounded(numerator: bigint, denominator: bigint, mode: Rounding): bigint {
  if (denominator <= 0n) {
    if (denominator === 0n) throw divisionByZero();
    return divideRounded(-numerator, -denominator, mode);
  }
  const truncated = numerator / denominator;
  if (mode === "trunc") return truncated;
  const remainder = numerator - truncated * denominator;
  if (remainder === 0n) return truncated;
  const negative = remainder < 0n;
  const twice = negative ? -2n * remainder : 2n * remainder;
  const pastHalf = twice > denominator ? 1 : twice < denominator ? -1 : 0;
  const odd = pastHalf === 0 && (truncated & 1n) === 1n;
  // Below zero the truncated quotient is the higher neighbour, so distance and parity are mirrored.
  if (negative) return roundsUp(mode, -pastHalf, true, !odd) ? truncated : truncated - 1n;
  return roundsUp(mode, pastHalf, false, odd) ? truncated + 1n : truncated;
}

/** Brings an integer into the range from `min` to `max`. Wrapping is modulo the size of the range. */
export function fitRange(value: bigint, min: bigint, max: bigint, overflow: Overflow): bigint {
  if (value >= min && value <= max) return value;
  if (overflow === "saturate") return value < min ? min : max;
  if (overflow === "throw") throw outOfRange();
  const size = max - min + 1n;
  if (size <= 0n) throw invalidArgument("max", "at least min", max, "fitRange");
  const offset = (value - min) % size;
  return offset + (offset < 0n ? max + 1n : min);
}
