import type { Slots } from "../core/traits/packed.js";

/**
 * Computes the elements from `start` up to `end`, and returns the index at which it stopped: `end`, or that of an element
 * which failed. An input is a list or a single value, as was said beforehand.
 */
export type ElementLoop = (
  inputs: readonly unknown[],
  outs: readonly Slots<unknown>[],
  start: number,
  end: number,
) => number;
