import { bitLength } from "./integers.js";

/** The largest integer whose square is at most `value`, which must not be negative. */
export function floorSqrt(value: bigint): bigint {
  if (value < 2n) return value;
  // A Newton step from any positive guess lands at or above the root, so the guess affects only the time taken.
  let root = guessRoot(value);
  do root = (root + value / root) >> 1n;
  while (root * root > value);
  return root;
}

function guessRoot(value: bigint): bigint {
  const guess = Math.ceil(Math.sqrt(Number(value)));
  if (guess >= 1 && guess < 1e150) return BigInt(guess);
  const shift = BigInt(bitLength(value) >> 2);
  return shift === 0n ? 1n : floorSqrt(value >> (2n * shift)) << shift;
}

/** The integer nearest to the square root of `value`. The root of an integer is never half way between two. */
export function nearestSqrt(value: bigint): bigint {
  const root = floorSqrt(value);
  return value - root * root > root ? root + 1n : root;
}

function floorCbrt(value: bigint): bigint {
  if (value < 8n) return value > 0n ? 1n : 0n;
  // The root of the upper half gives a guess from above with half its digits right. Newton's steps then only fall.
  const shift = BigInt(Math.ceil(bitLength(value) / 6));
  let root = (floorCbrt(value >> (3n * shift)) + 1n) << shift;
  while (root * root * root > value) root = (2n * root + value / (root * root)) / 3n;
  return root;
}

/** The integer nearest to the cube root of `value`, which must not be negative. It is never half way between two. */
export function nearestCbrt(value: bigint): bigint {
  return (floorCbrt(8n * value) + 1n) >> 1n;
}
