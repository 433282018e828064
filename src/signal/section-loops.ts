// One section of a filter over a signal in doubles, in place. Its results are those of `sectionOf`.

import type { Exact } from "../core/traits/extended.js";
import { ownMachineOf, type TwosComplement } from "../core/traits/hooks.js";
import type { Rounding } from "../core/traits/options.js";
import { powerOfTwo } from "../exact/doubles.js";
import { ROUNDING_SHIFT, rounder } from "../exact/rounding/modes.js";
import { rangeFitter, wordRange } from "../exact/rounding/words.js";

/**
 * Filters the first `count` values of `signal` by one section. For each, `weights` holds five coefficients, and `past` holds
 * x₋₁, x₋₂, y₋₁ and y₋₂.
 */
type SectionLoop = (
  signal: Float64Array,
  count: number,
  section: number,
  weights: Float64Array,
  past: Float64Array,
) => void;

/** The exact result of a section, from its five inputs. */
export type ExactSection = (section: number, inputs: readonly number[]) => number;

/** Five products and four sums err by less than this share of the sum of their sizes. */
const DOUBT = 1e-15;

/** What to add so that rounding to the nearest does what a mode does, away from where that decides. It is NaN if nothing will. */
export function offsetOf(mode: Rounding): number {
  return mode === "floor" ? -0.5 : mode === "ceil" ? 0.5 : mode.startsWith("half") ? 0 : Number.NaN;
}

function onFloats(isSingle: boolean): SectionLoop {
  const narrow = (value: number): number => (isSingle ? Math.fround(value) : value);
  return (signal, count, section, weights, past) => {
    const b0 = weights[5 * section],
      b1 = weights[5 * section + 1],
      b2 = weights[5 * section + 2],
      a1 = weights[5 * section + 3],
      a2 = weights[5 * section + 4];
    let x1 = past[4 * section],
      x2 = past[4 * section + 1],
      y1 = past[4 * section + 2],
      y2 = past[4 * section + 3];
    for (let at = 0; at < count; at++) {
      const x = signal[at];
      const fed = narrow(narrow(narrow(b0 * x) + narrow(b1 * x1)) + narrow(b2 * x2));
      signal[at] = narrow(narrow(fed - narrow(a1 * y1)) - narrow(a2 * y2));
      x2 = x1;
      x1 = x;
      y2 = y1;
      y1 = signal[at];
    }
    keep(past, section, x1, x2, y1, y2);
  };
}

function keep(past: Float64Array, section: number, x1: number, x2: number, y1: number, y2: number): void {
  past[4 * section] = x1;
  past[4 * section + 1] = x2;
  past[4 * section + 2] = y1;
  past[4 * section + 3] = y2;
}

/** The sum is estimated in doubles. Where that leaves its rounding in doubt, or the result would throw, `exactly` decides. */
function onWords(format: TwosComplement, exactBelow: number, exactly: ExactSection): SectionLoop {
  const { mul: mode, overflow } = format.policy;
  const [[least, most], round] = [wordRange(format), rounder(mode)];
  const fit = rangeFitter(format, overflow);
  const offset = offsetOf(mode);
  const decided = (sum: number, size: number): number => {
    const doubt = size < exactBelow ? 0 : size * DOUBT + Number.MIN_VALUE;
    return doubt < 0.25 && round(sum - doubt) === round(sum + doubt) && (mode !== "exact" || Number.isInteger(sum))
      ? fit(round(sum))
      : Number.NaN;
  };
  return (signal, count, section, weights, past) => {
    const b0 = weights[5 * section],
      b1 = weights[5 * section + 1],
      b2 = weights[5 * section + 2],
      a1 = weights[5 * section + 3],
      a2 = weights[5 * section + 4];
    let x1 = past[4 * section],
      x2 = past[4 * section + 1],
      y1 = past[4 * section + 2],
      y2 = past[4 * section + 3];
    const gain = Math.abs(b0) + Math.abs(b1) + Math.abs(b2) + Math.abs(a1) + Math.abs(a2);
    const margin = 0.5 - (gain + 1) * (most - least) * DOUBT;
    for (let at = 0; at < count; at++) {
      const x = signal[at];
      const sum = b0 * x + b1 * x1 + b2 * x2 - a2 * y2 - a1 * y1;
      let y = sum + offset + ROUNDING_SHIFT - ROUNDING_SHIFT;
      if (!(Math.abs(sum + offset - y) < margin && y >= least && y <= most)) {
        y = decided(
          sum,
          Math.abs(b0 * x) + Math.abs(b1 * x1) + Math.abs(b2 * x2) + Math.abs(a1 * y1) + Math.abs(a2 * y2),
        );
        if (Number.isNaN(y)) y = exactly(section, [x, x1, x2, y1, y2]);
      }
      signal[at] = y;
      x2 = x1;
      x1 = x;
      y2 = y1;
      y1 = y;
    }
    keep(past, section, x1, x2, y1, y2);
  };
}

/** The binary machine of a backend whose values are numbers. */
export function numberMachineOf(N: Exact<unknown>): ReturnType<typeof ownMachineOf> {
  const machine = ownMachineOf(N);
  return machine && (machine.ieee754 || (machine.bits <= 32 && !machine.decimalPlaces)) ? machine : undefined;
}

/** The loop for some formats, if their values and coefficients are doubles exactly. */
export function sectionLoop(
  State: Exact<unknown>,
  Coefficient: Exact<unknown>,
  exactly: ExactSection,
): SectionLoop | undefined {
  const [state, weight] = [State, Coefficient].map(numberMachineOf);
  if (!state || !weight) return undefined;
  if (state.ieee754) return onFloats(state.ieee754 === 32);
  return onWords(state, weight.ieee754 ? Number.MIN_VALUE : powerOfTwo(52 - weight.fractionBits), exactly);
}
