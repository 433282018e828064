import { sumsProductsFreely } from "../compiler/graph/operations.js";
import { accumulateKernel } from "../compiler/targets/wasm/products.js";
import { type Ieee754, isMachine, ownMachineOf } from "../core/traits/hooks.js";
import type { Accelerated, Kernels } from "../core/traits/kernels.js";
import { type Packed, storageName } from "../core/traits/packed.js";
import { sharedArena } from "../runtime/wasm/arenas.js";
import { kernelsFor, ofOneClass, repaysKernel } from "../runtime/wasm/blocks.js";
import { HEADER_BYTES, scratchMemory } from "../runtime/wasm/memory.js";
import { storageFor } from "../runtime/wasm/storage.js";

/** The routine that `matMul` and `convolve` are built on, with the memory that its offsets refer to. */
export interface Accumulating<T> {
  readonly memory: Packed<T>;
  readonly accumulate: NonNullable<Kernels<T>["accumulate"]>;
  /** Whether the arrays lie in `memory`, so that nothing need be copied. */
  readonly inPlace: boolean;
}

/** What the `kernels` hook means by "ieee754", for each class. */
const FLOATS: Readonly<Record<string, Ieee754 | undefined>> = {
  Float32Array: { ieee754: 32 },
  Float64Array: { ieee754: 64 },
};

/** The routine for sums of products over these lists, if there is one and the work repays it. */
export function accumulating<T>(
  N: { readonly zero: T } & Partial<Accelerated<T>>,
  work: number,
  ...lists: unknown[]
): Accumulating<T> | undefined {
  if (!repaysKernel(work, lists[0]) || !ofOneClass(lists)) return undefined;
  const storage = storageName(lists[0]) as string;
  const machine =
    ownMachineOf(N) ?? (Object.hasOwn(N, "kernels") && N.kernels?.() === "ieee754" ? FLOATS[storage] : undefined);
  if (!isMachine(machine)) {
    const { memory, accumulate } = kernelsFor(N, work, lists[0]) ?? {};
    return memory && accumulate && { memory, accumulate, inPlace: false };
  }
  const Class = storageFor(machine);
  const arena = sharedArena(lists);
  const memory = sumsProductsFreely(machine) && Class.name === storage && (arena ?? scratchMemory());
  const run = memory && accumulateKernel(machine)(memory);
  if (!memory || !run) return undefined;
  const size = Class.BYTES_PER_ELEMENT;
  const base = arena ? 0 : HEADER_BYTES;
  return {
    memory: new Class(memory.buffer, base) as Packed<T>,
    accumulate: (totals, rows, stride, factors, count, length) =>
      run(base + totals * size, base + rows * size, stride, base + factors * size, count, length, base + totals * size),
    inPlace: arena !== undefined,
  };
}

/** Where a list starts in the memory that it lies in, counted in elements. */
export function offsetOf(list: ArrayLike<unknown>): number {
  const { byteOffset, BYTES_PER_ELEMENT } = list as Packed<unknown>;
  return byteOffset / BYTES_PER_ELEMENT;
}
