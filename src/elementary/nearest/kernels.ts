// exp, log and sin to about 67 bits, in pairs of doubles. They use tables and the four basic operations, which the language
// defines to the bit. Below, u is 2^−53, the share of a result by which one rounding can move it.

import { powerOfTwo } from "../../exact/doubles.js";
import { bitLength } from "../../exact/integers.js";
import { logAt, sineAt } from "../../reals/series/approximations.js";
import { ln2At, piAt } from "../../reals/series/constants.js";
import { expSeries } from "../../reals/series/series.js";

/** The kernels leave a number here as `high`, `low` and `error`: it is within `error` of `high` + `low`. NaN means "cannot tell". */
export const estimate: Float64Array = /* @__PURE__ */ new Float64Array(3);

/** A kernel. Its argument is `high` + `low`, exactly, with `low` at most half a unit in the last place of `high`. */
export type Kernel = (high: number, low: number) => void;

const BITS = 160;
/** 8u. No series below takes more than seven roundings of its first term, or leaves out more than one. */
const SERIES = 8.881784197001252e-16;
/** 2^−100, which covers the few roundings of low parts, and those of the tables. */
export const LOW_PARTS = 7.888609052210118e-31;

/** A number at `BITS` as doubles that add up to it. Each but the last is a multiple of 2^−`places`, so products by it are exact. */
function piecesOf(scaled: bigint, ...places: number[]): number[] {
  let rest = scaled;
  const take = (dropped: number): number => {
    const piece = (rest >> BigInt(dropped)) << BigInt(dropped);
    rest -= piece;
    return Number(piece) * powerOfTwo(-BITS);
  };
  const pieces = places.map((count) => take(count === Infinity ? Math.max(bitLength(rest) - 52, 0) : BITS - count));
  return [...pieces, take(0)];
}

/** A constant as a pair of doubles. */
export function pairOf(at: (bits: number) => bigint): number[] {
  return piecesOf(at(BITS), Infinity);
}

/** Stores `head` + `tail`, of which `head` is the larger. */
function store(head: number, tail: number, error: number): void {
  estimate[0] = head + tail;
  estimate[1] = tail - (head + tail - head);
  estimate[2] = error;
}

/** The kernel of e^x, for |x| below 690: 2^(k ÷ 128) from a table, times a series in a rest r below 2^−8.5. */
export function expKernel(): Kernel {
  const [stepHigh, stepLow] = piecesOf(ln2At(BITS - 7), 42);
  const table = Float64Array.from(
    Array.from({ length: 128 }, (_, j) => piecesOf(expSeries((ln2At(BITS) * BigInt(j)) >> 7n, BITS), 25)).flat(),
  );
  const scales = new Float64Array(2048).fill(powerOfTwo(-1024));
  for (let at = 1; at < scales.length; at++) scales[at] = 2 * scales[at - 1];
  return (high, low) => {
    const k = high * (128 / Math.LN2) + 0x18_0000_0000_0000 - 0x18_0000_0000_0000;
    // k has 17 bits and `stepHigh` 35, so `near` is exact. `far` is below 2^−24, and off by under 2^−76.
    const near = high - k * stepHigh;
    const far = low - k * stepLow;
    const r = near + far;
    const square = r * r;
    const series =
      square * (1 / 2 + r * (1 / 6) + square * (1 / 24 + r * (1 / 120) + square * (1 / 720 + r * (1 / 5040))));
    // `top` has 26 bits, like the table's first piece, so that their product is exact.
    const spread = near * 134_217_729;
    const top = spread - (spread - near);
    const rest = near - top + far + series;
    const first = table[(k & 127) << 1];
    const second = table[((k & 127) << 1) + 1];
    const head = first + first * top;
    const tail = first - head + first * top + (first * rest + second * (1 + (top + rest)));
    const scale = Math.abs(high) < 690 ? scales[(k >> 7) + 1024] : Number.NaN;
    // The table's second piece and `far` add errors under 2^−73, except where k is 0, and neither is there.
    const error = 2 * SERIES * (square + Math.abs(near - top) + Math.abs(low)) + (k === 0 ? LOW_PARTS : 1.1e-22);
    store(head * scale, tail * scale, error * scale);
  };
}

