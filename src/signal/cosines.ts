import { floorSqrt } from "../exact/square-root.js";
import { sineAt } from "../reals/series/approximations.js";
import { piAt } from "../reals/series/constants.js";

/** Bits that absorb the errors of the rotations, which add up. */
const GUARD_BITS = 64;

/**
 * The cosine of each number of `size`-ths of a turn up to a quarter, times 2^`bits`, and within 2 of that. They come
 * from rotating a point in whole numbers, so no engine's `Math` has a part in them. The two ends are exact.
 */
export function cosinesAt(size: number, bits: number): bigint[] {
  const [fine, quarter] = [bits + GUARD_BITS, size >> 2];
  const [shift, guard] = [BigInt(fine), BigInt(GUARD_BITS)];
  const [sine, cosine] = [0, 1].map((quarters) => sineAt(2n * piAt(fine), BigInt(size) << shift, quarters, fine));
  const cosines = new Array<bigint>(quarter + 1);
  for (let [at, x, y] = [0, 1n << shift, 0n]; 2 * at <= quarter; at++) {
    cosines[quarter - at] = y >> guard;
    cosines[at] = x >> guard;
    [x, y] = [(x * cosine - y * sine) >> shift, (x * sine + y * cosine) >> shift];
  }
  return cosines;
}

/** 2^(−`halvings` ÷ 2), times 2^`bits`, rounded down. */
export function scaleAt(halvings: number, bits: number): bigint {
  return floorSqrt(1n << BigInt(2 * bits - halvings));
}
