// Real numbers for calculations that only add, subtract, multiply and divide. Nothing is rounded, so one pass is enough.

import { divisionByZero } from "../core/errors/common.js";
import { describe } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { freezeBackend } from "../core/freeze.js";
import { memo } from "../core/memo.js";
import { BINARY_FUNCTIONS, UNARY_FUNCTIONS } from "../core/traits/function-names.js";
import type { Ratio, Rounding } from "../core/traits/options.js";
import { addRatios, compareRatios, divideRatios, multiplyRatios, ZERO } from "../exact/ratios.js";
import { divideRounded } from "../exact/rounding/integers.js";
import { conversions } from "../text/conversions.js";
import { textual } from "../text/textual.js";
import type { RealNumbers } from "./rebuild.js";

/** All numbers between two ratios, which are one object for a single number. An infinite end has the denominator 0. */
export interface Span {
  readonly low: Ratio;
  readonly high: Ratio;
}

/** Exact fractions, and intervals of them, as a backend. */
export type Fractions = RealNumbers<Span> & Record<"min" | "max" | "hull", (a: Span, b: Span) => Span>;

/** A single number. */
export function point(ratio: Ratio): Span {
  return { low: ratio, high: ratio };
}

function compareEnds(a: Ratio, b: Ratio): number {
  return a.denominator || b.denominator ? compareRatios(a, b) : +(a.numerator > 0n) - +(b.numerator > 0n);
}

/** The least span that holds some ends. */
export function spanning(...ends: Ratio[]): Span {
  const [low, high] = [ends.sort(compareEnds)[0], ends[ends.length - 1]];
  return compareEnds(low, high) === 0 ? point(low) : { low, high };
}

const addEnds = (a: Ratio, b: Ratio): Ratio => (a.denominator ? (b.denominator ? addRatios(a, b) : b) : a);
/** An infinite end stands for finite numbers without bound, so zero times it is zero. */
const multiplyEnds = (a: Ratio, b: Ratio): Ratio => (a.numerator && b.numerator ? multiplyRatios(a, b) : ZERO);

/** Applies a rising function to the low ends, and to the high ends. */
const endwise =
  (apply: (a: Ratio, b: Ratio) => Ratio) =>
  (a: Span, b: Span): Span =>
    a.low === a.high && b.low === b.high
      ? point(apply(a.low, b.low))
      : spanning(apply(a.low, b.low), apply(a.high, b.high));

function product(a: Span, b: Span): Span {
  if (a.low === a.high && b.low === b.high) return point(multiplyEnds(a.low, b.low));
  return spanning(...[a.low, a.high].flatMap((end) => [multiplyEnds(end, b.low), multiplyEnds(end, b.high)]));
}

function order(a: Span, b: Span): -1 | 0 | 1 {
  const sign = compareEnds(a.high, b.low);
  if (sign === compareEnds(a.low, b.high)) return sign as -1 | 0 | 1;
  throw new NumericError("domain", "the intervals overlap, so they have no order; compare their ends");
}

function toRatio({ low, high }: Span): Ratio {
  if (low === high) return low;
  throw new NumericError("domain", "the result is an interval; ask for it in an interval backend");
}

/** Why fractions refuse an elementary function. */
export const IRRATIONAL = "the wrapper's arithmetic is not rational; drop its rebuild hook";

function irrational(): never {
  throw new NumericError("inexact", IRRATIONAL);
}

function build(isOrdered: boolean): Fractions {
  const name = "real";
  const converting = conversions<Span>({ name, rounding: "exact", toRatio, fromRatio: point });
  const [zero, one, minusOne] = [0, 1, -1].map((whole) => converting.from(whole));
  const add = endwise(addEnds);
  const [min, max] = [0, 1].map((place) => endwise((...ends) => ends.sort(compareEnds)[place]));
  const neg = (x: Span): Span => product(x, minusOne);
  const abs = (x: Span): Span => max(max(x, neg(x)), zero);
  const sub = (a: Span, b: Span): Span => add(a, neg(b));
  const div = (a: Span, { low, high }: Span): Span => {
    if (low.numerator <= 0n && high.numerator >= 0n) throw divisionByZero();
    return product(a, spanning(divideRatios(one.low, low), divideRatios(one.low, high)));
  };
  const round = (x: Span, mode: Rounding = "halfEven"): Span =>
    endwise((end) =>
      end.denominator ? { numerator: divideRounded(end.numerator, end.denominator, mode), denominator: 1n } : end,
    )(x, x);
  const members = {
    // A wrapper over a backend from `elementary` looks for these when it is built.
    ...Object.fromEntries([...UNARY_FUNCTIONS, ...BINARY_FUNCTIONS].map((member) => [member, irrational])),
    ...{ name, zero, one, add, sub, div, neg, abs, round, min, max, order },
    ...converting,
    ...textual<Span>({ name, ...converting, print: (x) => describe(toRatio(x)) }),
    ...(isOrdered && { compare: order }),
    // One object is one number, whose square is never negative.
    mul: (a: Span, b: Span) => (a === b && a.low !== a.high ? product(abs(a), abs(a)) : product(a, b)),
    rem: (a: Span, b: Span) => sub(a, product(b, round(div(a, b), "trunc"))),
    hull: (a: Span, b: Span) => spanning(a.low, a.high, b.low, b.high),
    equals: (a: Span, b: Span) => compareEnds(a.low, b.low) === 0 && compareEnds(a.high, b.high) === 0,
    is: (x: unknown): x is Span => typeof (x as Partial<Span> | undefined)?.low?.numerator === "bigint",
  };
  return freezeBackend(members, undefined, { realNumbers: "fractions", elementary: () => ({}) });
}

const made = /* @__PURE__ */ new Map<boolean, Fractions>();

/** The backend of fractions. Where its values stand for intervals it has no order, as they have none. */
export function fractions(isOrdered: boolean): Fractions {
  return memo(made, isOrdered, () => build(isOrdered));
}
