import { isScaled } from "../core/traits/catalog.js";
import type { Convertible } from "../core/traits/core.js";
import type { Exact, Rounded } from "../core/traits/extended.js";
import type { Ratio } from "../core/traits/options.js";

/** Turns an exact result into a value as the backend's own `mul` or `div` would: rounded once, then fitted once. */
export function fromExact<T>(N: Convertible<T> & Partial<Rounded>, exact: Ratio, like: "mul" | "div"): T {
  return N.fromRatio(exact, N.policy && { rounding: N.policy[like], overflow: N.policy.overflow });
}

/** The exact value. That of a scaled backend keeps the common denominator, which makes sums cheap. */
export function ratioOf<T>(N: Exact<T>, value: T): Ratio {
  return isScaled(N) ? { numerator: BigInt(N.toRaw(value)), denominator: N.denominator } : N.toRatio(value);
}
