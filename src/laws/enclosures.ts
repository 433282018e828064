import { orError } from "../core/errors/numeric-error.js";
import type { Composite, Exact } from "../core/traits/extended.js";
import type { Ratio } from "../core/traits/options.js";
import { addRatios, compareRatios, divideRatios, multiplyRatios, subtractRatios, ZERO } from "../exact/ratios.js";
import type { Law, LawBuilder } from "./law.js";

/** The laws of a backend whose values are ranges: each result holds the exact one of every pair of ends. */
export function* enclosureLaws<T>(
  N: Exact<T> & Pick<Composite<T, unknown>, "part" | "split">,
  { law }: LawBuilder<T>,
): Iterable<Law> {
  const { toRatio } = N.part as Exact<unknown>;
  const holds = (x: T, exact: Ratio): boolean => {
    const [low, high] = N.split(x);
    return (
      (low === -Infinity || compareRatios(toRatio(low), exact) <= 0) &&
      (high === Infinity || compareRatios(exact, toRatio(high)) <= 0)
    );
  };
  for (const [name, exact] of Object.entries({
    add: addRatios,
    sub: subtractRatios,
    mul: multiplyRatios,
    div: divideRatios,
  })) {
    const operation: ((a: T, b: T) => T) | undefined = Reflect.get(N, name);
    if (!operation) continue;
    yield law(`Enclosure: ${name} holds the exact results`, (a, b) => {
      if (name === "div" && holds(b, ZERO))
        return (orError(() => operation(a, b)) as { code?: unknown }).code === "divide-by-zero";
      const result = operation(a, b);
      return N.split(a).every((x) => N.split(b).every((y) => holds(result, exact(toRatio(x), toRatio(y)))));
    });
  }
}
