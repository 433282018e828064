import { isPacked, type Packable, storageName } from "./traits/packed.js";

/** The bit that one list adds to a loop's `kind`. */
export function kindOf(list: unknown): number {
  return Array.isArray(list) ? 0 : 1;
}

/** Whether values can be read by index. */
export function isList<T>(values: Iterable<T>): values is Iterable<T> & ArrayLike<T> {
  return Array.isArray(values) || isPacked(values);
}

const storageNames = /* @__PURE__ */ new WeakMap<object, string | undefined>();

/** The name of the typed array class that a backend packs its values in. */
export function ownStorage(N: object): string | undefined {
  const known = storageNames.get(N);
  const { alloc } = N as Partial<Packable<unknown>>;
  if (known || !alloc) return known;
  const name = storageName(alloc(0));
  storageNames.set(N, name);
  return name;
}
