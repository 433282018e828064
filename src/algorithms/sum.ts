import { checkMember } from "../errors/checks.js";
import { blockLength, kernelsFor, load, wholeLanes } from "../loops/blocks.js";
import { isList } from "../loops/compile.js";
import { checkValues, fold, listFold } from "../loops/fold.js";
import type { Additive } from "../traits/core.js";

/** The left fold of `add` from `zero`, bit for bit. */
export function sumAll<T>(N: Additive<T>, values: Iterable<NoInfer<T>>): T {
  if (!N?.add) checkMember("sumAll", N, "add");
  checkValues("sumAll", N, values);
  const kernels = isList(values) ? kernelsFor(N, values.length, values) : undefined;
  if (!kernels?.sum || !isList(values)) return fold(N.add, N.add, N.zero, values);

  const block = blockLength(kernels.memory);
  const end = wholeLanes(values.length);
  let total = N.zero;
  for (let start = 0; start < end; start += block) {
    const length = Math.min(block, end - start);
    load(kernels.memory, 0, values, start, length);
    total = N.add(total, kernels.sum(0, length));
  }
  return listFold(N.add, values.length - end, 1)(N.add, total, values, end, values.length);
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
  let total = N.zero;
  for await (const value of values) total = N.add(total, value);
  return total;
}
