import { checkMember, checkValue, invalidArgument } from "../core/errors/checks.js";
import { tooFewValues } from "../core/errors/common.js";
import { during } from "../core/errors/explain.js";
import { recordable } from "../core/recording.js";
import type { Convertible } from "../core/traits/core.js";
import type { Scaled } from "../core/traits/extended.js";
import type { Ratio } from "../core/traits/options.js";
import { comparePrimitives, magnitude } from "../exact/integers.js";
import { addRatios } from "../exact/ratios.js";
import { checkValues } from "../runtime/check-elements.js";
import { printedRatio } from "../text/literal.js";

function weightRatio(weight: unknown): Ratio {
  if (typeof weight === "bigint" && weight >= 0n) return { numerator: weight, denominator: 1n };
  if (typeof weight === "number" && weight >= 0 && weight < Infinity) return printedRatio(weight);
  throw invalidArgument("a weight", "a finite number or bigint, 0 or more", weight);
}

/**
 * Splits an amount in proportion to weights, into parts that add up to it exactly. Each part is its exact share
 * rounded toward zero; the steps left over go to the largest remainders, and among equals to the earliest.
 * Weights are numbers, read as they print, or bigints, or values of the backend.
 */
export function allocate<T>(
  N: Scaled<T> & Partial<Pick<Convertible<T>, "is">>,
  amount: NoInfer<T>,
  weights: Iterable<number | bigint> | Iterable<NoInfer<T>>,
): readonly T[] {
  checkMember("allocate", N, "toRaw");
  checkValues("allocate", N, weights);
  const given: unknown[] = [...weights];
  if (given.length === 0) throw tooFewValues("allocate", N, "one weight");
  return Object.freeze(split(N, amount, given));
}

const split = /* @__PURE__ */ recordable(
  "allocate",
  <T>(N: Scaled<T> & Partial<Pick<Convertible<T>, "is">>, amount: T, given: readonly unknown[]): T[] =>
    during("allocate", N, () => {
      // A primitive value is its raw value, which is in proportion already.
      const ratios = given.map((weight) =>
        weightRatio(weight && typeof weight === "object" ? N.toRaw(checkValue(N, weight as T, "a weight")) : weight),
      );
      const total = ratios.reduce(addRatios);
      if (total.numerator === 0n) throw invalidArgument("the sum of the weights", "above zero", 0);

      const raw = BigInt(N.toRaw(checkValue(N, amount, "the amount")));
      const shares = ratios.map(({ numerator, denominator }) => {
        const exact = magnitude(raw) * numerator * (total.denominator / denominator);
        return { steps: exact / total.numerator, remainder: exact % total.numerator };
      });
      const leftOver = shares.reduce((left, share) => left - share.steps, magnitude(raw));
      const neediest = [...shares].sort((a, b) => comparePrimitives(b.remainder, a.remainder));
      for (const share of neediest.slice(0, Number(leftOver))) share.steps++;
      return shares.map(({ steps }) => N.fromRaw(raw < 0n ? -steps : steps));
    }),
  (_, __, given) => ({ count: given.length }),
);
