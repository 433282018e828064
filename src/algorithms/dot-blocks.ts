import { ownMachineOf, sumsProductsFreely } from "../compiler/graph/operations.js";
import { sharedArena } from "../compiler/targets/wasm/arenas.js";
import { BLOCK_BYTES, blockLength, kernelsFor, load, wholeLanes } from "../compiler/targets/wasm/blocks.js";
import { viewOf } from "../compiler/targets/wasm/calling.js";
import { HEADER_BYTES, type Kernel, type Memory, scratchMemory } from "../compiler/targets/wasm/memory.js";
import { DOT_ADDRESS, dotKernel } from "../compiler/targets/wasm/products.js";
import { type Storage, storageFor } from "../compiler/targets/wasm/storage.js";
import type { Additive } from "../core/traits/core.js";
import { type Packed, storageName } from "../core/traits/packed.js";

/**
 * Calls a kernel that takes a count and two addresses on the whole vectors of two lists, and `collect` after each call.
 * It returns how many elements that covered.
 */
function reduceBlocks(
  kernel: Kernel,
  Class: Storage,
  a: Packed<unknown>,
  b: Packed<unknown>,
  collect: (memory: Memory) => void,
): number {
  const arena = sharedArena([a, b]);
  const memory = arena ?? scratchMemory();
  const run = memory && kernel(memory);
  if (!memory || !run) return 0;
  const size = Class.BYTES_PER_ELEMENT;
  const [end, block, view] = [wholeLanes(a.length), BLOCK_BYTES / size, viewOf(memory, Class)];
  for (let start = 0; start < end; start += block) {
    const length = Math.min(block, end - start);
    if (arena) run(length, a.byteOffset + start * size, b.byteOffset + start * size);
    else {
      load(view, HEADER_BYTES / size, a, start, length);
      load(view, HEADER_BYTES / size + block, b, start, length);
      run(length, HEADER_BYTES, HEADER_BYTES + BLOCK_BYTES);
    }
    collect(memory);
  }
  return end;
}

/** The sum of the products of two packed lists of one class, as far as kernels get: the total, and the count it covers. */
export function dotBlocks<T>(N: Additive<T>, a: Packed<T>, b: Packed<T>): [total: T, count: number] {
  let total = N.zero;
  const machine = ownMachineOf(N);
  if (machine && !machine.ieee754 && machine.policy.overflow === "wrap" && sumsProductsFreely(machine)) {
    const Class = storageFor(machine);
    if (Class.name !== storageName(a)) return [total, 0];
    const count = reduceBlocks(dotKernel(machine), Class, a as Packed<unknown>, b as Packed<unknown>, (memory) => {
      total = N.add(total, viewOf(memory, Class)[DOT_ADDRESS / Class.BYTES_PER_ELEMENT] as T);
    });
    return [total, count];
  }
  const { memory, mul, sum } = kernelsFor(N, a.length, a) ?? {};
  let start = 0;
  for (const end = wholeLanes(a.length); memory && mul && sum && start < end; ) {
    const block = blockLength(memory);
    const length = Math.min(block, end - start);
    load(memory, 0, a, start, length);
    load(memory, block, b, start, length);
    if (mul(0, block, 0, length) < length) break;
    total = N.add(total, sum(0, length));
    start += length;
  }
  return [total, start];
}
