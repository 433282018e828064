// Lengths and directions on each kind of backend.

import { checkMember, checkValue } from "../core/errors/checks.js";
import { during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { Divisible, Ordered } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import type { Ratio } from "../core/traits/options.js";
import { testOf } from "../core/traits/value-tests.js";
import { leadsWithValue, withValuesOf, wrapsScaled } from "../core/traits/wrappers.js";
import { addRatios, compareRatios, divideRatios, multiplyRatios, subtractRatios, ZERO } from "../exact/ratios.js";
import { nearestValue, roundedRoot } from "../exact/roots.js";
import type { OverReals } from "../reals/rebuild.js";
import { compareReals } from "../reals/rebuild.js";
import { atRisingPrecision, roundEachOnce } from "../reals/round-once.js";
import { rootOfSquares } from "../reals/squares.js";
import type { Components, Geometry } from "./types.js";

function zeroVector(N: { readonly name: string }): NumericError {
  return new NumericError("domain", "a zero vector has no direction; check for it first", {
    call: `normalize(${N.name}, …)`,
  });
}

/** The part of `Geometry` that takes roots. */
export type Lengths<T> = Omit<Geometry<T>, "dot2" | "dot3" | "cross">;

/** The definition for scaled backends, and for floats at the ends of their range: exact squares, and nearest roots. */
export function exactLengths<T>(N: Exact<T>): Lengths<T> {
  const ratioOf = (value: T): Ratio =>
    N.toRatio(value === N.zero ? N.zero : checkValue({ is: testOf(N) }, value, "each component"));
  const sumOfSquares = (ratios: readonly Ratio[]): Ratio =>
    ratios.reduce((total, ratio) => addRatios(total, multiplyRatios(ratio, ratio)), ZERO);
  const gap = (...ends: T[]): Ratio =>
    sumOfSquares([0, 1, 2].map((axis) => subtractRatios(ratioOf(ends[axis]), ratioOf(ends[axis + 3]))));
  const root = (square: Ratio, sign = 1n): T =>
    roundedRoot(N, square, (size) => nearestValue(N, { ...size, numerator: sign * size.numerator }));
  const named = (member: string, run: () => T): T => during(member, N, run);
  return {
    distance: (...ends) => named("distance", () => root(gap(...ends))),
    length: (...components) => named("length", () => root(sumOfSquares(components.map(ratioOf)))),
    closer: (...values) => {
      const radius = ratioOf(values[6]);
      return radius.numerator > 0n && compareRatios(gap(...values), multiplyRatios(radius, radius)) < 0;
    },
    measure: (...components) => {
      const square = sumOfSquares(components.map(ratioOf));
      if (square.numerator === 0n) throw zeroVector(N);
      return square;
    },
    unit: (component, square) => {
      const own = ratioOf(component);
      return named("normalize", () =>
        root(divideRatios(multiplyRatios(own, own), square as Ratio), own.numerator < 0n ? -1n : 1n),
      );
    },
  };
}

/** Other backends go through their own operations, which keep what they carry: a derivative, or an enclosure. */
export function stepwiseLengths<T>(N: Components<T> & Partial<Divisible<T> & Ordered<T>>): Lengths<T> {
  const { zero, sub, equals, hypot } = N;
  const length = (...components: T[]): T =>
    components.filter((component, at) => at < 2 || !equals(component, zero)).reduce((a, b) => hypot(a, b));
  const distance: Geometry<T>["distance"] = (ax, ay, az, bx, by, bz) => length(sub(ax, bx), sub(ay, by), sub(az, bz));
  return {
    length,
    distance,
    closer: (ax, ay, az, bx, by, bz, radius) => {
      checkMember("closerThan", N, "compare");
      return (N as Ordered<T>).compare(distance(ax, ay, az, bx, by, bz), radius) < 0;
    },
    measure: (...components) => {
      if (components.every((component) => equals(component, zero))) throw zeroVector(N);
      return length(...components);
    },
    unit: (component, size) => (N as Divisible<T>).div(component, size as T),
  };
}

/** Wrappers over scaled backends round each part once. Over floats, their own operations keep the part's value. */
export function wrappedLengths<T>(N: Components<T>, inner: Geometry<unknown> | undefined): Lengths<T> {
  const stepwise = stepwiseLengths(N);
  const squareOf = (W: OverReals, terms: readonly unknown[]): unknown =>
    terms.reduce((total, term) => W.add(total, W.mul(term, term)), W.zero);
  const lengthOf = (W: OverReals, terms: readonly unknown[]): unknown =>
    rootOfSquares(W, squareOf(W, terms), () => terms);
  const gaps = (W: OverReals, ends: readonly unknown[]): unknown[] =>
    [0, 1, 2].map((axis) => W.sub(ends[axis], ends[axis + 3]));
  const result = (
    member: string,
    values: T[],
    own: () => T,
    exact: (W: OverReals, values: unknown[]) => unknown,
    onPart: (...values: never[]) => unknown,
  ): T =>
    during(member, N, () => {
      if (wrapsScaled(N)) return roundEachOnce(N, "nearest", ({ W, lift }) => [exact(W, values.map(lift))])[0];
      return withValuesOf(N, [own()], (_, valueIn) => [onPart(...values.map(valueIn))])[0];
    });
  return {
    length: (...values) => result("length", values, () => stepwise.length(...values), lengthOf, inner?.length as never),
    distance: (...ends) =>
      result(
        "distance",
        ends,
        () => stepwise.distance(...ends),
        (W, lifted) => lengthOf(W, gaps(W, lifted)),
        inner?.distance as never,
      ),
    closer: (...values) => {
      if (inner && leadsWithValue(N))
        return inner.closer(...(values.map((value) => N.split(value)[0]) as Parameters<typeof inner.closer>));
      return during("closerThan", N, () =>
        atRisingPrecision(
          N,
          ({ W, lift }) => compareReals(W, lengthOf(W, gaps(W, values.map(lift))), lift(values[6])) < 0,
        ),
      );
    },
    measure: (...values) => {
      if (inner && leadsWithValue(N))
        inner.measure(...(values.map((value) => N.split(value)[0]) as Parameters<typeof inner.measure>));
      if (values.every((value) => N.equals(value, N.zero))) throw zeroVector(N);
      return wrapsScaled(N) ? undefined : stepwise.measure(...values);
    },
    unit: (component, size, ...values) =>
      result(
        "normalize",
        [component, ...values],
        () => stepwise.unit(component, size, ...values),
        (W, [own, ...all]) => W.div(own, lengthOf(W, all)),
        (own, x, y, z, w) => inner?.unit(own, inner.measure(x, y, z, w), x, y, z, w),
      ),
  };
}
