import { isPacked } from "../traits/packed.js";

/** The bit that one list adds to a loop's `kind`. */
export function kindOf(list: unknown): number {
  return Array.isArray(list) ? 0 : 1;
}

/** Whether values can be read by index. */
export function isList<T>(values: Iterable<T>): values is Iterable<T> & ArrayLike<T> {
  return Array.isArray(values) || isPacked(values);
}
