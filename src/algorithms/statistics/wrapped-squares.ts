// Lengths and spreads on wrappers. Complex numbers are first taken apart into real ones, so that a square is |z|².

import { innermostPart, isComposite } from "../../core/traits/catalog.js";
import type { Numeric } from "../../core/traits/core.js";
import type { Exact } from "../../core/traits/extended.js";
import { holdsNonFinite } from "../../core/traits/floats.js";
import type { Hooked } from "../../core/traits/hooks.js";
import { embed, fromLeaves, hasConjugate, leadsWithValue, leavesOf, withValuesOf } from "../../core/traits/wrappers.js";
import type { Bounds } from "../../reals/bounds/arithmetic.js";
import { holdsZero } from "../../reals/bounds/arithmetic.js";
import type { Finish } from "../../reals/bounds/rounding.js";
import type { OverReals, Reals } from "../../reals/round-once.js";
import { applyToReals, roundEachOnce } from "../../reals/round-once.js";
import { sumOfProducts } from "./wrapped-products.js";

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

/** The root of `square`, the sum of the squares of `terms`. At zero a root has no slope, but `hypot` has one. */
export function rootOfSquares(W: OverReals, square: unknown, terms: () => readonly unknown[]): unknown {
  if (!leadsWithValue(W) || !holdsZero(leavesOf(W, square)[0] as Bounds)) return applyToReals(W, "sqrt", [square]);
  return terms().reduce((length, term) => applyToReals(W, "hypot", [length, term]), W.zero);
}

/** What a statistic of squares is to be. */
export interface Squares {
  /** Whether the mean is taken from each value first. */
  readonly centred: boolean;
  readonly divisor: number;
  readonly takesRoot: boolean;
  readonly finish: Finish;
  /** The statistic on a scalar backend, for values that are not finite. */
  readonly onScalar: (N: never, values: never[]) => unknown;
}

function nonFinite(N: Numeric<unknown>, values: readonly unknown[], onScalar: Squares["onScalar"]): unknown {
  if (!isComposite(N)) return onScalar(N as never, values as never[]);
  const unknown = fromLeaves(N, () => (innermostPart(N) as Exact<unknown>).from(Number.NaN));
  return withValuesOf(N, [unknown], (part, valueIn) => [nonFinite(part, values.map(valueIn), onScalar)])[0];
}

/** A sum of squares over a divisor, or its root, with each part rounded once. */
export function wrappedSquares<T>(
  N: Numeric<T>,
  values: readonly T[],
  { centred, divisor, takesRoot, finish, onScalar }: Squares,
): T {
  const { real, axesOf, restore } = realAxesOf(N as Numeric<unknown>);
  const flat = real === N ? values : values.flatMap(axesOf);
  if (holdsNonFinite(real, flat)) return restore(nonFinite(real, flat, onScalar)) as T;
  const squares = centred ? undefined : sumOfProducts(real, flat, flat);
  const calculation = (reals: Reals<unknown>): unknown[] => {
    const { W, lift } = reals;
    const deviations = centred ? scaledDeviations(W, flat.map(lift), values.length) : undefined;
    const sum = squares?.(reals) ?? deviations?.reduce((total, term) => W.add(total, W.mul(term, term)), W.zero);
    const scale = BigInt(divisor) * (centred ? BigInt(values.length) ** 2n : 1n);
    const square = scale === 1n ? sum : W.mul(sum, W.fromRatio({ numerator: 1n, denominator: scale }));
    if (!takesRoot) return [square];
    const shrink = (term: unknown): unknown =>
      W.mul(term, applyToReals(W, "sqrt", [W.fromRatio({ numerator: 1n, denominator: scale })]));
    return [rootOfSquares(W, square, () => (deviations ?? flat.map(lift)).map(shrink))];
  };
  return restore(roundEachOnce(real, finish, calculation, { exact: !takesRoot })[0]) as T;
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
