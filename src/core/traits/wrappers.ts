// A wrapper is a backend over another, its part. These functions see through any nest of them by their public hooks.

import { NumericError } from "../errors/numeric-error.js";
import { innermostPart, isComposite, isScaled } from "./catalog.js";
import type { Numeric, Unital } from "./core.js";
import type { Composite, Exact } from "./extended.js";
import type { Hooked } from "./hooks.js";

/** Any backend, with whatever a wrapper may have. */
export type Wrapper<T = unknown> = Numeric<T> & Partial<Composite<T, unknown>> & Hooked;

/** A backend whose values are ranges between two values of its part. */
export type Enclosure<T = unknown> = Exact<T> &
  Pick<Composite<T, unknown>, "split"> & {
    readonly part: Exact<unknown>;
    readonly of: (low: unknown, high: unknown) => T;
  };

/** Whether a backend's own values are intervals. */
export function isEnclosure<T>(N: Numeric<T>): N is Enclosure<T> {
  return (N as Hooked).hooks?.enclosure === true;
}

/** The backend at the bottom of a nest of wrappers, below the ends of intervals too. */
export function scalarOf<T>(N: Numeric<T>): Numeric<unknown> {
  const inner = innermostPart(N);
  return isEnclosure(inner) ? inner.part : inner;
}

/** Whether a backend is a wrapper that can be rebuilt over exact numbers, at every level. */
export function isRebuildable<T>(N: Numeric<T>): boolean {
  if (!isComposite(N)) return isEnclosure(N);
  const part = N.part;
  return (N as Hooked).hooks?.rebuild !== undefined && (isComposite(part) ? isRebuildable(part) : "toRatio" in part);
}

/** Whether a backend is a rebuildable wrapper over integers, fixed-point or decimals. */
export function wrapsScaled<T>(N: Numeric<T>): boolean {
  return isRebuildable(N) && isScaled(scalarOf(N));
}

/** Whether a wrapper's first part is its value, which the other parts do not affect. */
export function leadsWithValue<T>(N: Numeric<T>): N is Numeric<T> & Composite<T, unknown> {
  return (N as Hooked).hooks?.firstPartIsValue === true && isComposite(N);
}

/** Whether a wrapper, or one inside it, has a conjugate, as complex numbers have. */
export function hasConjugate<T>(N: Numeric<T>): boolean {
  return isComposite(N) && ("conj" in N || hasConjugate(N.part));
}

/** The innermost parts of a value. */
export function leavesOf<T>(N: Numeric<T>, value: T): readonly unknown[] {
  return isComposite(N) ? leavesOfEach(N.part, N.split(value)) : [value];
}

/** The innermost parts of each of some values, in one list. */
export function leavesOfEach<T>(N: Numeric<T>, values: readonly T[]): readonly unknown[] {
  return isComposite(N) ? values.flatMap((value) => leavesOf(N, value)) : values;
}

/** The value of `N` with these innermost parts, which `next` gives in order. */
export function fromLeaves<T>(N: Numeric<T>, next: () => unknown): T {
  return isComposite(N) ? N.join(N.split(N.zero).map(() => fromLeaves(N.part, next))) : (next() as T);
}

/** The value of `To` whose innermost parts are those of a value of `From`, each changed. Both have one nest of wrappers. */
export function mapLeaves<A, B>(From: Numeric<A>, To: Numeric<B>, value: A, change: (leaf: never) => unknown): B {
  return isComposite(From) && isComposite(To)
    ? To.join(From.split(value).map((part) => mapLeaves(From.part, To.part, part, change)))
    : (change(value as never) as B);
}

/** A value of the part as one of the wrapper. It goes into the parts that are not zero in `one`, or else the first. */
export function embed<T>(N: Numeric<T> & Composite<T, unknown> & Partial<Unital<T>>, value: unknown): T {
  const { zero, equals } = N.part;
  return N.join(
    N.split(N.one ?? N.zero).map((part, at) => ((N.one === undefined ? at === 0 : !equals(part, zero)) ? value : zero)),
  );
}

/** The value of the part that a value of the wrapper is. It throws `domain` if there is none. */
export function unembed<T>(N: Numeric<T> & Composite<T, unknown>, value: T): unknown {
  const [first] = N.split(value);
  if (N.equals(value, embed(N, first))) return first;
  throw new NumericError("domain", `a value of ${N.name} is no single number; take its parts apart first`);
}

/**
 * Makes the value of a wrapper's results what `compute` gives on its part, bit for bit, where the wrapper leads with its
 * value. `compute` gets the part, and the function that takes the value of an operand.
 */
export function withValuesOf<T>(
  N: Numeric<T>,
  results: readonly T[],
  compute: (part: never, valueIn: (operand: T) => never) => readonly unknown[],
): T[] {
  if (!leadsWithValue(N)) return [...results];
  const values = compute(N.part as never, (operand) => N.split(operand)[0] as never);
  return results.map((result, at) => N.join([values[at], ...N.split(result).slice(1)]));
}

/** A backend whose values only hold those of another: that other, and the ways between them. Any other stands for itself. */
export interface Unboxed<Backend> {
  readonly part: Backend;
  readonly open: (value: unknown) => unknown;
  readonly close: (value: unknown) => unknown;
}

/** Whether a backend's values only hold those of its part. */
export function isBoxed(N: object): boolean {
  return (N as Hooked | undefined)?.hooks?.backendOf !== undefined;
}

/** Sees through a backend's boxes, if it has any. */
export function unboxed<Backend extends object>(N: Backend): Unboxed<Backend> {
  if (!isBoxed(N)) return { part: N, open: (value) => value, close: (value) => value };
  const { part, split, join } = N as unknown as Composite<unknown, unknown>;
  return {
    part: part as unknown as Backend,
    open: (value) => split(value)[0],
    close: (value) => join([value]),
  };
}

/** An argument that a function hands back. A box is made anew, so that it has the policy of `N` as other results do. */
export function handedBack<T>(N: object, value: T): T {
  if (!isBoxed(N)) return value;
  const { split, join } = N as Composite<T, unknown>;
  return join(split(value));
}
