import { invalidArgument } from "../../core/errors/checks.js";
import { during } from "../../core/errors/explain.js";
import { NumericError } from "../../core/errors/numeric-error.js";
import { memo } from "../../core/memo.js";
import { recordable } from "../../core/recording.js";
import type { Exact } from "../../core/traits/extended.js";
import { hasFloatParts, holdsNonFinite } from "../../core/traits/floats.js";
import { testOf } from "../../core/traits/value-tests.js";
import { checkOperand } from "../../runtime/check-elements.js";
import { ringOf, roundedPolynomial, sumOfPairs } from "../polynomials.js";

/** The factors of some products. */
export type Pairs = readonly (readonly [unknown, unknown])[];

type Backend = Exact<unknown>;

type Sum = (...factors: unknown[]) => unknown;

const MAX_PRODUCTS = 1024;

const isPair = (pair: unknown): boolean => Array.isArray(pair) && pair.length === 2;

/** `sumOfProducts` of `mixed`. `mul` is its product, which floats that are not finite go through. */
export function mixedSums(
  A: Backend,
  B: Backend,
  Result: Backend,
  mul: (a: unknown, b: unknown) => unknown,
): (added: Pairs, subtracted?: Pairs) => unknown {
  const call = `mixed(${A.name}, ${B.name}).sumOfProducts`;
  const sideOf = (at: number): Backend => (at % 2 === 0 ? A : B);
  const [isLeft, isRight, hasFloats] = [testOf(A), testOf(B), hasFloatParts(A) || hasFloatParts(B)];
  const stepFor = (count: number): Sum => {
    const polynomial = sumOfPairs(count);
    const rounded = roundedPolynomial([A, B], Result, polynomial);
    const sum = (factors: unknown[]): unknown => {
      for (let at = 0; at < factors.length; at++)
        if (!(at % 2 === 0 ? isLeft : isRight)(factors[at])) checkOperand(call, sideOf(at), factors[at], "each factor");
      return hasFloats && factors.some((factor, at) => holdsNonFinite(sideOf(at), [factor]))
        ? polynomial.evaluate({ ...ringOf(Result), mul }, factors)
        : rounded(factors);
    };
    return recordable(
      "sumOfProducts",
      (...factors: unknown[]) => during("sumOfProducts", Result, () => sum(factors)),
      (...factors) => ({
        name: "polynomial",
        takes: factors.map((_, at) => sideOf(at)),
        gives: Result,
        parameters: [polynomial.evaluate],
      }),
    );
  };
  const steps = new Map<number, Sum>();
  return (added, subtracted = []) => {
    const factors: unknown[] = [];
    for (const list of [added, subtracted]) {
      if (!Array.isArray(list) || !list.every(isPair))
        throw invalidArgument("each argument", "an array of pairs", list, call);
      for (const pair of list) factors.push(pair[0], pair[1]);
    }

    if (added.length + subtracted.length > MAX_PRODUCTS)
      throw new NumericError(
        "limit",
        `it takes ${MAX_PRODUCTS} products; convert to one format, and use dotProductExact`,
        { call },
      );
    if (added.length === 0) factors.unshift(A.zero, B.zero);
    const count = Math.max(added.length, 1);
    return memo(steps, count, () => stepFor(count))(...factors);
  };
}
