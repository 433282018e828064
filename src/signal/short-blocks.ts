// A cascade on blocks that are too short to repay a call into WebAssembly, or whose coefficients have no machine code.
// It computes in doubles, and with `out` it allocates nothing.

import { NumericError } from "../core/errors/numeric-error.js";
import { ownStorage } from "../core/lists.js";
import type { Machine, TwosComplement } from "../core/traits/hooks.js";
import type { FitOptions } from "../core/traits/options.js";
import type { Slots } from "../core/traits/packed.js";
import { storageName } from "../core/traits/packed.js";
import { powerOfTwo } from "../exact/doubles.js";
import { ROUNDING_SHIFT } from "../exact/rounding/modes.js";
import { wordFitter, wordRange } from "../exact/rounding/words.js";
import { storedBits } from "../runtime/wasm/storage.js";
import type { Formats, Weights } from "./cascade.js";
import { fitOf, sectionOf } from "./cascade.js";
import { numberMachineOf, offsetOf, sectionLoop } from "./section-loops.js";

/** The quick way of one filter. */
export interface ShortBlocks {
  readonly tune: (weights: Weights) => void;
  /** As the filter's own, or `undefined`, with nothing changed, where the general way must take the block or refuse it. */
  readonly process: (block: ArrayLike<unknown>, out: Slots<unknown> | undefined) => Slots<unknown> | undefined;
}

/** From this length on, compiled code is quicker. */
const LONG_BLOCK = 2048;

/** Less than a half, by more than a sum of up to 33 bits can be rounded. */
const CLEAR_OF_A_TIE = 0.4999;

/** Converts the first `count` values of a signal in place, and says whether all of them have a result. */
type Conversion = (signal: Float64Array, count: number) => boolean;

function toFloats(step: number, isSingle: boolean): Conversion {
  return (signal, count) => {
    for (let at = 0; at < count; at++) {
      signal[at] = isSingle ? Math.fround(signal[at] * step) : signal[at] * step;
      if (!Number.isFinite(signal[at])) return false;
    }
    return true;
  };
}

/** Most values are rounded in line, since an engine may allocate each double that it passes to a function. */
function toWords(step: number, format: TwosComplement, { overflow }: FitOptions): Conversion {
  const [fit, [least, most]] = [wordFitter(format, undefined, overflow), wordRange(format)];
  const [scale, offset] = [step * powerOfTwo(format.fractionBits), offsetOf(format.policy.from)];
  return (signal, count) => {
    for (let at = 0; at < count; at++) {
      const moved = signal[at] * scale + offset;
      let raw = moved + ROUNDING_SHIFT - ROUNDING_SHIFT;
      if (!(Math.abs(moved - raw) < CLEAR_OF_A_TIE && raw >= least && raw <= most))
        raw = fit && Number.isFinite(signal[at] * scale) ? fit(signal[at] * step) : Number.NaN;
      if (Number.isNaN(raw)) return false;
      signal[at] = raw;
    }
    return true;
  };
}

function conversionOf(from: Machine, to: Machine, options: FitOptions): Conversion {
  const step = from.ieee754 ? 1 : powerOfTwo(-from.fractionBits);
  return to.ieee754 ? toFloats(step, to.ieee754 === 32) : toWords(step, to, options);
}

/** The quick way, if the formats have one. It reads and updates `history`. */
export function shortBlocks(formats: Formats, history: unknown[][]): ShortBlocks | undefined {
  const { Sample, State, Coefficient } = formats;
  const [sample, state] = [Sample, State].map(numberMachineOf);
  const [section, count, storage] = [sectionOf(formats), history.length - 1, ownStorage(Sample)];
  let given: Weights = [];
  const loop = sectionLoop(State, Coefficient, (at, inputs) => section(given[at], inputs) as number);
  // In a narrower format, an element of a packed array may be no value.
  if (!sample || !state || !loop || count === 0 || (!sample.ieee754 && sample.bits !== storedBits(sample)))
    return undefined;
  const [enter, leave] =
    State === Sample ? [] : [conversionOf(sample, state, {}), conversionOf(state, sample, fitOf(Sample))];
  const hasMachineCode = state.ieee754 !== undefined || !numberMachineOf(Coefficient)?.ieee754;
  const [weights, past] = [new Float64Array(5 * count), new Float64Array(4 * count)];
  let kept = new Float64Array(0);

  const filter = (signal: Float64Array, length: number): boolean => {
    for (let at = 0; at < past.length; at++) past[at] = history[(at >> 2) + ((at >> 1) & 1)][at & 1] as number;
    if (enter?.(signal, length) === false) return false;
    try {
      for (let at = 0; at < count; at++) loop(signal, length, at, weights, past);
    } catch (error) {
      if (error instanceof NumericError) return false;
      throw error;
    }
    if (leave?.(signal, length) === false) return false;
    for (let at = 0; at < past.length; at++) history[(at >> 2) + ((at >> 1) & 1)][at & 1] = past[at];
    return true;
  };
  return {
    tune: (tuned) => {
      given = tuned;
      weights.set(tuned.flat().map((weight) => Coefficient.toNumber(weight)));
    },
    process: (block, out) => {
      if (storage === undefined || storageName(block) !== storage) return undefined;
      const { length } = block;
      if (length >= LONG_BLOCK && hasMachineCode) return undefined;
      if (out !== undefined && (storageName(out) !== storage || out.length !== length)) return undefined;
      if (kept.length !== length && length < LONG_BLOCK) kept = new Float64Array(length);
      const signal = length < LONG_BLOCK ? kept : new Float64Array(length);
      signal.set(block as ArrayLike<number>);
      if (!filter(signal, length)) return undefined;
      const results = (out ?? Sample.alloc?.(length)) as unknown as Float64Array;
      results.set(signal);
      return results as never;
    },
  };
}
