// The loops that each busy backend gets a copy of. The build derives their text, so each must stand alone: whatever
// it uses arrives as an argument. A fold takes its first step before the loop, which tells an engine the total's type.
import type { Slots } from "../traits/packed.js";

type Step<Total, T> = (total: Total, value: T) => Total;
type Test = (value: unknown) => boolean;
type Refuse = <T>(value: T, index: number) => T;

/** The left fold of a list from `start` on. */
export function foldList<Total, T>(
  step: Step<Total, T>,
  first: Total,
  values: ArrayLike<T>,
  start: number,
  is: Test,
  refuse: Refuse,
): Total {
  if (start >= values.length) return first;
  let total = step(first, is(values[start]) ? values[start] : refuse(values[start], start));
  for (let index = start + 1; index < values.length; index++) {
    total = step(total, is(values[index]) ? values[index] : refuse(values[index], index));
  }
  return total;
}

/** Tests every element of a list. */
export function screenList(values: ArrayLike<unknown>, is: Test, refuse: Refuse): void {
  for (let index = 0; index < values.length; index++) if (!is(values[index])) refuse(values[index], index);
}

/** Adds the products of two lists from `start` on. */
export function dotLists<T>(
  add: Step<T, T>,
  mul: Step<T, T>,
  first: T,
  a: ArrayLike<T>,
  b: ArrayLike<T>,
  start: number,
  is: Test,
  refuse: Refuse,
): T {
  const end = a.length;
  if (start >= end) return first;
  let index = start;
  let left = a[index];
  let right = b[index];
  if (!is(left)) refuse(left, index);
  if (!is(right)) refuse(right, index);
  let total = add(first, mul(left, right));
  while (++index < end) {
    left = a[index];
    right = b[index];
    if (!is(left)) refuse(left, index);
    if (!is(right)) refuse(right, index);
    total = add(total, mul(left, right));
  }
  return total;
}

/** The sum of raw numbers, in a double. */
export function sumRaw<T>(toRaw: (value: T) => number, values: ArrayLike<T>, start: number, end: number): number {
  let total = 0;
  for (let index = start; index < end; index++) total += toRaw(values[index]);
  return total;
}

interface Ring<T> {
  readonly zero: T;
  readonly add: Step<T, T>;
  readonly mul: Step<T, T>;
}

/** Part of the convolution of two lists that are not empty. */
export function convolveLists<T>(
  { zero, add, mul }: Ring<T>,
  signal: ArrayLike<T>,
  taps: ArrayLike<T>,
  out: Slots<T>,
  start: number,
  end: number,
): void {
  for (let index = start; index < end; index++) {
    const last = Math.min(index, taps.length - 1);
    let tap = Math.max(0, index - signal.length + 1);
    let total = add(zero, mul(signal[index - tap], taps[tap]));
    while (++tap <= last) total = add(total, mul(signal[index - tap], taps[tap]));
    out[index] = total;
  }
}

/** The product of two row-major matrices, from one column on. */
export function multiplyLists<T>(
  { zero, add, mul }: Ring<T>,
  a: ArrayLike<T>,
  b: ArrayLike<T>,
  { rows, inner, columns }: Record<"rows" | "inner" | "columns", number>,
  out: Slots<T>,
  firstColumn: number,
): void {
  for (let row = 0; row < rows; row++) {
    for (let column = firstColumn; column < columns; column++) {
      if (inner === 0) {
        out[row * columns + column] = zero;
        continue;
      }
      let total = add(zero, mul(a[row * inner], b[column]));
      for (
        let left = row * inner + 1, end = (row + 1) * inner, right = column + columns;
        left < end;
        left++, right += columns
      ) {
        total = add(total, mul(a[left], b[right]));
      }
      out[row * columns + column] = total;
    }
  }
}
