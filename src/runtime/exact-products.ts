// Exact sums of products on backends without parts.

import { kindOf } from "../core/lists.js";
import { isFloating, isScaled } from "../core/traits/catalog.js";
import type { Exact } from "../core/traits/extended.js";
import { isAllFinite, isFloat, signOrSpecial } from "../core/traits/floats.js";
import { narrowMachineOf } from "../core/traits/hooks.js";
import type { Ratio } from "../core/traits/options.js";
import { productError } from "../exact/doubles.js";
import { addRatios, multiplyRatios, ZERO } from "../exact/ratios.js";
import { fromExact } from "../exact/results.js";
import { highPart } from "../exact/rounding/words.js";
import { floatAccumulator } from "./float-sum.js";
import { wordProductsLoop } from "./loops.generated.js";

/** The terms of one sum of products: `count` pairs, from two lists, each with its own start and stride. */
export interface Terms<T> {
  readonly a: ArrayLike<T>;
  readonly aStart: number;
  readonly b: ArrayLike<T>;
  readonly bStart: number;
  readonly bStride: number;
  readonly count: number;
}

/** An exact sum, or a float that has none: NaN or an infinity. */
export type ExactSum = Ratio | number;

/** This many products of 32-bit values sum in a double to within 2^29, which their low word can repair. */
export const WORD_TERMS = 512;

/** Up to this many, the high part of their sum is exact in a double. */
export const MAX_WORD_TERMS = 0x10_0000;

const pair = /* @__PURE__ */ new Float64Array(2);

/** The sum of up to `MAX_WORD_TERMS` products of raw words. It leaves its high part and low word in `parts`. */
export function sumWordProducts(
  N: object,
  { a, aStart, b, bStart, bStride, count }: Terms<number>,
  parts: Float64Array,
): void {
  const loop = wordProductsLoop(N, { length: count }, kindOf(a) + 2 * kindOf(b));
  let high = 0;
  let low = 0;
  for (let first = 0; first < count; first += WORD_TERMS) {
    loop(a, aStart + first, b, bStart + first * bStride, bStride, Math.min(WORD_TERMS, count - first), pair);
    high += highPart(pair[0] + low, pair[1] + low);
    low = (pair[1] + low) >>> 0;
  }
  parts[0] = high;
  parts[1] = low;
}

function sumOfWords(N: object, terms: Terms<number>): bigint {
  let total = 0n;
  for (let first = 0; first < terms.count; first += MAX_WORD_TERMS) {
    const count = Math.min(MAX_WORD_TERMS, terms.count - first);
    sumWordProducts(
      N,
      { ...terms, aStart: terms.aStart + first, bStart: terms.bStart + first * terms.bStride, count },
      pair,
    );
    total += (BigInt(pair[0]) << 32n) + BigInt(pair[1]);
  }
  return total;
}

const FLOAT_BLOCK = 2048;

/** Each product is split into two doubles that add up to it, and those are summed exactly. */
function sumOfFloats(N: Exact<number>, { a, aStart, b, bStart, bStride, count }: Terms<number>): ExactSum {
  const accumulator = floatAccumulator();
  const pieces: number[] = [];
  let extreme = ZERO;
  let special = 0;
  for (let index = 0; index < count; index++) {
    const x = a[aStart + index];
    const y = b[bStart + index * bStride];
    const error = productError(x, y);
    if (!Number.isNaN(error)) pieces.push(x * y, error);
    else if (!Number.isFinite(x) || !Number.isFinite(y)) special += x * y;
    else if (x !== 0 && y !== 0) extreme = addRatios(extreme, multiplyRatios(N.toRatio(x), N.toRatio(y)));
    if (pieces.length < FLOAT_BLOCK && index < count - 1) continue;
    accumulator.add(pieces, 0, pieces.length);
    pieces.length = 0;
  }
  if (special !== 0) return special;
  const total = accumulator.total(0) as Ratio;
  return extreme === ZERO ? total : addRatios(total, extreme);
}

/** The exact sum of products of two lists of values, in an accumulator that no input can overflow. */
export function exactSumOfProducts<T>(N: Exact<T>, terms: Terms<T>): ExactSum {
  if (isFloating(N)) return sumOfFloats(N as never, terms as Terms<number>);
  const { a, aStart, b, bStart, bStride, count } = terms;
  if (!isScaled(N)) {
    const floating = isFloat(N);
    let [total, special] = [ZERO, 0];
    for (let at = 0; at < count; at++) {
      const [x, y] = [a[aStart + at], b[bStart + at * bStride]];
      if (floating && !(isAllFinite(N, x) && isAllFinite(N, y))) special += signOrSpecial(N, x) * signOrSpecial(N, y);
      else total = addRatios(total, multiplyRatios(N.toRatio(x), N.toRatio(y)));
    }
    return special === 0 ? total : special;
  }
  const denominator = N.denominator * N.denominator;
  if (narrowMachineOf(N)) return { numerator: sumOfWords(N, terms as Terms<number>), denominator };
  let numerator = 0n;
  for (let at = 0; at < count; at++)
    numerator += BigInt(N.toRaw(a[aStart + at])) * BigInt(N.toRaw(b[bStart + at * bStride]));
  return { numerator, denominator };
}

/** An exact sum of products as a value, rounded as `mul` rounds. */
export function roundedSum<T>(N: Exact<T>, sum: ExactSum): T {
  return typeof sum === "number" ? N.from(sum) : fromExact(N, sum, "mul");
}
