import { checkMember } from "../core/errors/checks.js";
import { tooFewValues } from "../core/errors/common.js";
import { isList } from "../core/lists.js";
import { recordable } from "../core/recording.js";
import type { Additive, Numeric, Ordered, Unital } from "../core/traits/core.js";
import type { Packed } from "../core/traits/packed.js";
import { handedBack } from "../core/traits/wrappers.js";
import { checkedElements, checkOperand } from "../runtime/check-elements.js";
import { fold } from "../runtime/fold.js";

/** Multiplies the values in order, by the backend's own `mul`. The product of none is `one`. */
export function productAll<T>(N: Unital<T> & Pick<Numeric<T>, "mul">, values: Iterable<NoInfer<T>>): T {
  checkMember("productAll", N, "one");
  return fold("productAll", N, "mul", N.one, values);
}

const extreme = /* @__PURE__ */ recordable(
  "minAll or maxAll",
  function extreme<T>(algorithm: string, N: Ordered<T>, member: "min" | "max", values: Iterable<T>): T {
    checkMember(algorithm, N, member);
    const pick = N[member];
    if (isList(values) && values.length > 0) {
      checkOperand(algorithm, N, values[0], "element 0");
      return fold(algorithm, N, member, handedBack(N, values[0]), values, 1);
    }
    const best: T[] = [];
    for (const value of checkedElements(algorithm, N, values)) best[0] = best.length > 0 ? pick(best[0], value) : value;
    if (best.length === 0) throw tooFewValues(algorithm, N);
    return handedBack(N, best[0]);
  },
  (_, N, member, values) => ({
    isGeneric: true,
    overArrays: (recorder) =>
      (values as Packed<unknown>).reduce(recorder.symbolic(N)[member], (values as Packed<unknown>)[0]),
  }),
);

/** The least value. It throws `empty` if there is none. */
export function minAll<T>(N: Ordered<T>, values: Iterable<NoInfer<T>>): T {
  return extreme("minAll", N, "min", values);
}

/** The greatest value. It throws `empty` if there is none. */
export function maxAll<T>(N: Ordered<T>, values: Iterable<NoInfer<T>>): T {
  return extreme("maxAll", N, "max", values);
}

/** The running totals, as a frozen list. `sequence(values).scan(N.add, N.zero)` is the lazy form. */
export const cumulativeSum = /* @__PURE__ */ recordable(
  "cumulativeSum",
  function cumulativeSum<T>(N: Additive<T>, values: Iterable<NoInfer<T>>): readonly T[] {
    checkMember("cumulativeSum", N, "add");
    const totals: T[] = [];
    let total = N.zero;
    for (const value of checkedElements("cumulativeSum", N, values)) {
      total = N.add(total, value);
      totals.push(total);
    }
    return Object.freeze(totals);
  },
  () => ({ isGeneric: true, count: "an ordinary array" }),
);

/** Evaluates c₀ + c₁x + c₂x² + … by Horner's rule, with the backend's `mul` and `add` at each step. */
export const polynomial = /* @__PURE__ */ recordable(
  "polynomial",
  function polynomial<T>(
    N: Additive<T> & Pick<Numeric<T>, "mul">,
    coefficients: Iterable<NoInfer<T>>,
    x: NoInfer<T>,
  ): T {
    if (!N?.mul) checkMember("polynomial", N, "mul");
    checkOperand("polynomial", N, x, "x");
    const checked = checkedElements("polynomial", N, coefficients);
    const list = isList(checked) ? checked : [...checked];
    if (list.length === 0) return N.zero;
    let total = handedBack(N, list[list.length - 1]);
    for (let index = list.length - 2; index >= 0; index--) total = N.add(N.mul(total, x), list[index]);
    return total;
  },
  () => ({ isGeneric: true }),
);
