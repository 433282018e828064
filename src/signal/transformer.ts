import { createArena } from "../arrays/arena.js";
import { fuse } from "../arrays/fuse.js";
import { boundCall } from "../arrays/repeats.js";
import { memo } from "../core/memo.js";
import { ownMachineOf } from "../core/traits/hooks.js";
import type { Packable, Packed, Slots } from "../core/traits/packed.js";
import type { Ring } from "./butterflies.js";
import { butterfly } from "./butterflies.js";
import type { Level, Stretch } from "./schedule.js";
import { scheduleOf } from "./schedule.js";

/** A backend that a transform computes in. */
export type Working<T> = Ring<T> & Partial<Pick<Packable<T>, "alloc">>;

/** The forward transform of one size, without scaling. It works on the first `size` places of its own two arrays. */
export interface Transformer<T> {
  readonly re: Slots<T>;
  readonly im: Slots<T>;
  readonly run: () => void;
}

/** The cosine of each number of n-ths of a turn, up to a quarter turn. */
export type Cosines<T> = readonly T[];

/** The factors of a level: for each result but the first, a list of real parts and one of imaginary parts. */
function factorsOf<T>(
  { zero, sub }: Ring<T>,
  cosines: Cosines<T>,
  { radix, length, angleAt }: Level,
  make: (length: number) => Slots<T>,
): Slots<T>[] {
  const quarter = cosines.length - 1;
  const cosine = (angle: number): T => {
    const within = Math.abs(((angle + 2 * quarter) % (4 * quarter)) - 2 * quarter);
    return within > quarter ? sub(zero, cosines[2 * quarter - within]) : cosines[within];
  };
  return Array.from({ length: angleAt ? 2 * (radix - 1) : 0 }, (_, at) => {
    const list = make(length);
    // The imaginary part is −sin, which is the cosine a quarter turn on.
    for (let position = 0; position < length; position++)
      list[position] = cosine(((at >> 1) + 1) * (angleAt?.(position) ?? 0) + (at & 1) * quarter);
    return list;
  });
}

const PADDING = 16;

type Stepper<T> = (level: Level, factors: readonly Slots<T>[], stretch: Stretch) => () => void;

function plainSteps<T>(N: Ring<T>, parts: readonly Slots<T>[]): Stepper<T> {
  return ({ radix, length }, factors, { from, to }) =>
    () => {
      for (let position = 0; position < length; position++) {
        const values: T[] = [];
        for (const place of from) values.push(parts[0][place + position], parts[1][place + position]);
        for (const list of factors) values.push(list[position]);
        for (const [at, result] of butterfly(N, radix, values).entries())
          parts[at & 1][to[at >> 1] + position] = result;
      }
    };
}

const fusedButterflies = /* @__PURE__ */ new WeakMap<object, Map<number, (...lists: unknown[]) => unknown>>();

function fusedSteps<T>(N: Ring<T>, parts: readonly Packed<T>[]): Stepper<T> {
  return ({ radix, length }, factors, { from, to }) => {
    const viewsAt = (places: readonly number[]): Packed<T>[] =>
      places.flatMap((place) => parts.map((part) => part.subarray(place, place + length)));
    const inputs = 2 * radix + factors.length;
    const step = memo(
      memo(fusedButterflies, N, () => new Map()),
      inputs,
      () => fuse(N, (M, ...values) => butterfly(M, radix, values), { inputs }) as never,
    );
    return boundCall(step, [...viewsAt(from), ...factors, viewsAt(to)]);
  };
}

/** Makes a transformer. Where the backend has packed arrays, they lie in an arena, and each step is a fused function. */
export function transformerOf<T>(N: Working<T>, size: number, cosines: Cosines<T>): Transformer<T> {
  const packing = N.alloc && ownMachineOf(N) ? (N as Required<Working<T>>) : undefined;
  // The points take 4 × `size` elements, and the factors of each half of the work under 2 × `size`, besides padding.
  const arena = packing && createArena((8 * size + 128 * PADDING) * packing.alloc(0).BYTES_PER_ELEMENT);
  // A little padding keeps arrays whose lengths are powers of two from meeting in the same lines of the cache.
  const make = (length: number): Slots<T> =>
    packing && arena ? arena.alloc(packing, length + PADDING).subarray(0, length) : Array(length).fill(N.zero);
  const [re, im] = [make(2 * size), make(2 * size)];
  if (size === 1) return { re, im, run: () => undefined };

  const { before, transposition, after } = scheduleOf(size);
  const stepper = arena ? fusedSteps(N, [re, im] as Packed<T>[]) : plainSteps(N, [re, im]);
  const stepsOf = (level: Level): (() => void)[] => {
    const factors = factorsOf(N, cosines, level, make);
    return level.stretches.map((stretch) => stepper(level, factors, stretch));
  };
  const transpose = arena ? transposeNumbers : transposeAny;
  const steps = [
    ...before.flatMap(stepsOf),
    () => transpose(re as never, im as never, transposition),
    ...after.flatMap(stepsOf),
  ];
  const run = (): void => {
    for (const step of steps) step();
  };
  return { re, im, run };
}

function transposeAny(re: unknown[], im: unknown[], places: Int32Array): void {
  for (const part of [re, im]) for (const [at, place] of places.entries()) part[places.length + at] = part[place];
}

/** The same, kept apart so that an engine sees only typed arrays here. */
function transposeNumbers(re: Float64Array, im: Float64Array, places: Int32Array): void {
  const { length } = places;
  for (let at = 0; at < length; at++) {
    const place = places[at];
    re[length + at] = re[place];
    im[length + at] = im[place];
  }
}
