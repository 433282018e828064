import type { Packed, Slots } from "../core/traits/packed.js";

type Each<Tuple extends readonly unknown[], Element> = { -readonly [Index in keyof Tuple]: Element };

/**
 * A fused formula. It takes one array, or one value for all elements, per input. It returns `out`, or a new array like
 * the first input that is one.
 */
export interface Fused<T, Inputs extends readonly unknown[], New = Packed<T>> {
  (...lists: Each<Inputs, Packed<T> | T>): New;
  (...lists: Each<Inputs, readonly T[] | T>): T[];
  <Out extends Slots<T>>(...lists: [...Each<Inputs, ArrayLike<T> | T>, out: Out]): Out;
  (...lists: Each<Inputs, ArrayLike<T> | T>): Slots<T>;
}

/** A fused formula with several results. It returns `out`, or a tuple of new arrays. */
export interface FusedTuple<T, Inputs extends readonly unknown[], Results extends readonly unknown[], New = Packed<T>> {
  (...lists: Each<Inputs, Packed<T> | T>): Each<Results, New>;
  (...lists: Each<Inputs, readonly T[] | T>): Each<Results, T[]>;
  <const Out extends Readonly<Each<Results, Slots<T>>>>(...lists: [...Each<Inputs, ArrayLike<T> | T>, out: Out]): Out;
  (...lists: Each<Inputs, ArrayLike<T> | T>): Each<Results, Slots<T>>;
}
