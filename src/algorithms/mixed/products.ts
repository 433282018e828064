import { isScaled } from "../../core/traits/catalog.js";
import type { Exact } from "../../core/traits/extended.js";
import { hasFlag, narrowMachineOf } from "../../core/traits/hooks.js";
import { testOf } from "../../core/traits/value-tests.js";
import { lowestTerms } from "../../exact/ratios.js";
import { rawRange } from "../../exact/raw-range.js";
import { divideRounded, fitRange } from "../../exact/rounding/integers.js";
import { rounder } from "../../exact/rounding/modes.js";
import { wordProduct } from "../../exact/rounding/words.js";

type Multiply = (a: unknown, b: unknown) => unknown;
type Backend = Exact<unknown>;

/** Below this, a quotient of whole doubles cannot round onto or across a half. */
const SHORT = 0x8_0000_0000_0000;

/** A quick equal of `exactly`, the product of `mixed`, for scaled backends. That still words every error. */
export function scaledProduct(A: Backend, B: Backend, Result: Backend, exactly: Multiply): Multiply {
  // A backend that watches its results must see the exact one.
  if (hasFlag(Result, "observed") || !isScaled(A) || !isScaled(B) || !isScaled(Result)) return exactly;
  const { numerator: factor, denominator: divisor } = lowestTerms({
    numerator: Result.denominator,
    denominator: A.denominator * B.denominator,
  });
  const { mul: mode, overflow } = Result.policy;
  const [isLeft, isRight, range, round] = [testOf(A), testOf(B), rawRange(Result), rounder(mode)];
  const [{ toRaw: leftRaw }, { toRaw: rightRaw }, { fromRaw }] = [A, B, Result];
  const [shortFactor, shortDivisor] = [Number(factor), Number(divisor)];
  const mayBeShort = mode !== "exact" && !range && shortDivisor < SHORT;
  return (a, b) => {
    if (!isLeft(a) || !isRight(b)) return exactly(a, b);
    const left = leftRaw(a);
    const right = rightRaw(b);
    const short = mayBeShort ? Number(left) * Number(right) * shortFactor : Infinity;
    if (Math.abs(short) < SHORT) return fromRaw(round(short / shortDivisor));
    try {
      const raw = divideRounded(BigInt(left) * BigInt(right) * factor, divisor, mode);
      return fromRaw(range ? fitRange(raw, range[0], range[1], overflow) : raw);
    } catch {
      return exactly(a, b);
    }
  };
}

/** The same for formats of up to 32 bits. It tells their values from a recording's stand-ins by their type, which is quickest. */
export function productOfWords(A: Backend, B: Backend, Result: Backend, general: Multiply): Multiply {
  const [left, right, result] = [A, B, Result].map(narrowMachineOf);
  if (!left || !right || !result) return general;
  const product = wordProduct(left, right, result);
  const [isLeft, isRight] = [testOf(A), testOf(B)];
  return (a, b) => {
    if (typeof a !== "number" || typeof b !== "number" || !isLeft(a) || !isRight(b)) return general(a, b);
    const raw = product(a, b);
    return Number.isNaN(raw) ? general(a, b) : raw;
  };
}
