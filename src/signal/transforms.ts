// The forward transform on each kind of backend: which numbers it computes in, and how its results are rounded.

import { scaleEach } from "../arrays/each.js";
import { freezeBackend } from "../core/freeze.js";
import { memo } from "../core/memo.js";
import { isComposite, isFloating, isScaled } from "../core/traits/catalog.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import { precisionOf } from "../core/traits/floats.js";
import { narrowMachineOf } from "../core/traits/hooks.js";
import type { Slots } from "../core/traits/packed.js";
import { isPacked } from "../core/traits/packed.js";
import type { Enclosure } from "../core/traits/wrappers.js";
import { isEnclosure, scalarOf, wrapsScaled } from "../core/traits/wrappers.js";
import { powerOfTwo } from "../exact/doubles.js";
import { bitLength, magnitude } from "../exact/integers.js";
import { nearestFit } from "../exact/roots.js";
import { divideRounded } from "../exact/rounding/integers.js";
import { ROUNDING_SHIFT } from "../exact/rounding/modes.js";
import { wordRange } from "../exact/rounding/words.js";
import { roundEachOnce } from "../reals/round-once.js";
import { cosinesAt, scaleAt } from "./cosines.js";
import type { Transformer, Working } from "./transformer.js";
import { transformerOf } from "./transformer.js";

/** The real and the imaginary parts of some points. */
export type Points<T> = readonly [re: ArrayLike<T>, im: ArrayLike<T>];

/** Doubles, for the formats that they hold with bits to spare. */
const DOUBLES: Working<number> = /* @__PURE__ */ freezeBackend(
  {
    name: "double",
    zero: 0,
    add: (a: number, b: number) => a + b,
    sub: (a: number, b: number) => a - b,
    mul: (a: number, b: number) => a * b,
    alloc: (length: number) => new Float64Array(length) as never,
  },
  undefined,
  { machine: { ieee754: 64 } },
);

/** How many bits the constants of doubles are computed with. */
const DOUBLE_BITS = 96;

/** A backend keeps its transformers of up to this many points, which have twice as many in all, and one that is larger. */
const KEPT_POINTS = 0x1_0000;

const transformers = /* @__PURE__ */ new WeakMap<object, Map<number, unknown>>();

function keptTransformer<T>(
  N: Working<T>,
  size: number,
  constantOf: (scaled: bigint) => T,
  bits: number,
): Transformer<T> {
  const kept = memo(transformers, N, () => new Map());
  if (size > KEPT_POINTS)
    for (const other of kept.keys()) if (other > KEPT_POINTS && other !== size) kept.delete(other);
  return memo(kept, size, () => transformerOf(N, size, cosinesAt(size, bits).map(constantOf))) as Transformer<T>;
}

function transformed<T, From>(
  transformer: Transformer<T>,
  [re, im]: Points<From>,
  read?: (value: From) => T,
): Slots<T>[] {
  const own = [transformer.re, transformer.im];
  for (const [side, list] of [re, im].entries()) {
    const target = own[side];
    if (!read && isPacked(target)) target.set(list as never);
    else for (let at = 0; at < list.length; at++) target[at] = read ? read(list[at]) : (list[at] as never);
  }
  transformer.run();
  return own.map((list) => (isPacked(list) ? list.subarray(0, re.length) : (list as T[]).slice(0, re.length)));
}

function inDoubles(points: Points<number>, halvings: number): [lists: Float64Array[], scale: number] {
  const toDouble = (scaled: bigint): number => Number(scaled) / powerOfTwo(DOUBLE_BITS);
  const lists = transformed(keptTransformer(DOUBLES, points[0].length, toDouble, DOUBLE_BITS), points);
  return [lists as never, halvings === 0 ? 1 : toDouble(scaleAt(halvings, DOUBLE_BITS))];
}

/** The nearest whole numbers to the transform of some, or ones next to those, by sums of bigints with bits after the point. */
function inBigInts(points: Points<number | bigint>, halvings: number, largest: bigint): bigint[][] {
  const size = points[0].length;
  const bits = bitLength(largest) + 2 * bitLength(BigInt(size)) + 16;
  const shift = BigInt(bits);
  const N: Working<bigint> = { zero: 0n, add: (a, b) => a + b, sub: (a, b) => a - b, mul: (a, b) => (a * b) >> shift };
  const scale = scaleAt(halvings, bits);
  const lists = transformed(transformerOf(N, size, cosinesAt(size, bits)), points, (raw) => BigInt(raw) << shift);
  return lists.map((list) => Array.from(list, (value) => divideRounded(value * scale, 1n << (2n * shift), "halfEven")));
}

/** Whether doubles err by under a quarter of a step. Each level errs by under 8 roundings of `total`, the sum of all sizes. */
function isWithinDoubles(total: number, size: number, halvings: number): boolean {
  return (total / (1 << (halvings >> 1))) * (33 - Math.clz32(size)) * 9e-16 < 0.25;
}

