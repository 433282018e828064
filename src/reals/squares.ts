// Lengths and spreads on wrappers. Complex numbers are first taken apart into real ones, so that a square is |z|².

import { innermostPart, isComposite } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import { holdsNonFinite } from "../core/traits/floats.js";
import type { Hooked } from "../core/traits/hooks.js";
import { embed, fromLeaves, hasConjugate, leadsWithValue, leavesOf, withValuesOf } from "../core/traits/wrappers.js";
import type { Bounds } from "./bounds/arithmetic.js";
import { holdsZero } from "./bounds/arithmetic.js";
import type { Finish } from "./bounds/rounding.js";
import { sumOfProducts } from "./products.js";
import type { OverReals, Reals } from "./rebuild.js";
import { applyToReals } from "./rebuild.js";
import { roundExactly } from "./round-exactly.js";
import { roundEachOnce } from "./round-once.js";

/** A wrapper without the levels that have a conjugate. */
interface RealAxes {
  readonly real: Numeric<unknown>;
  /** A value's coordinates, which are values of `real`. */
  readonly axesOf: (value: unknown) => readonly unknown[];
  /** A value of `real` as one of the wrapper. */
  readonly restore: (value: unknown) => unknown;
}

function realAxesOf(N: Numeric<unknown>): RealAxes {
  if (!isComposite(N) || !hasConjugate(N)) return { real: N, axesOf: (value) => [value], restore: (value) => value };
  const { real: inner, axesOf, restore } = realAxesOf(N.part);
  if ("conj" in N)
    return {
      real: inner,
      axesOf: (value) => N.split(value).flatMap(axesOf),
      restore: (value) => embed(N, restore(value)),
    };
  const real = (N as Hooked).hooks?.rebuild?.(inner as never) as typeof N;
  return {
    real,
    axesOf: (value) => {
      const parts = N.split(value).map(axesOf);
      return parts[0].map((_, axis) => real.join(parts.map((part) => part[axis])));
    },
    restore: (value) => N.join(real.split(value).map(restore)),
  };
}

/** The mean of some squares on a wrapper over real numbers, and the terms whose squares add up to `scale` times it. */
export interface MeanSquare {
  readonly square: unknown;
  readonly terms: () => readonly unknown[];
  readonly scale: bigint;
}

/** Prepares the calculation of a mean square, from the coordinates of some values. */
export type Squares = (
  real: Numeric<unknown>,
  coordinates: readonly unknown[],
) => (reals: Reals<unknown>) => MeanSquare;

/** Runs that calculation, and gives its result or the root of that as a value. */
export type Finishing = (real: Numeric<unknown>, calculate: ReturnType<Squares>) => unknown;

/** A statistic on a scalar backend, for values that are not finite. */
type OnScalar = (N: never, values: never[]) => unknown;

function meanSquare(W: OverReals, sum: unknown, scale: bigint, terms: MeanSquare["terms"]): MeanSquare {
  return { square: scale === 1n ? sum : W.mul(sum, W.fromRatio({ numerator: 1n, denominator: scale })), terms, scale };
}

/** The sum of the squares of the values, over a divisor. */
export function squaresOver(divisor: number): Squares {
  return (real, coordinates) => {
    const sum = sumOfProducts(real, coordinates, coordinates);
    return (reals) => meanSquare(reals.W, sum(reals), BigInt(divisor), () => coordinates.map(reals.lift));
  };
}

/** The same for the distances of `count` values from their mean. */
export function deviationsOver(divisor: number, count: number): Squares {
  return (_, coordinates) =>
    ({ W, lift }) => {
      const deviations = scaledDeviations(W, coordinates.map(lift), count);
      const sum = deviations.reduce((total, term) => W.add(total, W.mul(term, term)), W.zero);
      return meanSquare(W, sum, BigInt(divisor) * BigInt(count) ** 2n, () => deviations);
    };
}

/** The mean square itself, rounded as `div` rounds. */
export const asSquare: Finishing = (real, calculate) => roundExactly(real, "div", (reals) => calculate(reals).square);

/** Its root, rounded as told. */
export function asRoot(finish: Finish): Finishing {
  return (real, calculate) =>
    roundEachOnce(real, finish, (reals) => {
      const [{ W }, { square, terms, scale }] = [reals, calculate(reals)];
      const shrink = (term: unknown): unknown =>
        W.mul(term, applyToReals(W, "sqrt", [W.fromRatio({ numerator: 1n, denominator: scale })]));
      return [rootOfSquares(W, square, () => terms().map(shrink))];
    })[0];
}

/** The root of `square`, the sum of the squares of `terms`. At zero a root has no slope, but `hypot` has one. */
export function rootOfSquares(W: OverReals, square: unknown, terms: () => readonly unknown[]): unknown {
  if (!leadsWithValue(W) || !holdsZero(leavesOf(W, square)[0] as Bounds)) return applyToReals(W, "sqrt", [square]);
  return terms().reduce((length, term) => applyToReals(W, "hypot", [length, term]), W.zero);
}

function nonFinite(N: Numeric<unknown>, values: readonly unknown[], onScalar: OnScalar): unknown {
  if (!isComposite(N)) return onScalar(N as never, values as never[]);
  const unknown = fromLeaves(N, () => (innermostPart(N) as Exact<unknown>).from(Number.NaN));
  return withValuesOf(N, [unknown], (part, valueIn) => [nonFinite(part, values.map(valueIn), onScalar)])[0];
}

/** A statistic of squares, with each part rounded once. */
export function wrappedSquares<T>(
  N: Numeric<T>,
  values: readonly T[],
  squares: Squares,
  finish: Finishing,
  onScalar: OnScalar,
): T {
  const { real, axesOf, restore } = realAxesOf(N as Numeric<unknown>);
  const flat = real === N ? values : values.flatMap(axesOf);
  return restore(holdsNonFinite(real, flat) ? nonFinite(real, flat, onScalar) : finish(real, squares(real, flat))) as T;
}

/** `count` times each coordinate's distance from the mean of its axis. Each interval enters once, so none is widened. */
function scaledDeviations(W: OverReals, coordinates: readonly unknown[], count: number): unknown[] {
  const axes = coordinates.length / count;
  const [before, after] = [coordinates.map(() => W.zero), coordinates.map(() => W.zero)];
  for (let at = axes; at < coordinates.length; at++) before[at] = W.add(before[at - axes], coordinates[at - axes]);
  for (let at = coordinates.length - axes - 1; at >= 0; at--)
    after[at] = W.add(after[at + axes], coordinates[at + axes]);
  const others = W.from(count - 1);
  return coordinates.map((value, at) => W.sub(W.mul(others, value), W.add(before[at], after[at])));
}
