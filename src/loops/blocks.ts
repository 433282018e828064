import type { Accelerated, Kernels } from "../traits/kernels.js";
import { type Packed, storageName } from "../traits/packed.js";

/** Kernels take lengths that are multiples of this, so they need no code for a partial vector. */
export const LANES = 16;

/** Below this many operations, copying and calling cost more than a kernel saves. A bigint is slow enough at once. */
const LEAST_WORK = 384;
const LEAST_BIGINT_WORK = 8;

/** Two blocks of this size stay in the first-level cache. */
export const BLOCK_BYTES = 16_384;

type Offer<T> = ReturnType<Accelerated<T>["kernels"]>;

/** What the backend's hook returns, if this much work on arrays of this class is worth a kernel. */
export function offerFor<T>(N: Partial<Accelerated<T>>, work: number, storage: string | undefined): Offer<T> {
  return storage && work >= (storage.startsWith("Big") ? LEAST_BIGINT_WORK : LEAST_WORK) ? N.kernels?.() : undefined;
}

/** The kernels on offer, if every list is in their packed class. */
export function kernelsMatching<T>(offer: Offer<T>, lists: readonly unknown[]): Kernels<T> | undefined {
  if (typeof offer !== "object") return undefined;
  for (const list of lists) if (storageName(list) !== storageName(offer.memory)) return undefined;
  return offer;
}

/** The backend's own kernels, if the work repays them and every list is in their packed class. */
export function kernelsFor<T>(
  N: { readonly zero: T } & Partial<Accelerated<T>>,
  work: number,
  ...lists: unknown[]
): Kernels<T> | undefined {
  return kernelsMatching(offerFor(N, work, storageName(lists[0])), lists);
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
