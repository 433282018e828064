import { checkMember } from "../errors/checks.js";
import { algorithmCall, during } from "../errors/explain.js";
import { NumericError } from "../errors/numeric-error.js";
import { fromExact } from "../exact/results.js";
import { recorderOf } from "../loops/recording.js";
import { isScaled } from "../traits/catalog.js";
import type { Bounded, Numeric, Ordered, Unital } from "../traits/core.js";
import type { Exact, Scaled } from "../traits/extended.js";

/** The nearest value to `value` from `low` to `high`. */
export function clamp<T>(N: Ordered<T>, value: NoInfer<T>, low: NoInfer<T>, high: NoInfer<T>): T {
  if (!N?.compare) checkMember("clamp", N, "compare");
  const record = recorderOf<T>(N);
  if (record) return record(clamp, value, low, high);
  if (N.compare(low, high) > 0) {
    throw new NumericError("invalid-argument", "low is above high; the order is value, low, high", {
      call: algorithmCall("clamp", N),
    });
  }
  return N.min(N.max(value, low), high);
}

/**
 * a + (b − a) × t. Integers, fixed-point and decimals round it once, as `mul` does, even where b − a is out of range.
 * Other backends compute it step by step, and give exactly `b` at t = 1.
 */
export function lerp<T>(N: Numeric<T> & Partial<Unital<T>>, a: NoInfer<T>, b: NoInfer<T>, t: NoInfer<T>): T {
  const record = recorderOf<T>(N);
  if (record) return record(lerp, a, b, t);
  if (isScaled(N)) return lerpScaled(N, a, b, t);
  return N.one !== undefined && N.equals(t, N.one) ? b : N.add(a, N.mul(N.sub(b, a), t));
}

function lerpScaled<T>(N: Exact<T> & Scaled<T> & Partial<Bounded<T>>, a: T, b: T, t: T): T {
  const { toRaw, minValue, maxValue, denominator } = N;
  const from = toRaw(a);
  const to = toRaw(b);
  const span = typeof from === "number" && typeof to === "number" ? to - from : BigInt(to) - BigInt(from);
  if (minValue === undefined || maxValue === undefined || (span >= toRaw(minValue) && span <= toRaw(maxValue))) {
    return N.mulAdd(N.sub(b, a), t, a);
  }
  const numerator = BigInt(from) * denominator + BigInt(span) * BigInt(toRaw(t));
  return during("lerp", N, () => fromExact(N, { numerator, denominator: denominator * denominator }, "mul"));
}
