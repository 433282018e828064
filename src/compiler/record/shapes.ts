// Arguments and results are values, or tuples and records of them. Their shapes are fixed when a function is recorded.
import { invalidArgument } from "../../core/errors/checks.js";
import { NumericError } from "../../core/errors/numeric-error.js";
import type { Screenable } from "../templates/check-elements.js";
import { termOf } from "./symbols.js";

/** How values are nested. A leaf has no `parts`, and a tuple no `keys`. */
export interface Shape {
  /** What `typeof` gave. */
  readonly kind: string;
  readonly parts?: readonly Shape[];
  readonly keys?: readonly string[];
  /** Whether the function asked which keys a record has, so that one with more is another case. */
  exact?: boolean;
}

const MAX_DEPTH = 32;

/** Whether something is a plain object, from any realm. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || (Object.getPrototypeOf(prototype) === null && !termOf(value));
}

/** Whether a value is built as `model` is. It stands in for `is` where a backend has none. */
function resembles(value: unknown, model: unknown): boolean {
  if (typeof value !== typeof model || value === null) return false;
  if (typeof model !== "object" || model === null) return true;
  if (Object.getPrototypeOf(value) !== Object.getPrototypeOf(model)) return false;
  if (!Array.isArray(model) && !isRecord(model)) return true;
  const keys = Object.keys(model);
  const holds = (key: string): boolean => resembles(Reflect.get(value as object, key), Reflect.get(model, key));
  return Object.keys(value as object).length === keys.length && keys.every(holds);
}

/** Whether something is one value of a backend, rather than a collection of them. */
export function isValue(N: Screenable, value: unknown): boolean {
  if (!N.is) return resembles(value, N.zero);
  try {
    return N.is(value);
  } catch {
    return false;
  }
}

/** The shape of a value, whose leaves it appends to `leaves`. */
export function shapeOf(N: Screenable, value: unknown, leaves: unknown[], depth = 0): Shape {
  const isNest = !termOf(value) && (Array.isArray(value) || isRecord(value));
  if (!isNest || (depth > 0 && typeof N.zero === "object" && !holdsSymbol(value) && isValue(N, value))) {
    leaves.push(value);
    return { kind: typeof value };
  }
  if (depth > MAX_DEPTH) throw new NumericError("limit", `values nest at most ${MAX_DEPTH} deep; flatten them`);
  const keys = Array.isArray(value) ? undefined : Object.keys(value as object);
  const parts = Array.from(keys ? Object.values(value as object) : (value as unknown[]), (part) =>
    shapeOf(N, part, leaves, depth + 1),
  );
  return keys ? { kind: "object", parts, keys } : { kind: "object", parts };
}

function holdsSymbol(value: unknown, depth = 0): boolean {
  if (termOf(value)) return true;
  const isNest = depth < MAX_DEPTH && (Array.isArray(value) || isRecord(value));
  return isNest && Object.values(value as object).some((part) => holdsSymbol(part, depth + 1));
}

/** Throws unless a symbol can stand for an argument. A flag or a name would be taken as true, in silence. */
export function checkLeaf(N: Screenable, leaf: unknown): void {
  if (typeof leaf === "number" || typeof leaf === "bigint" || isValue(N, leaf)) return;
  throw invalidArgument("each argument", "a value, or a tuple or record of values (close over anything else)", leaf);
}

/** Text that is equal for equal shapes. With `kinds`, leaves must also be of the same type. */
export function signatureOf({ kind, parts, keys }: Shape, kinds: boolean): string {
  if (!parts) return kinds ? kind : "";
  return `${keys ? JSON.stringify(keys) : ""}[${parts.length} ${parts.map((part) => signatureOf(part, kinds))}]`;
}

/** Builds a value of a shape. `finish` may wrap each tuple and record. */
export function assemble(
  shape: Shape,
  next: () => unknown,
  finish = (nest: object, _: Shape): object => nest,
): unknown {
  if (!shape.parts) return next();
  const parts = shape.parts.map((part) => assemble(part, next, finish));
  return finish(shape.keys ? Object.fromEntries(shape.keys.map((key, index) => [key, parts[index]])) : parts, shape);
}

/** Freezes a symbolic argument, and notes whether the function looks for keys that it may lack. */
export function watched(nest: object, shape: Shape): object {
  if (!shape.keys) return Object.freeze(nest);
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
