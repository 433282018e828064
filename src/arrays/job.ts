import { invalidArgument } from "../core/errors/checks.js";
import { algorithmCall } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { Recorder, StepSpec } from "../core/recording.js";
import { realOf } from "../core/recording.js";
import type { Hooked } from "../core/traits/hooks.js";
import { type Packable, type Slots, storageName } from "../core/traits/packed.js";
import type { Checkable } from "../core/traits/value-tests.js";

/** What bulk operations use of any backend, if it is there. */
export type BulkBackend<T> = { readonly zero: T } & Partial<Pick<Packable<T>, "alloc" | "pack">> & Checkable & Hooked;

/** A bulk operation that can write its results once its arguments are in order. */
export interface Job<T> {
  readonly name: string;
  /** The backend of the results. */
  readonly N: BulkBackend<T>;
  /** The backend of the inputs, if it is another. */
  readonly source?: BulkBackend<unknown>;
  /** Whether result i needs only element i of each input, so that an input can be overwritten as it is read. */
  readonly elementwise: boolean;
  readonly mayThrow: boolean;
  /** Does the whole of a short, plain call, and says whether it was one. It saves most of the cost of checking it. */
  readonly shortcut?: ((inputs: readonly unknown[], out: unknown) => boolean) | undefined;
  /** An input that is no list is one value for all elements. */
  readonly run: (inputs: readonly ArrayLike<T>[], outs: readonly Slots<T>[], length: number) => void;
}

/** Whether something is an ordinary or a typed array. */
export function isArray(list: unknown): list is ArrayLike<unknown> {
  return storageName(list) !== undefined || Array.isArray(list);
}

/** Throws unless `list` is an ordinary or a typed array. */
export function checkList(name: string, N: object, list: unknown, what = "each input"): void {
  if (!isArray(list)) throw invalidArgument(what, "an array or a packed array", list, algorithmCall(name, N));
}

/** Records a bulk operation on the packed arguments of a compiled function. It gives `count` new arrays of `N`. */
export function mapped(
  recorder: Recorder,
  inputs: readonly unknown[],
  N: BulkBackend<unknown>,
  out: unknown,
  each: (elements: never[]) => readonly unknown[],
  count = 1,
): unknown[] {
  const like = realOf(N).alloc?.(0);
  if (out !== undefined || !like) refuseOut();
  return (
    recorder.sweep(inputs, undefined, Array(count).fill(like), (_, elements) => [
      undefined,
      ...each(elements),
    ]) as unknown[]
  ).slice(1);
}

/** How a recording takes a product of lists: as one step, or where `count` is missing and its lists are ordinary, as generic code. */
export function productSpec(first: unknown, out: unknown, count?: () => number): StepSpec {
  if (out !== undefined) return { isGeneric: true, overArrays: refuseOut };
  return { isGeneric: !count, count: Array.isArray(first) && count ? count() : "a packed array" };
}

/** Makes the path throw, so that the function runs as written, where it can write to an array or make an ordinary one. */
function refuseOut(): never {
  throw new NumericError(
    "invalid-argument",
    "it passes an out array, and generated code only makes new packed ones; such code is better left plain",
  );
}
