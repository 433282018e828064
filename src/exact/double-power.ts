import { topHalf } from "./doubles.js";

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
