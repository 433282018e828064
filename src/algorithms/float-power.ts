import { isFloating } from "../core/traits/catalog.js";
import type { Exact, Floating } from "../core/traits/extended.js";
import { signOrSpecial } from "../core/traits/floats.js";
import type { Bounds } from "../elementary/bounds/arithmetic.js";
import { roundEachOnce } from "../elementary/round-once.js";
import { numberToRatio, topHalf } from "../exact/doubles.js";
import { magnitude } from "../exact/integers.js";
import { fromExact } from "../exact/results.js";
import { standIn } from "./rounded-power.js";

/**
 * The double nearest to x^n, or NaN where this quick way cannot tell. The power is carried as a top of 26 bits and a
 * rest, so a step errs by under 2^−76, and all steps together by under 2n times that.
 */
export function quickFloatPower(x: number, n: number): number {
  const count = Math.abs(n);
  if (count > 0x10_0000 || count === 0) return Number.NaN;
  const xTop = topHalf(x);
  const xRest = x - xTop;
  let top = xTop;
  let rest = xRest;
  for (let bit = (1 << (31 - Math.clz32(count))) >> 1; bit > 0; bit >>= 1) {
    let head = top * top;
    let tail = rest * (top + top + rest);
    top = topHalf(head + tail);
    rest = head - top + tail;
    if ((count & bit) === 0) continue;
    head = top * xTop;
    tail = top * xRest + rest * x;
    top = topHalf(head + tail);
    rest = head - top + tail;
  }
  // Partial powers lie between x and the last, so within these bounds none has overflowed or lost bits.
  if (!(Math.abs(top) > 1e-280 && Math.abs(top) < 1e280)) return farOutOfRange(x, n);
  if (n < 0) {
    const inverse = 1 / (top + rest);
    const inverseTop = topHalf(inverse);
    rest = (1 - inverseTop * top - inverseTop * rest) * inverse;
    top = inverseTop;
  }
  const doubt = top * (count + 2) * 2.7e-23;
  const result = top + (rest + doubt);
  return result === top + (rest - doubt) ? result : Number.NaN;
}

/** The zero or infinity that a power certainly rounds to, or NaN. The margins dwarf any engine's error in `log2`. */
function farOutOfRange(x: number, n: number): number {
  const bits = n * Math.log2(Math.abs(x));
  const size = bits > 1025 ? Infinity : bits < -1077 ? 0 : Number.NaN;
  return n % 2 !== 0 && (x < 0 || Object.is(x, -0)) ? -size : size;
}

/** The float nearest to the exact power. `count` is not zero. */
export function floatPower<T>(N: Exact<T>, value: T, count: bigint): T {
  const x = isFloating(N) ? (value as number) : signOrSpecial(N, value);
  const sign = count % 2n !== 0n && (x < 0 || Object.is(x, -0)) ? -1 : 1;
  if (Number.isNaN(x)) return value;
  if (x === 0 || !Number.isFinite(x)) return N.from(sign * (count > 0n ? Math.abs(x) : 1 / Math.abs(x)));
  if (!isFloating(N)) return roundEachOnce(N, "mul", ({ base, lift }) => [base.raise(lift(value) as Bounds, count)])[0];
  const quick = quickFloatPower(x, Number(count));
  // A narrower float rounds as the double does, unless a tie of its own lies within the double's error.
  const settles =
    (N as Exact<T> & Floating).significandBits === 53 || N.from(quick * (1 + 1e-15)) === N.from(quick * (1 - 1e-15));
  // Zero and infinity go the exact way, so that a backend which counts them sees what was lost.
  if (Number.isFinite(quick) && quick !== 0 && settles) return N.from(quick);

  const { numerator, denominator } = numberToRatio(Math.abs(x));
  const base = count > 0n ? { numerator, denominator } : { numerator: denominator, denominator: numerator };
  // Every float, and every tie between two, is a multiple of 2^−1075 below 2^1025.
  const exact = standIn(base, magnitude(count), 1n << 1075n, 1025) ?? { numerator: 1n << 1025n, denominator: 1n };
  return fromExact(N, { ...exact, numerator: BigInt(sign) * exact.numerator }, "mul");
}
