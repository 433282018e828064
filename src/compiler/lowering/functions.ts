// Elementary functions of fixed-point formats, as polynomials in doubles. An estimate that is too near to a tie for its
// error bound is left to the function's definition, so the results are the same bits as that gives.

import type { TwosComplement } from "../../core/traits/hooks.js";
import { powerOfTwo } from "../../exact/doubles.js";
import type { Expr } from "./expressions.js";
import { either, float, ieee, less, not, rangeOfBits, select, size, toFloat, toWhole, whole } from "./expressions.js";
import { unitOf } from "./fractions.js";
import type { Lowered } from "./rounding.js";

/** c₀ + c₁x + c₂x² + …, as two interleaved chains, which a processor can overlap. */
function polynomialIn(x: Expr, coefficients: readonly number[]): Expr {
  const square = ieee("mul", x, x);
  const [even, odd] = [0, 1].map((parity) =>
    coefficients
      .filter((_, at) => at % 2 === parity)
      .map((value) => float(value))
      .reduceRight((total, next) => ieee("add", ieee("mul", total, square), next)),
  );
  return ieee("add", even, ieee("mul", odd, x));
}

/** The first terms of a series, up to one that is below `tolerance` at `reach`. `ratio(n)` is term n over the one before. */
function seriesTerms(first: number, ratio: (n: number) => number, reach: number, tolerance: number): number[] {
  const terms = [first];
  for (
    let [next, scale] = [first * ratio(1), reach];
    terms.length < 2 || Math.abs(next) * scale > tolerance;
    scale *= reach
  ) {
    terms.push(next);
    next *= ratio(terms.length);
  }
  return terms;
}

/** The raw value nearest to an estimate of it, which is off by less than `doubt`. Out of range, it is unsure. */
export function settled(format: TwosComplement, estimate: Expr, doubt: Expr | number, reach = Infinity): Lowered {
  const [low, high] = rangeOfBits(format.bits, format.signed);
  const raw = ieee("nearest", estimate);
  const margin = typeof doubt === "number" ? float(0.5 - doubt) : ieee("sub", 0.5, doubt);
  const isClear = ieee("less", ieee("abs", ieee("sub", estimate, raw)), margin);
  const spills = [
    reach > -Number(low) ? ieee("less", raw, Number(low)) : undefined,
    reach > Number(high) ? ieee("less", Number(high), raw) : undefined,
  ];
  return { value: toWhole(raw, low, high), isUnsure: either(not(isClear), ...spills) };
}

/** 2^−48, which is 32 roundings. No estimate here has that many, relative to its largest term. */
const ROUNDINGS_ERROR = 3.552713678800501e-15;

/** 2^−21, the error that a series may leave, in steps. About one result in 2^19 is then unsure. */
const SERIES_ERROR = 4.76837158203125e-7;

/** The sine of an angle plus some quarter turns. */
export function lowerSine(format: TwosComplement, x: Expr, quarters: 0 | 1): Lowered {
  const unit = Number(unitOf(format));
  const scaled = ieee("mul", toFloat(x), 1 / (2 * Math.PI * unit));
  const turns = quarters === 0 ? scaled : ieee("add", scaled, 0.25);
  const rest = ieee("sub", turns, ieee("nearest", turns));
  // Beyond a quarter turn, the wave mirrors itself.
  const held = ieee("max", ieee("min", rest, 0.25), -0.25);
  const folded = ieee("sub", ieee("add", held, held), rest);
  const terms = seriesTerms(
    2 * Math.PI * unit,
    (n) => (-4 * Math.PI * Math.PI) / (2 * n * (2 * n + 1)),
    1 / 16,
    4 * SERIES_ERROR,
  );
  const estimate = ieee("mul", folded, polynomialIn(ieee("mul", folded, folded), terms));
  // The angle is off by three roundings of itself, and moves the result by as many steps.
  return settled(format, estimate, SERIES_ERROR + (4 * unit + Number(size(x).max) / 8) * ROUNDINGS_ERROR, unit);
}

/** e^x, as the 64th power of a short series. Past ±24 every format has rounded to zero or overflowed. */
export function lowerExp(format: TwosComplement, x: Expr): Lowered {
  const unit = Number(unitOf(format));
  const small = ieee("max", ieee("min", ieee("mul", toFloat(x), 1 / (64 * unit)), 0.375), -0.375);
  let power = polynomialIn(
    small,
    seriesTerms(1, (n) => 1 / n, 0.375, 1e-16),
  );
  for (let squarings = 0; squarings < 6; squarings++) power = ieee("mul", power, power);
  const estimate = ieee("mul", power, unit);
  return settled(format, estimate, ieee("mul", estimate, 64 * ROUNDINGS_ERROR));
}

/** The natural logarithm. Powers of two are taken out until the rest is near 1, where the series of atanh is short. */
export function lowerLog(format: TwosComplement, x: Expr): Lowered {
  const unit = Number(unitOf(format));
  let [rest, doublings] = [toFloat(x), float(-format.fractionBits)];
  for (const count of [16, 8, 4, 2, 1, 1]) {
    const isLarge = ieee("less", powerOfTwo(count) * Math.SQRT1_2, rest);
    rest = select(isLarge, ieee("mul", rest, powerOfTwo(-count)), rest);
    doublings = select(isLarge, ieee("add", doublings, count), doublings);
  }
  const z = ieee("div", ieee("sub", rest, 1), ieee("add", rest, 1));
  const terms = seriesTerms(2 * unit, (n) => (2 * n - 1) / (2 * n + 1), 0.0295, 4 * SERIES_ERROR);
  const estimate = ieee(
    "add",
    ieee("mul", doublings, Math.LN2 * unit),
    ieee("mul", z, polynomialIn(ieee("mul", z, z), terms)),
  );
  return { ...settled(format, estimate, SERIES_ERROR + 8 * unit * ROUNDINGS_ERROR), fails: less(x, whole(1)) };
}
