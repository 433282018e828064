// How exact algorithms reach through any wrapper: the same wrapper is rebuilt over real numbers, the algorithm runs on
// that, and each part of the result is rounded once. Real numbers are exact fractions while those are short, and
// otherwise bounds, whose precision rises until the rounding is settled.

import { NumericError } from "../core/errors/numeric-error.js";
import { freezeBackend } from "../core/freeze.js";
import { memo } from "../core/memo.js";
import { recordable } from "../core/recording.js";
import { innermostPart, isComposite, isFloating, isScaled } from "../core/traits/catalog.js";
import type { Numeric, Ordered } from "../core/traits/core.js";
import type { FullElementary } from "../core/traits/elementary.js";
import type { Exact, Field, Scalar } from "../core/traits/extended.js";
import { isFloat, precisionOf } from "../core/traits/floats.js";
import type { Hooked, Hooks } from "../core/traits/hooks.js";
import type { Rounding } from "../core/traits/options.js";
import type { Enclosure, Wrapper } from "../core/traits/wrappers.js";
import {
  embed,
  fromLeaves,
  isEnclosure,
  isRebuildable,
  leadsWithValue,
  leavesOf,
  leavesOfEach,
  scalarOf,
  unembed,
} from "../core/traits/wrappers.js";
import { bitLength } from "../exact/integers.js";
import type { Bounds } from "./bounds/arithmetic.js";
import { boundsBetween, certainOrder, Unsettled } from "./bounds/arithmetic.js";
import type { BoundsBackend } from "./bounds/backend.js";
import { boundsBackend } from "./bounds/backend.js";
import type { Budget, End } from "./bounds/ends.js";
import { addEnds, compareEnds, negateEnd, scaleOfEnd } from "./bounds/ends.js";
import type { Finish } from "./bounds/rounding.js";
import { boundsOfValue, isSettled, valueOfBounds } from "./bounds/rounding.js";

/** A wrapper over real numbers, with the members that it has there. A scalar's is the real numbers themselves. */
export type OverReals = Field<unknown> &
  Wrapper &
  Partial<Scalar<unknown> & Ordered<unknown> & FullElementary<unknown>>;

/** What a calculation works with. */
export interface Reals<T> {
  readonly W: OverReals;
  /** The innermost part of `W`. */
  readonly base: BoundsBackend;
  /** A value as one of `W`. */
  readonly lift: (value: T) => unknown;
}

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
function precisionsFor<T>(N: Numeric<T>): number[] {
  const first = Math.max(32 * Math.ceil(((precisionOf(scalarOf(N)) ?? 0) + 14) / 32), 128);
  return [1, 4, 16, 64, 256].map((times) => times * first).filter((bits) => bits <= MOST_PRECISION);
}

const MOST_PRECISION = 70_000;

/** From this attempt on, what is still in doubt about an interval, or a result that need not be strict, stays so. */
const ENOUGH = 2;

const rebuilt = /* @__PURE__ */ new WeakMap<object, WeakMap<object, OverReals>>();

function withFunctions(W: Wrapper): OverReals {
  const added = W.hooks?.elementary?.(withFunctions as never);
  return (
    added ? freezeBackend({ ...W, ...added }, undefined, { ...W.hooks, elementary: () => ({}) }) : W
  ) as OverReals;
}

/** The same nest of wrappers as `N`, which must be rebuildable, over other innermost parts. */
export function rebuildOver(N: Wrapper, base: object): OverReals {
  if (!isComposite(N)) return base as OverReals;
  const rebuild = (N as Hooked).hooks?.rebuild as NonNullable<Hooks["rebuild"]>;
  const known = memo(rebuilt, N, () => new WeakMap());
  return memo(known, base, () => withFunctions(rebuild(rebuildOver(N.part, base) as never) as Wrapper));
}

/** The real numbers under a backend. One with parts but no `rebuild` hook is taken by its ratios, where it has them. */
export function realsOf<T>(N: Numeric<T>, base: BoundsBackend): Reals<T> {
  if (!isRebuildable(N)) return { W: base as never, base, lift: (value) => boundsOfValue(N as Exact<T>, value) };
  const [W, inner] = [rebuildOver(N as Wrapper, base), innermostPart(N) as Exact<unknown>];
  const lift = (value: T): unknown => {
    const leaves = leavesOf(N, value);
    let at = 0;
    return fromLeaves(W, () => boundsOfValue(inner, leaves[at++]));
  };
  return { W, base, lift };
}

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
  compute: (reals: Reals<T>) => Result,
  isDone: (result: Result, wasRounded: boolean, isLast: boolean) => boolean = () => true,
  { exact = false, strict = false, budget = { left: Infinity } }: Effort = {},
): Result {
  const encloses = isEnclosure(innermostPart(N));

  const precisions = exact ? [Infinity] : precisionsFor(N);
  for (const [round, precision] of precisions.entries()) {
    const base = boundsBackend(precision, !encloses);
    // A calculation may run inside another, which shares this backend and needs its own state back.
    const outer = { ...base.attempt };
    const attempt = Object.assign(base.attempt, { rounded: false, budget });
    const isLast = (exact || round >= ENOUGH) && (encloses || !strict);
    try {
      const result = compute(realsOf(N, base));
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
  compute: (reals: Reals<T>) => readonly unknown[],
  effort?: Effort,
): T[] {
  const hasParts = isRebuildable(N);
  const inner = (hasParts ? innermostPart(N) : N) as Exact<unknown>;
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
  return results.map(() => (hasParts ? fromLeaves(N, next) : (next() as T)));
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

/** Applies a member of the real numbers. A wrapper that lacks it, as complex numbers lack `round`, takes plain numbers only. */
export function applyToReals(W: OverReals, member: string, operands: readonly unknown[], ...rest: unknown[]): unknown {
  const run: unknown = Reflect.get(W, member);
  if (!isComposite(W)) return (run as (...inputs: unknown[]) => unknown)(...operands, ...rest);
  // Rounding is flat, so whatever rides along with the value is lost.
  if (member === "round" && !run && leadsWithValue(W))
    return embed(W, applyToReals(W.part as OverReals, member, [W.split(operands[0])[0]], ...rest));
  const result =
    typeof run === "function"
      ? run(...operands, ...rest)
      : applyToReals(
          W.part as OverReals,
          member,
          operands.map((operand) => unembed(W, operand)),
          ...rest,
        );
  return W.is(result) ? result : embed(W, result);
}

/** Orders two values of a wrapper over real numbers. One that has no order compares its values, or plain numbers only. */
export function compareReals(W: OverReals, a: unknown, b: unknown): -1 | 0 | 1 {
  if (!isComposite(W)) return certainOrder(a as Bounds, b as Bounds);
  if (W.compare) return W.compare(a, b);
  const [left, right] = [a, b].map((value) => (leadsWithValue(W) ? W.split(value)[0] : unembed(W, value)));
  return compareReals(W.part as OverReals, left, right);
}

/** A real number as a value of a wrapper over them. */
export function embedReal(W: OverReals, value: Bounds): unknown {
  return isComposite(W) ? embed(W, embedReal(W.part as OverReals, value)) : value;
}
