/** The length of the main benchmarks. */
export const SIZE = 65_536;

let state = 0x2545_f491;

/** The next of a fixed series of 32-bit integers (xorshift). */
export function randomInt(): number {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return state;
}

/** A double from `low` up to `high`. */
export function randomBetween(low: number, high: number): number {
  return low + ((randomInt() >>> 0) / 2 ** 32) * (high - low);
}

/** Full-range 32-bit raw values. */
export function words(length = SIZE): Int32Array {
  return new Int32Array(length).map(randomInt);
}

/** Full-range 16-bit raw values. */
export function halfWords(length = SIZE): Int16Array {
  return new Int16Array(length).map(randomInt);
}

/** Full-range 64-bit raw values. */
export function doubleWords(length = SIZE): BigInt64Array {
  return new BigInt64Array(words(2 * length).buffer);
}
