import { NumericError } from "../core/errors/numeric-error.js";
import type { Numeric } from "../core/traits/core.js";
import { isRecord, isValue } from "./record/shapes.js";

function same(N: Partial<Numeric<unknown>>, a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null || a === b) return Object.is(a, b);
  if (isValue(N, a) && isValue(N, b) && N.equals?.(a, b)) return true;
  // Other objects may keep what they hold out of sight, so only a backend could tell two of them apart.
  if (!Array.isArray(a) && !isRecord(a)) return !(N.equals && isValue(N, a) && N.equals(a, a));
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => same(N, Reflect.get(a, key), Reflect.get(b, key)))
  );
}

function outcomeOf(run: () => unknown): { value: unknown } | undefined {
  try {
    return { value: run() };
  } catch {
    return undefined;
  }
}

/** Throws unless a recording gives what the function itself gives, or both throw. */
export function verify(N: object, recorded: () => unknown, itself: () => unknown): void {
  const [got, expected] = [outcomeOf(recorded), outcomeOf(itself)];
  // Where a recording throws, the function itself runs, so only a result can differ.
  if (!got || (expected && same(N, got.value, expected.value))) return;
  throw new NumericError(
    "invalid-argument",
    "the recording differs from the function itself; compare values with equals, not === or as truth values, and keep the function pure",
  );
}
