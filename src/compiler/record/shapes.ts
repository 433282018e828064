// Arguments, states and results are taken apart into a shape, which is fixed in a recording, and leaves, which are not.

import { NumericError } from "../../core/errors/numeric-error.js";
import { isRecord, MAX_DEPTH, partsIn } from "../../core/nests.js";
import type { Additive } from "../../core/traits/core.js";
import { lengthOf, storageName } from "../../core/traits/packed.js";
import type { Test } from "../../core/traits/value-tests.js";
import { isBoxed } from "../../core/traits/wrappers.js";
import type { Storage } from "../../runtime/wasm/storage.js";
import { classOf, subarrayOf } from "../../runtime/wasm/storage.js";
import { identityOf } from "../graph/identity.js";
import type { Formats, Openable } from "./formats.js";
import { termOf } from "./symbols.js";

/** How something is made of leaves. */
export type Shape =
  /** `type` is what `typeof` gave. An object must also pass `test`, which tells a value from a tuple or a record. */
  | { readonly kind: "leaf"; readonly type: string; readonly test?: Test | undefined }
  /** Whatever is no value, such as a flag or a name. It is seen as it is. */
  | { readonly kind: "literal"; readonly value: unknown }
  /** Three leaves: an array, an offset into it, and a length. `Maker` is a real array's constructor, such as `Buffer`. */
  | { readonly kind: "packed"; readonly Class: Storage; readonly extent: Slice["extent"]; readonly Maker?: unknown }
  /** In a result: a `subarray` of its first part. The other two are the offset and the length. */
  | { readonly kind: "view"; readonly parts: readonly Shape[] }
  /** In a result: the very object that came at this place among the objects of the arguments, and then of the result. */
  | { readonly kind: "again"; readonly place: number }
  | { readonly kind: "tuple"; readonly parts: readonly Shape[] }
  /** `exact` says that the function asked which keys it has, so that a record with more is another case. */
  | { readonly kind: "record"; readonly parts: readonly Shape[]; readonly keys: readonly string[]; exact?: boolean }
  /** A wrapper's value that is no plain record. */
  | { readonly kind: "joined"; readonly parts: readonly Shape[]; readonly backend: Openable };

/** A packed array in a recording. */
export interface Slice {
  readonly Class: Storage;
  readonly array: unknown;
  readonly offset: unknown;
  readonly length: unknown;
  /**
   * Which object it is: all of an argument or of an array that the function made, or a view of such a symbolic array. That
   * is unknown for an array from outside, and for a view that has passed through a loop or another compiled function.
   */
  readonly extent: "whole" | { readonly viewOf: object } | "unknown";
}

/** The slice behind each symbolic array. */
export const slices: WeakMap<object, Slice> = /* @__PURE__ */ new WeakMap();

/** Whether a nest is none of the function's data: a symbolic array, or a backend. */
export function isOpaque(nest: object): boolean {
  return slices.has(nest) || isBackend(nest);
}

