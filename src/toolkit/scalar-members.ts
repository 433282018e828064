import { checkOptions } from "../core/errors/checks.js";
import { explained } from "../core/errors/explain.js";
import type { Convertible } from "../core/traits/core.js";
import type { Rounded, Scalar } from "../core/traits/extended.js";
import type { Rounding } from "../core/traits/options.js";
import { multipleOf } from "../exact/multiples.js";
import { subtractRatios } from "../exact/ratios.js";
import { fromExact } from "../exact/results.js";
import { divideRounded } from "../exact/rounding/integers.js";
import type { Definition } from "./definitions.js";

/** The members of `Scalar` that a definition gives. For an ordered type, the others are derived from its exact ratios. */
export function scalarMembers<T>(definition: Definition<T>, N: Convertible<T> & Rounded): Partial<Scalar<T>> {
  const { name, zero, sub, compare } = definition;
  const neg = definition.neg ?? ((value: T): T => sub(zero, value));
  const derived: Partial<Scalar<T>> | undefined = compare && {
    neg,
    abs: (value) => (compare(value, zero) < 0 ? neg(value) : value),
    rem: (a, b) => {
      const [x, y] = [N.toRatio(a), N.toRatio(b)];
      return fromExact(N, subtractRatios(x, multipleOf(x, y, "trunc")), "div");
    },
    round: (value, rounding = "halfEven") => {
      const { numerator, denominator } = N.toRatio(value);
      return fromExact(N, { numerator: divideRounded(numerator, denominator, rounding), denominator: 1n }, "mul");
    },
  };
  const [ownNeg, abs, rem, round] = [
    definition.neg ?? derived?.neg,
    definition.abs ?? derived?.abs,
    definition.rem ?? derived?.rem,
    definition.round ?? derived?.round,
  ];
  const rounded = (value: T, rounding: Rounding = "halfEven"): T => {
    checkOptions({ rounding }, "rounding");
    return (round as Scalar<T>["round"])(value, rounding);
  };
  return {
    ...(ownNeg && { neg: ownNeg }),
    ...(abs && { abs }),
    ...(rem && { rem: explained(`${name}.rem`, rem) }),
    ...(round && { round: explained(`${name}.round`, rounded) }),
  };
}
