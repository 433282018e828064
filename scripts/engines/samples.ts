import { type Convertible, NumericError } from "numeric-traits";

/** Long enough for kernels. The scalar operations use only the start. */
export const LENGTH = 400;

/** A result as text, or the code of its error. */
export function shown(compute: () => unknown): string {
  try {
    return JSON.stringify(compute(), (_, value) =>
      typeof value === "bigint" || typeof value === "number" ? `${value}` : value,
    );
  } catch (error) {
    if (error instanceof NumericError) return error.code;
    throw error;
  }
}

/** Values whose whole parts are small and reach `bits`, in turn. */
export function seededValues<T>(N: Convertible<T>, seed: bigint, bits: number): T[] {
  let state = seed;
  return Array.from({ length: LENGTH }, (_, index) => {
    state = BigInt.asIntN(64, state * 6364136223846793005n + 1442695040888963407n);
    const denominator = 1n << BigInt(index % 2 === 0 ? 61 : 64 - bits);
    return N.fromRatio({ numerator: state, denominator }, { rounding: "trunc", overflow: "wrap" });
  });
}
