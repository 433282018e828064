import { checkMember } from "../../core/errors/checks.js";
import { freezeBackend } from "../../core/freeze.js";
import { memo } from "../../core/memo.js";
import { realOf, recordable } from "../../core/recording.js";
import type { Convertible } from "../../core/traits/core.js";
import { holdsNonFinite, isFloat, signOrSpecial } from "../../core/traits/floats.js";
import type { Clash, InUnit } from "../../core/traits/units.js";
import { unitClash } from "../../core/traits/units.js";
import { isBoxed, isRebuildable, leavesOf, unboxed } from "../../core/traits/wrappers.js";
import { compareRatios } from "../../exact/ratios.js";
import { carryToFractions } from "../../reals/carry.js";
import { compareReals, innerOf } from "../../reals/rebuild.js";
import { fractionsUnder } from "../../reals/round-exactly.js";
import type { MixedBackend, MixedOperation, OnTwo } from "./operations.js";
import { checkedOnTwo, mixedOperation, mixedUnderGradient, richest } from "./operations.js";
import { productOfWords } from "./products.js";
import type { Pairs } from "./sums.js";
import { mixedSums } from "./sums.js";

/** Arithmetic between two formats. Each result is exact, then rounded and fitted once by the result's policy. */
export interface Mixed<in out A, in out B, out Result> {
  readonly add: (a: A, b: B) => Result;
  readonly sub: (a: A, b: B) => Result;
  readonly mul: (a: A, b: B) => Result;
  readonly div: (a: A, b: B) => Result;
  /** Orders the exact values. NaN comes last. */
  readonly compare: (a: A, b: B) => -1 | 0 | 1;
}

/** What `mixed` gives. */
export interface MixedArithmetic<in out A, in out B, out Result> extends Mixed<A, B, Result> {
  /** The products of some pairs, less those of others: exact, and then rounded and fitted once, as `mul` is. */
  readonly sumOfProducts: (added: readonly (readonly [A, B])[], subtracted?: readonly (readonly [A, B])[]) => Result;
}

function orderOf(A: MixedBackend, B: MixedBackend): OnTwo<-1 | 0 | 1> {
  if (isRebuildable(A) || isRebuildable(B))
    return (a, b) => {
      if (holdsNonFinite(A, [a]) || holdsNonFinite(B, [b]))
        return orderOf(innerOf(A), innerOf(B))(leavesOf(A, a)[0], leavesOf(B, b)[0]);
      const { W } = fractionsUnder(richest(A, B));
      return compareReals(W, carryToFractions(A, W, a), carryToFractions(B, W, b));
    };
  const hasFloats = isFloat(A) || isFloat(B);
  return (a, b) => {
    const [left, right] = hasFloats ? [signOrSpecial(A, a), signOrSpecial(B, b)] : [0, 0];
    if (Number.isFinite(left + right)) return compareRatios(A.toRatio(a), B.toRatio(b));
    return left < right ? -1 : left > right ? 1 : ((+Number.isNaN(left) - +Number.isNaN(right)) as -1 | 0 | 1);
  };
}

function build(A: MixedBackend, B: MixedBackend, Result: MixedBackend): MixedArithmetic<unknown, unknown, unknown> {
  const inOneUnit = <Run>(member: string, backends: object[], run: Run): Run | (() => never) =>
    unitClash("", ...backends)
      ? () => {
          throw unitClash(`mixed(${A.name}, ${B.name}).${member}`, ...backends);
        }
      : run;
  const [add, sub, mul, div] = (["add", "sub", "mul", "div"] as const).map((name) =>
    mixedOperation(A, B, Result, name),
  );
  const order = checkedOnTwo(A, B, "compare", orderOf(A, B));
  return freezeBackend({
    add: inOneUnit("add", [A, B, Result], add),
    sub: inOneUnit("sub", [A, B, Result], sub),
    mul: productOfWords(A, B, Result, mul),
    div,
    sumOfProducts: mixedSums(A, B, Result, mul),
    compare: inOneUnit(
      "compare",
      [A, B],
      recordable("mixed compare", order, () => ({ name: "less", takes: [A, B], gives: "order" })),
    ),
  });
}

/** The arithmetic of the values in boxes, so that no box is made between the steps of compiled code. */
function throughBoxes(...backends: MixedBackend[]): MixedArithmetic<unknown, unknown, unknown> {
  const [left, right, result] = backends.map(unboxed);
  const bare = mixed(left.part, right.part, result.part);
  const member =
    (name: MixedOperation) =>
    (a: unknown, b: unknown): unknown =>
      result.close(bare[name](left.open(a), right.open(b)));
  return freezeBackend({
    ...{ add: member("add"), sub: member("sub"), mul: member("mul"), div: member("div") },
    compare: (a: unknown, b: unknown) => bare.compare(left.open(a), right.open(b)),
    sumOfProducts: (...lists: (Pairs | undefined)[]) =>
      result.close(
        bare.sumOfProducts(...(lists.map((list) => list?.map(([a, b]) => [left.open(a), right.open(b)])) as [never])),
      ),
  });
}

/** `Mixed`, without the members that would add or compare two different units. */
type MixedIn<A, B, Result, LabelA, LabelB, LabelResult> =
  true extends Clash<LabelA, LabelB>
    ? Omit<MixedArithmetic<A, B, Result>, "add" | "sub" | "compare">
    : true extends Clash<LabelA, LabelResult> | Clash<LabelB, LabelResult>
      ? Omit<MixedArithmetic<A, B, Result>, "add" | "sub">
      : MixedArithmetic<A, B, Result>;

const made = /* @__PURE__ */ new WeakMap<object, WeakMap<object, WeakMap<object, object>>>();

/** Arithmetic between a value of `A` and one of `B`, rounded once to `A`. */
export function mixed<A, B, LabelA = string, LabelB = string>(
  A: Convertible<A> & InUnit<LabelA>,
  B: Convertible<B> & InUnit<LabelB>,
): MixedIn<A, B, A, LabelA, LabelB, LabelA>;
/** Arithmetic between a value of `A` and one of `B`, rounded once to `Result`. */
export function mixed<A, B, Result, LabelA = string, LabelB = string, LabelResult = string>(
  A: Convertible<A> & InUnit<LabelA>,
  B: Convertible<B> & InUnit<LabelB>,
  Result: Convertible<Result> & InUnit<LabelResult>,
): MixedIn<A, B, Result, LabelA, LabelB, LabelResult>;
export function mixed(first: object, second: object, third: object = first): object {
  const [A, B, Result] = [first, second, third].map((N) => {
    checkMember("mixed", N, "toRatio");
    return realOf(N) as MixedBackend;
  });
  const byResult = memo(
    memo(made, A, () => new WeakMap()),
    B,
    () => new WeakMap(),
  );
  return (
    mixedUnderGradient(A, B, Result) ??
    memo(byResult, Result, () => ([A, B, Result].some(isBoxed) ? throughBoxes : build)(A, B, Result))
  );
}
