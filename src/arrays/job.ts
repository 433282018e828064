import type { Screenable } from "../compiler/templates/check-elements.js";
import { invalidArgument } from "../core/errors/checks.js";
import { algorithmCall } from "../core/errors/explain.js";
import type { Hooked } from "../core/traits/hooks.js";
import { type Packable, type Slots, storageName } from "../core/traits/packed.js";

/** What bulk operations use of any backend, if it is there. */
export type BulkBackend<T> = { readonly zero: T } & Partial<Pick<Packable<T>, "alloc" | "pack">> & Screenable & Hooked;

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
