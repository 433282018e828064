// Sums of products that each round once. A formula is written once, over any ring, and run on whichever is needed.

import { checkValue } from "../core/errors/checks.js";
import { memo } from "../core/memo.js";
import { isSymbolic, realOf, recordable, UNDER } from "../core/recording.js";
import { isScaled } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import { hasFloatParts, holdsNonFinite, leadingSign } from "../core/traits/floats.js";
import { narrowMachineOf, type TwosComplement } from "../core/traits/hooks.js";
import { testOf } from "../core/traits/value-tests.js";
import { scalarOf, wrapsScaled } from "../core/traits/wrappers.js";
import { powerOfTwo } from "../exact/doubles.js";
import { fromExact } from "../exact/results.js";
import { rounder } from "../exact/rounding/modes.js";
import { rangeFitter, wordRounder } from "../exact/rounding/words.js";
import { roundEachOnce } from "../reals/round-once.js";
import { expectFinite } from "../runtime/expect-finite.js";
import { throughGradient } from "../runtime/under-gradient.js";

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
export type Formula<T> = (...values: T[]) => T;

function ringOf<T>({ add, sub, mul }: Numeric<T>): Ring<T> {
  return { add, sub, mul, raise: (value) => value };
}

function inBigInts<T>(N: Numeric<T>, { degree, evaluate }: Polynomial): Formula<T> | undefined {
  if (wrapsScaled(N)) {
    return (...values) =>
      roundEachOnce(N, "mul", ({ W, lift }) => [evaluate(ringOf(W), values.map(lift))], { exact: true })[0];
  }
  if (!isScaled(N)) return undefined;
  const ring: Ring<bigint> = {
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    raise: (a) => a * N.denominator,
  };
  const denominator = N.denominator ** BigInt(degree);
  return (...values) => {
    const raws = values.map((value) => BigInt(N.toRaw(checkValue({ is: testOf(N) }, value, "each component"))));
    return fromExact(N, { numerator: evaluate(ring, raws), denominator }, "mul");
  };
}

/** Up to this size, a few dozen roundings leave an estimate close enough for its low word to repair. */
const REPAIRABLE = 3e23;

function inWords(format: TwosComplement, { degree, evaluate }: Polynomial, exactly: Formula<number>): Formula<number> {
  const unit = powerOfTwo(format.fractionBits);
  const shift = (degree - 1) * format.fractionBits;
  const finish = wordRounder(format, shift, format.policy.mul);
  const doubles: Ring<number> = {
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    raise: (a) => a * unit,
  };
  const sizes: Ring<number> = { ...doubles, sub: doubles.add };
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
  return (...values) => {
    const estimate = evaluate(doubles, values);
    const size = evaluate(sizes, values.map(Math.abs));
    let raw = Number.NaN;
    if (size < REPAIRABLE) raw = finish(estimate, evaluate(words, values));
    else {
      // With many fraction bits, the estimate alone nearly always settles the rounding.
      const doubt = size * 1e-14;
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
    return Number.isNaN(raw) ? exactly(...values) : raw;
  };
}

/** A rotation or a reflection doubles a term, which on floats may overflow though the result does not. */
function withinRange<T>(N: Numeric<T>, { evaluate }: Polynomial, stepwise: Formula<T>): Formula<T> {
  return (...values) => {
    const result = stepwise(...values);
    const isInRange = expectFinite(N, result) || Number.isFinite(leadingSign(N, result));
    if (isInRange || holdsNonFinite(N, values)) return result;
    return roundEachOnce(N, "mul", ({ W, lift }) => [evaluate(ringOf(W), values.map(lift))], { exact: true })[0];
  };
}

const made = /* @__PURE__ */ new WeakMap<object, Map<Polynomial, unknown>>();

/** A polynomial on a backend: exact and rounded once if that is scaled or wraps one that is, and otherwise by its own operations. */
export function formulaOf<T>(N: Numeric<T>, polynomial: Polynomial): Formula<T> {
  const make = (): Formula<T> => {
    if (UNDER in N) {
      const smooth = (G: Numeric<T>, values: T[]): T => polynomial.evaluate(ringOf(G), values);
      return throughGradient(N, (Under) => formulaOf(Under, polynomial), { smooth }) as Formula<T>;
    }
    // Floats multiply step by step, which a recording can follow.
    if (isSymbolic(N) && isScaled(scalarOf(realOf(N))))
      return recordable("a product of vectors", formulaOf(realOf(N), polynomial), (...values) => ({
        name: "polynomial",
        takes: values.map(() => N),
        gives: N,
        parameters: [polynomial.evaluate],
      }));
    const [exactly, format] = [inBigInts(N, polynomial), narrowMachineOf(N)];
    if (exactly) return format ? (inWords(format, polynomial, exactly as never) as never) : exactly;
    const ring = ringOf(N);
    const stepwise: Formula<T> = (...values) => polynomial.evaluate(ring, values);
    return polynomial.degree > 2 && hasFloatParts(realOf(N)) ? withinRange(N, polynomial, stepwise) : stepwise;
  };
  return memo(
    memo(made, N, () => new Map()),
    polynomial,
    make,
  ) as Formula<T>;
}

/** a × b + c × d + e × f. */
export const DOT3: Polynomial = {
  degree: 2,
  evaluate: ({ add, mul }, [a, b, c, d, e, f]) => add(add(mul(a, b), mul(c, d)), mul(e, f)),
};

/** a × b + c × d. */
export const DOT2: Polynomial = { degree: 2, evaluate: ({ add, mul }, [a, b, c, d]) => add(mul(a, b), mul(c, d)) };

/** a × b − c × d. */
export const CROSS: Polynomial = { degree: 2, evaluate: ({ sub, mul }, [a, b, c, d]) => sub(mul(a, b), mul(c, d)) };

/** One component of a reflection: that of the vector and the normal, and then the terms of their dot product. */
export const REFLECTION: Polynomial = {
  degree: 3,
  evaluate: (ring, [v, n, ...terms]) => {
    const along = ring.mul((terms.length > 4 ? DOT3 : DOT2).evaluate(ring, terms), n);
    return ring.sub(ring.raise(ring.raise(v)), ring.add(along, along));
  },
};
