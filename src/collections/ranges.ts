import { checkMember, checkWhole } from "../core/errors/checks.js";
import { algorithmCall, during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { isSymbolic, recordable, UNDER } from "../core/recording.js";
import { hasTrait, isComposite, isFloating, isScaled } from "../core/traits/catalog.js";
import type { Bounded, Numeric, Unital } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import type { Ratio } from "../core/traits/options.js";
import { handedBack, isEnclosure, wrapsScaled } from "../core/traits/wrappers.js";
import { addRatios, multiplyRatios } from "../exact/ratios.js";
import { roundExactly } from "../reals/round-exactly.js";
import { checkOperand } from "../runtime/check-elements.js";
import { startingAt } from "./pipeline.js";
import type { Sequence } from "./sequence.js";
import { computed, type Origin } from "./sequence-source.js";
import { sequence } from "./sources.js";

type Element<T> = (index: number) => T;

/** a × p + b × q, exactly, over `divisor`. */
function blend(a: Ratio, p: number, b: Ratio, q: number, divisor: number): Ratio {
  const times = (ratio: Ratio, factor: number): Ratio =>
    multiplyRatios(ratio, { numerator: BigInt(factor), denominator: BigInt(divisor) });
  return addRatios(times(a, p), times(b, q));
}

/** Builds the elements of a composite backend from those of its parts. */
function byParts<T>(
  N: Numeric<T>,
  a: T,
  b: T,
  elementsOf: (part: Numeric<unknown>, a: unknown, b: unknown) => Element<unknown>,
): Element<T> | undefined {
  if (!isComposite(N)) return undefined;
  const others = N.split(b);
  const parts = N.split(a).map((part, position) => elementsOf(N.part, part, others[position]));
  return (index) => N.join(parts.map((element) => element(index)));
}

/** Throws `overflow` if the last element, and so any, is out of range. */
function checkLast<T>(N: Numeric<T>, start: T, step: T, count: number): void {
  // Floats far from their limit need no exact check.
  if (
    isFloating(N) &&
    Math.abs(start as number) + Math.abs(step as number) * count < ((N as Partial<Bounded<T>>).maxValue as number) / 4
  )
    return;
  if (count < 2 || !hasTrait(N, "Bounded") || !hasTrait(N, "Convertible")) return;
  N.fromRatio(blend(N.toRatio(start), 1, N.toRatio(step), count - 1, 1), { rounding: "trunc", overflow: "throw" });
}

function rangeElements<T>(N: Numeric<T>, start: T, step: T, count: number): Element<T> {
  const composite = byParts(N, start, step, (part, a, b) => rangeElements(part, a, b, count));
  if (composite) return composite;
  if (wrapsScaled(N))
    return (index) => roundExactly(N, "mul", ({ W, lift }) => W.add(lift(start), W.mul(W.from(index), lift(step))));
  checkLast(N, start, step, count);
  const { add, mul, createTruncating } = N;
  if (isFloating(N)) {
    const [first, gap] = [start as number, step as number];
    // Where index × step alone overflows, halves do not, and round alike.
    return (index) =>
      createTruncating(Number.isFinite(index * gap) ? first + index * gap : 2 * (first / 2 + index * (gap / 2)));
  }
  // In a bounded format the index itself may not fit, though every element does.
  if (hasTrait(N, "Bounded") && hasTrait(N, "Convertible")) {
    return (index) => N.fromRatio(blend(N.toRatio(start), 1, N.toRatio(step), index, 1), { rounding: "halfEven" });
  }
  return (index) => add(start, mul(createTruncating(index), step));
}

/**
 * `count` values, of which the i-th is start + i × step, so floats do not drift. The step is `one` by default.
 * A range that would leave a bounded format throws `overflow` at once.
 */
export function range<T>(N: Numeric<T> & Unital<T>, start: NoInfer<T>, count: number, step?: NoInfer<T>): Sequence<T>;
/** A range in a format without `one`, which needs its step. */
export function range<T>(N: Numeric<T>, start: NoInfer<T>, count: number, step: NoInfer<T>): Sequence<T>;
export function range<T>(N: Numeric<T> & Partial<Unital<T>>, start: T, count: number, step = N?.one): Sequence<T> {
  checkMember("range", N, "add");
  if (step === undefined) {
    throw new NumericError("invalid-argument", "this format has no 1; pass a step", {
      call: algorithmCall("range", N),
    });
  }
  checkOperand("range", N, start, "the start");
  checkOperand("range", N, step, "the step");
  if (isSymbolic(N) || UNDER in N) return sequence(listedRange(N, checkWhole("the count", count), start, step));
  return startingAt(during("range", N, () => rangeOrigin(N, start, step, checkWhole("the count", count))));
}

// Inside `compile` and `fuse`, a sequence is made whole by one step.
const listedRange = /* @__PURE__ */ recordable(
  "range",
  <T>(N: Numeric<T>, count: number, start: T, step: T): T[] => [...range(N, start, count, step)],
  (_, count) => ({ count, valuesAt: [2, 3] }),
);
const listedSpacing = /* @__PURE__ */ recordable(
  "linspace",
  <T>(N: Exact<T>, count: number, start: T, end: T): T[] => [...linspace(N, start, end, count)],
  (_, count) => ({ count, valuesAt: [2, 3] }),
);

function rangeOrigin<T>(N: Numeric<T>, start: T, step: T, count: number): Origin {
  if (isFloating(N) && Number.isFinite(count * (step as number))) {
    checkLast(N, start, step, count);
    return computed("affine", count, N.createTruncating, start, step, N);
  }
  if (!isScaled(N)) return computed("indexed", count, rangeElements(N, start, step, count), start, step, N);
  // Sums of scaled values are exact within range, so adding the step gives the same elements, faster.
  if (!fitsAsNumbers(N, start, step, count)) checkLast(N, start, step, count);
  return computed("stepped", count, N.add, handedBack(N, start), step, N);
}

/** A quick proof that a range of raw numbers fits, which spares short ranges the exact check. */
function fitsAsNumbers<T>(
  N: Numeric<T> & { toRaw: (value: T) => number | bigint },
  start: T,
  step: T,
  count: number,
): boolean {
  const first = N.toRaw(start);
  if (typeof first !== "number" || !hasTrait(N, "Bounded")) return false;
  const last = first + (count - 1) * Number(N.toRaw(step));
  return Math.abs(last) < 1e12 && last >= N.toRaw(N.minValue) && last <= N.toRaw(N.maxValue);
}

function spacedElements<T>(N: Numeric<T>, start: T, end: T, gaps: number): Element<T> {
  const composite = byParts(N, start, end, (part, a, b) => spacedElements(part, a, b, gaps));
  if (composite) return composite;
  if (isEnclosure(N)) {
    const share = (count: number): Ratio => ({ numerator: BigInt(count), denominator: BigInt(gaps) });
    return (index) =>
      roundExactly(N, "mul", ({ W, lift }) =>
        W.add(W.mul(lift(start), W.fromRatio(share(gaps - index))), W.mul(lift(end), W.fromRatio(share(index)))),
      );
  }
  const { toRatio, fromRatio } = N as Exact<T>;
  const [first, last] = [toRatio(start), toRatio(end)];
  return (index) => fromRatio(blend(first, gaps - index, last, index, gaps), { rounding: "halfEven" });
}

/** `count` evenly spaced values from `start` to `end`, both included. Each is the nearest value to the exact one. */
export function linspace<T>(N: Exact<T>, start: NoInfer<T>, end: NoInfer<T>, count: number): Sequence<T> {
  checkMember("linspace", N, "toRatio");
  for (const value of [start, end]) checkOperand("linspace", N, value, "each end");
  if (isSymbolic(N) || UNDER in N) return sequence(listedSpacing(N, checkWhole("the count", count), start, end));
  return during("linspace", N, () =>
    startingAt<T>(
      computed("indexed", checkWhole("the count", count), spacedElements(N, start, end, Math.max(count - 1, 1))),
    ),
  );
}
