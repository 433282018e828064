import { checkMember, checkValue } from "../core/errors/checks.js";
import { divisionByZero } from "../core/errors/common.js";
import { inCall, showingFirst } from "../core/errors/explain.js";
import { freezeBackend } from "../core/freeze.js";
import { memo } from "../core/memo.js";
import { realOf, recordable, type StepSpec, UNDER, underGradient } from "../core/recording.js";
import { innermostPart } from "../core/traits/catalog.js";
import type { Convertible, Textual } from "../core/traits/core.js";
import type { Exact, Field, Rounded } from "../core/traits/extended.js";
import { hasFloatParts, holdsNonFinite, isFloat, signOrSpecial } from "../core/traits/floats.js";
import { narrowMachineOf } from "../core/traits/hooks.js";
import type { Ratio } from "../core/traits/options.js";
import type { Clash, InUnit } from "../core/traits/units.js";
import { unitClash } from "../core/traits/units.js";
import { testOf } from "../core/traits/value-tests.js";
import {
  isBoxed,
  isEnclosure,
  isRebuildable,
  leadsWithValue,
  leavesOf,
  unboxed,
  withValuesOf,
} from "../core/traits/wrappers.js";
import { addRatios, compareRatios, divideRatios, multiplyRatios, subtractRatios } from "../exact/ratios.js";
import { fromExact } from "../exact/results.js";
import { carry, carryToReals } from "../reals/carry.js";
import type { Reals } from "../reals/round-once.js";
import { atRisingPrecision, compareReals, realsOf, roundEachOnce } from "../reals/round-once.js";
import { throughGradient } from "../runtime/under-gradient.js";
import { convert } from "./convert.js";
import { quickProduct } from "./mixed-products.js";
import type { Pairs } from "./mixed-sums.js";
import { mixedSums } from "./mixed-sums.js";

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

type Backend = Exact<unknown> & Partial<Textual<unknown> & Rounded>;
type Operation = "add" | "sub" | "mul" | "div";

/** Each operation on ratios, and on the doubles that stand in where a float has no ratio. */
const EXACT_OPERATIONS: Record<Operation, readonly [(a: Ratio, b: Ratio) => Ratio, (a: number, b: number) => number]> =
  {
    add: [addRatios, (a, b) => a + b],
    sub: [subtractRatios, (a, b) => a - b],
    mul: [multiplyRatios, (a, b) => a * b],
    div: [divideRatios, (a, b) => a / b],
  };

/** The backend with the most parts, in whose terms the others can be written. */
function richest(...backends: Backend[]): Backend {
  const weight = (N: Backend): number =>
    isRebuildable(N) ? 2 * leavesOf(N, N.zero).length + +isEnclosure(innermostPart(N)) : 0;
  return backends.reduce((best, N) => (weight(N) > weight(best) ? N : best));
}

function wrappedOperation(A: Backend, B: Backend, Result: Backend, member: Operation, a: unknown, b: unknown): unknown {
  const exact = (): unknown => {
    const calculate = ({ W }: Reals<unknown>): unknown => W[member](carryToReals(A, W, a), carryToReals(B, W, b));
    const common = richest(Result, A, B);
    return roundEachOnce(
      Result,
      member === "div" ? "div" : "mul",
      ({ W, base }) => {
        const inCommon = realsOf(common, base);
        return [carry(inCommon.W, W, calculate(inCommon), (_, __, leaf) => leaf)];
      },
      { exact: true },
    )[0];
  };
  if (!hasFloatParts(Result)) return exact();
  // Floats have results where real numbers have none, and zeros with a sign.
  const isSpecial = holdsNonFinite(A, [a]) || holdsNonFinite(B, [b]) || (member === "div" && B.equals(b, B.zero));
  const result = isSpecial ? (Result as Field<unknown>)[member](convert(A, Result, a), convert(B, Result, b)) : exact();
  const [[leftPart, left], [rightPart, right]] = [[A, a] as const, [B, b] as const].map(([N, value]) =>
    leadsWithValue(N) ? ([N.part as Backend, N.split(value)[0]] as const) : ([N, value] as const),
  );
  return withValuesOf(Result, [result], (part) => [mixed(leftPart, rightPart, part)[member](left, right)])[0];
}

