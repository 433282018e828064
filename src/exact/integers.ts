/** The absolute value of an integer. */
export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** How many bits an integer's magnitude has; 0 for zero. */
export function bitLength(value: bigint): number {
  const hex = magnitude(value).toString(16);
  return hex.length * 4 + 28 - Math.clz32(Number.parseInt(hex[0], 16));
}

/** 10^exponent. */
export function powerOfTen(exponent: number): bigint {
  return 10n ** BigInt(exponent);
}

/** Orders two numbers or two bigints. */
export function comparePrimitives<T extends number | bigint>(a: T, b: T): -1 | 0 | 1 {
  return a < b ? -1 : a > b ? 1 : 0;
}
