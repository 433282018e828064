import { checkOperand } from "../compiler/templates/check-elements.js";
import { invalidArgument } from "../core/errors/checks.js";
import { during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { memo } from "../core/memo.js";
import { recordable } from "../core/recording.js";
import { isScaled } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import { isRebuildable } from "../core/traits/wrappers.js";
import type { Reals } from "../elementary/round-once.js";
import { roundEachOnce } from "../elementary/round-once.js";
import { fromExact } from "../exact/results.js";
import { carryToReals } from "./carry.js";
import { holdsNonFinite } from "./statistics/wrapped-products.js";

/** The factors of some products. */
export type Pairs = readonly (readonly [unknown, unknown])[];

type Backend = Exact<unknown>;
type Ring<T> = Pick<Numeric<T>, "add" | "sub" | "mul">;
type Evaluate = <T>(ring: Ring<T>, factors: readonly T[]) => T;

/** The sum over factors in pairs, of which the first `count` products are added. There is at least one of those. */
function sumWith(count: number): Evaluate {
  return ({ add, sub, mul }, factors) => {
    let total = mul(factors[0], factors[1]);
    for (let at = 2; at < factors.length; at += 2)
      total = (at < 2 * count ? add : sub)(total, mul(factors[at], factors[at + 1]));
    return total;
  };
}

const BIGINTS: Ring<bigint> = { add: (a, b) => a + b, sub: (a, b) => a - b, mul: (a, b) => a * b };

/** `sumOfProducts` of `mixed`. `mul` is its product, which floats that are not finite go through. */
export function mixedSums(
  A: Backend,
  B: Backend,
  Result: Backend,
  mul: (a: unknown, b: unknown) => unknown,
): (added: Pairs, subtracted?: Pairs) => unknown {
  const call = `mixed(${A.name}, ${B.name}).sumOfProducts`;
  const sideOf = (at: number): Backend => (at % 2 === 0 ? A : B);
  const exactly = (evaluate: Evaluate, factors: readonly unknown[]): unknown => {
    for (const [at, factor] of factors.entries()) checkOperand(call, sideOf(at), factor, "each factor");
    if (isScaled(A) && isScaled(B) && !isRebuildable(Result)) {
      const numerator = evaluate(
        BIGINTS,
        factors.map((factor, at) => BigInt((at % 2 === 0 ? A : B).toRaw(factor))),
      );
      return fromExact(Result, { numerator, denominator: A.denominator * B.denominator }, "mul");
    }
    if (factors.some((factor, at) => holdsNonFinite(sideOf(at), [factor])))
      return evaluate({ ...Result, mul }, factors);
    const sum = ({ W }: Reals<unknown>): unknown[] => [
      evaluate(
        W,
        factors.map((factor, at) => carryToReals(sideOf(at), W, factor)),
      ),
    ];
    return roundEachOnce(Result, "mul", sum, { exact: true })[0];
  };
  const stepFor = (count: number): ((...factors: unknown[]) => unknown) => {
    const evaluate = sumWith(count);
    return recordable(
      (...factors: unknown[]) => during("sumOfProducts", Result, () => exactly(evaluate, factors)),
      (...factors) => ({
        name: "polynomial",
        takes: factors.map((_, at) => sideOf(at)),
        gives: Result,
        parameters: [evaluate],
      }),
    );
  };
  const steps = new Map<number, ReturnType<typeof stepFor>>();
  return (added, subtracted = []) => {
    for (const list of [added, subtracted])
      if (!Array.isArray(list) || !list.every((pair) => Array.isArray(pair) && pair.length === 2))
        throw invalidArgument("each argument", "an array of pairs", list, call);
    if (added.length + subtracted.length > MAX_PRODUCTS)
      throw new NumericError(
        "limit",
        `it takes ${MAX_PRODUCTS} products; convert to one format, and use dotProductExact`,
        { call },
      );
    const first = added.length > 0 ? added : [[A.zero, B.zero]];
    return memo(steps, first.length, () => stepFor(first.length))(...[...first, ...subtracted].flat());
  };
}

const MAX_PRODUCTS = 1024;
