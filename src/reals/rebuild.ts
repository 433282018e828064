// How exact algorithms reach through any wrapper: the same wrapper is rebuilt over real numbers, the algorithm runs on that,
// and each part of the result is rounded once. `round-exactly.ts` does so on fractions, which serve the four operations and
// are small to ship. `round-once.ts` does so on bounds, which serve irrational results too.

import { freezeBackend } from "../core/freeze.js";
import { memo } from "../core/memo.js";
import { innermostPart, isComposite } from "../core/traits/catalog.js";
import type { Numeric, Ordered } from "../core/traits/core.js";
import type { FullElementary } from "../core/traits/elementary.js";
import type { Exact, Field, Scalar } from "../core/traits/extended.js";
import type { Hooked, Hooks } from "../core/traits/hooks.js";
import type { Wrapper } from "../core/traits/wrappers.js";
import { embed, isRebuildable, leadsWithValue, mapLeaves, unembed } from "../core/traits/wrappers.js";

/** What a wrapper is rebuilt over. */
export type RealNumbers<Real> = Field<Real> & {
  /** `compare`, which is there even where the numbers stand for intervals. It throws for two that overlap. */
  readonly order: (a: Real, b: Real) => -1 | 0 | 1;
};

/** A wrapper over real numbers, with the members that it has there. A scalar's is the real numbers themselves. */
export type OverReals = Field<unknown> &
  Wrapper &
  Partial<Scalar<unknown> & Ordered<unknown> & FullElementary<unknown>>;

/** What a calculation works with. */
export interface Reals<T, Base = Pick<Field<unknown>, "fromRatio">> {
  readonly W: OverReals;
  /** The innermost part of `W`. */
  readonly base: Base;
  /** A value as one of `W`. */
  readonly lift: (value: T) => unknown;
}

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

/** The backend whose values become real numbers. One with parts but no `rebuild` hook is taken whole, by its ratios. */
export function innerOf<T>(N: Numeric<T>): Exact<unknown> {
  return (isRebuildable(N) ? innermostPart(N) : N) as Exact<unknown>;
}

/** The real numbers under a backend. `toReal` makes one of a value of `innerOf(N)`. */
export function realsOf<T, Base extends object>(
  N: Numeric<T>,
  base: Base,
  toReal: (inner: Exact<unknown>, value: unknown) => unknown,
): Reals<T, Base> {
  const inner = innerOf(N);
  const W = inner === N ? (base as OverReals) : rebuildOver(N as Wrapper, base);
  return { W, base, lift: (value) => mapLeaves(N, W, value, (leaf) => toReal(inner, leaf)) };
}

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
  if (!isComposite(W)) return (W as RealNumbers<unknown>).order(a, b);
  if (W.compare) return W.compare(a, b);
  const [left, right] = [a, b].map((value) => (leadsWithValue(W) ? W.split(value)[0] : unembed(W, value)));
  return compareReals(W.part as OverReals, left, right);
}

/** A real number as a value of a wrapper over them. */
export function embedReal(W: OverReals, value: unknown): unknown {
  return isComposite(W) ? embed(W, embedReal(W.part as OverReals, value)) : value;
}
