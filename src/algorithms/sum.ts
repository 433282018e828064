import { checkMember } from "../core/errors/checks.js";
import type { Additive } from "../core/traits/core.js";
import { lengthOf, type Packed } from "../core/traits/packed.js";
import { testOf } from "../core/traits/value-tests.js";
import { checkValues, refuser } from "../runtime/check-elements.js";
import { fold } from "../runtime/fold.js";
import { kernelsFor, LANES } from "../runtime/wasm/blocks.js";

/** Adds the values in order, by the backend's own `add`. A running total may overflow; `sumExact` avoids that. */
export function sumAll<T>(N: Additive<T>, values: Iterable<NoInfer<T>>): T {
  if (!N?.add) checkMember("sumAll", N, "add");
  const packed = values as Packed<T>;
  const count = lengthOf(packed);
  const kernels = kernelsFor(N, count, packed);
  let total = N.zero;
  let start = 0;
  for (let length = 0; kernels?.sum && count - start >= LANES; start += length) {
    length = Math.min(count - start, kernels.memory.length) & -LANES;
    const block = packed.subarray(start, start + length);
    if (!kernels.sumPacked) kernels.memory.set(block);
    total = N.add(total, kernels.sumPacked?.(block) ?? kernels.sum(0, length));
  }
  return fold("sumAll", N, "add", total, values, start);
}

/** `sumAll` for streams and other asynchronous sources, in constant memory. */
export async function sumAllAsync<T>(
  N: Additive<T>,
  values: AsyncIterable<NoInfer<T>> | Iterable<NoInfer<T> | PromiseLike<NoInfer<T>>>,
): Promise<T> {
  checkMember("sumAllAsync", N, "add");
  if (!(values as Partial<AsyncIterable<T>> | undefined)?.[Symbol.asyncIterator]) {
    checkValues("sumAllAsync", N, values as Iterable<T>);
  }
  const [is, refuse] = [testOf(N), refuser("sumAllAsync", N)];
  let total = N.zero;
  let index = 0;
  for await (const value of values) {
    if (!is(value)) refuse(value, index);
    index++;
    total = N.add(total, value);
  }
  return total;
}