function ofScaled<T>(N: Exact<T> & Scaled<T>, points: Points<T>, halvings: number): ArrayLike<T>[] {
  const format = narrowMachineOf(N);
  const raws = (format ? points : points.map((list) => Array.from(list, (value) => N.toRaw(value)))) as Points<
    number | bigint
  >;
  const [size, fit] = [raws[0].length, nearestFit(N)];
  const general = (raw: number | bigint): T => N.fromRatio({ numerator: BigInt(raw), denominator: N.denominator }, fit);
  let total = 0;
  // The width of a narrow format mostly settles this, without a look at the values.
  if (format) total = 2 * size * powerOfTwo(format.bits);
  if (!format || !isWithinDoubles(total, size, halvings))
    total = raws.flatMap((list) => Array.from(list, Number)).reduce((sum, raw) => sum + Math.abs(raw), 0);
  if (!isWithinDoubles(total, size, halvings)) {
    const largest = raws
      .flatMap((list) => Array.from(list))
      .reduce<bigint>((bits, raw) => bits | magnitude(BigInt(raw)), 0n);
    return inBigInts(raws, halvings, largest).map((list) => list.map(general));
  }
  const [lists, scale] = inDoubles(
    (format ? raws : raws.map((list) => Array.from(list, Number))) as Points<number>,
    halvings,
  );
  const [least, most] = format ? wordRange(format) : [1, 0];
  const shift = ROUNDING_SHIFT;
  for (const list of lists) {
    for (let at = 0; at < size; at++) {
      const raw = list[at] * scale + shift - shift;
      list[at] = !format || (raw >= least && raw <= most) ? raw : (general(raw) as number);
    }
  }
  return format ? (lists as never) : lists.map((list) => Array.from(list, general));
}

/** By a backend's own operations. `constantOf` gets each constant times 2^`bits`, within 2. */
function byOperations<T, From>(
  N: Working<T>,
  points: Points<From>,
  halvings: number,
  bits: number,
  constantOf: (scaled: bigint) => T,
  read?: (value: From) => T,
): ArrayLike<T>[] {
  const lists = transformed(keptTransformer(N, points[0].length, constantOf, bits), points, read);
  if (halvings === 0) return lists;
  const scale = constantOf(scaleAt(halvings, bits));
  return lists.map((list) => scaleEach(N, list, scale, list));
}

/** The values of a backend for numbers times 2^`bits`. Where `hull` is given they hold the truth, as intervals must. */
function constantsIn<T>(N: Exact<T>, bits: number, hull?: (a: T, b: T) => T): (scaled: bigint) => T {
  const valueAt = (numerator: bigint): T =>
    N.fromRatio({ numerator, denominator: 1n << BigInt(bits) }, hull ? undefined : { rounding: "halfEven" });
  // Powers of two, and zero, are exact.
  return (scaled) =>
    hull && (scaled & (scaled - 1n)) !== 0n ? hull(valueAt(scaled - 2n), valueAt(scaled + 2n)) : valueAt(scaled);
}

/**
 * The transform, times 2^(−`halvings` ÷ 2). The results may lie in memory that the next transform uses again.
 */
export function transformOf<T>(N: Exact<T>, points: Points<T>, halvings: number): ArrayLike<T>[] {
  if (isComposite(N)) {
    // The factors are real numbers, so each part of a value is transformed by itself.
    const parts = N.split(N.zero).map((_, at) => {
      const [re, im] = points.map((list) => Array.from(list, (value) => N.split(value)[at]));
      return transformOf(N.part as Exact<unknown>, [re, im], halvings).map((list) => Array.from(list));
    });
    return [0, 1].map((side) => Array.from(points[0], (_, at) => N.join(parts.map((lists) => lists[side][at]))));
  }
  if (isScaled(N)) return ofScaled(N, points, halvings);
  if (wrapsScaled(N)) {
    const size = points[0].length;
    const all = roundEachOnce(N, "nearest", ({ base, lift }) => {
      const bits = base.attempt.precision;
      return byOperations(base, points, halvings, bits, constantsIn(base, bits, base.hull), lift as never).flatMap(
        (list) => Array.from(list),
      );
    });
    return [all.slice(0, size), all.slice(size)];
  }
  const precision = precisionOf(scalarOf(N)) ?? 1024;
  // The sums of a format so short would soon overflow, and lose all their digits.
  if (isFloating(N) && precision < 24) {
    const [lists, scale] = inDoubles(points as Points<never>, halvings);
    return lists.map((list) => Array.from(list, (value) => N.from(value * scale)));
  }
  const hull = isEnclosure(N) ? (N as Enclosure<T> & { hull: (a: T, b: T) => T }).hull : undefined;
  return byOperations(N, points, halvings, precision + 64, constantsIn(N, precision + 64, hull));
}
