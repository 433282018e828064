import { checkMember } from "../core/errors/checks.js";
import { algorithmCall, during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { recordable } from "../core/recording.js";
import { isScaled } from "../core/traits/catalog.js";
import type { Bounded, Numeric, Ordered, Unital } from "../core/traits/core.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import { hasFloatParts, holdsNonFinite, isAllFinite, isFloat } from "../core/traits/floats.js";
import { testOf } from "../core/traits/value-tests.js";
import { handedBack, withValuesOf, wrapsScaled } from "../core/traits/wrappers.js";
import { IRRATIONAL } from "../reals/fractions.js";
import { roundExactly } from "../reals/round-exactly.js";
import { checkOperand } from "../runtime/check-elements.js";
import { clampNumber, lerpNumber, numbersFirst } from "./on-numbers.js";

function checkOperands(algorithm: string, N: object, a: unknown, b: unknown, c: unknown): void {
  const is = testOf(N);
  if (!(is(a) && is(b) && is(c))) for (const operand of [a, b, c]) checkOperand(algorithm, N, operand);
}

const clampInGeneral = /* @__PURE__ */ recordable(
  "clamp",
  <T>(N: Ordered<T>, value: NoInfer<T>, low: NoInfer<T>, high: NoInfer<T>): T => {
    if (!N?.compare) checkMember("clamp", N, "compare");
    checkOperands("clamp", N, value, low, high);
    if (N.compare(low, high) > 0) {
      throw new NumericError("invalid-argument", "low is above high; the order is value, low, high", {
        call: algorithmCall("clamp", N),
      });
    }
    return N.min(N.max(value, low), high);
  },
  (N) => ({ name: "clamp", takes: [N, N, N], onlyChooses: true }),
);

/** Limits `value` to the range from `low` to `high`. Bounds in the wrong order throw. */
export const clamp = /* @__PURE__ */ numbersFirst(clampNumber, clampInGeneral);

const lerpInGeneral = /* @__PURE__ */ recordable(
  "lerp",
  <T>(N: Numeric<T> & Partial<Unital<T>>, a: NoInfer<T>, b: NoInfer<T>, t: NoInfer<T>): T => {
    if (!N?.mul) checkMember("lerp", N, "mul");
    checkOperands("lerp", N, a, b, t);
    if (isScaled(N)) return lerpScaled(N, a, b, t);
    if (N.one !== undefined && N.equals(t, N.one)) return handedBack(N, b);
    if (wrapsScaled(N)) return lerpWrapped(N, a, b, t);
    const result = N.add(a, N.mul(N.sub(b, a), t));
    if (Number.isFinite(result) || !hasFloatParts(N)) return result;
    const sound = isAllFinite(N, result) || holdsNonFinite(N, [a, b, t]) ? result : lerpHuge(N as Exact<T>, a, b, t);
    return withValuesOf(N, [sound], (part, valueIn) => [lerp(part, valueIn(a), valueIn(b), valueIn(t))])[0];
  },
  (N) => ({ name: "lerp", takes: [N, N, N] }),
);

/**
 * a + (b − a) × t. Integers, fixed-point, decimals and wrappers over them round it once,
 * as `mul` does, even where b − a is out of range.
 * Other backends compute it step by step, and give exactly `b` at t = 1. Floats do not overflow on the way.
 */
export const lerp = /* @__PURE__ */ numbersFirst(lerpNumber, lerpInGeneral);

function between<T>({ add, sub, mul }: Numeric<T>, a: T, b: T, t: T): T {
  return add(a, mul(sub(b, a), t));
}

function roundedBetween<T>(N: Numeric<T>, a: T, b: T, t: T): T {
  return during("lerp", N, () => roundExactly(N, "mul", ({ W, lift }) => between(W, lift(a), lift(b), lift(t))));
}

function lerpWrapped<T>(N: Numeric<T>, a: T, b: T, t: T): T {
  try {
    return roundedBetween(N, a, b, t);
  } catch (error) {
    // A wrapper whose arithmetic takes roots has no result in fractions, and goes by its own operations.
    if ((error as NumericError).reason === IRRATIONAL) return between(N, a, b, t);
    throw error;
  }
}

function lerpHuge<T>(N: Exact<T>, a: T, b: T, t: T): T {
  if (isFloat(N)) return roundedBetween(N, a, b, t);
  // A quarter of each part leaves room for their difference, and for the two terms of a product.
  const [from, to] = [a, b].map((end) => N.mul(end, N.from(0.25)));
  return N.mul(N.add(from, N.mul(N.sub(to, from), t)), N.from(4));
}

function lerpScaled<T>(N: Exact<T> & Scaled<T> & Partial<Bounded<T>>, a: T, b: T, t: T): T {
  const { toRaw, minValue, maxValue } = N;
  const from = toRaw(a);
  const to = toRaw(b);
  const span = typeof from === "number" && typeof to === "number" ? to - from : BigInt(to) - BigInt(from);
  const fits = minValue === undefined || maxValue === undefined || (span >= toRaw(minValue) && span <= toRaw(maxValue));
  return fits ? N.mulAdd(N.sub(b, a), t, a) : roundedBetween(N, a, b, t);
}
