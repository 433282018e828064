import * as fc from "fast-check";
import { hasTrait, isScaled } from "../core/traits/catalog.js";
import type { Exact } from "../core/traits/extended.js";
import type { Ratio } from "../core/traits/options.js";
import { addRatios, compareRatios, divideRatios, multiplyRatios, subtractRatios } from "../exact/ratios.js";
import { rawRange } from "../exact/raw-range.js";
import { fromExact } from "../exact/results.js";
import { divideRounded, fitRange } from "../exact/rounding/integers.js";
import { dividesByZero } from "./algebra.js";
import type { Law, LawBuilder } from "./law.js";

/** The value that an exact result must become. For a scaled backend, none of its own rounding is trusted. */
function expectation<T>(N: Exact<T>, exact: Ratio, like: "mul" | "div"): T {
  if (!isScaled(N)) return fromExact(N, exact, like);
  const raw = divideRounded(exact.numerator * N.denominator, exact.denominator, N.policy[like]);
  const range = rawRange(N);
  return N.fromRaw(range ? fitRange(raw, ...range, N.policy.overflow) : raw);
}

/** Compares each operation with exact arithmetic on ratios. An overflow must happen exactly where it is due. */
export function* exactResultLaws<T>(N: Exact<T>, { law, agree }: LawBuilder<T>): Iterable<Law> {
  const { toRatio } = N;
  const roundsOnce = (name: string, operation: (a: T, b: T) => T, exact: (a: Ratio, b: Ratio) => Ratio): Law =>
    law(`Shadow: ${name} is the exact result, rounded once`, (a, b) => {
      const divides = name === "div" || name === "rem";
      fc.pre(!(divides && dividesByZero(N) && N.equals(b, N.zero)));
      agree(
        () => operation(a, b),
        () => expectation(N, exact(toRatio(a), toRatio(b)), divides ? "div" : "mul"),
      );
    });

  yield roundsOnce("add", N.add, addRatios);
  yield roundsOnce("sub", N.sub, subtractRatios);
  yield roundsOnce("mul", N.mul, multiplyRatios);
  yield law(
    "Shadow: equals compares exact values",
    (a, b) => N.equals(a, b) === (compareRatios(toRatio(a), toRatio(b)) === 0),
  );
  if (hasTrait(N, "Divisible")) yield roundsOnce("div", N.div, divideRatios);
  if (hasTrait(N, "Scalar")) {
    yield roundsOnce("rem", N.rem, (a, b) => {
      const { numerator, denominator } = divideRatios(a, b);
      return subtractRatios(a, multiplyRatios(b, { numerator: numerator / denominator, denominator: 1n }));
    });
  }
  if (hasTrait(N, "Ordered")) {
    yield law(
      "Shadow: compare orders exact values",
      (a, b) => N.compare(a, b) === compareRatios(toRatio(a), toRatio(b)),
    );
    yield law("Shadow: floor and ceil lie on either side of the exact value", (a, b) => {
      const between = multiplyRatios(addRatios(toRatio(a), addRatios(toRatio(b), toRatio(b))), {
        numerator: 1n,
        denominator: 3n,
      });
      const [floor, ceil] = (["floor", "ceil"] as const).map((rounding) => toRatio(N.fromRatio(between, { rounding })));
      return compareRatios(floor, between) <= 0 && compareRatios(between, ceil) <= 0;
    });
  }
  if (!isScaled(N)) return;
  yield law("Shadow: mulAdd is the exact result, rounded once", (a, b, c) =>
    agree(
      () => N.mulAdd(a, b, c),
      () => expectation(N, addRatios(multiplyRatios(toRatio(a), toRatio(b)), toRatio(c)), "mul"),
    ),
  );
  yield law("Shadow: mulDiv is the exact result, rounded once", (a, b, c) =>
    agree(
      () => N.mulDiv(a, b, c),
      () => expectation(N, divideRatios(multiplyRatios(toRatio(a), toRatio(b)), toRatio(c)), "div"),
    ),
  );
}
