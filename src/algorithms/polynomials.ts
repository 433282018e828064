// Sums of products that round once. A polynomial is written once, over any ring, and run on whichever is quickest.

import { checkValue } from "../core/errors/checks.js";
import { isScaled } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import type { TwosComplement } from "../core/traits/hooks.js";
import { narrowMachineOf } from "../core/traits/hooks.js";
import type { Checkable } from "../core/traits/value-tests.js";
import { testOf } from "../core/traits/value-tests.js";
import { isRebuildable } from "../core/traits/wrappers.js";
import { powerOfTwo } from "../exact/doubles.js";
import { fromExact } from "../exact/results.js";
import { rounder } from "../exact/rounding/modes.js";
import { rangeFitter, WORD, wordRounder } from "../exact/rounding/words.js";
import { carryToFractions } from "../reals/carry.js";
import { roundExactly } from "../reals/round-exactly.js";

/** The operations that formulas use. */
export type Ring<T> = Pick<Numeric<T>, "add" | "sub" | "mul"> & {
  /** A value as a term of one degree more: on raw values, times the raw value of 1. */
  readonly raise: (value: T) => T;
};

/** A polynomial whose terms each have `degree` factors. */
export interface Polynomial {
  readonly degree: number;
  readonly evaluate: <T>(ring: Ring<T>, values: readonly T[]) => T;
}

/** Computes one value from several. */
export type Formula<T> = (values: readonly T[]) => T;

/** The backends of a polynomial's values, which take turns. With two, each term has one factor of each, and none is raised. */
export type Factors = readonly [Backend] | readonly [Backend, Backend];

type Backend = Numeric<unknown>;

/** The sum of the products of pairs, less those after the first `added`, plus a last value if their count is odd. */
export function sumOfPairs(added = Infinity): Polynomial {
  return {
    degree: 2,
    evaluate: ({ add, sub, mul, raise }, values) => {
      let total = mul(values[0], values[1]);
      for (let at = 2; at < values.length; at += 2)
        total = (at < 2 * added ? add : sub)(
          total,
          at + 1 < values.length ? mul(values[at], values[at + 1]) : raise(values[at]),
        );
      return total;
    },
  };
}

/** The ring of a backend's own operations. */
export function ringOf<T>({ add, sub, mul }: Numeric<T>): Ring<T> {
  return { add, sub, mul, raise: (value) => value };
}

function inFractions(factors: Factors, Result: Backend, { evaluate }: Polynomial): Formula<unknown> {
  return (values) =>
    roundExactly(Result, "mul", ({ W }) =>
      evaluate(
        ringOf(W),
        values.map((value, at) => carryToFractions(factors[at % factors.length], W, value)),
      ),
    );
}

function inBigInts(
  factors: readonly Scaled<unknown>[],
  Result: Exact<unknown>,
  { degree, evaluate }: Polynomial,
): Formula<unknown> {
  const [first, second = first] = factors;
  const ring: Ring<bigint> = {
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    raise: (a) => a * first.denominator,
  };
  const denominator = first.denominator ** BigInt(degree - 1) * second.denominator;
  const checks = [first, second].map((N) => ({ is: testOf(N as Checkable) }));
  return (values) => {
    const raws = values.map((value, at) =>
      BigInt((at % 2 === 0 ? first : second).toRaw(checkValue(checks[at % 2], value, "each component"))),
    );
    return fromExact(Result, { numerator: evaluate(ring, raws), denominator }, "mul");
  };
}

/** Twice the most that one rounding of a double takes from its relative size. */
const ROUNDING_ERROR = 2.3e-16;

/** No polynomial takes more roundings than this, or else than it has values. */
const FEW_ROUNDINGS = 44;

function inWords(
  [first, second = first]: readonly TwosComplement[],
  format: TwosComplement,
  { degree, evaluate }: Polynomial,
  exactly: Formula<number>,
): Formula<number> {
  const unit = powerOfTwo(first.fractionBits);
  const shift = (degree - 1) * first.fractionBits + second.fractionBits - format.fractionBits;
  const finish = wordRounder(format, shift, format.policy.mul);
  const doubles: Ring<number> = {
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    raise: (a) => a * unit,
  };
  const sizes: Ring<number> = {
    add: doubles.add,
    sub: doubles.add,
    mul: (a, b) => Math.abs(a * b),
    raise: (a) => Math.abs(a * unit),
  };
  const grids: Ring<number> = { ...doubles, add: Math.min, sub: Math.min };
  const words: Ring<number> = {
    add: (a, b) => (a + b) | 0,
    sub: (a, b) => (a - b) | 0,
    mul: Math.imul,
    raise: (a) => Math.imul(a, unit),
  };
  const [round, fit, scale] = [
    rounder(format.policy.mul),
    rangeFitter(format, format.policy.overflow),
    powerOfTwo(-shift),
  ];
  return (values) => {
    const estimate = evaluate(doubles, values);
    const size = evaluate(sizes, values);
    const doubt = size * Math.max(values.length, FEW_ROUNDINGS) * ROUNDING_ERROR;
    let raw = Number.NaN;
    if (size < Number.MAX_SAFE_INTEGER) raw = fit(round(estimate * scale));
    else if (doubt < WORD / 2 && shift >= 0) raw = finish(estimate, evaluate(words, values));
    else {
      // With many fraction bits, the estimate alone nearly always settles the rounding.
      const rounded = round((estimate - doubt) * scale);
      if (rounded === round((estimate + doubt) * scale)) raw = fit(rounded);
      else {
        // Where it does not, as along an axis, the result is usually a multiple of a power of two far above the doubt.
        const grid = evaluate(
          grids,
          values.map((value) => (value & -value) >>> 0 || Infinity),
        );
        if (grid > 4 * doubt) raw = fit(round(Math.round(estimate / grid) * grid * scale));
      }
    }
    return Number.isNaN(raw) ? exactly(values) : raw;
  };
}

/** The exact value of a polynomial on finite values, rounded and fitted once as `Result` does a product. */
export function roundedPolynomial(factors: Factors, Result: Backend, polynomial: Polynomial): Formula<unknown> {
  if (!factors.every(isScaled) || isRebuildable(Result)) return inFractions(factors, Result, polynomial);
  const exactly = inBigInts(factors as never, Result as Exact<unknown>, polynomial);
  const [format, ...formats] = [Result, ...factors].map(narrowMachineOf);
  return format && !formats.includes(undefined)
    ? (inWords(formats as TwosComplement[], format, polynomial, exactly as never) as never)
    : exactly;
}
