// Rounding and fitting for formats of up to 32 bits, in int32 and double operations alone. A function here gives NaN
// where the exact way would throw, and its caller then takes that way.
import { OVERFLOWS, ROUNDINGS } from "../../core/errors/checks.js";
import { memo } from "../../core/memo.js";
import type { TwosComplement } from "../../core/traits/hooks.js";
import type { Overflow, Rounding } from "../../core/traits/options.js";
import { powerOfTwo } from "../doubles.js";
import { roundingBias } from "./bias.js";
import { rounder } from "./modes.js";

type Fit = (value: number) => number;

/** 2^32. */
export const WORD = 0x1_0000_0000;

/** The least and the greatest raw value, as doubles. */
export function wordRange({ bits, signed }: TwosComplement): [least: number, most: number] {
  return signed ? [-powerOfTwo(bits - 1), powerOfTwo(bits - 1) - 1] : [0, powerOfTwo(bits) - 1];
}

/** The function that keeps the low bits of a whole number, or of a fraction's whole part. */
export function wordWrapper({ bits, signed }: TwosComplement): Fit {
  const padding = 32 - bits;
  return signed ? (raw) => (raw << padding) >> padding : (raw) => (raw << padding) >>> padding;
}

/** Fits a whole double to a format. A fraction, which `exact` leaves, gives NaN. */
export function rangeFitter(format: TwosComplement, overflow: Overflow): Fit {
  const [least, most] = wordRange(format);
  const wrap = wordWrapper(format);
  if (overflow === "throw") return (raw) => (wrap(raw) === raw ? wrap(raw) : Number.NaN);
  if (overflow === "wrap") return (raw) => (raw - Math.floor(raw) === 0 ? wrap(raw) : Number.NaN);
  return (raw) => (Math.floor(raw) !== raw ? Number.NaN : raw < least ? least : raw > most ? most : wrap(raw));
}

const fitters = /* @__PURE__ */ new WeakMap<object, Fit[]>();

/** Turns a double into a raw value of a format, or is `undefined` if a mode or policy is unknown. */
export function wordFitter(
  format: TwosComplement,
  rounding: Rounding = format.policy.from,
  overflow: Overflow = "throw",
): Fit | undefined {
  const mode = ROUNDINGS.indexOf(rounding);
  const policy = OVERFLOWS.indexOf(overflow);
  if (mode < 0 || policy < 0) return undefined;
  const known = fitters.get(format)?.[3 * mode + policy];
  if (known) return known;
  const [unit, round, fit] = [powerOfTwo(format.fractionBits), rounder(rounding), rangeFitter(format, overflow)];
  const fitter: Fit = (value) => fit(round(value * unit));
  memo(fitters, format, () => [])[3 * mode + policy] = fitter;
  return fitter;
}

/** The product of raw values of two formats as one of a third, where that drops up to 16 bits, rounds down and wraps. */
export function productByHalves(
  left: TwosComplement,
  right: TwosComplement,
  result: TwosComplement,
): (a: number, b: number) => number {
  const shift = left.fractionBits + right.fractionBits - result.fractionBits;
  const [leftSigned, rightSigned, wrap] = [left.signed, right.signed, wordWrapper(result)];
  // Of the four products of 16-bit halves, only the lowest reaches below bit 16, and the rest may wrap.
  return (a, b) => {
    const upper =
      (Math.imul(a, rightSigned ? b >> 16 : b >>> 16) + Math.imul(leftSigned ? a >> 16 : a >>> 16, b & 0xffff)) | 0;
    return wrap(((upper << (16 - shift)) + (Math.imul(a & 0xffff, b & 0xffff) >>> shift)) | 0);
  };
}

/** The product of raw values of two formats, as a raw value of a third, by the third's policy. */
export function wordProduct(
  left: TwosComplement,
  right: TwosComplement,
  result: TwosComplement,
): (a: number, b: number) => number {
  const { mul: mode, overflow } = result.policy;
  const shift = left.fractionBits + right.fractionBits - result.fractionBits;
  const scale = powerOfTwo(-shift);
  const fit = rangeFitter(result, overflow);
  const round = rounder(mode);
  const wrap = wordWrapper(result);

  if (overflow === "wrap" && shift <= 0) return (a, b) => (shift > -32 ? wrap(Math.imul(a, b) << -shift) : 0);
  if (overflow === "wrap" && mode === "floor" && shift <= 16) return productByHalves(left, right, result);
  // The product is exact in a double, or else so large that it is out of range however it rounds.
  if (left.bits + right.bits <= 53 || (overflow !== "wrap" && mode !== "exact" && shift + result.bits <= 52)) {
    return (a, b) => fit(round(a * b * scale));
  }

  const finish = wordRounder(result, shift, mode);
  return (a, b) => finish(a * b, Math.imul(a, b));
}

/**
 * The high part of an integer, which is that × 2^32 + its low word. Its `estimate` must be off by less than 2^31. So a
 * polynomial in words can be computed exactly by computing it twice: in doubles, and in wrapping 32-bit integers.
 */
export function highPart(estimate: number, lowWord: number): number {
  return Math.floor((estimate - (lowWord >>> 0)) / WORD + 0.5);
}

/** Divides an integer, given as for `highPart`, by 2^`shift`, and rounds and fits it to a format. */
export function wordRounder(
  format: TwosComplement,
  shift: number,
  mode: Rounding,
): (estimate: number, lowWord: number) => number {
  const finish = partsRounder(format, shift, mode);
  if (mode !== "floor" || format.policy.overflow !== "wrap" || shift < 1 || shift > 31) {
    return (estimate, lowWord) => finish(highPart(estimate, lowWord), lowWord >>> 0);
  }
  const wrap = wordWrapper(format);
  return (estimate, lowWord) => wrap((highPart(estimate, lowWord) << (32 - shift)) | (lowWord >>> shift));
}

/** The same for an integer given as a high part below 2^53 and a low word without sign. */
export function partsRounder(
  format: TwosComplement,
  shift: number,
  mode: Rounding,
): (high: number, low: number) => number {
  const wraps = format.policy.overflow === "wrap";
  const scale = powerOfTwo(-shift);
  const fit = rangeFitter(format, format.policy.overflow);
  const { base, ifNegative, ifOdd } = roundingBias(mode, 4);
  const isExact = mode === "exact";
  return (high, low) => {
    const head = high * WORD * scale;
    const whole = Math.floor(head);
    // Far below the point, the low word matters only by being zero or not.
    const rest = head - whole + (shift > 33 && low > 0 ? WORD / 2 : low) * scale;
    const carried = Math.floor(rest);
    const fraction = rest - carried;
    if (isExact && fraction > 0) return Number.NaN;
    const floor = (wraps ? whole | 0 : whole) + carried;
    const quarters = +(fraction > 0) + +(fraction >= 0.5) + +(fraction > 0.5);
    return fit(floor + ((quarters + base + (ifNegative & -(high < 0)) + (ifOdd & floor)) >> 2));
  };
}