/** The kernel of log x, for a normal x: with x = 2^e × m, and a short c near 1 ÷ m, it is e log 2 − log c + log(1 + r). */
export function logKernel(): Kernel {
  const [ln2High, ln2Low] = piecesOf(ln2At(BITS), 42);
  const rows = Array.from({ length: 97 }, (_, at) => {
    const inverse = Math.round(0x800_0000 / (96 + at));
    return [inverse / 0x10_0000, ...(at === 32 ? [0, 0] : piecesOf(-logAt(BigInt(inverse), 1n << 20n, 21, BITS), 42))];
  });
  const table = Float64Array.from(rows.flat());
  const scales = new Float64Array(2048).fill(powerOfTwo(1023));
  for (let at = 1; at < scales.length; at++) scales[at] = scales[at - 1] / 2;
  const bits = new DataView(new ArrayBuffer(8));
  return (high, low) => {
    bits.setFloat64(0, high, true);
    // Adding half of the significand's range moves m to between 0.75 and 1.5.
    const biased = (bits.getInt32(4, true) + 0x8_0000) >> 20;
    if (!(biased > 0 && biased < 2046)) return store(Number.NaN, 0, 0);
    const m = high * scales[biased];
    const row = 3 * (((m * 128 + 0.5) | 0) - 96);
    const c = table[row];
    // c has 21 bits, so both halves of m times c are exact, and so is r + `rLow`, but for the share of `low`. |r| < 2^−7.5.
    const spread = m * 134_217_729;
    const mTop = spread - (spread - m);
    const near = mTop * c - 1;
    const far = (m - mTop) * c;
    const extra = low * scales[biased] * c;
    const r = near + far;
    const rLow = near - (r - (r - near)) + (far - (r - near)) + extra;
    const rSpread = r * 134_217_729;
    const rTop = rSpread - (rSpread - r);
    const square = r * r;
    const series =
      square *
      r *
      (1 / 3 -
        r * (1 / 4) +
        square * (1 / 5 - r * (1 / 6) + square * (1 / 7 - r * (1 / 8) + square * (1 / 9 - r * (1 / 10)))));
    // `whole` is exact, and is 0 or larger than r. The two sums after it keep what they round away.
    const e = biased - 1023;
    const whole = e * ln2High + table[row + 1];
    const linear = whole + r;
    const halfSquare = 0.5 * rTop * rTop;
    const head = linear - halfSquare;
    const lost = whole - linear + r + (linear - head - halfSquare);
    const tail =
      lost + (e * ln2Low + table[row + 2]) + rLow * (1 - r + square) - 0.5 * (r - rTop) * (r + rTop) + series;
    // The low pieces of the constants are below 2^−42 each, and off by a few u of that.
    const error =
      SERIES * (square * (Math.abs(r) + 1e-7) + Math.abs(extra) + (whole === 0 ? 0 : 2.3e-13 * (Math.abs(e) + 1))) +
      Math.abs(extra * square * r);
    store(head, tail, error + LOW_PARTS * Math.abs(head));
  };
}

/**
 * The kernel of the sine of x plus some quarter turns, for |x| below 400,000. With S and C the sine and cosine of k ÷ 1024
 * turns, and a rest r below 2^−8.3, it is S + C r + S (cos r − 1) + C (sin r − r).
 */
export function sineKernel(): (high: number, low: number, quarters: number) => void {
  const [first, second, third] = piecesOf(piAt(BITS - 9), 33, 59);
  const quarter = Array.from({ length: 257 }, (_, k) =>
    k % 256 === 0 ? [k / 256, 0] : piecesOf(sineAt(piAt(BITS) * BigInt(k), 512n << BigInt(BITS), 0, BITS), Infinity),
  );
  const pairAt = (k: number): number[] =>
    k >= 512 ? pairAt(k - 512).map((piece) => -piece) : quarter[k > 256 ? 512 - k : k];
  const table = Float64Array.from(Array.from({ length: 1024 }, (_, k) => pairAt(k)).flat());
  return (high, low, quarters) => {
    const k =
      Math.abs(high) < 400_000 ? high * (512 / Math.PI) + 0x18_0000_0000_0000 - 0x18_0000_0000_0000 : Number.NaN;
    // k has 26 bits, as the first two pieces of the step have. So r + `rLow` is off only by 3u of the last two terms.
    const near = high - k * first;
    const far = -k * second;
    const rough = near + far;
    const roughLow = near - (rough - (rough - near)) + (far - (rough - near)) + (low - k * third);
    const r = rough + roughLow;
    const rLow = rough - (r - (r - rough)) + (roughLow - (r - rough));
    const at = (k | 0) + 256 * quarters;
    const sine = table[(at & 1023) << 1];
    const cosine = table[((at + 256) & 1023) << 1];
    const square = r * r;
    const series =
      square *
      (sine * (-1 / 2 + square * (1 / 24 - square * (1 / 720))) +
        cosine * r * (-1 / 6 + square * (1 / 120 - square * (1 / 5040))));
    // Halves of 26 bits have an exact product. The sine is 0, or larger than that product.
    const rSpread = r * 134_217_729;
    const rTop = rSpread - (rSpread - r);
    const cosineSpread = cosine * 134_217_729;
    const cosineTop = cosineSpread - (cosineSpread - cosine);
    const product = cosineTop * rTop;
    const head = sine + product;
    const lows = table[((at & 1023) << 1) + 1] + table[(((at + 256) & 1023) << 1) + 1] * r + (cosine - sine * r) * rLow;
    const tail = sine - head + product + (lows + (cosine - cosineTop) * rTop + cosine * (r - rTop)) + series;
    const error =
      SERIES * (square * (Math.abs(sine) + Math.abs(r)) + 3e-8 * Math.abs(r) + Math.abs(low)) +
      LOW_PARTS * (Math.abs(sine) + Math.abs(k) / 128);
    store(head, tail, error);
  };
}
