import { type Convertible, hasTrait, type Numeric, NumericError, type Ratio, type ValueOf } from "../../src/index.js";
import {
  addRatios,
  conversions,
  explained,
  freezeBackend,
  invalidArgument,
  type Lift,
} from "../../src/toolkit/index.js";
import { floatHookOf, overPart, pairChecks, shownBy } from "../composite/checks.js";
import type { Named } from "../composite/types.js";
import { intervalArithmetic } from "./arithmetic.js";
import { directed } from "./directed.js";
import { intervalElementary } from "./elementary.js";
import { intervalText } from "./text.js";
import { type Endpoints, type Ends, type Interval, type IntervalBackend, type IntervalFormat, span } from "./types.js";

function midpointOf<T>(N: Ends<T>, { low, high }: Interval<T>): T {
  if (low === -Infinity || high === Infinity) {
    return low === -Infinity && high === Infinity
      ? N.zero
      : Reflect.get(N, high === Infinity ? "maxValue" : "minValue");
  }
  const { numerator, denominator } = addRatios(N.toRatio(low), N.toRatio(high));
  return N.fromRatio({ numerator, denominator: 2n * denominator }, { rounding: "halfEven" });
}

function build<T>(N: Ends<T>): object {
  if (["compare", "toRatio", "parse", "div"].some((member) => !(member in N)) || "join" in N) {
    throw invalidArgument("the ends", "integers, fixed-point, decimals, fractions or floats", N.name, "interval");
  }
  const { zero, compare, equals } = N;
  const name = `interval<${N.name}>`;
  const floating = hasTrait(N, "Floating");
  const [down, up] = [directed(N, -1), directed(N, 1)];
  const { kind, checkedClosely, ofParts } = pairChecks<T, Interval<T>>(name, N, "low", "high");
  const checked = (x: Interval<T>): Interval<T> =>
    typeof x?.low === kind && typeof x.high === kind ? x : checkedClosely(x);
  const split = (x: Interval<T>): T[] => [checked(x).low, x.high];
  const classify = floatHookOf(N)?.classify;
  const hasRatio = (end: T): boolean => !classify || Number.isFinite(classify(end as never));
  const inOrder = (low: T, high: T): boolean =>
    floating
      ? low <= high && low !== Infinity && high !== -Infinity
      : hasRatio(low) && hasRatio(high) && compare(low, high) <= 0;

  const of = (low: T, high: T): Interval<T> => {
    // Not by `span`: data lives long, and an engine that saw that there would put every passing result in old memory.
    if (inOrder(...ofParts(low, high)))
      return { low: equals(low, zero) ? zero : low, high: equals(high, zero) ? zero : high };
    const reason = `the ends ${N.format(low)} and ${N.format(high)} hold no number; low comes first`;
    throw new NumericError("invalid-argument", reason, { call: `${name}.of` });
  };

  const toRatio = (x: Interval<T>): Ratio => {
    if (equals(checked(x).low, x.high)) return N.toRatio(x.low);
    throw new NumericError("domain", "the interval is no single number; convert its midpoint, or low and high apart");
  };
  const converting = conversions<Interval<T>>({
    name,
    rounding: "exact",
    // As decimals and fractions do, so that 0.1 means a tenth.
    readsAsPrinted: "scale" in N || !("policy" in N),
    toRatio,
    fromRatio: (ratio) => span(down.round(ratio), up.round(ratio)),
  });

  const plain = intervalArithmetic(N, down, up, checked);
  const text = intervalText(name, N, { of, neg: plain.neg, split }, down, up);
  const named = (member: "add" | "sub" | "mul" | "div"): typeof plain.add =>
    floating && member !== "div"
      ? plain[member]
      : explained(`${name}.${member}`, plain[member], (x: Interval<T>) => shownBy(text.format, x));

  const members: IntervalFormat<T, string> = {
    name,
    part: N,
    zero: Object.freeze(span(zero, zero)),
    ...(hasTrait(N, "Unital") && { one: Object.freeze(span(N.one, N.one)) }),
    of,
    split,
    ...plain,
    ...{ add: named("add"), sub: named("sub"), mul: named("mul"), div: named("div") },
    equals: (a, b) => equals(checked(a).low, checked(b).low) && equals(a.high, b.high),
    contains: (x, value) => compare(checked(x).low, ofParts(value, value)[0]) <= 0 && compare(value, x.high) <= 0,
    intersect: (a, b) => {
      const [low, high] = [N.max(checked(a).low, checked(b).low), N.min(a.high, b.high)];
      return compare(low, high) <= 0 ? span(low, high) : undefined;
    },
    width: (x) => up.sub(checked(x).high, x.low),
    midpoint: (x) => midpointOf(N, checked(x)),
    is: ((x: Interval<T>) => N.is(x?.low) && N.is(x?.high) && inOrder(x.low, x.high)) as Convertible<Interval<T>>["is"],
    ...converting,
    ...text,
  };
  return freezeBackend(members, undefined, {
    enclosure: true,
    elementary: (lift: Lift) => intervalElementary(lift, N, intervalOf(N) as never, down, up),
  });
}

/** `interval` for a backend that only the program knows. */
export const intervalOf: (part: unknown) => Numeric<unknown> = /* @__PURE__ */ overPart("interval", build);

/** Intervals over integers, fixed-point, decimals, fractions or floats. A generic function run on them gives bounds that hold its exact result. */
export function interval<Part extends Named & Endpoints>(
  N: Part & NoInfer<Ends<ValueOf<Part>>>,
): IntervalBackend<Part> {
  return intervalOf(N) as never;
}
