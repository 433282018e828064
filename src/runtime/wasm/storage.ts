import { memo } from "../../core/memo.js";
import type { Machine, TwosComplement } from "../../core/traits/hooks.js";
import type { Packed } from "../../core/traits/packed.js";
import { lengthOf, storageName } from "../../core/traits/packed.js";
import type { Memory } from "./memory.js";

/** A typed array class, as kernels use it. */
export interface Storage {
  new (length: number): Packed<unknown>;
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): Packed<unknown>;
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
}

/** How many bits each of a machine's values takes in memory. */
export function storedBits(machine: Machine): 8 | 16 | 32 | 64 {
  return machine.ieee754 ?? (machine.bits > 32 ? 64 : machine.bits > 16 ? 32 : machine.bits > 8 ? 16 : 8);
}

/** The typed array class that holds a machine's values. */
export function storageFor(machine: Machine): Storage {
  const classes = machine.ieee754
    ? [0, 0, Float32Array, Float64Array]
    : machine.signed
      ? [Int8Array, Int16Array, Int32Array, BigInt64Array]
      : [Uint8Array, Uint16Array, Uint32Array, BigUint64Array];
  return classes[28 - Math.clz32(storedBits(machine))] as unknown as Storage;
}

/** The value of a format that has the low bits of an element. */
export function lowBitsOf({ bits, signed }: TwosComplement, element: unknown): unknown {
  const raw = (signed ? BigInt.asIntN : BigInt.asUintN)(bits, BigInt(element as number));
  return typeof element === "number" ? Number(raw) : raw;
}

/** An array in WebAssembly's memory, which machine code knows only by its address. */
export class ArrayAt {
  readonly buffer: ArrayBuffer;
  readonly address: number;
  /** Its copy outside that memory, once a result has needed one. */
  copy: Packed<unknown> | undefined;

  constructor(buffer: ArrayBuffer, address: number) {
    this.buffer = buffer;
    this.address = address;
  }
}

/** Part of an array, without a copy. */
export function viewOfPart(Class: Storage, array: unknown, offset: unknown, length: unknown): Packed<unknown> {
  const [start, count] = [offset as number, length as number];
  if (array instanceof ArrayAt) return new Class(array.buffer, array.address + start * Class.BYTES_PER_ELEMENT, count);
  return lengthOf(array) === count ? (array as Packed<unknown>) : subarrayOf(array, start, count);
}

/** A whole array as a result, which must outlive the next use of WebAssembly's memory. */
export function lastingArray(Class: Storage, array: unknown, _: unknown, length: unknown): unknown {
  if (!(array instanceof ArrayAt)) return array;
  array.copy ??= viewOfPart(Class, array, 0, length).slice();
  return array.copy;
}

/** A new view of part of an array. */
export function subarrayOf(array: unknown, offset: unknown, length: unknown): Packed<unknown> {
  return (array as Packed<unknown>).subarray(offset as number, (offset as number) + (length as number));
}

/** The class of a typed array, in this realm. */
export function classOf(array: unknown): Storage {
  return Reflect.get(globalThis, storageName(array) as string);
}

const views = /* @__PURE__ */ new WeakMap<Memory, Map<Storage, Packed<unknown>>>();

/** A whole memory, as elements of one class. */
export function viewOf(memory: Memory, Class: Storage): Packed<unknown> {
  return memo(
    memo(views, memory, () => new Map()),
    Class,
    () => new Class(memory.buffer),
  );
}
