// A recording cannot see `===`, truthiness or changing state, so generated code is checked against the function itself.

import { NumericError } from "../core/errors/numeric-error.js";
import type { Numeric } from "../core/traits/core.js";
import type { Packed } from "../core/traits/packed.js";
import { isPacked, lengthOf, storageName } from "../core/traits/packed.js";
import { isRecord, isValue } from "./record/formats.js";

function same(backends: readonly Partial<Numeric<unknown>>[], a: unknown, b: unknown): boolean {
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
  if (!Array.isArray(a) && !isRecord(a)) return !N?.equals?.(a, a);
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => same(backends, Reflect.get(a, key), Reflect.get(b, key)))
  );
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

/** Throws unless generated code gave what the function itself gives. Where it throws, the function has run in its place. */
export function verify(backends: readonly object[], got: Outcome, expected: Outcome): void {
  if ("error" in got || ("value" in expected && same(backends, got.value, expected.value))) return;
  throw new NumericError(
    "invalid-argument",
    "the recording differs from the function itself; compare values with equals, not === or as truth values, make a tag a string or a boolean, and keep the function pure",
  );
}

/** How many different values of an unread number are checked, and on how many calls each. */
const WATCHED_VALUES = 8;
const CHECKS_PER_VALUE = 16;

/** The net for a number that no operation reads, and that the function may therefore be using as a tag. */
export interface Watch {
  /** Whether a call with this value must be checked. */
  readonly wants: (value: unknown) => boolean;
  /** Notes that one has passed. */
  readonly passed: (value: unknown) => void;
}

/** A new watch. */
export function createWatch(): Watch {
  const values: unknown[] = [];
  const checks: number[] = [];
  // Ids and positions seldom repeat, so once there have been this many others, the watch ends.
  let othersLeft = 1024;
  return {
    wants: (value) => {
      if (othersLeft === 0) return false;
      for (let at = 0; at < values.length; at++) if (Object.is(values[at], value)) return checks[at] < CHECKS_PER_VALUE;
      if (values.length === WATCHED_VALUES) othersLeft--;
      return values.length < WATCHED_VALUES;
    },
    passed: (value) => {
      const at = values.findIndex((known) => Object.is(known, value));
      if (at >= 0) checks[at]++;
      else if (values.length < WATCHED_VALUES) checks[values.push(value) - 1] = 1;
    },
  };
}
