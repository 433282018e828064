import { checkMember, checkOptions } from "../core/errors/checks.js";
import { describe, during, shorten } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { recordable } from "../core/recording.js";
import { innermostPart, isScaled } from "../core/traits/catalog.js";
import type { Additive, Numeric, Ordered, Textual } from "../core/traits/core.js";
import type { Exact, Scalar, Scaled } from "../core/traits/extended.js";
import {
  hasFloatParts,
  holdsNonFinite,
  isFloat,
  leadingSign,
  signOrSpecial,
  specialOf,
} from "../core/traits/floats.js";
import { hasFlag } from "../core/traits/hooks.js";
import type { Rounding } from "../core/traits/options.js";
import {
  fromLeaves,
  isEnclosure,
  isRebuildable,
  leadsWithValue,
  leavesOf,
  withValuesOf,
} from "../core/traits/wrappers.js";
import { multipleOf } from "../exact/multiples.js";
import { subtractRatios } from "../exact/ratios.js";
import { rawRange } from "../exact/raw-range.js";
import { fromExact } from "../exact/results.js";
import { divideRounded, fitRange } from "../exact/rounding/integers.js";
import type { Span } from "../reals/fractions.js";
import { point } from "../reals/fractions.js";
import type { OverReals } from "../reals/rebuild.js";
import { applyToReals } from "../reals/rebuild.js";
import { roundExactly } from "../reals/round-exactly.js";
import { checkOperand } from "../runtime/check-elements.js";
import { holds, modNumber, numberFormatOf, numbersFirst, roundNumberTo } from "./on-numbers.js";

/** `multipleOf`, on a wrapper over real numbers. */
function realMultiple(W: OverReals, x: unknown, step: unknown, mode: Rounding): unknown {
  return W.mul(step, applyToReals(W, "round", [W.div(x, step)], mode));
}

function wrappedRoundTo<T>(N: Exact<T>, x: T, step: T, mode: Rounding): T {
  const result = holdsNonFinite(N, [x])
    ? x
    : roundExactly(N, "mul", ({ W, lift }) => {
        if ((leavesOf(W, lift(step))[0] as Span).low.numerator <= 0n) throw wrongStep(N, step);
        return realMultiple(W, lift(x), lift(step), mode);
      });
  return hasFloatParts(N)
    ? withValuesOf(N, [result], (part, valueIn) => [roundTo(part, valueIn(x), valueIn(step), mode)])[0]
    : result;
}

function scaledRoundTo<T>(N: Exact<T> & Scaled<T>, x: T, step: T, mode: Rounding): T {
  const [size, range] = [BigInt(N.toRaw(step)), rawRange(N)];
  const raw = divideRounded(BigInt(N.toRaw(x)), size, mode) * size;
  return N.fromRaw(range ? fitRange(raw, range[0], range[1], N.policy.overflow) : raw);
}

function wrongStep<T>(N: Exact<T> & Partial<Textual<T>>, step: T): NumericError {
  return new NumericError(
    "invalid-argument",
    `the step must be finite and above zero, not ${shorten(N.format?.(step) ?? describe(step))}`,
  );
}

const roundToInGeneral = /* @__PURE__ */ recordable(
  "roundTo",
  <T>(N: Exact<T>, x: NoInfer<T>, step: NoInfer<T>, mode: Rounding = "halfEven"): T => {
    checkMember("roundTo", N, "toRatio");
    checkOperand("roundTo", N, x, "the value");
    checkOperand("roundTo", N, step, "the step");
    return during("roundTo", N, () => {
      checkOptions({ rounding: mode }, "rounding");
      if (holdsNonFinite(N, [step])) throw wrongStep(N, step);
      if (isRebuildable(N)) return wrappedRoundTo(N, x, step, mode);
      if (isScaled(N) && !hasFlag(N, "observed") && N.toRaw(step) > 0) return scaledRoundTo(N, x, step, mode);
      if (N.toRatio(step).numerator <= 0n) throw wrongStep(N, step);
      if (specialOf(N, x) !== undefined) return x;
      const multiple = multipleOf(N.toRatio(x), N.toRatio(step), mode);
      // A float keeps its sign when it rounds to zero, as in `round`.
      return isFloat(N) && multiple.numerator === 0n ? N.from(signOrSpecial(N, x) * 0) : fromExact(N, multiple, "mul");
    });
  },
  (N, _, __, mode = "halfEven") => ({ name: "roundTo", takes: [N, N], parameters: [mode] }),
);

