import { Decimal } from "decimal.js";
import type { Ratio, Real } from "numeric-traits";
import { defineNumeric, divideRounded, divisionByZero } from "numeric-traits/toolkit";

const DIGITS = 34;
const Decimal34 = Decimal.clone({ precision: DIGITS, rounding: Decimal.ROUND_HALF_EVEN });
const Truncated = Decimal.clone({ precision: 1, rounding: Decimal.ROUND_DOWN });

/** The ratio times 10^exponent. */
function shifted({ numerator, denominator }: Ratio, exponent: number): Ratio {
  const factor = 10n ** BigInt(Math.abs(exponent));
  return exponent < 0
    ? { numerator, denominator: denominator * factor }
    : { numerator: numerator * factor, denominator };
}

/** decimal.js as a backend: floating decimals of 34 significant digits. It is `Real`, so generic code takes it. */
export const decimalJs = defineNumeric({
  name: "decimal.js",
  zero: new Decimal34(0),
  one: new Decimal34(1),
  add: (a, b) => a.plus(b),
  sub: (a, b) => a.minus(b),
  mul: (a, b) => a.times(b),
  div: (a, b) => {
    if (b.isZero()) throw divisionByZero();
    return a.dividedBy(b);
  },
  compare: (a, b) => a.comparedTo(b),
  // With `compare`, `rem` and `round` are derived. These two would be too, but decimal.js has them.
  neg: (value) => (value.isZero() ? value : value.negated()),
  abs: (value) => value.abs(),
  equals: (a, b) => a.equals(b),
  is: (value) => Decimal.isDecimal(value) && value.isFinite(),
  readsAsPrinted: true,
  toRatio: (value) => {
    const digits = BigInt(value.toFixed().replace(".", ""));
    return shifted({ numerator: digits, denominator: 1n }, -value.decimalPlaces());
  },
  fromRatio: (ratio, { rounding }) => {
    // Cutting the quotient off, rather than rounding it, leaves its leading digit in the right place.
    const leading = new Truncated(ratio.numerator).dividedBy(ratio.denominator).e;
    const { numerator, denominator } = shifted(ratio, DIGITS - 1 - leading);
    return new Decimal34(`${divideRounded(numerator, denominator, rounding)}e${leading + 1 - DIGITS}`);
  },
}) satisfies Real<Decimal>;
