// The exact value of an operation on scaled formats, as a whole expression over a constant, and its one rounding.

import type { TwosComplement } from "../../core/traits/hooks.js";
import type { Overflow, Rounding } from "../../core/traits/options.js";
import { powerOfTen } from "../../exact/integers.js";
import { gcd, lowestTerms } from "../../exact/ratios.js";
import type { Expr } from "./expressions.js";
import { add, mul, sub, whole } from "./expressions.js";
import type { Lowered } from "./rounding.js";
import { divideWhole, fitWhole } from "./rounding.js";

/** `top` ÷ `bottom`. */
export interface Fraction {
  readonly top: Expr;
  readonly bottom: bigint;
}

/** The raw value of 1. */
export function unitOf({ fractionBits, decimalPlaces = 0 }: TwosComplement): bigint {
  return powerOfTen(decimalPlaces) << BigInt(fractionBits);
}

function joined(join: typeof add, a: Fraction, b: Fraction): Fraction {
  const bottom = (a.bottom / gcd(a.bottom, b.bottom)) * b.bottom;
  return { top: join(mul(a.top, whole(bottom / a.bottom)), mul(b.top, whole(bottom / b.bottom))), bottom };
}

/** Exact arithmetic on fractions. */
export const FRACTIONS = {
  add: (a: Fraction, b: Fraction): Fraction => joined(add, a, b),
  sub: (a: Fraction, b: Fraction): Fraction => joined(sub, a, b),
  mul: (a: Fraction, b: Fraction): Fraction => ({ top: mul(a.top, b.top), bottom: a.bottom * b.bottom }),
  raise: (a: Fraction): Fraction => a,
};

/** The numerators of two fractions over one denominator, and that denominator. */
export function overOneBottom(a: Fraction, b: Fraction): [a: Expr, b: Expr, bottom: bigint] {
  const none = (other: Fraction): Fraction => ({ top: whole(0), bottom: other.bottom });
  const [left, right] = [FRACTIONS.add(a, none(b)), FRACTIONS.add(b, none(a))];
  return [left.top, right.top, left.bottom];
}

/** The raw value of a ÷ `divisor` in a format: rounded once, then fitted once. */
export function roundedTo(
  format: TwosComplement,
  a: Fraction,
  mode: Rounding,
  overflow: Overflow,
  divisor: Fraction = { top: whole(1), bottom: 1n },
): Lowered {
  const known = divisor.top.kind === "constant" ? divisor.top.min : 0n;
  const { numerator, denominator } = lowestTerms({
    numerator: unitOf(format) * divisor.bottom,
    denominator: a.bottom * (known || 1n),
  });
  return fitWhole(
    divideWhole(mul(a.top, whole(numerator)), known ? whole(denominator) : mul(divisor.top, whole(denominator)), mode),
    format,
    overflow,
  );
}