/** The multiple of `step`, a positive value, that `mode` picks: `roundTo(Money, x, Money.parse("0.05"))`. */
export const roundTo = /* @__PURE__ */ numbersFirst(roundNumberTo, roundToInGeneral);

function wrappedMod<T>(N: Numeric<T>, a: T, b: T): T {
  const result = roundExactly(N, "mul", ({ W, base, lift }) => {
    const divisor = lift(b);
    const [remainder, ...others] = leavesOf(W, W.sub(lift(a), realMultiple(W, lift(a), divisor, "floor"))) as Span[];
    // Across a multiple of the divisor, the difference of two intervals is wider than any remainder.
    const { low, high } = base.hull(base.zero, leavesOf(W, divisor)[0] as Span);
    const first = isEnclosure(innermostPart(N)) ? base.min(base.max(remainder, point(low)), point(high)) : remainder;
    const leaves = [first, ...others];
    return fromLeaves(W, () => leaves.shift());
  });
  return hasFloatParts(N)
    ? withValuesOf(N, [result], (part, valueIn) => [mod(part, valueIn(a), valueIn(b))])[0]
    : result;
}

const modInGeneral = /* @__PURE__ */ recordable(
  "mod",
  <T>(N: Exact<T> | (Numeric<T> & Ordered<T> & Pick<Scalar<T>, "rem">), a: NoInfer<T>, b: NoInfer<T>): T => {
    if (!(N as Partial<Scalar<T>> | undefined)?.rem) checkMember("mod", N, "toRatio");
    checkOperand("mod", N, a);
    checkOperand("mod", N, b);
    return during("mod", N, () => {
      if (
        isRebuildable(N) &&
        !holdsNonFinite(N, [a, b]) &&
        !(hasFloatParts(N) && leadsWithValue(N) && leadingSign(N, b) === 0)
      )
        return wrappedMod(N, a, b);
      if (!("rem" in N && "compare" in N)) {
        const [x, y] = [a, b].map(N.toRatio);
        return fromExact(N, subtractRatios(x, multipleOf(x, y, "floor")), "mul");
      }
      const remainder = N.rem(a, b);
      const side = N.compare(remainder, N.zero);
      if (side === 0) return isFloat(N) ? N.createTruncating(signOrSpecial(N, b) < 0 ? -0 : 0) : remainder;
      return side === N.compare(b, N.zero) ? remainder : N.add(remainder, b);
    });
  },
  (N) => ({ name: "mod", takes: [N, N] }),
);

/** The remainder of division rounded down, which has the sign of `b`: `mod(N, -1, 360)` is 359. */
export const mod = /* @__PURE__ */ numbersFirst(modNumber, modInGeneral);

/** −1, 0 or 1, as a plain number. NaN gives NaN. */
export function sign<T>(N: Additive<T> & Ordered<T>, x: NoInfer<T>): number {
  if (typeof x === "number" && holds(numberFormatOf(N), x)) return Math.sign(x) + 0;
  if (!N?.compare) checkMember("sign", N, "compare");
  checkOperand("sign", N, x, "the value");
  const order = N.compare(x, N.zero);
  // `compare` puts NaN last.
  if (order <= 0) return order;
  const { equals } = N as Partial<Numeric<T>>;
  const isNoNumber = typeof x === "number" ? Number.isNaN(x) : equals && hasFloatParts(N as never) && !equals(x, x);
  return isNoNumber ? Number.NaN : order;
}