function wrappedOrder(A: Backend, B: Backend, a: unknown, b: unknown): -1 | 0 | 1 {
  const order = ({ W }: Reals<unknown>): -1 | 0 | 1 => compareReals(W, carryToReals(A, W, a), carryToReals(B, W, b));
  if (!holdsNonFinite(A, [a]) && !holdsNonFinite(B, [b]))
    return atRisingPrecision(richest(A, B), order, undefined, { exact: true });
  const [left, right] = [A, B].map(innermostPart) as Backend[];
  return mixed(left, right).compare(leavesOf(A, a)[0], leavesOf(B, b)[0]);
}

function build(A: Backend, B: Backend, Result: Backend): MixedArithmetic<unknown, unknown, unknown> {
  const [floatsIn, floatsOut] = [isFloat(A) || isFloat(B), isFloat(Result)];
  const wraps = [A, B, Result].some(isRebuildable);
  const checks = [{ is: testOf(A) }, { is: testOf(B) }];

  const checked =
    <Value>(member: string, run: (a: unknown, b: unknown) => Value) =>
    (a: unknown, b: unknown): Value => {
      try {
        return run(checkValue(checks[0], a, "the first operand"), checkValue(checks[1], b, "the second operand"));
      } catch (error) {
        const shown = [A, B].map((N, side) => showingFirst(N.format as Textual<unknown>["format"])(side ? b : a, 0));
        throw inCall(error, `mixed(${A.name}, ${B.name}).${member}(${shown.join(", ")})`);
      }
    };

  const exactly = (member: Operation): ((a: unknown, b: unknown) => unknown) => {
    const [onRatios, onDoubles] = EXACT_OPERATIONS[member];
    return checked(member, (a, b) => {
      if (wraps) return wrappedOperation(A, B, Result, member, a, b);
      if (floatsIn || floatsOut) {
        const [left, right] = [signOrSpecial(A, a), signOrSpecial(B, b)];
        const special = onDoubles(left, right);
        const isZero = member === "mul" || member === "div" ? special === 0 : left === 0 && right === 0;
        const byZero = member === "div" && right === 0;
        if (byZero ? floatsOut : isZero || !Number.isFinite(special)) {
          return (Result.policy?.overflow === "saturate" ? Result.createSaturating : Result.from)(special);
        }
        if (byZero) throw divisionByZero();
      }
      return fromExact(Result, onRatios(A.toRatio(a), B.toRatio(b)), member === "div" ? "div" : "mul");
    });
  };

  const order = checked("compare", (a, b) => {
    if (isRebuildable(A) || isRebuildable(B)) return wrappedOrder(A, B, a, b);
    const [left, right] = floatsIn ? [signOrSpecial(A, a), signOrSpecial(B, b)] : [0, 0];
    if (Number.isFinite(left + right)) return compareRatios(A.toRatio(a), B.toRatio(b));
    return left < right ? -1 : left > right ? 1 : ((+Number.isNaN(left) - +Number.isNaN(right)) as -1 | 0 | 1);
  });

  const step = (name: Operation, run = exactly(name)): typeof run =>
    recordable(`mixed ${name}`, run, () => ({ name, takes: [A, B], gives: Result }));
  const inOneUnit = <Run>(member: string, backends: Backend[], run: Run): Run | (() => never) =>
    unitClash("", ...backends)
      ? () => {
          throw unitClash(`mixed(${A.name}, ${B.name}).${member}`, ...backends);
        }
      : run;
  const product = step("mul", quickProduct(A, B, Result, exactly("mul")));
  return freezeBackend({
    add: inOneUnit("add", [A, B, Result], step("add")),
    sub: inOneUnit("sub", [A, B, Result], step("sub")),
    // Words are told from a recording's stand-ins by their type, which is quicker than asking for the recording.
    mul: [A, B, Result].every(narrowMachineOf) ? quickProduct(A, B, Result, product) : product,
    div: step("div"),
    sumOfProducts: mixedSums(A, B, Result, product),
    compare: inOneUnit(
      "compare",
      [A, B],
      recordable("mixed compare", order, () => ({ name: "less", takes: [A, B], gives: "order" })),
    ),
  });
}

