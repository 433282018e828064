// Arguments, states and results are taken apart into a shape, which is fixed in a recording, and leaves, which are not.

import { NumericError } from "../../core/errors/numeric-error.js";
import { memo } from "../../core/memo.js";
import type { Additive } from "../../core/traits/core.js";
import { lengthOf, storageName } from "../../core/traits/packed.js";
import { isBoxed } from "../../core/traits/wrappers.js";
import type { Storage } from "../targets/wasm/storage.js";
import { classOf } from "../targets/wasm/storage.js";
import type { Formats, Openable } from "./formats.js";
import { isRecord } from "./formats.js";
import { termOf } from "./symbols.js";

/** How something is made of leaves. */
export type Shape =
  /** `type` is what `typeof` gave. */
  | { readonly kind: "leaf"; readonly type: string }
  /** Whatever is no value, such as a flag or a name. It is seen as it is. */
  | { readonly kind: "literal"; readonly value: unknown }
  /** Three leaves: an array, an offset into it, and a length. */
  | { readonly kind: "packed"; readonly Class: Storage }
  | { readonly kind: "tuple"; readonly parts: readonly Shape[] }
  /** `exact` says that the function asked which keys it has, so that a record with more is another case. */
  | { readonly kind: "record"; readonly parts: readonly Shape[]; readonly keys: readonly string[]; exact?: boolean }
  /** A wrapper's value that is no plain record. */
  | { readonly kind: "joined"; readonly parts: readonly Shape[]; readonly backend: Openable };

/** A packed array in a recording: its class, and its three leaves. */
export type Slice = readonly [Class: Storage, array: unknown, offset: unknown, length: unknown];

/** The slice behind each symbolic array. */
export const slices: WeakMap<object, Slice> = /* @__PURE__ */ new WeakMap();

const MAX_DEPTH = 32;

/** Whether a symbol or a symbolic array is anywhere in something. Backends are not searched. */
export function holdsSymbol(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (termOf(value) || slices.has(value)) return true;
  const isNest = depth < MAX_DEPTH && (Array.isArray(value) || (isRecord(value) && !isBackend(value)));
  return isNest && Object.values(value).some((part) => holdsSymbol(part, depth + 1));
}

/** Whether something is a backend. */
export function isBackend(value: unknown): value is object {
  return (
    typeof value === "object" &&
    value !== null &&
    !termOf(value) &&
    !slices.has(value) &&
    "zero" in value &&
    Object.values(value)
      .concat((value as Partial<Additive<unknown>>).add)
      .some((member) => typeof member === "function")
  );
}

/** How `shapeOf` treats what is neither a symbol nor a nest. */
export interface Sorting {
  readonly formats: Formats;
  /** Whether values and packed arrays that are known already count as literals. */
  readonly keepsConstants?: boolean;
  /** The shape of a function, or of an object of some class. */
  readonly foreign: (value: unknown) => Shape;
}

/** The shape of something, whose leaves it appends to `leaves`. */
export function shapeOf(value: unknown, leaves: unknown[], sorting: Sorting, depth = 0): Shape {
  const { formats, keepsConstants } = sorting;
  const type = typeof value;
  const slice =
    slices.get(value as object) ??
    (!keepsConstants && storageName(value) ? ([classOf(value), value, 0, lengthOf(value)] as const) : undefined);
  if (slice) {
    leaves.push(slice[1], slice[2], slice[3]);
    return { kind: "packed", Class: slice[0] };
  }
  const isSymbol = termOf(value) !== undefined;
  if (
    isSymbol ||
    type === "number" ||
    type === "bigint" ||
    (depth > 0 && !holdsSymbol(value) && formats.holds(value))
  ) {
    if (keepsConstants && !isSymbol) return { kind: "literal", value };
    leaves.push(value);
    return { kind: "leaf", type };
  }
  if (value === null || type === "undefined" || type === "boolean" || type === "string")
    return { kind: "literal", value };
  if (depth > MAX_DEPTH) throw new NumericError("limit", `values nest at most ${MAX_DEPTH} deep; flatten them`);
  const partsOf = (parts: ArrayLike<unknown>): Shape[] =>
    Array.from(parts, (part) => shapeOf(part, leaves, sorting, depth + 1));
  if (Array.isArray(value)) return { kind: "tuple", parts: partsOf(value) };
  if (isRecord(value) && !isBackend(value))
    return { kind: "record", parts: partsOf(Object.values(value)), keys: Object.keys(value) };
  const [backend, parts] = (type === "object" && formats.split(value as object)) || [];
  return backend && parts ? { kind: "joined", parts: partsOf(parts), backend } : sorting.foreign(value);
}

const identities = /* @__PURE__ */ new WeakMap<object, number>();
let identitiesMade = 0;

/** Text that is equal for the same primitive, and for the same object. */
export function identityOf(value: unknown): string {
  if (Object(value) === value) return `#${memo(identities, value as object, () => identitiesMade++)}`;
  return typeof value === "string"
    ? JSON.stringify(value)
    : Object.is(value, -0)
      ? "-0"
      : `${typeof value}:${String(value)}`;
}

/** Text that is equal for equal shapes. With `types`, leaves must also be of the same type. */
export function signatureOf(shape: Shape, types: boolean): string {
  if (shape.kind === "leaf") return types ? shape.type : "_";
  if (shape.kind === "literal") return identityOf(shape.value);
  if (shape.kind === "packed") return shape.Class.name;
  const head =
    shape.kind === "record"
      ? JSON.stringify(shape.keys)
      : shape.kind === "joined"
        ? identityOf(isBoxed(shape.backend) ? shape.backend : shape.backend.name)
        : "";
  return `${head}[${shape.parts.map((part) => signatureOf(part, types))}]`;
}

/** How `assemble` makes what is no plain nest. */
export interface Making {
  readonly packed: (...slice: Slice) => unknown;
  readonly backend?: (real: Openable) => Openable;
  /** May wrap each tuple and record. */
  readonly nest?: (nest: object, shape: Shape) => object;
}

/** Builds something of a shape from its leaves. */
export function assemble(shape: Shape, next: (shape: Shape) => unknown, making: Making): unknown {
  if (shape.kind === "leaf") return next(shape);
  if (shape.kind === "literal") return shape.value;
  if (shape.kind === "packed") return making.packed(shape.Class, next(shape), next(shape), next(shape));
  const parts = shape.parts.map((part) => assemble(part, next, making));
  if (shape.kind === "joined") return (making.backend?.(shape.backend) ?? shape.backend).join(parts);
  const nest =
    shape.kind === "record" ? Object.fromEntries(shape.keys.map((key, index) => [key, parts[index]])) : parts;
  return making.nest?.(nest, shape) ?? nest;
}

/** Gives the elements of a list in turn. */
export function readerOf(leaves: ArrayLike<unknown>, start = 0): () => unknown {
  let next = start;
  return () => leaves[next++];
}

/** Freezes a symbolic argument, and notes whether the function looks for keys that it may lack. */
export function watched(nest: object, shape: Shape): object {
  if (shape.kind !== "record") return Object.freeze(nest);
  const noting = <Result>(result: Result, matters = true): Result => {
    shape.exact ||= matters;
    return result;
  };
  return new Proxy(Object.freeze(nest), {
    get: (target, key) => noting(Reflect.get(target, key), typeof key === "string" && !(key in target)),
    has: (target, key) => noting(key in target),
    ownKeys: (target) => noting(Reflect.ownKeys(target)),
    getOwnPropertyDescriptor: (target, key) => noting(Reflect.getOwnPropertyDescriptor(target, key)),
  });
}
