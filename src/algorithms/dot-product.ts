import { checkMember } from "../errors/checks.js";
import { repaysKernel } from "../loops/blocks.js";
import { isList, kindOf } from "../loops/lists.js";
import { dotListsLoop } from "../loops/loops.generated.js";
import { refuser, testOf } from "../loops/screen.js";
import type { Additive, Numeric } from "../traits/core.js";
import { type Packed, storageName } from "../traits/packed.js";
import { dotBlocks } from "./dot-blocks.js";
import { checkSameLength, forEachPair } from "./pairs.js";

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
  if (repaysKernel(count, a) && storageName(a) === storageName(b))
    [total, start] = dotBlocks(N, a as Packed<T>, b as Packed<T>);
  const loop = dotListsLoop(N, count - start, kindOf(a) + 2 * kindOf(b));
  return loop(add, mul, total, a, b, start, testOf(N), refuser("dotProduct", N));
}

function dotIterables<T>(N: Additive<T> & Pick<Numeric<T>, "mul">, a: Iterable<T>, b: Iterable<T>): T {
  let total = N.zero;
  forEachPair("dotProduct", N, a, b, (left, right) => {
    total = N.add(total, N.mul(left, right));
  });
  return total;
}
