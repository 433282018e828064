import { hasTrait, NumericError, type Ratio } from "../../src/index.js";
import { compareRatios, explained, type Lift, multiplyRatios, outOfRange, roundOnce } from "../../src/toolkit/index.js";
import type { FunctionName } from "../../src/toolkit/shared.js";
import { BINARY_FUNCTIONS, UNARY_FUNCTIONS } from "../../src/toolkit/shared.js";
import { shownBy } from "../composite/checks.js";
import type { Directed } from "./directed.js";
import { type Bounds, pointsOf } from "./points.js";
import { type Ends, type Interval, type IntervalFormat, span } from "./types.js";

type Bound = Ratio | number;
type Enclosing<T> = (a: Interval<T>, b: Interval<T>) => Bounds;

const whole = (value: number): Ratio => ({ numerator: BigInt(value), denominator: 1n });

function isBelow(a: Bound, b: Bound): boolean {
  return typeof a === "number" || typeof b === "number" ? a === -Infinity || b === Infinity : compareRatios(a, b) < 0;
}

const lesser = (a: Bound, b: Bound): Bound => (isBelow(b, a) ? b : a);
const greater = (a: Bound, b: Bound): Bound => (isBelow(a, b) ? b : a);
const hull = (...all: Bounds[]): Bounds => all.reduce((a, b) => [lesser(a[0], b[0]), greater(a[1], b[1])]);

/** Cuts bounds down to a function's own range. */
const within = ([low, high]: Bounds, least: number, most?: number): Bounds => [
  greater(low, whole(least)),
  most === undefined ? high : lesser(high, whole(most)),
];

function outsideDomain(rule: string): NumericError {
  return new NumericError("domain", `${rule} throughout; narrow it first, with max or min`);
}

/** Each function's bounds over intervals, before they are rounded. */
function boundsOf<T>(
  lift: Lift,
  N: Ends<T>,
  I: IntervalFormat<T, string>,
): Partial<Record<FunctionName, Enclosing<T>>> & { constant: (name: "pi" | "e" | "tau") => Bounds } {
  const { at, constant, quarterTurns } = pointsOf(lift, N);
  const floating = hasTrait(N, "Floating");
  const side = (end: T, value: number): number =>
    floating ? Math.sign((end as number) - value) : compareRatios(N.toRatio(end), whole(value));
  const atEnds = (name: FunctionName, { low, high }: Interval<T>): Bounds => hull(at(name, low), at(name, high));
  const atCorners = (name: FunctionName, a: Interval<T>, b: Interval<T>): Bounds =>
    hull(...I.split(a).flatMap((x) => I.split(b).map((y) => at(name, x, y))));
  const holdsZero = ({ low, high }: Interval<T>): boolean => side(low, 0) <= 0 && side(high, 0) >= 0;
  const nearestZero = (x: Interval<T>): T => (holdsZero(x) ? N.zero : side(x.low, 0) > 0 ? x.low : x.high);

  const monotonic =
    (name: FunctionName): Enclosing<T> =>
    (x) =>
      atEnds(name, x);
  const logarithm =
    (name: FunctionName): Enclosing<T> =>
    (x) => {
      if (side(floating ? x.high : x.low, 0) <= 0 || side(x.low, 0) < 0)
        throw outsideDomain("the argument must be above zero");
      return atEnds(name, x);
    };
  const arc =
    (name: FunctionName): Enclosing<T> =>
    (x) => {
      if (side(x.low, -1) < 0 || side(x.high, 1) > 0) throw outsideDomain("the argument must be from -1 to 1");
      return atEnds(name, x);
    };

  /** The multiples of a quarter turn that lie in an interval, modulo 4. */
  const quartersIn = ({ low, high }: Interval<T>): number[] => {
    if (floating && !Number.isFinite((high as number) - (low as number))) return [0, 1, 2, 3];
    const [[a, b], [c, d]] = [quarterTurns(low), quarterTurns(high)];
    // biome-ignore lint/complexity/useMathMinMax: these are bigints
    const [first, last] = [(a < b ? a : b) + 1n, c > d ? c : d];
    return [0n, 1n, 2n, 3n].filter((step) => first + step <= last).map((step) => Number((first + step) & 3n));
  };
  const wave =
    (name: "sin" | "cos", crest: number): Enclosing<T> =>
    (x) => {
      const quarters = quartersIn(x);
      const [hasTrough, hasCrest] = [quarters.includes(crest + 2), quarters.includes(crest)];
      const [low, high] = hasTrough && hasCrest ? [0, 0] : within(atEnds(name, x), -1, 1);
      return [hasTrough ? whole(-1) : low, hasCrest ? whole(1) : high];
    };

  const root = (end: T): Bounds => {
    const [low, high] = at("sqrt", end);
    if (typeof low === "number") return [low, high];
    // Squaring the nearest value shows on which side of it the root lies, which makes the bounds the tightest.
    const nearest = N.toRatio(N.fromRatio(low, { rounding: "halfEven", overflow: "saturate" }));
    const excess = compareRatios(multiplyRatios(nearest, nearest), N.toRatio(end));
    return [excess <= 0 ? nearest : low, excess >= 0 ? nearest : high];
  };

  return {
    constant,
    sqrt: (x) => {
      if (side(x.low, 0) < 0) throw outsideDomain("the argument must not be negative");
      return [root(x.low)[0], root(x.high)[1]];
    },
    hypot: (a, b) => within([at("hypot", nearestZero(a), nearestZero(b))[0], atCorners("hypot", a, b)[1]], 0),
    exp: (x) => within(atEnds("exp", x), 0),
    exp2: (x) => within(atEnds("exp2", x), 0),
    cosh: (x) => within([at("cosh", nearestZero(x))[0], atEnds("cosh", x)[1]], 1),
    tanh: (x) => within(atEnds("tanh", x), -1, 1),
    ...{
      cbrt: monotonic("cbrt"),
      sinh: monotonic("sinh"),
      atan: monotonic("atan"),
      toRadians: monotonic("toRadians"),
      toDegrees: monotonic("toDegrees"),
    },
    ...{
      log: logarithm("log"),
      log2: logarithm("log2"),
      log10: logarithm("log10"),
      asin: arc("asin"),
      acos: arc("acos"),
    },
    sin: wave("sin", 1),
    cos: wave("cos", 0),
    tan: (x) => (quartersIn(x).some((quarter) => quarter % 2 === 1) ? [-Infinity, Infinity] : atEnds("tan", x)),
    atan2: (y, x) => {
      if (side(x.low, 0) >= 0 || side(y.low, 0) >= 0 || side(y.high, 0) < 0) return atCorners("atan2", y, x);
      // Across the cut, the angle takes every value from −π to π.
      const pi = constant("pi")[1] as Ratio;
      return [{ ...pi, numerator: -pi.numerator }, pi];
    },
    pow: (x, y) => {
      if (side(x.low, 0) >= 0) {
        if (side(x.high, 0) === 0 && side(y.high, 0) <= 0 && side(y.low, 0) < 0)
          throw outsideDomain("for a negative exponent, the base must not be zero");
        // 1 to an infinite power is 1 here, though NaN in IEEE 754.
        const corners = I.split(x).flatMap((base) =>
          I.split(y).map(
            (exponent): Bounds => (side(base, 1) === 0 ? [whole(1), whole(1)] : at("pow", base, exponent)),
          ),
        );
        return within(hull(...corners), 0);
      }
      const exponent = N.equals(y.low, y.high) ? N.toRatio(y.low) : undefined;
      if (!exponent || exponent.numerator % exponent.denominator !== 0n)
        throw outsideDomain("without a single whole exponent, the base must not be negative");
      if (exponent.numerator < 0n && holdsZero(x))
        throw outsideDomain("for a negative exponent, the base must not be zero");
      const all = hull(atCorners("pow", x, y), at("pow", nearestZero(x), y.low));
      return (exponent.numerator / exponent.denominator) % 2n === 0n ? within(all, 0) : all;
    },
  };
}

