import { bitLength } from "../../exact/integers.js";
import { ERROR_BITS } from "../../reals/series/approximations.js";

/** A format's step, and how large its values get. */
export interface Grid {
  /** The raw value of 1. */
  readonly unit: bigint;
  readonly unitBits: number;
  /** No value reaches 2^`ceilingBits`. */
  readonly ceilingBits: number;
}

/** The first attempt fails to settle about once in 2^14 calls. */
const MARGIN_BITS = 16;

/**
 * The raw value nearest to a number that `approximate` gives to any precision. Precision doubles until the whole
 * error interval rounds alike (Ziv's method). That ends unless the number is a tie, which `isTie` must recognise:
 * it gets the lower of two raw values, and says whether the number is half way between them.
 */
export function nearest(
  { unit, unitBits }: Grid,
  approximate: (bits: number) => bigint,
  isTie?: (below: bigint) => boolean,
): bigint {
  const spread = unit << BigInt(ERROR_BITS);
  for (let bits = unitBits + ERROR_BITS + MARGIN_BITS; ; bits *= 2) {
    const shift = BigInt(bits);
    const centre = approximate(bits) * unit + (1n << (shift - 1n));
    const low = (centre - spread) >> shift;
    if (low === (centre + spread) >> shift) return low;
    if (isTie?.(low)) return low + (low & 1n);
  }
}

/** Whether a^p = b^q, for positive integers, without forming either power. It is Euclid's algorithm on p and q. */
export function powersEqual(a: bigint, p: bigint, b: bigint, q: bigint): boolean {
  if (q === 0n || b === 1n) return a === 1n;
  if (a === 1n) return false;
  const times = p / q;
  if (times * BigInt(bitLength(a) - 1) >= bitLength(b)) return false;
  const factor = a ** times;
  return b % factor === 0n && powersEqual(b / factor, q, a, p % q);
}
