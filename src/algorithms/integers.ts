import { checkMember, invalidArgument } from "../core/errors/checks.js";
import { algorithmCall, during } from "../core/errors/explain.js";
import { recordable } from "../core/recording.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import { magnitude } from "../exact/integers.js";
import { gcd as commonDivisor } from "../exact/ratios.js";
import { rawRange } from "../exact/raw-range.js";
import { divideRounded, fitRange } from "../exact/rounding/integers.js";
import { checkOperand } from "../runtime/check-elements.js";
import { fitted, holds, numbersFirst } from "./on-numbers.js";

/** An integer backend, of any width. */
type Integers<T> = Exact<T> & Scaled<T> & { readonly fractionBits?: 0; readonly scale?: 0 };

/** An operation on two whole numbers, whose result is fitted by the backend's policy. */
function onIntegers(
  name: string,
  compute: (a: bigint, b: bigint) => bigint,
  onWords: (a: number, b: number) => number,
): <T>(N: Integers<T>, a: NoInfer<T>, b: NoInfer<T>) => T {
  const inGeneral = recordable(name, <T>(N: Integers<T>, a: T, b: T): T => {
    checkMember(name, N, "toRaw");
    if (N.denominator !== 1n) throw invalidArgument("the backend", "an integer", N.name, algorithmCall(name, N));
    for (const operand of [a, b]) checkOperand(name, N, operand);
    return during(name, N, () => {
      const [raw, range] = [compute(BigInt(N.toRaw(a)), BigInt(N.toRaw(b))), rawRange(N)];
      return N.fromRaw(range ? fitRange(raw, ...range, N.policy.overflow) : raw);
    });
  });
  return numbersFirst(
    (format, a, b: unknown) =>
      format.unit === 1 && holds(format, a) && holds(format, b) ? fitted(format, onWords(a, b)) : Number.NaN,
    inGeneral,
  );
}

function wordDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : wordDivisor(b, a % b);
}

const divisorOf = (a: bigint, b: bigint): bigint => commonDivisor(magnitude(a), magnitude(b));

/** The greatest common divisor, without a sign, and fitted to the range as `abs` is. That of two zeros is zero. */
export const gcd = /* @__PURE__ */ onIntegers("gcd", divisorOf, wordDivisor);

/** The least common multiple, without a sign, and fitted to the range. It is zero if either operand is. */
export const lcm = /* @__PURE__ */ onIntegers(
  "lcm",
  (a, b) => (a === 0n ? 0n : magnitude((a / divisorOf(a, b)) * b)),
  (a, b) => Math.abs((a / wordDivisor(a, b)) * b),
);

/** The quotient rounded down, which goes with `mod`. */
export const floorDiv = /* @__PURE__ */ onIntegers(
  "floorDiv",
  (a, b) => divideRounded(a, b, "floor"),
  (a, b) => Math.floor(a / b),
);
