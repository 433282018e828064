import type { Convertible } from "../traits/core.js";
import type { Rounded } from "../traits/extended.js";
import type { Ratio } from "../traits/options.js";

/** Turns an exact result into a value as the backend's own `mul` or `div` would: rounded once, then fitted once. */
export function fromExact<T>(N: Convertible<T> & Partial<Rounded>, exact: Ratio, like: "mul" | "div"): T {
  return N.fromRatio(exact, N.policy && { rounding: N.policy[like], overflow: N.policy.overflow });
}
