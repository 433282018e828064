import type { Bounded } from "../core/traits/core.js";
import type { Scaled } from "../core/traits/extended.js";

/** The least and the greatest raw value of a format. */
export type RawRange = readonly [least: bigint, most: bigint];

/** The raw values at the ends of a scaled format, or `undefined` if it is unbounded. */
export function rawRange<T>({ toRaw, minValue, maxValue }: Scaled<T> & Partial<Bounded<T>>): RawRange | undefined {
  if (minValue === undefined || maxValue === undefined) return undefined;
  return [BigInt(toRaw(minValue)), BigInt(toRaw(maxValue))];
}
