// What algorithms ask of floats, whether those are plain numbers or have the `float` hook.

import { realOf } from "../recording.js";
import { innermostPart, isComposite, isFloating } from "./catalog.js";
import type { Bounded, Numeric } from "./core.js";
import type { Exact, Floating } from "./extended.js";
import type { FloatHook, Hooked } from "./hooks.js";
import { leavesOf } from "./wrappers.js";

const hookOf = (N: object): FloatHook | undefined => (realOf(N) as Hooked).hooks?.float;

/** Whether values are IEEE 754 floats of any precision. */
export function isFloat(N: object): boolean {
  return isFloating(N) || hookOf(N) !== undefined;
}

/** The bits of precision of a float. */
export function precisionOf(N: object): number | undefined {
  return (N as Partial<Floating>).significandBits ?? hookOf(N)?.bits;
}

/** All that IEEE 754's special cases need to know of a scalar: NaN, an infinity, a signed zero, or its sign. */
export function signOrSpecial(N: object, value: unknown): number {
  if (isFloating(N)) return Number.isFinite(value) ? Math.sign(value as number) : (value as number);
  return hookOf(N)?.classify(value as never) ?? Math.sign(Number((N as Exact<unknown>).toRatio(value).numerator));
}

/** The double that a float is, if it is NaN, an infinity or a zero. No ratio would tell all about those. */
export function specialOf(N: object, value: unknown): number | undefined {
  const kind = isFloat(N) ? signOrSpecial(N, value) : 1;
  return Math.abs(kind) === 1 ? undefined : kind;
}

/** A float as a double of about its size, which is zero or infinite only if the float is. */
export function roughly(N: object, value: unknown): number {
  if (typeof value === "number") return value;
  const size = (): number => Math.min(Math.max(Math.abs((N as Exact<unknown>).toNumber(value)), 1e-300), 1e300);
  return specialOf(N, value) ?? signOrSpecial(N, value) * size();
}

/** Whether values are floats, or are made of floats. */
export function hasFloatParts<T>(N: Numeric<T>): boolean {
  return isFloat(innermostPart(N));
}

/** Whether a float, or every float in a composite value, is finite. */
export function isAllFinite<T>(N: Numeric<T>, value: T): boolean {
  if (isComposite(N)) return N.split(value).every((part) => isAllFinite(N.part, part));
  return Math.abs(typeof value === "number" ? value : signOrSpecial(N, value)) < Infinity;
}

/** Whether a list holds NaN or an infinity, which are no real numbers. The ends of an interval may be infinite. */
export function holdsNonFinite<T>(N: Numeric<T>, values: readonly T[]): boolean {
  return hasFloatParts(N) && !values.every((value) => isAllFinite(N, value));
}

/** `signOrSpecial` of the first innermost part of a value. */
export function leadingSign<T>(N: Numeric<T>, value: T): number {
  return signOrSpecial(innermostPart(N), leavesOf(N, value)[0]);
}

/** The greatest size of which a few factors, or their inverses, stay within the range of a float. */
export function moderateSize(N: object): number {
  const { maxValue } = N as Bounded<unknown>;
  return typeof maxValue !== "number" || maxValue > 1e300 ? 1e60 : maxValue > 1e38 ? 1e7 : 6;
}

/** Whether each float in a value is zero, or of a moderate size. */
export function isModerate<T>(N: Numeric<T>, value: T): boolean {
  if (isComposite(N)) return N.split(value).every((part) => isModerate(N.part, part));
  const [size, most] = [Math.abs(roughly(N, value)), moderateSize(N)];
  return size === 0 || (size < most && size * most > 1);
}
