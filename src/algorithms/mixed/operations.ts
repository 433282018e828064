// The four operations between two formats. Boxes need no more of `mixed` than these.

import { checkValue } from "../../core/errors/checks.js";
import { divisionByZero } from "../../core/errors/common.js";
import { explained, showingFirst } from "../../core/errors/explain.js";
import { realOf, recordable, UNDER } from "../../core/recording.js";
import { innermostPart } from "../../core/traits/catalog.js";
import type { Textual } from "../../core/traits/core.js";
import type { Exact, Field, Rounded } from "../../core/traits/extended.js";
import { hasFloatParts, holdsNonFinite, isFloat, signOrSpecial } from "../../core/traits/floats.js";
import type { Ratio } from "../../core/traits/options.js";
import { testOf } from "../../core/traits/value-tests.js";
import { isEnclosure, isRebuildable, leadsWithValue, leavesOf, withValuesOf } from "../../core/traits/wrappers.js";
import { addRatios, divideRatios, multiplyRatios, subtractRatios } from "../../exact/ratios.js";
import { fromExact } from "../../exact/results.js";
import { carry, carryToFractions, convertLeaf } from "../../reals/carry.js";
import { realsOf } from "../../reals/rebuild.js";
import { roundExactly, spanOfValue } from "../../reals/round-exactly.js";
import { scaledProduct } from "./products.js";

/** A backend that `mixed` takes. */
export type MixedBackend = Exact<unknown> & Partial<Textual<unknown> & Rounded>;

/** The name of one of them. */
export type MixedOperation = "add" | "sub" | "mul" | "div";

/** A function of a value of each format. */
export type OnTwo<Result = unknown> = (a: unknown, b: unknown) => Result;

/** The key under which `gradient`'s backend has `mixed`, for results in itself. */
export const MIXED: unique symbol = /* @__PURE__ */ Symbol.for("numeric-traits.mixed");

/** The arithmetic of `gradient`'s backend, where the result and an operand belong to that. */
export function mixedUnderGradient(A: object, B: object, Result: object): Record<MixedOperation, OnTwo> | undefined {
  return UNDER in A || UNDER in B ? Reflect.get(Result, MIXED)?.(A, B) : undefined;
}

/** Each operation on ratios, and on the doubles that stand in where a float has no ratio. */
const EXACT_OPERATIONS: Record<
  MixedOperation,
  readonly [(a: Ratio, b: Ratio) => Ratio, (a: number, b: number) => number]
> = {
  add: [addRatios, (a, b) => a + b],
  sub: [subtractRatios, (a, b) => a - b],
  mul: [multiplyRatios, (a, b) => a * b],
  div: [divideRatios, (a, b) => a / b],
};

/** The backend with the most parts, in whose terms the others can be written. */
export function richest(...backends: MixedBackend[]): MixedBackend {
  const weight = (N: MixedBackend): number =>
    isRebuildable(N) ? 2 * leavesOf(N, N.zero).length + +isEnclosure(innermostPart(N)) : 0;
  return backends.reduce((best, N) => (weight(N) > weight(best) ? N : best));
}

function onWrappers(
  A: MixedBackend,
  B: MixedBackend,
  Result: MixedBackend,
  member: MixedOperation,
  a: unknown,
  b: unknown,
): unknown {
  const exact = (): unknown =>
    roundExactly(Result, member === "div" ? "div" : "mul", ({ W: Own, base }) => {
      const { W } = realsOf(richest(Result, A, B), base, spanOfValue);
      return carry(W, Own, W[member](carryToFractions(A, W, a), carryToFractions(B, W, b)), (_, __, leaf) => leaf);
    });
  if (!hasFloatParts(Result)) return exact();
  // Floats have results where real numbers have none, and zeros with a sign.
  const isSpecial = holdsNonFinite(A, [a]) || holdsNonFinite(B, [b]) || (member === "div" && B.equals(b, B.zero));
  const result = isSpecial
    ? (Result as Field<unknown>)[member](carry(A, Result, a, convertLeaf), carry(B, Result, b, convertLeaf))
    : exact();
  const [[leftPart, left], [rightPart, right]] = [[A, a] as const, [B, b] as const].map(([N, value]) =>
    leadsWithValue(N) ? ([N.part as MixedBackend, N.split(value)[0]] as const) : ([N, value] as const),
  );
  return withValuesOf(Result, [result], (part) => [definitionOf(leftPart, rightPart, part, member)(left, right)])[0];
}

function definitionOf(A: MixedBackend, B: MixedBackend, Result: MixedBackend, member: MixedOperation): OnTwo {
  if ([A, B, Result].some(isRebuildable)) return (a, b) => onWrappers(A, B, Result, member, a, b);
  const [onRatios, onDoubles] = EXACT_OPERATIONS[member];
  const hasFloats = [A, B, Result].some(isFloat);
  return (a, b) => {
    if (hasFloats) {
      const [left, right] = [signOrSpecial(A, a), signOrSpecial(B, b)];
      const special = onDoubles(left, right);
      const isZero = member === "mul" || member === "div" ? special === 0 : left === 0 && right === 0;
      const byZero = member === "div" && right === 0;
      if (byZero && !isFloat(Result)) throw divisionByZero();
      if (isZero || !Number.isFinite(special))
        return (Result.policy?.overflow === "saturate" ? Result.createSaturating : Result.from)(special);
    }
    return fromExact(Result, onRatios(A.toRatio(a), B.toRatio(b)), member === "div" ? "div" : "mul");
  };
}

/** The same function, which checks its operands and names itself in errors. */
export function checkedOnTwo<Value>(A: MixedBackend, B: MixedBackend, member: string, run: OnTwo<Value>): OnTwo<Value> {
  const checks = [{ is: testOf(A) }, { is: testOf(B) }];
  return explained(
    `mixed(${A.name}, ${B.name}).${member}`,
    (a, b) => run(checkValue(checks[0], a, "the first operand"), checkValue(checks[1], b, "the second operand")),
    (operand, side) => showingFirst((side ? B : A).format as Textual<unknown>["format"])(operand, 0),
  );
}

/** One operation between a value of `A` and one of `B`, rounded once to `Result`. Units play no part in it. */
export function mixedOperation(first: object, second: object, third: object, name: MixedOperation): OnTwo {
  const [A, B, Result] = [first, second, third].map(realOf) as MixedBackend[];
  const exactly = checkedOnTwo(A, B, name, definitionOf(A, B, Result, name));
  const run = name === "mul" ? scaledProduct(A, B, Result, exactly) : exactly;
  return (
    mixedUnderGradient(A, B, Result)?.[name] ??
    recordable(`mixed ${name}`, run, () => ({ name, takes: [A, B], gives: Result }))
  );
}
