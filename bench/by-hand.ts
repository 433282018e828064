// The rivals: loops as an expert would write them for one format. Where two ways are close, both compete.

/** The Q16.16 product from 16-bit halves. Engines inline a constant function at no cost. */
const mulHalves = (a: number, b: number): number => {
  return (Math.imul(a, b >> 16) + Math.imul(a >> 16, b & 0xffff) + (Math.imul(a & 0xffff, b & 0xffff) >>> 16)) | 0;
};

/** The Q16.16 product from the low word and a double. */
const mulDouble = (a: number, b: number): number => {
  const low = Math.imul(a, b);
  return (Math.floor((a * b - (low >>> 0)) / 4_294_967_296 + 0.5) << 16) | (low >>> 16);
};

/** The Q15 product, rounded half up and saturated. */
const mulQ15 = (a: number, b: number): number => {
  const product = (Math.imul(a, b) + 0x4000) >> 15;
  return product - +(product === 0x8000);
};

/** Q16.16 dot product, with the multiplication written out in place. */
export function dotInlined(a: Int32Array, b: Int32Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) {
    const x = a[i];
    const y = b[i];
    total =
      (total + Math.imul(x, y >> 16) + Math.imul(x >> 16, y & 0xffff) + (Math.imul(x & 0xffff, y & 0xffff) >>> 16)) | 0;
  }
  return total;
}

/** Q16.16 dot product, the other way. */
export function dotByDoubles(a: Int32Array, b: Int32Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total = (total + mulDouble(a[i], b[i])) | 0;
  return total;
}

/** Q16.16 dot product of ordinary arrays. */
export function dotOfArrays(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total = (total + mulHalves(a[i], b[i])) | 0;
  return total;
}

/** Wrapping 32-bit sum. */
export function sumWords(values: Int32Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total = (total + values[i]) | 0;
  return total;
}

/** Q16.16 element-wise product. */
export function mulWords(a: Int32Array, b: Int32Array, out: Int32Array): Int32Array {
  for (let i = 0; i < a.length; i++) out[i] = mulHalves(a[i], b[i]);
  return out;
}

/** Q16.16 element-wise product, the other way. */
export function mulWordsByDoubles(a: Int32Array, b: Int32Array, out: Int32Array): Int32Array {
  for (let i = 0; i < a.length; i++) out[i] = mulDouble(a[i], b[i]);
  return out;
}

/** Q16.16 x × y + x. */
export function mulAddWords(a: Int32Array, b: Int32Array, out: Int32Array): Int32Array {
  for (let i = 0; i < a.length; i++) {
    const x = a[i];
    out[i] = mulHalves(x, b[i]) + x;
  }
  return out;
}

/** Q15 element-wise product. */
export function mulHalfWords(a: Int16Array, b: Int16Array, out: Int16Array): Int16Array {
  for (let i = 0; i < a.length; i++) out[i] = mulQ15(a[i], b[i]);
  return out;
}

/** Q32.32 element-wise product. */
export function mulDoubleWords(a: BigInt64Array, b: BigInt64Array, out: BigInt64Array): BigInt64Array {
  for (let i = 0; i < a.length; i++) out[i] = (a[i] * b[i]) >> 32n;
  return out;
}

/** Q16.16 square matrix product, a row at a time, which reads memory in order. */
export function matMulByRows(a: Int32Array, b: Int32Array, size: number, out: Int32Array): Int32Array {
  out.fill(0);
  for (let row = 0; row < size * size; row += size) {
    for (let k = 0; k < size; k++) {
      const factor = a[row + k];
      for (let column = 0, from = k * size; column < size; column++)
        out[row + column] += mulHalves(b[from + column], factor);
    }
  }
  return out;
}

/** Q16.16 square matrix product, with each total in a register. */
export function matMulByCells(a: Int32Array, b: Int32Array, size: number, out: Int32Array): Int32Array {
  for (let row = 0; row < size * size; row += size) {
    for (let column = 0; column < size; column++) {
      let total = 0;
      for (let k = 0, at = column; k < size; k++, at += size) total = (total + mulHalves(a[row + k], b[at])) | 0;
      out[row + column] = total;
    }
  }
  return out;
}

/** Saturating Q15 convolution. */
export function convolveQ15(signal: Int16Array, taps: Int16Array, out: Int16Array): Int16Array {
  for (let i = 0; i < out.length; i++) {
    let total = 0;
    for (let k = Math.max(0, i - signal.length + 1), last = Math.min(i, taps.length - 1); k <= last; k++) {
      total = (total + mulQ15(signal[i - k], taps[k])) | 0;
      if (total > 32_767) total = 32_767;
      else if (total < -32_768) total = -32_768;
    }
    out[i] = total;
  }
  return out;
}

/** Q16.16 element-wise product, ties to even and saturated. Wherever it is in range, the double product is exact. */
export function mulWordsNearest(a: Int32Array, b: Int32Array, out: Int32Array): Int32Array {
  for (let i = 0; i < a.length; i++) {
    const product = Math.min(Math.max(a[i] * b[i] * (1 / 65_536), -2_147_483_648), 2_147_483_647);
    out[i] = product + 6_755_399_441_055_744 - 6_755_399_441_055_744;
  }
  return out;
}
