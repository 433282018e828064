/**
 * `sign` × `significand` × radix^`exponent`. Each number has one form: its significand has all the format's digits, unless
 * the exponent is the least. So equal numbers are deeply equal.
 */
export interface LongFloat {
  /** The name of its format. */
  readonly type: string;
  /** 1 or −1. For NaN, an infinity or a zero it is that double itself, and the other two fields are zero. */
  readonly sign: number;
  readonly significand: bigint;
  readonly exponent: number;
}

/** A floating-point format. */
export interface LongFormat {
  readonly name: string;
  readonly radix: 2 | 10;
  readonly digits: number;
  /** The greatest power of the radix that it holds. The least normal one is 1 − this. */
  readonly maxPower: number;
}

/** Whether a value is NaN, an infinity or a zero. */
export function isSpecial({ significand }: LongFloat): boolean {
  return significand === 0n;
}

/** The arithmetic of digits in one radix. */
export interface Digits {
  /** radix^count. */
  readonly power: (count: number) => bigint;
  /** A whole number times radix^count. */
  readonly shifted: (whole: bigint, count: number) => bigint;
  /** How many digits a positive whole number has, or up to two fewer. */
  readonly leastLength: (whole: bigint) => number;
}

/** Powers up to this are kept, which covers the products of the longest decimals. */
const KEPT_POWERS = 2100;

function digitsIn(radix: 2 | 10): Digits {
  const powers: bigint[] = [];
  const digitsPerBit = radix === 2 ? 1 : 0.30102999566;
  const power = (count: number): bigint => {
    if (count >= KEPT_POWERS) return radix === 2 ? 1n << BigInt(count) : 10n ** BigInt(count);
    while (powers.length <= count) powers.push(powers.length === 0 ? 1n : powers[powers.length - 1] * BigInt(radix));
    return powers[count];
  };
  const leastLength = (whole: bigint): number => {
    const rough = Number(whole);
    const hex = rough < Infinity ? "" : whole.toString(16);
    // The margin dwarfs any engine's error in the logarithm.
    const bits = hex ? 4 * hex.length + 27 - Math.clz32(Number.parseInt(hex[0], 16)) : Math.log2(rough) - 0.001;
    return Math.floor(bits * digitsPerBit) + 1;
  };
  return { power, leastLength, shifted: (whole, count) => (count === 0 ? whole : whole * power(count)) };
}

const made: Partial<Record<2 | 10, Digits>> = {};

/** The digits of a radix. */
export function digitsOf(radix: 2 | 10): Digits {
  made[radix] ??= digitsIn(radix);
  return made[radix];
}
