import type { Accelerated, Kernels } from "../../core/traits/kernels.js";
import { isPacked, type Packed, storageName } from "../../core/traits/packed.js";

/** Kernels take lengths that are multiples of this, so they need no code for a partial vector. */
export const LANES = 16;

/** Below this many operations, copying and calling cost more than a kernel saves. A bigint is slow enough at once. */
const LEAST_WORK = 384;

/** Two blocks of this size stay in the first-level cache. */
export const BLOCK_BYTES = 16_384;

/** The backend's own kernels, if the work repays them and the list is in their packed class. An heir may have other members. */
export function kernelsFor<T>(
  N: { readonly zero: T } & Partial<Accelerated<T>>,
  work: number,
  list: unknown,
): Kernels<T> | undefined {
  const kernels = (repaysKernel(work, list) && Object.hasOwn(N, "kernels") && N.kernels?.()) as Kernels<T>;
  return kernels && storageName(kernels.memory) === storageName(list) ? kernels : undefined;
}

/** Whether this much work on a list is worth a kernel. On an ordinary array, none is. */
export function repaysKernel(work: number, list: unknown): boolean {
  return work >= LANES && isPacked(list as []) && (work >= LEAST_WORK || typeof (list as unknown[])[0] === "bigint");
}

/** Whether lists are typed arrays of one class. */
export function ofOneClass(lists: readonly unknown[]): boolean {
  const storage = storageName(lists[0]);
  return storage !== undefined && lists.every((list) => storageName(list) === storage);
}

/** The largest multiple of `LANES` that is at most `length`. */
export function wholeLanes(length: number): number {
  return Math.floor(length / LANES) * LANES;
}

/** How many elements each of the two operand blocks holds. */
export function blockLength<T>(memory: Packed<T>): number {
  return wholeLanes(Math.min(memory.length / 2, BLOCK_BYTES / memory.BYTES_PER_ELEMENT));
}

/** Copies up to `length` elements from `start` on into `memory` at `offset`. */
export function load<T>(memory: Packed<T>, offset: number, list: ArrayLike<T>, start: number, length: number): void {
  memory.set(length >= list.length && start === 0 ? list : (list as Packed<T>).subarray(start, start + length), offset);
}
