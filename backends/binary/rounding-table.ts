import type { Rounding } from "../../src/index.js";
import { roundsUp } from "../../src/toolkit/index.js";

/** Set in a table whose mode refuses to round. */
export const EXACT_BIT = 0x1_0000;

/**
 * A mode as a truth table, so that rounding needs no branch on the data. Bit 4 × position + 2 × negative + odd says
 * whether to go up from the floor. Position is 0 on a whole number, and 1, 2 or 3 below, on or above the midpoint.
 */
export function roundingTable(mode: Rounding): number {
  if (mode === "exact") return EXACT_BIT;
  let table = 0;
  for (let bit = 4; bit < 16; bit++) table |= +roundsUp(mode, (bit >> 2) - 2, (bit & 2) > 0, (bit & 1) > 0) << bit;
  return table;
}

/** What to add to a product so that shifting it down rounds it, for the modes that ignore sign and parity. */
export function roundingBias(mode: Rounding, unit: number): number | undefined {
  const half = Math.floor(unit / 2);
  if (unit === 1 || mode === "floor") return 0;
  return mode === "halfCeil" ? half : mode === "halfFloor" ? half - 1 : mode === "ceil" ? unit - 1 : undefined;
}
