import type { Additive } from "../core/traits/core.js";
import { ownMachineOf, type TwosComplement } from "../core/traits/hooks.js";
import { type Packed, storageName } from "../core/traits/packed.js";
import { sharedArena } from "../runtime/wasm/arenas.js";
import { BLOCK_BYTES, blockLength, kernelsFor, load, wholeLanes } from "../runtime/wasm/blocks.js";
import { DOT_BYTES, type DotKernel, dotKernel } from "../runtime/wasm/dot.js";
import { HEADER_BYTES, scratchMemory } from "../runtime/wasm/memory.js";
import { lowBitsOf, storageFor, viewOf } from "../runtime/wasm/storage.js";

/** A sum of products, and how many elements it covers. */
type Covered<T> = [total: T, count: number];

function byMachine<T>(
  N: Additive<T>,
  format: TwosComplement,
  { kernel, sumBits }: DotKernel,
  [a, b]: Packed<unknown>[],
): Covered<T> {
  const Class = storageFor(format);
  const arena = sharedArena([a, b]);
  const memory = arena ?? scratchMemory();
  const run = memory && Class.name === storageName(a) && kernel(memory);
  if (!memory || !run) return [N.zero, 0];
  const size = Class.BYTES_PER_ELEMENT;
  const [end, block, view] = [wholeLanes(a.length), BLOCK_BYTES / size, viewOf(memory, Class)];
  let total = N.zero;
  for (let start = 0; start < end; start += block) {
    const length = Math.min(block, end - start);
    if (!arena) {
      load(view, HEADER_BYTES / size, a, start, length);
      load(view, HEADER_BYTES / size + block, b, start, length);
    }
    const first = arena ? a.byteOffset + start * size : HEADER_BYTES;
    run(first + length * size, first, arena ? b.byteOffset + start * size : HEADER_BYTES + BLOCK_BYTES);
    for (let at = 0; at < DOT_BYTES; at += sumBits / 8) total = N.add(total, lowBitsOf(format, view[at / size]) as T);
  }
  return [total, end];
}

/** The sum of the products of two packed lists of one class, as far as kernels get. */
export function dotBlocks<T>(N: Additive<T>, a: Packed<T>, b: Packed<T>): Covered<T> {
  const machine = ownMachineOf(N);
  const kernel = machine && !machine.ieee754 && dotKernel(machine);
  if (kernel) return byMachine(N, machine, kernel, [a, b] as Packed<unknown>[]);
  let total = N.zero;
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