/** What `elementary` adds to intervals over `N`: enclosures that are at most two steps too wide at each end. */
export function intervalElementary<T>(
  lift: Lift,
  N: Ends<T>,
  I: IntervalFormat<T, string>,
  down: Directed<T>,
  up: Directed<T>,
): object {
  const { constant, ...functions } = boundsOf(lift, N, I);
  const end = (bound: Bound, { round }: Directed<T>): T => {
    if (typeof bound !== "number") return round(bound);
    if (hasTrait(N, "Floating")) return bound as T;
    throw outOfRange();
  };
  const rounded = ([low, high]: Bounds): Interval<T> => span(end(low, down), end(high, up));
  const valid = (x: Interval<T>): Interval<T> => I.of(...(I.split(x) as [T, T]));
  // Functions without bounds of their own above, and all of them on floats that are not doubles, go through real numbers.
  const hasPoints = hasTrait(N, "Scaled") || hasTrait(N, "Floating");
  const onReals = (name: FunctionName, ...operands: Interval<T>[]): Interval<T> =>
    roundOnce(I, "nearest", (W, a, b) => W[name](a, b), ...operands);
  const members = [...UNARY_FUNCTIONS, ...BINARY_FUNCTIONS]
    .filter((name) => name in (lift(N as never) as object))
    .map((name) => {
      const bounds = hasPoints && functions[name];
      const isBinary = BINARY_FUNCTIONS.some((each) => each === name);
      const run = (a: Interval<T>, b: Interval<T>): Interval<T> => {
        const [first, second] = [valid(a), isBinary ? valid(b) : a];
        return bounds ? rounded(bounds(first, second)) : onReals(name, first, second);
      };
      return [name, explained(`${I.name}.${name}`, run, (x: Interval<T>) => shownBy(I.format, x))];
    });
  const constantOnReals = (name: "pi" | "e" | "tau"): Interval<T> =>
    roundOnce(I, "nearest", (W) => (name === "e" ? W.exp(W.one) : W.toRadians(W.from(name === "pi" ? 180 : 360))));
  const constants = (["pi", "e", "tau"] as const)
    .filter((name) => name in (lift(N as never) as object))
    .map((name) => [name, Object.freeze(hasPoints ? rounded(constant(name)) : constantOnReals(name))]);
  return Object.fromEntries([...members, ...constants]);
}
