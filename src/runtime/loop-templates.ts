// The loops that each busy backend gets a copy of. The build derives their text, so each must stand alone: whatever
// it uses arrives as an argument.

import type { Hooked, TwosComplement } from "../core/traits/hooks.js";
import type { Slots } from "../core/traits/packed.js";
import type { Checkable } from "../core/traits/value-tests.js";
import type { ElementLoop } from "./element-loop.js";

type Combine<Total, T> = (total: Total, value: T) => Total;
type Tagged = Slots<unknown> & { readonly [Symbol.toStringTag]?: string };
type Test = (value: unknown) => boolean;
type RefuseElement = <T>(algorithm: string, N: Checkable, value: T, index: number) => T;
type Refuse = <T>(value: T, index: number) => T;

/** The left fold of a list from `start` on, by a member of a backend. Reading members here keeps the reads quick too. */
export function foldList<T>(
  algorithm: string,
  N: Checkable,
  member: string,
  first: T,
  values: ArrayLike<T>,
  start: number,
  refuse: RefuseElement,
): T {
  const step = (N as Record<string, Combine<T, T>>)[member];
  const is = N.is?.quick ?? N.is;
  let total = first;
  for (let index = start; index < values.length; index++) {
    const value = values[index];
    if (is && !is(value)) refuse(algorithm, N, value, index);
    total = step(total, value);
  }
  return total;
}

/** Tests every element of a list. */
export function checkEach(values: ArrayLike<unknown>, is: Test, refuse: Refuse): void {
  for (let index = 0; index < values.length; index++) if (!is(values[index])) refuse(values[index], index);
}

/** Adds the products of two equally long lists from `start` on. */
export function dotLists<T>(
  N: Ring<T> & Checkable & Hooked,
  first: T,
  a: ArrayLike<T>,
  b: ArrayLike<T>,
  start: number,
  refuse: RefuseElement,
): T {
  const { add, mul } = N;
  const is = N.is?.quick ?? N.is;
  const machine = N.hooks?.machine as TwosComplement | undefined;
  const end = a.length;
  if (start >= end) return first;
  if (is && !is(a[start])) refuse("dotProduct", N, a[start], start);
  if (is && !is(b[start])) refuse("dotProduct", N, b[start], start);
  // A step before the loop tells an engine what type the total has inside it.
  let total = add(first, mul(a[start], b[start]));
  let index = start + 1;
  // In a loop of its own, the test for the commonest width learns that it sees small integers, and then costs nothing.
  // On a bigint or a symbol it throws a TypeError, which the caller must explain.
  if (machine?.bits === 32 && machine.signed) {
    for (; index < end; index++) {
      const left = a[index];
      const right = b[index];
      if (((left as number) | 0) !== left || ((right as number) | 0) !== right) break;
      total = add(total, mul(left, right));
    }
  }
  for (; index < end; index++) {
    const left = a[index];
    const right = b[index];
    if (is && !(is(left) && is(right))) {
      refuse("dotProduct", N, left, index);
      refuse("dotProduct", N, right, index);
    }
    total = add(total, mul(left, right));
  }
  return total;
}

/**
 * Runs a loop if its inputs and `out` are all of `spare`'s class, and of one length below that of `spare`. It writes
 * there first, so overlap needs no look. It says whether it ran.
 */
export function runShort(
  loop: ElementLoop,
  inputs: readonly Tagged[],
  out: Tagged,
  spares: readonly Tagged[],
): boolean {
  const spare = spares[0];
  const storage = spare[Symbol.toStringTag];
  if (out?.[Symbol.toStringTag] !== storage || out.length >= spare.length) return false;
  const { length } = out;
  for (let at = 0; at < inputs.length; at++) {
    if (inputs[at]?.[Symbol.toStringTag] !== storage || inputs[at].length !== length) return false;
  }
  if (loop(inputs, spares, 0, length) < length) return false;
  for (let index = 0; index < length; index++) out[index] = spare[index];
  return true;
}

/** Sums products of raw words twice, into `sums`: in a double, and in a wrapping 32-bit integer. */
export function wordProducts(
  a: ArrayLike<number>,
  aStart: number,
  b: ArrayLike<number>,
  bStart: number,
  bStride: number,
  count: number,
  sums: Float64Array,
): void {
  let estimate = 0;
  let lowWord = 0;
  for (let left = aStart, right = bStart; left < aStart + count; left++, right += bStride) {
    estimate += a[left] * b[right];
    lowWord = (lowWord + Math.imul(a[left], b[right])) | 0;
  }
  sums[0] = estimate;
  sums[1] = lowWord;
}

/** The sum of raw numbers, in a double. */
export function sumRaw<T>(toRaw: (value: T) => number, values: ArrayLike<T>, start: number, end: number): number {
  let total = 0;
  for (let index = start; index < end; index++) total += toRaw(values[index]);
  return total;
}

interface Ring<T> {
  readonly zero: T;
  readonly add: Combine<T, T>;
  readonly mul: Combine<T, T>;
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

/**
 * Calls a function for the elements from `start` up to `end`. `singles` says which inputs are one value for all of them.
 * `checked` sees each result that is an array or should be one, and gives a value for each of `outs`.
 */
export function applyEach(
  f: (N: object, ...values: unknown[]) => unknown,
  N: object,
  inputs: readonly ArrayLike<unknown>[],
  singles: readonly boolean[],
  outs: readonly Slots<unknown>[],
  start: number,
  end: number,
  isTuple: boolean,
  checked: (result: unknown) => readonly unknown[],
): void {
  const count = inputs.length;
  const [a, b, c, d] = inputs;
  const [oneA, oneB, oneC, oneD] = singles;
  const values: unknown[] = [...inputs];
  const [out] = outs;
  for (let index = start; index < end; index++) {
    let result: unknown;
    // An engine inlines a call only if it can count the arguments.
    if (count === 1) result = f(N, oneA ? a : a[index]);
    else if (count === 2) result = f(N, oneA ? a : a[index], oneB ? b : b[index]);
    else if (count === 3) result = f(N, oneA ? a : a[index], oneB ? b : b[index], oneC ? c : c[index]);
    else if (count === 4)
      result = f(N, oneA ? a : a[index], oneB ? b : b[index], oneC ? c : c[index], oneD ? d : d[index]);
    else {
      for (let at = 0; at < count; at++) if (!singles[at]) values[at] = inputs[at][index];
      result = f(N, ...values);
    }
    if (isTuple || Array.isArray(result)) {
      const results = checked(result);
      for (let at = 0; at < outs.length; at++) outs[at][index] = results[at];
    } else out[index] = result;
  }
}
