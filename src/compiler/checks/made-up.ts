// Arguments for trials: of the shape that the user's have, but short, and with values that differ from one another.

import { ownStorage } from "../../core/lists.js";
import type { Convertible, Numeric } from "../../core/traits/core.js";
import type { Machine } from "../../core/traits/hooks.js";
import { ownMachineOf } from "../../core/traits/hooks.js";
import { lengthOf } from "../../core/traits/packed.js";
import type { Storage } from "../../runtime/wasm/storage.js";
import { INDEX } from "../graph/operations.js";
import { isValue } from "../record/formats.js";
import type { Shape } from "../record/shapes.js";
import { assemble, takeApart } from "../record/shapes.js";

type Backend = Numeric<unknown> & Partial<Convertible<unknown>>;

/** What the arguments of one trial are like. */
export interface Trial {
  /** The length of the shortest array, and each count. */
  readonly length: number;
  /** The ends of the range of values. Without them, each value is a valid index. */
  readonly range?: readonly [low: number, high: number];
}

/** A function may throw on negative values, on large ones or on fractions, so each kind is missing from some trial. */
export const TRIALS: readonly Trial[] = [
  { length: 5, range: [0, 1] },
  { length: 9 },
  { length: 18, range: [-1, 1] },
  { length: 3, range: [-100, 100] },
  { length: 2, range: [1, 10] },
  { length: 1, range: [1, 10] },
  { length: 0, range: [0, 1] },
];

/** An array that was longer than another stays so, by up to this many elements. */
const MAX_SURPLUS = 16;

/** Integers need a range at least this wide to be different. */
const LEAST_WHOLE_RANGE = 32;

/** The multiples of this number, the golden ratio's inverse, spread their fractions evenly and never repeat one. */
const SPREAD = 0.618_033_988_749_895;

/** What is known of a function's arguments. */
export interface ArgumentFacts {
  readonly shape: Shape;
  /** The backends whose values their leaves may be. */
  readonly backends: readonly object[];
  /** For each leaf, the machine of an operation that takes it, if any is known. */
  readonly uses: readonly (Machine | undefined)[];
}

function valueIn(N: Backend, { range, length }: Trial, serial: number): unknown {
  const make = N.createSaturating ?? N.createTruncating;
  if (!range) return make((2 * serial) % length);
  const [low, high] = range;
  const stretch = N.equals(make(0.5), N.zero) ? Math.max(LEAST_WHOLE_RANGE / (high - low), 1) : 1;
  return make(stretch * (low + (high - low) * ((serial * SPREAD) % 1)));
}

/** Arguments like `sample`, for the trial with this number. The same call gives the same values. */
export function madeUp(
  { shape, backends, uses }: ArgumentFacts,
  sample: readonly unknown[],
  number: number,
): unknown[] {
  const trial = TRIALS[number];
  const leaves = takeApart(shape, sample, []);
  const shortest = leaves.reduce<number>(
    (least, leaf) => Math.min(least, ArrayBuffer.isView(leaf) ? lengthOf(leaf) : least),
    Infinity,
  );
  let [serial, place] = [0, 0];
  // Where several backends could be meant, the trials take turns.
  const oneOf = (fits: (N: Backend) => boolean): Backend | undefined => {
    const found = (backends as Backend[]).filter(fits);
    return found[number % found.length];
  };
  const next = (leaf: Shape): unknown => {
    const [real, use] = [leaves[place], uses[place++]];
    if (leaf.kind !== "leaf") return real;
    if (use === INDEX) return trial.length;
    const N =
      oneOf((each) => use !== undefined && ownMachineOf(each) === use) ??
      oneOf((each) => typeof each.zero === typeof real && isValue(each, real));
    return N ? valueIn(N, trial, ++serial) : real;
  };
  const packed = (Class: Storage, real: unknown): unknown => {
    const N = oneOf((each) => ownStorage(each) === Class.name) as Backend;
    const length = trial.length + Math.min(lengthOf(real) - shortest, MAX_SURPLUS);
    serial++;
    return new Class(length).map(() => valueIn(N, trial, ++serial));
  };
  return assemble(shape, next, { packed }) as unknown[];
}
