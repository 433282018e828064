import { checkMember } from "../errors/checks.js";
import { blockLength, kernelsFor, load, wholeLanes } from "../loops/blocks.js";
import { defineLoop, isList, kindOf } from "../loops/compile.js";
import type { Additive, Numeric } from "../traits/core.js";
import { checkSameLength, forEachPair } from "./pairs.js";

type Operation<T> = (a: T, b: T) => T;

function dotLists<T>(
  add: Operation<T>,
  mul: Operation<T>,
  first: T,
  a: ArrayLike<T>,
  b: ArrayLike<T>,
  start: number,
): T {
  let total = first;
  for (let index = start; index < a.length; index++) total = add(total, mul(a[index], b[index]));
  return total;
}

const dotLoop = /* @__PURE__ */ defineLoop(
  dotLists,
  `(add,mul,total,a,b,i)=>{const end=a.length;if(i>=end)return total;total=add(total,mul(a[i],b[i]));
while(++i<end)total=add(total,mul(a[i],b[i]));return total}`,
);

/** The left fold of `add(total, mul(a[i], b[i]))` from `zero`, bit for bit. */
export function dotProduct<T>(
  N: Additive<T> & Pick<Numeric<T>, "mul">,
  a: Iterable<NoInfer<T>>,
  b: Iterable<NoInfer<T>>,
): T {
  if (!N?.mul) checkMember("dotProduct", N, "mul");
  const { add, mul } = N;
  if (!isList(a) || !isList(b)) return dotIterables(N, a, b);
  const count = checkSameLength("dotProduct", N, a, b);

  let total = N.zero;
  let start = 0;
  const kernels = kernelsFor(N, count, a, b);
  if (kernels?.mul && kernels.sum) {
    const block = blockLength(kernels.memory);
    for (const end = wholeLanes(count); start < end; ) {
      const length = Math.min(block, end - start);
      load(kernels.memory, 0, a, start, length);
      load(kernels.memory, block, b, start, length);
      if (kernels.mul(0, block, 0, length) < length) break;
      total = add(total, kernels.sum(0, length));
      start += length;
    }
  }
  return dotLoop(N, count - start, kindOf(a) + 2 * kindOf(b))(add, mul, total, a, b, start);
}

function dotIterables<T>(N: Additive<T> & Pick<Numeric<T>, "mul">, a: Iterable<T>, b: Iterable<T>): T {
  let total = N.zero;
  forEachPair("dotProduct", N, a, b, (left, right) => {
    total = N.add(total, N.mul(left, right));
  });
  return total;
}
