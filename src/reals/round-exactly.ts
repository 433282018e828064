import { DIGIT_LIMIT, tooLong } from "../core/errors/common.js";
import { innermostPart } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import type { Ratio } from "../core/traits/options.js";
import type { Enclosure } from "../core/traits/wrappers.js";
import { isEnclosure, mapLeaves } from "../core/traits/wrappers.js";
import { fromExact, ratioOf } from "../exact/results.js";
import type { Fractions, Span } from "./fractions.js";
import { fractions, point, spanning } from "./fractions.js";
import type { Reals } from "./rebuild.js";
import { innerOf, realsOf } from "./rebuild.js";

/** An infinite end becomes a number this many bits long, which is past the range of every backend that has one. */
const PAST_ANY_RANGE = 70_000n;

/** A value of a scalar backend, or of an enclosure, as a span. */
export function spanOfValue<T>(N: Exact<T>, value: T): Span {
  if (!isEnclosure(N)) return point(ratioOf(N, value));
  return spanning(
    ...N.split(value).map((end) =>
      end === Infinity || end === -Infinity ? { numerator: end > 0 ? 1n : -1n, denominator: 0n } : ratioOf(N.part, end),
    ),
  );
}

/** The narrowest value of an enclosure that holds a span. */
export function enclosing<T>(N: Enclosure<T>, { low, high }: Span): T {
  const around = (end: Ratio): readonly unknown[] => {
    if (!end.denominator && !("maxValue" in N.part)) throw tooLong("the result", DIGIT_LIMIT, "use finite ends");
    return N.split(
      N.fromRatio(end.denominator ? end : { numerator: end.numerator << PAST_ANY_RANGE, denominator: 1n }),
    );
  };
  return low === high ? N.fromRatio(low) : N.of(around(low)[0], around(high)[1]);
}

/** The fractions under a backend. */
export function fractionsUnder<T>(N: Numeric<T>): Reals<T, Fractions> {
  return realsOf(N, fractions(!isEnclosure(innermostPart(N))), spanOfValue);
}

/** The result of a calculation on fractions, each part of it rounded once as `like` rounds. Intervals are rounded outward. */
export function roundExactly<T>(
  N: Numeric<T>,
  like: "mul" | "div",
  compute: (reals: Reals<T, Fractions>) => unknown,
): T {
  const [reals, inner] = [fractionsUnder(N), innerOf(N)];
  return mapLeaves(reals.W, N, compute(reals), (span: Span) =>
    isEnclosure(inner) ? enclosing(inner, span) : fromExact(inner, reals.base.toRatio(span), like),
  );
}
