// Calculations on bounds: real numbers that are exact fractions while those are short, and otherwise lie between two ends,
// whose precision rises until the rounding is settled.

import { NumericError } from "../core/errors/numeric-error.js";
import { recordable } from "../core/recording.js";
import { innermostPart, isFloating, isScaled } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import type { FullElementary } from "../core/traits/elementary.js";
import type { Exact, Field } from "../core/traits/extended.js";
import { isFloat, precisionOf } from "../core/traits/floats.js";
import type { Rounding } from "../core/traits/options.js";
import type { Enclosure } from "../core/traits/wrappers.js";
import { fromLeaves, isEnclosure, leavesOfEach, scalarOf } from "../core/traits/wrappers.js";
import { bitLength } from "../exact/integers.js";
import type { Bounds } from "./bounds/arithmetic.js";
import { boundsBetween, Unsettled } from "./bounds/arithmetic.js";
import type { BoundsBackend } from "./bounds/backend.js";
import { boundsBackend } from "./bounds/backend.js";
import type { Budget, End } from "./bounds/ends.js";
import { addEnds, compareEnds, negateEnd, scaleOfEnd } from "./bounds/ends.js";
import type { Finish } from "./bounds/rounding.js";
import { boundsOfValue, isSettled, valueOfBounds } from "./bounds/rounding.js";
import type { Reals } from "./rebuild.js";
import { innerOf, realsOf } from "./rebuild.js";

/** What a calculation on bounds works with. */
export type BoundedReals<T> = Reals<T, BoundsBackend>;

/** Limits on a calculation. */
export interface Effort {
  /** Nothing is rounded on the way, however long the fractions grow. No irrational function may be used. */
  readonly exact?: boolean;
  /** A result whose rounding stays in doubt is refused. Otherwise it is on a tie, and either neighbour will do. */
  readonly strict?: boolean;
  /** The work is taken from this. */
  readonly budget?: Budget;
}

/** The precisions that are tried in turn, in bits, from the first that can settle a backend's results. */
function precisionsFor<T>(N: Numeric<T>, strict: boolean): number[] {
  const first = Math.max(32 * Math.ceil(((precisionOf(scalarOf(N)) ?? 0) + 14) / 32), 128);
  // The last step of a function on decimals must reach their longest result, of 10,000 digits and 512 places.
  return [1, 4, 16, 64, strict ? 256 : 280].map((times) => times * first).filter((bits) => bits <= MOST_PRECISION);
}

const MOST_PRECISION = 70_000;

/** From this attempt on, what is still in doubt about an interval, or a result that need not be strict, stays so. */
const ENOUGH = 2;

/** Whether more precision has not moved the ends of any interval by a step. */
function sameEnclosures(N: Exact<unknown>, now: readonly Bounds[], before: readonly Bounds[] | undefined): boolean {
  const part = (N as Enclosure).part;
  const stays = (a: End, b: End, rounding: Rounding): boolean =>
    isSettled(part, compareEnds(a, b) <= 0 ? boundsBetween(a, b) : { low: b, high: a }, { rounding });
  return (
    before !== undefined &&
    now.every(({ low, high }, at) => stays(low, before[at].low, "floor") && stays(high, before[at].high, "ceil"))
  );
}

