import { NumericError, orError } from "../core/errors/numeric-error.js";
import { memo } from "../core/memo.js";
import { isSymbolic, realOf, recordable, UNDER } from "../core/recording.js";
import { hasTrait, innermostPart, isComposite, isFloating, isScaled } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import { hasFloatParts, isAllFinite, isModerate, moderateSize, roughly } from "../core/traits/floats.js";
import { hasFlag } from "../core/traits/hooks.js";
import {
  isEnclosure,
  isRebuildable,
  leadsWithValue,
  leavesOf,
  scalarOf,
  wrapsScaled,
} from "../core/traits/wrappers.js";
import type { Bounds } from "../reals/bounds/arithmetic.js";
import { holdsZero } from "../reals/bounds/arithmetic.js";
import { isOverBounds } from "../reals/bounds/backend.js";
import { applyToReals } from "../reals/rebuild.js";
import { roundEachOnce } from "../reals/round-once.js";
import { expectFinite } from "../runtime/expect-finite.js";
import type { Differentiable, RuleName } from "./rules.js";
import { DERIVATIVE_RULES } from "./rules.js";
import { trackedArithmetic } from "./tracked.js";

/** The derivative of the result `y` of an operation, from its operands and their derivatives. */
export type ChainRule<T> = (y: T, a: T, da: T, b: T, db: T) => T;

type Backend<T> = Differentiable<T> & Numeric<T>;

/** The most steps by which a derivative may be off. */
const TOLERANCE = 4;

/** Whether a derivative is zero. Under `gradient`, one that only happens to be zero still has a gradient of its own. */
function isNothing<T>(E: Differentiable<T>, derivative: T): boolean {
  return UNDER in E ? derivative === E.zero : E.equals(derivative, E.zero);
}

/** The terms of the operands that are not constant. A constant has none, even where the slope is infinite. */
function termsOf<T>(E: Differentiable<T>, name: RuleName, y: T, a: T, da: T, b: T, db: T): T[] {
  const [byFirst, bySecond] = DERIVATIVE_RULES[name];
  const terms = isNothing(E, da) ? [] : [byFirst(E, da, y, a, b)];
  if (bySecond && !isNothing(E, db)) terms.push(bySecond(E, db, y, a, b));
  return terms;
}

function sumOf<T>({ zero, add }: Differentiable<T>, terms: readonly T[]): T {
  return terms.length === 2 ? add(terms[0], terms[1]) : (terms[0] ?? zero);
}

/** The rule by a backend's own operations. */
function plainly<T>(E: Differentiable<T>, name: RuleName): ChainRule<T> {
  return (y, a, da, b, db) => sumOf(E, termsOf(E, name, y, a, da, b, db));
}

/** The rule on real numbers, rounded once. */
function exactly<T>(E: Backend<T>, name: RuleName): ChainRule<T> {
  const finish = name === "mul" || name === "div" ? name : "nearest";
  return (_, ...given) =>
    roundEachOnce(E, finish, ({ W, lift }) => {
      const [a, da, b, db] = given.map(lift);
      const y = applyToReals(W, name, DERIVATIVE_RULES[name].length === 2 ? [a, b] : [a]);
      return [plainly(W as Differentiable<unknown>, name)(y, a, da, b, db)];
    })[0];
}

/** What `run` gives, or `undefined` if it throws a `NumericError`. */
function attempted<T>(run: () => T): T | undefined {
  const outcome = orError(run);
  return outcome instanceof NumericError ? undefined : outcome;
}

