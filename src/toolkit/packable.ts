import { checkIterable, checkWhole, invalidArgument } from "../core/errors/checks.js";
import { explained } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { type Packable, type Packed, storageName, type TypedArray } from "../core/traits/packed.js";

/** A typed array class, such as `Int32Array`. */
export type StorageClass<Storage extends TypedArray = TypedArray> = new (length: number) => Storage;

/**
 * Derives `Packable` for a backend whose values are the elements of a typed array class.
 * Set `everyElementFits` where the class holds nothing but valid values; `view` then needs no scan.
 */
export function packable<T, Storage extends TypedArray>(
  name: string,
  Class: StorageClass<Storage>,
  is: (value: unknown) => boolean,
  everyElementFits = false,
): Packable<T, Storage> {
  const alloc = (length: number): Packed<T> => {
    checkWhole("length", length);
    try {
      return new Class(length) as never;
    } catch {
      throw new NumericError("limit", "the result is too large to allocate; work in parts");
    }
  };

  const checkElements = (values: ArrayLike<unknown>): void => {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (is(value)) continue;
      // A whole number of the right kind can be wrong only by its size.
      const whole = typeof value === typeof new Class(1)[0] && (typeof value === "bigint" || Number.isInteger(value));
      const { reason } = invalidArgument(`element ${index}`, "a value of this backend, as from makes them", value);
      throw new NumericError(whole ? "overflow" : "invalid-argument", reason);
    }
  };

  const checkClass = (array: unknown): void => {
    const found = storageName(array);
    if (found !== Class.name) throw invalidArgument("the class", Class.name, found ?? array);
  };

  return {
    alloc: explained(`${name}.alloc`, alloc),
    pack: explained(`${name}.pack`, (values: Iterable<T>) => {
      checkIterable(values);
      const list = Array.isArray(values) || storageName(values) ? (values as T[]) : [...values];
      checkElements(list);
      const packed = alloc(list.length);
      // A detached array has no elements, but cannot be read.
      if (list.length > 0) packed.set(list);
      return packed;
    }),
    view: explained(`${name}.view`, (array: Storage) => {
      checkClass(array);
      if (!everyElementFits) checkElements(array);
      return array as never;
    }),
    unwrap: explained(`${name}.unwrap`, (packed: Packed<T>) => {
      checkClass(packed);
      return packed as never;
    }),
  };
}