/** Runs a calculation on the real numbers under `N` until `isDone` accepts its result, which `isLast` says it should. */
export function atRisingPrecision<T, Result>(
  N: Numeric<T>,
  compute: (reals: BoundedReals<T>) => Result,
  isDone: (result: Result, wasRounded: boolean, isLast: boolean) => boolean = () => true,
  { exact = false, strict = false, budget = { left: Infinity } }: Effort = {},
): Result {
  const encloses = isEnclosure(innermostPart(N));

  const precisions = exact ? [Infinity] : precisionsFor(N, strict);
  for (const [round, precision] of precisions.entries()) {
    const base = boundsBackend(precision, !encloses);
    // A calculation may run inside another, which shares this backend and needs its own state back.
    const outer = { ...base.attempt };
    const attempt = Object.assign(base.attempt, { rounded: false, budget });
    const isLast = (exact || round >= ENOUGH) && (encloses || !strict);
    try {
      const result = compute(realsOf(N, base, boundsOfValue));
      if (isDone(result, attempt.rounded, isLast)) return result;
    } catch (error) {
      if (!(error instanceof Unsettled)) throw error;
      if (!attempt.rounded || isLast) throw error.error;
    } finally {
      Object.assign(attempt, outer);
    }
  }
  if (!strict && !("policy" in scalarOf(N)))
    throw new NumericError("inexact", "the result is irrational, or too long; convert to a backend that rounds");
  const reason = `${precisions.at(-1)} bits do not settle how the result rounds; simplify the calculation, or round to the nearest`;
  throw new NumericError("limit", reason);
}

/** Whether bounds are far narrower than any step near them. */
function isNarrow(N: Exact<unknown>, { low, high }: Bounds): boolean {
  const width = scaleOfEnd(
    addEnds({ precision: 64, rounded: false, budget: { left: Infinity } }, high, negateEnd(low), 1),
  );
  if (isScaled(N)) return width < -bitLength(N.denominator) - 64;
  const leastScale = isFloat(N) && !isFloating(N) ? -25_000 : -1200;
  return width < Math.max(scaleOfEnd(high) - Math.max(2 * (precisionOf(N) ?? 0), 1024), leastScale);
}

/** The results of a calculation on real numbers, each part of each rounded once. Intervals are rounded outward. */
export function roundEachOnce<T>(
  N: Numeric<T>,
  finish: Finish,
  compute: (reals: BoundedReals<T>) => readonly unknown[],
  effort?: Effort,
): T[] {
  const inner = innerOf(N);
  let results: readonly unknown[] = [];
  let before: Bounds[] | undefined;
  let wasSettled = true;
  const leaves = atRisingPrecision(
    N,
    (reals) => {
      results = compute(reals);
      return leavesOfEach(reals.W, results) as Bounds[];
    },
    (now, wasRounded, isLast) => {
      const isWide = !wasRounded && !isEnclosure(inner) && now.some(({ low, high }) => compareEnds(low, high) !== 0);
      if (isWide) throw new NumericError("domain", "the result is an interval; ask for it in an interval backend");
      if (!isEnclosure(inner)) {
        wasSettled = now.every((leaf) => isSettled(inner, leaf, finish));
        return (
          wasSettled ||
          (isLast && "policy" in inner && now.every((leaf) => isNarrow(inner, leaf) || isSettled(inner, leaf, finish)))
        );
      }
      const isTight = !wasRounded || sameEnclosures(inner, now, before) || (isLast && !isScaled(inner.part));
      before = now;
      return isTight;
    },
    effort,
  );
  let at = 0;
  const next = (): unknown => valueOfBounds(inner, leaves[at++], finish, wasSettled);
  return results.map(() => (inner === N ? (next() as T) : fromLeaves(N, next)));
}

/**
 * Runs a generic function on exact real numbers, and rounds each part of its result once, as `like` rounds. The function
 * gets the same wrapper as `N` over those numbers, with its elementary functions. `N` may also be a scalar.
 */
export const roundOnce = /* @__PURE__ */ recordable(
  "roundOnce",
  function roundOnce<T>(
    N: Numeric<T>,
    like: "mul" | "div" | "from" | "nearest",
    f: <Value>(W: Field<Value> & FullElementary<Value>, ...values: Value[]) => Value,
    ...values: NoInfer<T>[]
  ): T {
    return roundEachOnce(N, like, ({ W, lift }) => [
      f(W as Field<unknown> & FullElementary<unknown>, ...values.map(lift)),
    ])[0];
  },
  (_, __, f) => ({ smooth: (G, values) => f(G, ...values) }),
);
