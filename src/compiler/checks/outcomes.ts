import { isNest, partsMatch } from "../../core/nests.js";
import type { Numeric } from "../../core/traits/core.js";
import type { Packed } from "../../core/traits/packed.js";
import { isPacked, lengthOf, storageName } from "../../core/traits/packed.js";
import { isValue } from "../record/formats.js";

/** Whether two results hold the same values. */
export function same(backends: readonly Partial<Numeric<unknown>>[], a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null || a === b) return Object.is(a, b);
  if (isPacked(a as []))
    return (
      storageName(a) === storageName(b) &&
      lengthOf(a) === lengthOf(b) &&
      (a as Packed<unknown>).every((value, at) => Object.is(value, (b as Packed<unknown>)[at]))
    );
  const N = backends.find((each) => isValue(each, a));
  if (N && isValue(N, b) && N.equals?.(a, b)) return true;
  // Other objects may keep what they hold out of sight, so only a backend could tell two of them apart.
  return isNest(a) ? partsMatch(a, b, (left, right) => same(backends, left, right)) : !N?.equals?.(a, a);
}

/** What a function gave or threw. */
export type Outcome = { readonly value: unknown } | { readonly error: unknown };

/** Runs a function, and keeps its outcome. */
export function outcomeOf(run: () => unknown): Outcome {
  try {
    return { value: run() };
  } catch (error) {
    return { error };
  }
}

/** Returns or throws as a function did. */
export function resultOf(outcome: Outcome): unknown {
  if ("error" in outcome) throw outcome.error;
  return outcome.value;
}
