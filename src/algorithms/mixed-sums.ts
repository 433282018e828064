import { invalidArgument } from "../core/errors/checks.js";
import { during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { memo } from "../core/memo.js";
import { recordable } from "../core/recording.js";
import { isScaled } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import { holdsNonFinite } from "../core/traits/floats.js";
import { narrowMachineOf } from "../core/traits/hooks.js";
import { isRebuildable } from "../core/traits/wrappers.js";
import { powerOfTwo } from "../exact/doubles.js";
import { fromExact } from "../exact/results.js";
import { wordFitter } from "../exact/rounding/words.js";
import { carryToReals } from "../reals/carry.js";
import type { Reals } from "../reals/round-once.js";
import { roundEachOnce } from "../reals/round-once.js";
import { checkOperand } from "../runtime/check-elements.js";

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

const isPair = (pair: unknown): boolean => Array.isArray(pair) && pair.length === 2;

const BIGINTS: Ring<bigint> = { add: (a, b) => a + b, sub: (a, b) => a - b, mul: (a, b) => a * b };

const DOUBLES: Ring<number> = { add: (a, b) => a + b, sub: (a, b) => a - b, mul: (a, b) => a * b };

/** The same sum on formats of up to 32 bits, or `undefined` where doubles cannot hold it exactly, or it would throw. */
function inDoubles(
  A: Backend,
  B: Backend,
  Result: Backend,
): (evaluate: Evaluate, factors: readonly unknown[]) => number | undefined {
  const [left, right, result] = [A, B, Result].map(narrowMachineOf);
  const fit = result && wordFitter(result, result.policy.mul, result.policy.overflow);
  if (!left || !right || !fit) return () => undefined;
  const step = powerOfTwo(-left.fractionBits - right.fractionBits);
  return (evaluate, factors) => {
    let size = 0;
    for (let at = 0; at < factors.length; at += 2) {
      if (!A.is(factors[at]) || !B.is(factors[at + 1])) return undefined;
      size += Math.abs((factors[at] as number) * (factors[at + 1] as number));
    }
    const raw = size < Number.MAX_SAFE_INTEGER ? fit(evaluate(DOUBLES, factors as number[]) * step) : Number.NaN;
    return Number.isNaN(raw) ? undefined : raw;
  };
}

/** `sumOfProducts` of `mixed`. `mul` is its product, which floats that are not finite go through. */
export function mixedSums(
  A: Backend,
  B: Backend,
  Result: Backend,
  mul: (a: unknown, b: unknown) => unknown,
): (added: Pairs, subtracted?: Pairs) => unknown {
  const call = `mixed(${A.name}, ${B.name}).sumOfProducts`;
  const sideOf = (at: number): Backend => (at % 2 === 0 ? A : B);
  const quickly = inDoubles(A, B, Result);

  const exactly = (evaluate: Evaluate, factors: readonly unknown[]): unknown => {
    for (const [at, factor] of factors.entries()) checkOperand(call, sideOf(at), factor, "each factor");
    if (isScaled(A) && isScaled(B) && !isRebuildable(Result)) {
      const raws = factors.map((factor, at) => BigInt((at % 2 === 0 ? A : B).toRaw(factor)));
      return fromExact(
        Result,
        { numerator: evaluate(BIGINTS, raws), denominator: A.denominator * B.denominator },
        "mul",
      );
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
      "sumOfProducts",
      (...factors: unknown[]) =>
        quickly(evaluate, factors) ?? during("sumOfProducts", Result, () => exactly(evaluate, factors)),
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

const MAX_PRODUCTS = 1024;