/** The arithmetic of the values in boxes, so that no box is made between the steps of compiled code. */
function throughBoxes(...backends: Backend[]): MixedArithmetic<unknown, unknown, unknown> {
  const [left, right, result] = backends.map(unboxed);
  const bare = mixed(left.part, right.part, result.part);
  const member =
    (name: Operation) =>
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

/** The same where the result and an operand belong to `gradient`'s backend. An operand of another is a constant. */
function underGradients(A: Backend, B: Backend, M: Backend): object {
  const isOwn = (at: number): boolean => (at % 2 === 0 ? A : B) === M;
  /** `apply` gets the arithmetic and the operands, which belong to `A` and `B` in turn. */
  const step = (
    operands: unknown[],
    apply: (arithmetic: never, all: unknown[]) => unknown,
    spec: StepSpec,
  ): unknown => {
    const filled = (own: readonly unknown[], other: (at: number) => unknown): unknown[] => {
      const left = [...own];
      return operands.map((_, at) => (isOwn(at) ? left.shift() : other(at)));
    };
    const workOn =
      (N: Backend) =>
      (...own: unknown[]): unknown =>
        apply(
          mixed(A === M ? N : A, B === M ? N : B, N) as never,
          filled(own, (at) => operands[at]),
        );
    const smooth = (G: Backend, own: unknown[]): unknown =>
      apply(
        { ...G, sumOfProducts: stepwiseSums(G) } as never,
        filled(own, (at) => G.fromRatio((at % 2 === 0 ? A : B).toRatio(operands[at]))),
      );
    // Floats take each slope from the exact operands, and round it once.
    const isFollowed = !hasFloatParts(realOf(underGradient(M)) as Backend) || UNDER in Reflect.get(M, UNDER);
    return throughGradient(M, workOn, { ...spec, smooth: isFollowed ? smooth : undefined })(
      ...operands.filter((_, at) => isOwn(at)),
    );
  };
  const member =
    (name: Operation | "compare") =>
    (a: unknown, b: unknown): unknown =>
      step(
        [a, b],
        (arithmetic: Mixed<unknown, unknown, unknown>, [x, y]) => arithmetic[name](x, y),
        name === "compare" ? { gives: "order" } : {},
      );
  return {
    ...{ add: member("add"), sub: member("sub"), mul: member("mul"), div: member("div"), compare: member("compare") },
    sumOfProducts: (added: Pairs, subtracted: Pairs = []) =>
      step(
        [...added, ...subtracted].flat(),
        ({ sumOfProducts }: MixedArithmetic<unknown, unknown, unknown>, all) => {
          const pairs = Array.from({ length: all.length / 2 }, (_, at) => [all[2 * at], all[2 * at + 1]] as const);
          return sumOfProducts(pairs.slice(0, added.length), pairs.slice(added.length));
        },
        {},
      ),
  };
}

function stepwiseSums({ zero, add, sub, mul }: Backend): (added: Pairs, subtracted: Pairs) => unknown {
  const sum = (pairs: Pairs): unknown => pairs.reduce<unknown>((total, [a, b]) => add(total, mul(a, b)), zero);
  return (added, subtracted) => sub(sum(added), sum(subtracted));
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
    return realOf(N) as Backend;
  });
  if (UNDER in Result && [A, B].some((N) => UNDER in N)) return underGradients(A, B, Result);
  const byResult = memo(
    memo(made, A, () => new WeakMap()),
    B,
    () => new WeakMap(),
  );
  return memo(byResult, Result, () => ([A, B, Result].some(isBoxed) ? throughBoxes : build)(A, B, Result));
}
