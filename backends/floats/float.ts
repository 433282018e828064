import type {
  Bounded,
  Convertible,
  Divisible,
  Floating,
  Numeric,
  Ordered,
  Packable,
  Rounding,
  Scalar,
  Textual,
  Unital,
} from "../../src/index.js";
import {
  checkOptions,
  checkValue,
  conversions,
  explained,
  freezeBackend,
  numberToRatio,
  type Opaque,
  outOfRange,
  packable,
  printDouble,
  ratioToNumber,
  roundNumber,
  roundQuickly,
  textual,
} from "../../src/toolkit/index.js";

/** A value of `f32`. */
export interface F32 extends Opaque<"f32"> {}

/** `number` or `f32`. `compare` puts NaN last; `min` and `max` return it. */
export interface FloatBackend<T, Name extends string, Storage>
  extends Numeric<T>,
    Unital<T>,
    Ordered<T>,
    Divisible<T>,
    Bounded<T>,
    Convertible<T>,
    Textual<T>,
    Scalar<T>,
    Packable<T, Storage>,
    Floating {
  readonly name: Name;
}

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
export function floatMembers(format: FloatFormat): Omit<FloatBackend<number, string, never>, keyof Packable<number>> {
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
      if (overflow === "throw") throw outOfRange();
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

function float<T, Name extends string, Storage>(
  Storage: Float32ArrayConstructor | Float64ArrayConstructor,
  format: FloatFormat,
): FloatBackend<T, Name, Storage> {
  const members = floatMembers(format);
  const packing = packable<number, Float32Array | Float64Array>(format.name, Storage, members.is, true);
  return freezeBackend({ ...members, ...packing }, () => "ieee754", {
    machine: { ieee754: format.significandBits > 24 ? 64 : 32 },
  }) as never;
}

/** JavaScript's own numbers: IEEE 754 doubles, with NaN and infinities. */
export const number: FloatBackend<number, "number", Float64Array> = /* @__PURE__ */ float(Float64Array, {
  name: "number",
  significandBits: 53,
  minExponent: -1074,
  maxValue: 1.7976931348623157e308,
  narrow: (value) => value,
});

/** IEEE 754 single precision: 24 significant bits, as in a `Float32Array`. */
export const f32: FloatBackend<F32, "f32", Float32Array> = /* @__PURE__ */ float(Float32Array, {
  name: "f32",
  significandBits: 24,
  minExponent: -149,
  maxValue: 3.4028234663852886e38,
  narrow: (value) => Math.fround(value),
});
