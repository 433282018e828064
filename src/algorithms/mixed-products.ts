import { isScaled } from "../core/traits/catalog.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import { hasFlag, narrowMachineOf } from "../core/traits/hooks.js";
import { testOf } from "../core/traits/value-tests.js";
import { lowestTerms } from "../exact/ratios.js";
import { rawRange } from "../exact/raw-range.js";
import { divideRounded, fitRange } from "../exact/rounding/integers.js";
import { rounder } from "../exact/rounding/modes.js";
import { wordProduct } from "../exact/rounding/words.js";

type Multiply = (a: unknown, b: unknown) => unknown;
type ScaledBackend = Exact<unknown> & Scaled<unknown>;

/** Below this, a quotient of whole doubles cannot round onto or across a half. */
const SHORT = 0x8_0000_0000_0000;

function scaledProduct(A: ScaledBackend, B: ScaledBackend, Result: ScaledBackend, exactly: Multiply): Multiply {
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

/** The quickest equal of `exactly`, the product of `mixed`, which still words every error. */
export function quickProduct(
  A: Exact<unknown>,
  B: Exact<unknown>,
  Result: Exact<unknown>,
  exactly: Multiply,
): Multiply {
  const [left, right, result] = [A, B, Result].map(narrowMachineOf);
  if (left && right && result) {
    const product = wordProduct(left, right, result);
    const [isLeft, isRight] = [testOf(A), testOf(B)];
    return (a, b) => {
      if (typeof a !== "number" || typeof b !== "number" || !isLeft(a) || !isRight(b)) return exactly(a, b);
      const raw = product(a, b);
      return Number.isNaN(raw) ? exactly(a, b) : raw;
    };
  }
  // A backend that watches its results must see the exact one.
  return !hasFlag(Result, "observed") && isScaled(A) && isScaled(B) && isScaled(Result)
    ? scaledProduct(A, B, Result, exactly)
    : exactly;
}