/** Whether a symbol or a symbolic array is anywhere in something. */
export function holdsSymbol(value: unknown): boolean {
  if (typeof value !== "object") return false;
  return partsIn(value, isOpaque).some((part) => termOf(part) !== undefined || slices.has(part as object));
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
export interface ShapeRules {
  readonly formats: Formats;
  /** Whether values and packed arrays that are known already count as literals. */
  readonly keepsConstants?: boolean;
  /** The shape of a function, or of an object of some class. */
  readonly foreign: (value: unknown) => Shape;
  /** Sees each object that is no single value, before its parts, and may give its shape. */
  readonly intercept?: (value: object) => Shape | undefined;
}

function packedShape(value: unknown, leaves: unknown[], { keepsConstants }: ShapeRules): Shape | undefined {
  const slice = slices.get(value as object);
  if (slice) {
    leaves.push(slice.array, slice.offset, slice.length);
    return { kind: "packed", Class: slice.Class, extent: slice.extent };
  }
  if (keepsConstants || !storageName(value)) return undefined;
  leaves.push(value, 0, lengthOf(value));
  return { kind: "packed", Class: classOf(value), extent: "unknown", Maker: (value as object).constructor };
}

/** The shape of something, whose leaves it appends to `leaves`. */
export function shapeOf(value: unknown, leaves: unknown[], rules: ShapeRules, depth = 0): Shape {
  const { formats, keepsConstants } = rules;
  const type = typeof value;
  const isSymbol = termOf(value) !== undefined;
  const isScalar = isSymbol || type === "number" || type === "bigint";
  const mayBeValue = !isScalar && depth > 0 && !holdsSymbol(value) && (keepsConstants || !storageName(value));
  const test = mayBeValue ? formats.testFor(value) : undefined;
  if (isScalar || test) {
    if (keepsConstants && !isSymbol) return { kind: "literal", value };
    leaves.push(value);
    return { kind: "leaf", type, test };
  }
  if (value === null || type === "undefined" || type === "boolean" || type === "string")
    return { kind: "literal", value };
  const special = rules.intercept?.(value as object) ?? packedShape(value, leaves, rules);
  if (special) return special;
  if (depth > MAX_DEPTH) throw new NumericError("limit", `values nest at most ${MAX_DEPTH} deep; flatten them`);
  const partsOf = (parts: ArrayLike<unknown>): Shape[] =>
    Array.from(parts, (part) => shapeOf(part, leaves, rules, depth + 1));
  if (Array.isArray(value)) return { kind: "tuple", parts: partsOf(value) };
  if (isRecord(value) && !isBackend(value))
    return { kind: "record", parts: partsOf(Object.values(value)), keys: Object.keys(value) };
  const [backend, parts] = (type === "object" && formats.split(value as object)) || [];
  return backend && parts ? { kind: "joined", parts: partsOf(parts), backend } : rules.foreign(value);
}

/** A shape and all that it is made of, each before its parts. */
export function allShapes(shape: Shape): Shape[] {
  return "parts" in shape ? [shape, ...shape.parts.flatMap(allShapes)] : [shape];
}

/** For each leaf of a shape, the shape that it belongs to. */
export function leafShapes(shape: Shape): Shape[] {
  return allShapes(shape).flatMap((part): Shape | Shape[] =>
    part.kind === "packed" ? [part, part, part] : part.kind === "leaf" ? part : [],
  );
}

/** Text that is equal for equal shapes. */
export function signatureOf(shape: Shape): string {
  switch (shape.kind) {
    case "leaf":
      return "_";
    case "literal":
      return identityOf(shape.value);
    case "packed":
      return shape.Class.name;
    case "again":
      return `=${shape.place}`;
    default:
      return `${headOf(shape)}[${shape.parts.map(signatureOf)}]`;
  }
}

function headOf(shape: Shape): string {
  if (shape.kind === "record") return JSON.stringify(shape.keys);
  return shape.kind === "joined" ? identityOf(isBoxed(shape.backend) ? shape.backend : shape.backend.name) : shape.kind;
}

/** How `assemble` makes what is no plain nest. */
export interface Makers {
  readonly packed: (Class: Storage, array: unknown, offset: unknown, length: unknown) => unknown;
  readonly backend?: (real: Openable) => Openable;
  /** May wrap each tuple and record. */
  readonly nest?: (nest: object, shape: Shape) => object;
  /** Gets each object that is made, in the order in which `again` counts them. */
  readonly objects?: unknown[];
}

/** Builds something of a shape from its leaves. */
export function assemble(shape: Shape, next: (shape: Shape) => unknown, makers: Makers): unknown {
  const { objects } = makers;
  if (shape.kind === "leaf") return next(shape);
  if (shape.kind === "literal") return shape.value;
  if (shape.kind === "again") return objects?.[shape.place];
  const place = objects ? objects.push(undefined) - 1 : -1;
  const made =
    shape.kind === "packed"
      ? makers.packed(shape.Class, next(shape), next(shape), next(shape))
      : joinParts(
          shape,
          shape.parts.map((part) => assemble(part, next, makers)),
          makers,
        );
  if (objects) objects[place] = made;
  return made;
}

function joinParts(shape: Shape, parts: unknown[], makers: Makers): unknown {
  if (shape.kind === "view") return subarrayOf(parts[0], parts[1], parts[2]);
  if (shape.kind === "joined") return (makers.backend?.(shape.backend) ?? shape.backend).join(parts);
  const nest =
    shape.kind === "record" ? Object.fromEntries(shape.keys.map((key, index) => [key, parts[index]])) : parts;
  return makers.nest?.(nest, shape) ?? nest;
}

/** Appends the leaves of arguments that are known to have a shape, and their objects as `again` counts them. */
export function takeApart(shape: Shape, value: unknown, leaves: unknown[], objects?: unknown[]): unknown[] {
  if (shape.kind === "leaf") leaves.push(value);
  else if (shape.kind !== "literal") objects?.push(value);
  if (shape.kind === "packed") leaves.push(value, 0, lengthOf(value));
  if ("parts" in shape) {
    const parts = (shape.kind === "joined" ? shape.backend.split(value) : value) as Record<PropertyKey, unknown>;
    for (let at = 0; at < shape.parts.length; at++)
      takeApart(shape.parts[at], parts[shape.kind === "record" ? shape.keys[at] : at], leaves, objects);
  }
  return leaves;
}

/** Gives the elements of a list in turn. */
export function readerOf(leaves: ArrayLike<unknown>, start = 0): () => unknown {
  let next = start;
  return () => leaves[next++];
}

/** Wraps a symbolic argument, to note whether the function looks for keys that it may lack. */
export function watched(nest: object, shape: Shape): object {
  if (shape.kind !== "record") return nest;
  const noting = <Result>(result: Result, matters = true): Result => {
    shape.exact ||= matters;
    return result;
  };
  return new Proxy(nest, {
    get: (target, key) => noting(Reflect.get(target, key), typeof key === "string" && !(key in target)),
    has: (target, key) => noting(key in target),
    ownKeys: (target) => noting(Reflect.ownKeys(target)),
    getOwnPropertyDescriptor: (target, key) => noting(Reflect.getOwnPropertyDescriptor(target, key)),
  });
}
