/** The typed arrays that can hold a backend's values. */
export type TypedArray =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

/** What bulk operations write to: an ordinary array or a packed one. */
export interface Slots<in out T> extends Iterable<T> {
  [index: number]: T;
  readonly length: number;
}

/** A real typed array whose elements are typed `T`. `unwrap` gives it back under its own class. */
export interface Packed<in out T> extends Slots<T>, ArrayBufferView {
  readonly BYTES_PER_ELEMENT: number;
  readonly at: (index: number) => T | undefined;
  readonly set: (values: ArrayLike<T>, offset?: number) => void;
  readonly fill: (value: T, start?: number, end?: number) => Packed<T>;
  readonly copyWithin: (target: number, start: number, end?: number) => Packed<T>;
  readonly subarray: (start?: number, end?: number) => Packed<T>;
  readonly slice: (start?: number, end?: number) => Packed<T>;
  readonly map: (transform: (value: T, index: number) => T) => Packed<T>;
  readonly filter: (keep: (value: T, index: number) => unknown) => Packed<T>;
  readonly forEach: (visit: (value: T, index: number) => void) => void;
  readonly reduce: <Total>(step: (total: Total, value: T, index: number) => Total, initial: Total) => Total;
  readonly every: (test: (value: T, index: number) => boolean) => boolean;
  readonly some: (test: (value: T, index: number) => boolean) => boolean;
  readonly find: (test: (value: T, index: number) => boolean) => T | undefined;
  readonly findIndex: (test: (value: T, index: number) => boolean) => number;
  readonly includes: (value: T, start?: number) => boolean;
  readonly indexOf: (value: T, start?: number) => number;
  readonly reverse: () => Packed<T>;
  readonly sort: (compare?: (a: T, b: T) => number) => Packed<T>;
  readonly keys: () => IterableIterator<number>;
  readonly values: () => IterableIterator<T>;
  readonly entries: () => IterableIterator<[number, T]>;
}

/** Bivariant in the array's class alone, so that every packable backend is a `Packable<T>`. `view` checks it anyway. */
type Viewer<T, Storage> = { view(array: Storage): Packed<T> }["view"];

/** Backends whose values fit typed arrays. */
export interface Packable<in out T, out Storage = TypedArray> {
  /** A new packed array of zeros. */
  readonly alloc: (length: number) => Packed<T>;
  /** Copies values into a new packed array. */
  readonly pack: (values: Iterable<T>) => Packed<T>;
  /** Checks a typed array of raw values and returns it, without copying. */
  readonly view: Viewer<T, Storage>;
  /** The same array, typed as holding raw values. */
  readonly unwrap: (packed: Packed<T>) => Storage;
}

/** Whether a list of values is a typed array. */
export function isPacked<T>(values: Iterable<T> | ArrayLike<T>): values is Packed<T> {
  return storageName(values) !== undefined;
}

/** A getter that all typed arrays share. Called directly, it is quick. Looking it up on arrays of many classes is not. */
function getterOf<Value>(key: PropertyKey): (this: unknown) => Value {
  return Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Int8Array.prototype), key)?.get as never;
}

const nameGetter = /* @__PURE__ */ getterOf<string | undefined>(Symbol.toStringTag);
const lengthGetter = /* @__PURE__ */ getterOf<number>("length");

/** The length of a typed array, and 0 for anything else. */
export function lengthOf(array: unknown): number {
  return storageName(array) ? lengthGetter.call(array) : 0;
}

/** The name of a typed array's class. Unlike `instanceof`, it also holds for arrays from another realm. */
export function storageName(array: unknown): string | undefined {
  return nameGetter.call(array);
}
