import { checkIterable } from "../errors/checks.js";
import { algorithmCall } from "../errors/explain.js";
import { isList, kindOf } from "./lists.js";
import { foldListLoop } from "./loops.generated.js";
import { type Refuse, refuser, type Test, testOf } from "./screen.js";

type Step<Total, T> = (total: Total, value: T) => Total;
type PushFold<T> = (step: Step<T, T>, first: T, owner: object, is: Test, refuse: Refuse) => T;

/** The key of the method by which a lazy sequence folds itself, pushing values with no iterator in between. */
export const PUSH_FOLD = "~pushFold";

/** The left fold of any iterable, read once and screened. A list is folded from `start` on. */
export function fold<T>(algorithm: string, N: object, step: Step<T, T>, first: T, values: Iterable<T>, start = 0): T {
  const is = testOf(N);
  const refuse = refuser(algorithm, N);
  if (isList(values))
    return foldListLoop(step, values.length - start, kindOf(values))(step, first, values, start, is, refuse);
  checkIterable(values, algorithmCall(algorithm, N));
  const pushing = values as { [PUSH_FOLD]?: PushFold<T> };
  if (pushing[PUSH_FOLD]) return pushing[PUSH_FOLD](step, first, step, is, refuse);
  let total = first;
  let index = 0;
  for (const value of values) {
    total = step(total, is(value) ? value : refuse(value, index));
    index++;
  }
  return total;
}