/** Floats keep their own result unless a step may have left their range, or two terms cancel. */
function onFloats<T>(E: Backend<T>, name: RuleName): ChainRule<T> {
  const precise = exactly(E, name);
  const inner = innermostPart(E);
  const sizeOf = (value: T): number =>
    Math.abs(
      isComposite(E)
        ? (leavesOf(E, value)
            .map((leaf) => roughly(inner, leaf))
            .find((leaf) => leaf !== 0) ?? 0)
        : roughly(E, value),
    );
  const general: ChainRule<T> = (y, a, da, b, db) => {
    const terms = termsOf(E, name, y, a, da, b, db);
    const sum = sumOf(E, terms);
    if (terms.length === 0) return sum;
    const isOrdinary =
      isModerate(E, y) && isModerate(E, a) && isModerate(E, b) && isModerate(E, da) && isModerate(E, db);
    const keepsDigits =
      terms.length === 1 ? sizeOf(sum) > 0 || sizeOf(a) === 0 : 2 * sizeOf(sum) > sizeOf(terms[0]) + sizeOf(terms[1]);
    if (isOrdinary && keepsDigits && isModerate(E, sum)) return sum;
    // A finite number over an infinite one is zero nearby too.
    if (name === "div" && isAllFinite(E, a) && !isAllFinite(E, b) && E.equals(y, E.zero)) return E.zero;
    return attempted(() => precise(y, a, da, b, db)) ?? sum;
  };
  if (!isFloating(E)) return general;

  // The common case of plain numbers, one operand that varies and sizes that are moderate, needs no list of terms.
  const [[byFirst, bySecond], most] = [DERIVATIVE_RULES[name], moderateSize(E)];
  const isMild = (value: T): boolean => Math.abs(value as number) < most && Math.abs(value as number) * most > 1;
  return (y, a, da, b, db) => {
    const isOneTerm =
      (db === 0 ? isMild(da) : da === 0 && isMild(db)) && isMild(y) && isMild(a) && (b === 0 || isMild(b));
    const term = isOneTerm ? (db === 0 ? byFirst(E, da, y, a, b) : bySecond(E, db, y, a, b)) : E.zero;
    return isMild(term) ? term : general(y, a, da, b, db);
  };
}

/** A scaled backend keeps its own result where the errors of its steps add up to little enough. */
function onScaled<T>(E: Backend<T> & Exact<T> & Scaled<T>, name: RuleName): ChainRule<T> {
  const [precise, tracked] = [exactly(E, name), trackedArithmetic(E)];
  const [quick, { track }] = [plainly(tracked, name), tracked];
  return (y, a, da, b, db) => {
    const result = attempted(() => quick(track(y, name === "rem" ? 0 : 1), track(a), track(da), track(b), track(db)));
    return result && result.error <= TOLERANCE ? result.value : precise(y, a, da, b, db);
  };
}

/** The rule that is within `TOLERANCE` steps of the true derivative, with no overflow on the way. */
function accurately<T>(E: Backend<T>, name: RuleName): ChainRule<T> {
  const [own, precise] = [plainly(E, name), exactly(E, name)];
  if (isOverBounds(E as Numeric<unknown>)) return own;
  if (isEnclosure(innermostPart(E))) return (...given) => attempted(() => own(...given)) ?? precise(...given);
  if (hasFloatParts(E)) return onFloats(E, name);
  if (isScaled(E)) return name === "mul" || name === "div" ? precise : onScaled(E, name);
  const isConstant = (da: T, db: T): boolean => E.equals(da, E.zero) && E.equals(db, E.zero);
  return wrapsScaled(E) ? (y, a, da, b, db) => (isConstant(da, db) ? E.zero : precise(y, a, da, b, db)) : own;
}

/** `hypot` has a corner at zero. Its slope there is the one ahead, as that of `abs` is, and on intervals any between. */
function aroundCorner<T>(E: Backend<T> & { readonly hull?: (a: T, b: T) => T }, rule: ChainRule<T>): ChainRule<T> {
  const isAtCorner = (N: Numeric<unknown>, y: unknown): boolean => {
    if (leadsWithValue(N)) return isAtCorner(N.part, N.split(y)[0]);
    if (isOverBounds(N)) return "compare" in N ? N.equals(y, N.zero) : holdsZero(y as Bounds);
    return isEnclosure(N) ? N.part.equals(N.split(y)[0], N.part.zero) : N.equals(y, N.zero);
  };
  return (y, a, da, b, db) => {
    if (!isAtCorner(E as Numeric<unknown>, y)) return rule(y, a, da, b, db);
    const steepest = E.hypot(da, db);
    return E.hull && !("compare" in E) ? E.hull(E.sub(E.zero, steepest), steepest) : steepest;
  };
}

