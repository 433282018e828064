import type { Mixed, MixedArithmetic } from "../../algorithms/mixed/mixed.js";
import { mixed } from "../../algorithms/mixed/mixed.js";
import type { MixedBackend, MixedOperation } from "../../algorithms/mixed/operations.js";
import type { Pairs } from "../../algorithms/mixed/sums.js";
import type { StepSpec } from "../../core/recording.js";
import { realOf, UNDER, underGradient } from "../../core/recording.js";
import { hasFloatParts } from "../../core/traits/floats.js";
import { throughGradient } from "../../runtime/under-gradient.js";

function sumIn(G: MixedBackend, pairs: Pairs): unknown {
  return pairs.reduce<unknown>((total, [a, b]) => G.add(total, G.mul(a, b)), G.zero);
}

/** `mixed`, where the result and an operand belong to `gradient`'s backend. An operand of another is a constant. */
export function differentiatedMixed(A: MixedBackend, B: MixedBackend, M: MixedBackend): object {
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
      (N: MixedBackend) =>
      (...own: unknown[]): unknown =>
        apply(
          mixed(A === M ? N : A, B === M ? N : B, N) as never,
          filled(own, (at) => operands[at]),
        );
    const smooth = (G: MixedBackend, own: unknown[]): unknown =>
      apply(
        { ...G, sumOfProducts: (...lists: Pairs[]) => G.sub(sumIn(G, lists[0]), sumIn(G, lists[1])) } as never,
        filled(own, (at) => G.fromRatio((at % 2 === 0 ? A : B).toRatio(operands[at]))),
      );
    // Floats take each slope from the exact operands, and round it once.
    const isFollowed = !hasFloatParts(realOf(underGradient(M)) as MixedBackend) || UNDER in Reflect.get(M, UNDER);
    return throughGradient(M, workOn, { ...spec, smooth: isFollowed ? smooth : undefined })(
      ...operands.filter((_, at) => isOwn(at)),
    );
  };
  const member =
    (name: MixedOperation | "compare") =>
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
