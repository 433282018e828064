import { bitLength, magnitude } from "../../exact/integers.js";
import { floorSqrt } from "../../exact/square-root.js";
import { keptConstant, ln2At, piAt } from "./constants.js";
import { arcSeries, expSeries, waveSeries } from "./series.js";

/** Every function here is within 2^20 of the truth, for arguments and precisions of up to 2^17 bits. */
export const ERROR_BITS = 20;

/** Up to this precision, logarithms start from a table of the multiples of 1/256. */
const TABLE_BITS = 256;
const tabulated: bigint[] = [];

/** log(a/b) for a ratio between 1/2 and 2. It is quickest near 1. */
function logOfRatio(a: bigint, b: bigint, bits: number): bigint {
  return 2n * arcSeries(((a - b) << BigInt(bits)) / (a + b), true, bits);
}

/** log m, for m from 1/2 to 2 at `bits`: that of a point near m, plus a short series for the rest. */
function logNearOne(m: bigint, bits: number): bigint {
  if (bits > TABLE_BITS) {
    const dropped = BigInt(bits - (bits >> 2));
    const guess = logNearOne(m >> dropped, bits >> 2) << dropped;
    return guess + logOfRatio(m, expSeries(guess, bits), bits);
  }
  const dropped = BigInt(bits - 8);
  const point = m >> dropped;
  const index = Number(point);
  tabulated[index] ??= logOfRatio(point, 256n, TABLE_BITS);
  return (tabulated[index] >> BigInt(TABLE_BITS - bits)) + logOfRatio(m, point << dropped, bits);
}

/** The logarithm of a positive ratio. `denominatorBits` is the denominator's length. */
export function logAt(numerator: bigint, denominator: bigint, denominatorBits: number, bits: number): bigint {
  const exponent = bitLength(numerator) - denominatorBits;
  const m = (numerator << BigInt(bits - exponent)) / denominator;
  return logNearOne(m, bits) + BigInt(exponent) * ln2At(bits);
}

/** log 10. */
export const ln10At = /* @__PURE__ */ keptConstant((bits) => logAt(10n, 1n, 1, bits));

/** e^t ÷ 2^k, for t at `bits` and the whole k nearest to t ÷ log 2. It adds up to twice the error of t. */
export function reducedExpAt(t: bigint, k: number, bits: number): bigint {
  return expSeries(t - BigInt(k) * ln2At(bits), bits);
}

/** The sine of a ratio plus `quarters` quarter turns. π is taken to as many more bits as the whole part has. */
export function sineAt(numerator: bigint, denominator: bigint, quarters: number, bits: number): bigint {
  const extra = bitLength(numerator / denominator);
  const quarterTurn = piAt(bits + extra - 1);
  const angle = (magnitude(numerator) << BigInt(bits + extra)) / denominator;
  const whole = (angle + (quarterTurn >> 1n)) / quarterTurn;
  const rest = (angle - whole * quarterTurn) >> BigInt(extra);
  const negative = numerator < 0n;
  const quadrant = (Number(whole & 3n) * (negative ? -1 : 1) + quarters) & 3;
  const wave = waveSeries(negative ? -rest : rest, quadrant % 2 === 1, bits);
  return quadrant < 2 ? wave : -wave;
}

const BISECTIONS = 4;

/** The angle of a point other than the origin. The coordinates may have any common scale. */
export function angleAt(y: bigint, x: bigint, bits: number): bigint {
  const scale = BigInt(bits + 2 - bitLength(magnitude(x) | magnitude(y)));
  const rise = magnitude(y) << scale;
  let run = magnitude(x) << scale;
  // Moving the point right by its distance from the origin halves its angle.
  for (let count = 0; count < BISECTIONS; count++) run += floorSqrt(run * run + rise * rise);
  const acute = arcSeries((rise << BigInt(bits + BISECTIONS)) / run, false, bits + BISECTIONS);
  const angle = x < 0n ? piAt(bits) - acute : acute;
  return y < 0n ? -angle : angle;
}
