type Multiply = (a: bigint, b: bigint) => bigint;

/**
 * Whether the engine is V8, known by its wording of an error. Only V8 turns bigint steps that are each cut to 64 bits
 * into machine instructions; elsewhere every step allocates, and WebAssembly is quicker. Results are the same.
 */
function keepsBigIntsInRegisters(): boolean {
  try {
    // A call, since an optimiser may drop a `try` around arithmetic on literals. Hermes words a zero divisor as V8 does.
    BigInt(0.5);
  } catch (error) {
    return (error as Error).message.startsWith("The number 0.5 cannot be converted to a BigInt");
  }
  return false;
}

/**
 * The wrapping product of two signed 64-bit values, rounded down, for up to 32 fraction bits, where that is the
 * quickest way. It has no call in it, which WebAssembly needs. Each `asIntN` matters: one step left uncut makes the
 * whole fifty times slower. So does a shift by anything but a literal, which is why the last shift is a product.
 */
export function wordMultiply(fractionBits: number, plain: Multiply): Multiply | undefined {
  if (!keepsBigIntsInRegisters()) return undefined;
  if (fractionBits === 0)
    return (a, b) => (typeof a === "bigint" && typeof b === "bigint" ? BigInt.asIntN(64, a * b) : plain(a, b));
  const rise = 1n << BigInt(32 - fractionBits);
  return (a, b) => {
    if (typeof a !== "bigint" || typeof b !== "bigint") return plain(a, b);
    const aHigh = BigInt.asIntN(64, BigInt.asIntN(64, a) >> 32n);
    const bHigh = BigInt.asIntN(64, BigInt.asIntN(64, b) >> 32n);
    const bLow = BigInt.asUintN(32, b);
    const lowest = BigInt.asUintN(64, BigInt.asUintN(32, a) * bLow);
    const crossed = BigInt.asIntN(64, BigInt.asIntN(64, a * bHigh) + BigInt.asIntN(64, aHigh * bLow));
    const upper = BigInt.asIntN(64, crossed + BigInt.asUintN(64, lowest >> 32n));
    const rest = BigInt.asUintN(64, BigInt.asUintN(64, BigInt.asUintN(32, lowest) * rise) >> 32n);
    return BigInt.asIntN(64, BigInt.asIntN(64, upper * rise) + rest);
  };
}
