import { memo } from "../core/memo.js";
import { isComposite } from "../core/traits/catalog.js";
import type { Exact } from "../core/traits/extended.js";
import { specialOf } from "../core/traits/floats.js";
import type { FitOptions } from "../core/traits/options.js";
import type { Wrapper } from "../core/traits/wrappers.js";
import { embed, isEnclosure, isRebuildable, unembed } from "../core/traits/wrappers.js";
import { fractions } from "./fractions.js";
import type { OverReals } from "./rebuild.js";
import { enclosing, spanOfValue } from "./round-exactly.js";

/** Whether two backends are the same kind of wrapper, over whatever parts. */
function wrapAlike(A: Wrapper, B: Wrapper): boolean {
  const base = fractions(true);
  const [left, right] = [A, B].map(({ hooks }) => (hooks?.rebuild?.(base as never) as Wrapper | undefined)?.name);
  return left !== undefined && left === right;
}

const kinds = /* @__PURE__ */ new WeakMap<object, WeakMap<object, boolean>>();

/**
 * Moves a value between two nests of wrappers. Wrappers of one kind go part by part, a plain number enters a wrapper
 * as a constant, and only a plain number can leave one. `move` takes each innermost part across.
 */
export function carry(
  source: Wrapper,
  target: Wrapper,
  value: unknown,
  move: (source: never, target: never, value: never) => unknown,
): unknown {
  if (
    isComposite(source) &&
    isComposite(target) &&
    memo(
      memo(kinds, source, () => new WeakMap()),
      target,
      () => wrapAlike(source, target),
    )
  )
    return target.join(source.split(value).map((part) => carry(source.part, target.part, part, move)));
  const depthOf = (N: Wrapper): number => (isComposite(N) ? 1 + depthOf(N.part) : 0);
  if (isComposite(source) && isRebuildable(source) && depthOf(source) >= depthOf(target))
    return carry(source.part, target, unembed(source, value), move);
  if (isComposite(target) && isRebuildable(target)) return embed(target, carry(source, target.part, value, move));
  return move(source as never, target as never, value as never);
}

/** A value of any backend as one of a wrapper over fractions. */
export function carryToFractions(source: Wrapper, W: OverReals, value: unknown): unknown {
  return carry(source, W, value, (part, _, leaf) => spanOfValue(part, leaf));
}

/** Converts between backends without parts. The ends of an interval round outward, whatever the options say. */
export function convertLeaf(
  source: Exact<unknown>,
  target: Exact<unknown>,
  value: unknown,
  options?: FitOptions,
): unknown {
  if (isEnclosure(source) && isEnclosure(target)) return enclosing(target, spanOfValue(source, value));
  // NaN, the infinities and −0 have no ratio. Another float keeps them; the rest refuse or clamp.
  const special = isEnclosure(target) ? undefined : specialOf(source, value);
  if (special === undefined) return target.fromRatio(source.toRatio(value), options);
  return (options?.overflow === "saturate" ? target.createSaturating : target.from)(special);
}
