// Members of formats whose raw values are numbers, for the operands on which doubles are exact. The definition takes the rest.

import { divideQuickly } from "../../src/toolkit/shared.js";
import type { ScaledMembers } from "./definition.js";

type Members = ScaledMembers<number>;
type IsRaw = (value: unknown) => boolean;

/** `round` and `mulDiv`. `isRaw` must refuse NaN and infinities, and may pass −0. */
export function quotientsInDoubles(plain: Members, isRaw: IsRaw): Pick<Members, "round" | "mulDiv"> {
  const [unit, { div }] = [Number(plain.denominator), plain.policy];
  return {
    round: (value, mode) => {
      const raw = isRaw(value) ? divideQuickly(value, unit, mode === undefined ? "halfEven" : mode) * unit : Number.NaN;
      if (isRaw(raw)) return raw + 0;
      return mode === undefined ? plain.round(value) : plain.round(value, mode);
    },
    mulDiv: (a, b, c) => {
      const raw = isRaw(a) && isRaw(b) && isRaw(c) ? divideQuickly(a * b, c, div) : Number.NaN;
      return isRaw(raw) ? raw + 0 : plain.mulDiv(a, b, c);
    },
  };
}

/** Powers of ten up to this one are doubles exactly. */
const EXACT_UNIT = 1e22;

/** All the arithmetic of a decimal of up to 32 bits. */
export function decimalInDoubles(
  plain: Members & { readonly minValue: number; readonly maxValue: number },
): Partial<Members> {
  const { minValue, maxValue, policy } = plain;
  const unit = Number(plain.denominator);
  if (unit > EXACT_UNIT) return {};
  const isRaw = (value: unknown): boolean =>
    typeof value === "number" && value >= minValue && value <= maxValue && Math.floor(value) === value;
  const binary =
    (name: "add" | "sub" | "mul" | "div" | "rem", compute: (a: number, b: number) => number) =>
    (a: number, b: number): number => {
      const raw = isRaw(a) && isRaw(b) ? compute(a, b) : Number.NaN;
      return isRaw(raw) ? raw + 0 : plain[name](a, b);
    };
  return {
    ...quotientsInDoubles(plain, isRaw),
    add: binary("add", (a, b) => a + b),
    sub: binary("sub", (a, b) => a - b),
    mul: binary("mul", (a, b) => divideQuickly(a * b, unit, policy.mul)),
    div: binary("div", (a, b) => divideQuickly(a * unit, b, policy.div)),
    rem: binary("rem", (a, b) => a - Math.trunc(a / b) * b),
    mulAdd: (a, b, c) => {
      const isShort = isRaw(a) && isRaw(b) && isRaw(c) && Math.abs(a * b) < Number.MAX_SAFE_INTEGER / 2;
      const raw = isShort ? divideQuickly(a * b + c * unit, unit, policy.mul) : Number.NaN;
      return isRaw(raw) ? raw + 0 : plain.mulAdd(a, b, c);
    },
    neg: (value) => (isRaw(value) && isRaw(-value) ? 0 - value : plain.neg(value)),
    abs: (value) => (isRaw(value) && isRaw(Math.abs(value)) ? Math.abs(value) : plain.abs(value)),
  };
}
