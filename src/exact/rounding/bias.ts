import type { Rounding } from "../../core/traits/options.js";
import { roundsUp } from "./modes.js";

/** What to add to a value before flooring it: `base`, plus `ifNegative` below zero, plus `ifOdd` over an odd floor. */
export interface Bias {
  readonly base: number;
  readonly ifNegative: number;
  readonly ifOdd: number;
}

/**
 * A mode as arithmetic, so that rounding needs no branch on the data: ⌊(n + bias) ÷ `unit`⌋ is n ÷ `unit` rounded, for a
 * whole n and a `unit` that is 1 or even. `exact` has no bias.
 */
export function roundingBias(mode: Rounding, unit: number): Bias {
  const biasFor = (negative: boolean, odd: boolean): number => {
    if (unit === 1 || mode === "exact") return 0;
    const [below, on, above] = [-1, 0, 1].map((pastHalf) => roundsUp(mode, pastHalf, negative, odd));
    return below ? unit - 1 : above ? unit / 2 - +!on : 0;
  };
  const base = biasFor(false, false);
  return { base, ifNegative: biasFor(true, false) - base, ifOdd: biasFor(false, true) - base };
}