/** Whether no step of the usual product or quotient rule leaves a backend's range, or `undefined` if none can. */
function rangeTest<T>(
  E: Backend<T>,
  name: "mul" | "div",
): ((...given: Parameters<ChainRule<T>>) => boolean) | undefined {
  const scalar = scalarOf(E);
  const isScalar = scalar === (E as object);
  if (!hasTrait(scalar, "Bounded") || !isScaled(scalar) || !(isScalar || isRebuildable(E))) return undefined;
  // Terms that wrap still add up to the right sum.
  if (name === "mul" && scalar.policy.overflow === "wrap" && !hasFlag(E, "enclosure")) return undefined;
  const [least, most] = [scalar.minValue, scalar.maxValue].map(scalar.toNumber);
  if (isScalar) {
    const { toNumber } = scalar;
    const fits = (estimate: number): boolean => estimate >= least && estimate <= most;
    if (name === "mul")
      return (_, a, da, b, db) => fits(toNumber(da) * toNumber(b)) && fits(toNumber(a) * toNumber(db));
    return (y, _, da, __, db) => fits(toNumber(y) * toNumber(db)) && fits(toNumber(da) - toNumber(y) * toNumber(db));
  }
  const inner = innermostPart(E);
  const size = (value: T): number =>
    leavesOf(E, value)
      .flatMap((leaf) => (isEnclosure(inner) ? inner.split(leaf) : [leaf]))
      .reduce<number>((total, leaf) => total + Math.abs(scalar.toNumber(leaf)), 0);
  return (y, a, da, b, db) =>
    2 * (name === "mul" ? size(da) * size(b) + size(a) * size(db) : size(da) + size(y) * size(db)) < most;
}

/** The usual product and quotient rules, which give way to `accurately` only on overflow and NaN. */
function ofArithmetic<T>(E: Backend<T>, name: "mul" | "div"): ChainRule<T> {
  const { add, sub, mul, div } = E;
  const usual: ChainRule<T> =
    name === "mul"
      ? (_, a, da, b, db) => add(mul(da, b), mul(a, db))
      : (y, _, da, b, db) => div(sub(da, mul(y, db)), b);
  const [real, isRecording] = [realOf(E), isSymbolic(E)];
  if (hasFloatParts(real)) {
    const careful = accurately(real, name);
    const isSound: (result: T) => boolean =
      isFloating(E) && !isRecording ? Number.isFinite : (result) => expectFinite(E, result);
    return (y, a, da, b, db) => {
      const result = usual(y, a, da, b, db);
      return isSound(result) ? result : careful(y, a, da, b, db);
    };
  }
  const staysInRange = rangeTest(real, name);
  if (!staysInRange) return usual;
  if (isRecording) {
    const expectInRange = recordable(`the derivative of ${name}`, staysInRange, () => ({ gives: "expectation" }));
    return (...given) => {
      expectInRange(...given);
      return usual(...given);
    };
  }
  const careful = exactly(E, name);
  return (y, a, da, b, db) => (staysInRange(y, a, da, b, db) ? usual : careful)(y, a, da, b, db);
}

const made = /* @__PURE__ */ new WeakMap<object, Map<RuleName, unknown>>();

function build<T>(E: Backend<T>, name: RuleName): ChainRule<T> {
  if (name === "mul" || name === "div") return ofArithmetic(E, name);
  if (isSymbolic(E)) return recordable(`the derivative of ${name}`, chainRule(realOf(E), name), () => ({ gives: E }));
  return name === "hypot" ? aroundCorner(E, accurately(E, name)) : accurately(E, name);
}

/**
 * The chain rule for one operation of a backend: `(result, a, da, b, db)` gives the derivative of the result. An operation
 * of one operand takes zeros for the other. The derivative of a constant is zero, and nothing overflows on the way.
 */
export function chainRule<T>(E: Numeric<T>, name: RuleName): ChainRule<T> {
  return memo(
    memo(made, E, () => new Map()),
    name,
    () => build(E as Backend<T>, name),
  ) as ChainRule<T>;
}
