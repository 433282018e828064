import { isPacked, type Slots } from "../core/traits/packed.js";

/** How two arrays share memory: not at all, element for element, or otherwise. */
export type Overlap = "none" | "same" | "partial";

/** How two arrays share memory. Where `sameIsHarmless`, "none" may stand for "same", which spares a slow look at their buffers. */
export function overlapOf<T>(a: ArrayLike<T>, b: ArrayLike<T>, sameIsHarmless = false): Overlap {
  if (a === b) return "same";
  if (!isPacked(a) || !isPacked(b)) return "none";
  const { byteOffset: aStart, byteLength: aBytes } = a;
  const { byteOffset: bStart, byteLength: bBytes } = b;
  const aligned = aStart === bStart && aBytes === bBytes;
  if ((aligned && sameIsHarmless) || aStart >= bStart + bBytes || bStart >= aStart + aBytes || a.buffer !== b.buffer)
    return "none";
  return aligned ? "same" : "partial";
}

/** A copy of part of an array, in the same class. */
export function copyOf<T>(list: ArrayLike<T>, start = 0, end = list.length): Slots<T> {
  // Node's Buffer overrides `slice` with one that does not copy.
  return Reflect.apply((isPacked(list) ? Uint8Array : Array).prototype.slice, list, [start, end]);
}
