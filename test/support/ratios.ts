// Fractions as [numerator, denominator], for the oracle. Nothing here imports the package.
import { fitted, model, round } from "./oracle.js";

export const plus = ([a, b], [c, d]) => [a * d + c * b, b * d];
export const minus = (x, [c, d]) => plus(x, [-c, d]);
export const times = ([a, b], [c, d]) => [a * c, b * d];
export const over = ([a, b], [c, d]) => (c < 0n ? [-a * d, -b * c] : [a * d, b * c]);
export const order = ([a, b], [c, d]) => Math.sign(Number(a * d - c * b));

/** The raw value that a fraction becomes in a format, as its `use` rounds, or an error code. */
export const rawOf = (format, [n, d], use) => model(format).ratio(n, d, use);

/** The integer nearest to the root of n ÷ d, ties to even, by bisection. */
export function nearestRoot(n, d = 1n) {
  let [low, high] = [0n, 1n];
  while (high * high * d <= n) high *= 2n;
  while (high - low > 1n) {
    const middle = (low + high) / 2n;
    if (middle * middle * d <= n) low = middle;
    else high = middle;
  }
  const excess = 4n * n - (2n * low + 1n) ** 2n * d;
  return excess === 0n ? round(2n * low + 1n, 2n, "halfEven") : excess > 0n ? high : low;
}

/** Fits as elementary functions do: they clamp under `saturate`, and otherwise throw. */
export const neverWrapped = (raw, format) => fitted(raw, format, format.overflow === "saturate" ? "saturate" : "throw");
