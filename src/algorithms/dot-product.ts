import { checkMember } from "../core/errors/checks.js";
import { isList, kindOf } from "../core/lists.js";
import { recordable } from "../core/recording.js";
import type { Additive, Numeric } from "../core/traits/core.js";
import { type Packed, storageName } from "../core/traits/packed.js";
import { checkElements, refuseElement } from "../runtime/check-elements.js";
import { dotListsLoop } from "../runtime/loops.generated.js";
import { repaysKernel } from "../runtime/wasm/blocks.js";
import { dotBlocks } from "./dot-blocks.js";
import { checkSameLength, forEachPair } from "./pairs.js";

/** Adds up `mul(a[i], b[i])` in order. Each product is rounded; `dotProductExact` rounds only once. */
export function dotProduct<T>(
  N: Additive<T> & Pick<Numeric<T>, "mul">,
  a: Iterable<NoInfer<T>>,
  b: Iterable<NoInfer<T>>,
): T {
  if (!N?.mul) checkMember("dotProduct", N, "mul");
  if (!isList(a) || !isList(b)) return dotIterables(N, a, b);
  const count = checkSameLength("dotProduct", N, a, b);
  const loop = dotListsLoop(N, a, kindOf(a) + 2 * kindOf(b));
  try {
    if (!repaysKernel(count, a) || storageName(a) !== storageName(b)) return loop(N, N.zero, a, b, 0, refuseElement);
    const [total, done] = dotBlocks(N, a as Packed<T>, b as Packed<T>);
    return loop(N, total, a, b, done, refuseElement);
  } catch (error) {
    if (error instanceof TypeError) for (const list of [a, b]) checkElements("dotProduct", N, list);
    throw error;
  }
}

const dotIterables = /* @__PURE__ */ recordable(
  "dotProduct",
  function dotProduct<T>(N: Additive<T> & Pick<Numeric<T>, "mul">, a: Iterable<T>, b: Iterable<T>): T {
    let total = N.zero;
    forEachPair("dotProduct", N, a, b, (left, right) => {
      total = N.add(total, N.mul(left, right));
    });
    return total;
  },
  (N, a, b) => ({
    isGeneric: true,
    overArrays: (recorder) => {
      const { zero, add, mul } = recorder.symbolic(N);
      return recorder.sweep([a, b], zero, [], (total, [x, y]) => [add(total, mul(x, y))])?.[0];
    },
  }),
);
