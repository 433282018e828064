import type { Machine } from "../../../core/traits/hooks.js";
import type { Packed } from "../../../core/traits/packed.js";
import type { Width } from "./vectors.js";

/** A typed array class, as kernels use it. */
export interface Storage {
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): Packed<unknown>;
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
}

/** How many bits each of a machine's values takes in memory. */
export function widthOf(machine: Machine): Width {
  return machine.ieee754 ?? (machine.bits > 32 ? 64 : machine.bits > 16 ? 32 : machine.bits > 8 ? 16 : 8);
}

/** The typed array class that holds a machine's values. */
export function storageFor(machine: Machine): Storage {
  const classes = machine.ieee754
    ? [0, 0, Float32Array, Float64Array]
    : machine.signed
      ? [Int8Array, Int16Array, Int32Array, BigInt64Array]
      : [Uint8Array, Uint16Array, Uint32Array, BigUint64Array];
  return classes[28 - Math.clz32(widthOf(machine))] as unknown as Storage;
}
