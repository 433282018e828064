// A nest is a tuple or a plain record. Arguments, states, results and points are values within any depth of those.

/** How deep nests may lie where each is followed, so that a circle is refused. */
export const MAX_DEPTH = 32;

/** Whether something is a plain object, from any realm. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether something is a tuple or a record. */
export function isNest(value: unknown): value is object {
  return Array.isArray(value) || isRecord(value);
}

/** The nests in something, each once, even if they form a circle. One that `isWhole` accepts is left out, with its parts. */
export function nestsIn(value: unknown, isWhole?: (nest: object) => boolean): Set<object> {
  const nests = new Set<object>();
  const add = (part: unknown): void => {
    if (isNest(part) && !isWhole?.(part)) nests.add(part);
  };
  add(value);
  for (const nest of nests) for (const part of Object.values(nest)) add(part);
  return nests;
}

/** Something itself, and the parts of all those nests. */
export function partsIn(value: unknown, isWhole?: (nest: object) => boolean): unknown[] {
  return [value, ...[...nestsIn(value, isWhole)].flatMap(Object.values)];
}

/** The same tuple or record, with each part changed. */
export function mapParts(nest: object, change: (part: unknown) => unknown): object {
  return Array.isArray(nest)
    ? Array.from(nest, (part) => change(part))
    : Object.fromEntries(Object.entries(nest).map(([key, part]) => [key, change(part)]));
}

/** Whether an object has as many parts as a nest, and each matches the nest's under the same key. */
export function partsMatch(nest: object, other: object, match: (part: unknown, other: unknown) => boolean): boolean {
  const keys = Object.keys(nest);
  return (
    keys.length === Object.keys(other).length &&
    keys.every((key) => match(Reflect.get(nest, key), Reflect.get(other, key)))
  );
}
