import { checkOptions, checkValue } from "../core/errors/checks.js";
import { explained } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { Bounded, Textual } from "../core/traits/core.js";
import type { Floating, Real, Scalar } from "../core/traits/extended.js";
import type { Rounding } from "../core/traits/options.js";
import { numberToRatio, ratioToNumber } from "../exact/doubles.js";
import { roundNumber, roundQuickly } from "../exact/rounding/modes.js";
import { conversions } from "../text/conversions.js";
import { printDouble } from "../text/literal.js";
import { textual } from "../text/textual.js";

/** A binary float whose values are doubles. */
export interface FloatFormat {
  readonly name: string;
  readonly significandBits: number;
  readonly minExponent: number;
  readonly maxValue: number;
  /** Rounds a double to this format. For `f32` that rounds twice, which is harmless since 53 ≥ 2 × 24 + 2. */
  readonly narrow: (value: number) => number;
}

/** The members of a float, but for packed arrays. */
export function floatMembers(
  format: FloatFormat,
): Real<number> & Scalar<number> & Bounded<number> & Textual<number> & Floating {
  const { name, significandBits, minExponent, maxValue, narrow } = format;
  const is = (value: unknown): value is number => typeof value === "number" && Object.is(narrow(value), value);
  const checked = (value: number): number => checkValue({ is }, value);
  const exact = conversions<number>({
    name,
    rounding: "halfEven",
    toRatio: (value) => numberToRatio(checked(value)),
    fromRatio: (ratio, { rounding, overflow }) => {
      const value = ratioToNumber(ratio, rounding, significandBits, minExponent);
      if (Math.abs(value) <= maxValue) return value;
      if (overflow === "throw")
        throw new NumericError(
          "overflow",
          'the result is out of range; use a wider format, or convert from one with { overflow: "saturate" }',
        );
      return Math.sign(value) * (overflow === "saturate" ? maxValue : Infinity);
    },
  });
  const round = explained(`${name}.round`, (value: number, rounding: Rounding = "halfEven") => {
    checkOptions({ rounding }, "rounding");
    return roundNumber(checked(value), rounding);
  });
  const byIeee =
    (make: (value: bigint) => number) =>
    (value: number | bigint): number =>
      typeof value === "number" ? narrow(value) : make(value);

  return {
    name,
    significandBits,
    policy: Object.freeze({ mul: "halfEven", div: "halfEven", from: "halfEven", overflow: "wrap" }),
    zero: 0,
    one: 1,
    minValue: -maxValue,
    maxValue,
    add: (a, b) => narrow(a + b),
    sub: (a, b) => narrow(a - b),
    mul: (a, b) => narrow(a * b),
    div: (a, b) => narrow(a / b),
    rem: (a, b) => a % b,
    neg: (value) => -value,
    abs: Math.abs,
    round: (value, mode) => {
      const whole = is(value) ? roundQuickly(value, mode === undefined ? "halfEven" : mode) : Number.NaN;
      if (!Number.isNaN(whole)) return whole;
      return mode === undefined ? round(value) : round(value, mode);
    },
    // Unlike `===`, an order is seen by the symbols of a recording, which then refuse it.
    equals: (a, b) => a <= b && a >= b,
    compare: (a, b) => (a < b ? -1 : a > b ? 1 : ((+Number.isNaN(a) - +Number.isNaN(b)) as -1 | 0 | 1)),
    min: (a, b) => Math.min(a, b),
    max: (a, b) => Math.max(a, b),
    is,
    ...exact,
    from: byIeee(exact.from),
    createChecked: byIeee(exact.createChecked),
    createSaturating: byIeee(exact.createSaturating),
    createTruncating: byIeee(exact.createTruncating),
    toNumber: (value) => value,
    ...textual<number>({
      name,
      ...exact,
      print: (value) => printDouble(checked(value)),
      floating: true,
      overflowsAt: 309,
      vanishesAt: 325,
    }),
  };
}
