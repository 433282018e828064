import type { Rounding } from "../../src/index.js";
import { powerOfTwo, roundingBias } from "../../src/toolkit/index.js";
import { productByHalves, wordWrapper } from "../../src/toolkit/shared.js";
import type { BinaryMembers, Layout } from "./format.js";

type Members = BinaryMembers<number>;
type Plain = (a: number, b: number, c: number) => number;

const WORD = 0x1_0000_0000;

/**
 * The arithmetic of formats up to 32 bits, in int32 and double operations alone. Every closure here is shared by all
 * formats, so each reads only constants, which an engine folds once it inlines the call.
 */
export function narrowArithmetic(layout: Layout, plain: Members): Partial<Members> {
  const { bits, fractionBits, policy } = layout;
  const { minValue, maxValue } = plain;
  const wraps = policy.overflow === "wrap";
  const throws = policy.overflow === "throw";
  const wrap = wordWrapper(layout);
  const unit = powerOfTwo(fractionBits);
  const step = 1 / unit;
  const [exactMul, exactDiv] = [policy.mul === "exact", policy.div === "exact"];

  /** Fits a whole result. To throw, it repeats the call on the definition, which words the error. */
  const fit = (value: number, repeat: Plain, a: number, b: number, c: number): number => {
    if (wraps) return wrap(value);
    if (throws && (value < minValue || value > maxValue)) return repeat(a, b, c);
    return wrap(Math.min(Math.max(value, minValue), maxValue));
  };

  /**
   * Rounds `head + tail + fraction`. `head` is exact but may pass 2^53; then its sum with `tail` is not, which matters
   * only for wrapping, and that uses the low word.
   */
  const rounding = (mode: Rounding): ((head: number, tail: number, fraction: number) => number) => {
    const { base, ifNegative, ifOdd } = roundingBias(mode, 4);
    return (head, tail, fraction) => {
      const floor = (wraps ? head | 0 : head) + tail;
      const quarters = +(fraction > 0) + +(fraction >= 0.5) + +(fraction > 0.5);
      return floor + ((quarters + base + (ifNegative & -(head + tail < 0)) + (ifOdd & floor)) >> 2);
    };
  };
  const [roundProduct, roundQuotient] = [rounding(policy.mul), rounding(policy.div)];

  const multiplyAdd = (a: number, b: number, c: number, repeat: Plain): number => {
    const low = Math.imul(a, b) >>> 0;
    // The double product is off by at most 2^11, so the high word is the nearest whole number to this.
    const high = Math.floor((a * b - low) / WORD + 0.5);
    const tail = Math.floor(low * step);
    const fraction = low * step - tail;
    if (exactMul && fraction > 0) return repeat(a, b, c);
    return fit(roundProduct(high * WORD * step, tail + c, fraction), repeat, a, b, c);
  };

  const lowUnit = Math.min(unit, 0x1_0000);
  const highUnit = unit / lowUnit;

  // Long division in two digits. Each dividend is below 2^48, so each floor is exact; the second quotient is below
  // 2^16, so its error, under 2^−37, cannot move a multiple of 1/b onto or across a half.
  const divide = (a: number, b: number): number => {
    if (b === 0) return plain.div(a, b);
    const head = Math.floor((a * highUnit) / b);
    const rest = ((a * highUnit - head * b) * lowUnit) / b;
    const tail = Math.floor(rest);
    if (exactDiv && rest > tail) return plain.div(a, b);
    return fit(roundQuotient(head * lowUnit, tail, rest - tail), repeatDiv, a, b, 0);
  };

  // |a × unit| < 2^53, so the product is exact and the quotient cannot round up to the next integer.
  const divideShort = (a: number, b: number): number => (b === 0 ? plain.div(a, b) : wrap((a * unit) / b));

  const repeatMul: Plain = (a, b) => plain.mul(a, b);
  const repeatDiv: Plain = (a, b) => plain.div(a, b);
  const repeatAdd: Plain = (a, b) => plain.add(a, b);
  const repeatSub: Plain = (a, b) => plain.sub(a, b);
  // The modes that ignore sign and parity only add a constant.
  const { base, ifNegative, ifOdd } = roundingBias(policy.mul, unit);
  const bias = ifNegative === 0 && ifOdd === 0 && !(exactMul && fractionBits > 0) ? base : undefined;

  const fastestMul = (): Members["mul"] => {
    if (wraps && fractionBits === 0) return (a, b) => wrap(Math.imul(a, b));
    if (wraps && bias === 0 && fractionBits <= 16) return productByHalves(layout, layout, layout);
    // Up to 26 bits, a product is exact in a double.
    if (bits <= 26 && bias !== undefined) return (a, b) => fit(Math.floor((a * b + bias) * step), repeatMul, a, b, 0);
    return (a, b) => multiplyAdd(a, b, 0, repeatMul);
  };

  return {
    // `| 0` keeps these in integer registers even after unsigned formats have sent large numbers through them.
    add: wraps ? (a, b) => wrap(((a | 0) + (b | 0)) | 0) : (a, b) => fit(a + b, repeatAdd, a, b, 0),
    sub: wraps ? (a, b) => wrap(((a | 0) - (b | 0)) | 0) : (a, b) => fit(a - b, repeatSub, a, b, 0),
    mul: fastestMul(),
    mulAdd: (a, b, c) => multiplyAdd(a, b, c, plain.mulAdd),
    div: wraps && policy.div === "trunc" && bits + fractionBits <= 53 ? divideShort : divide,
    neg: (value) => fit(-value, (a) => plain.neg(a), value, 0, 0),
    abs: (value) => fit(Math.abs(value), (a) => plain.abs(a), value, 0, 0),
    rem: (a, b) => (b === 0 ? plain.rem(a, b) : wrap(a % b)),
  };
}
