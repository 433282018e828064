// Questions about single values, which have the same answers on floats as IEEE 754 gives.

import { checkMember } from "../core/errors/checks.js";
import { during } from "../core/errors/explain.js";
import { recordable } from "../core/recording.js";
import { isFloating, isScaled } from "../core/traits/catalog.js";
import type { Bounded, Numeric, Ordered } from "../core/traits/core.js";
import type { Exact, Rounded, Scalar } from "../core/traits/extended.js";
import { precisionOf, signOrSpecial, specialOf } from "../core/traits/floats.js";
import { machineOf, narrowMachineOf } from "../core/traits/hooks.js";
import { handedBack, isBoxed, leadsWithValue, unboxed } from "../core/traits/wrappers.js";
import { magnitude } from "../exact/integers.js";
import { nearestFit } from "../exact/roots.js";
import { checkOperand } from "../runtime/check-elements.js";
import { copyNumberSign, holds, neighbourOfNumber, numberFormatOf, numbersFirst } from "./on-numbers.js";

type Scalars<T> = Exact<T> & Ordered<T> & Pick<Scalar<T>, "neg">;

/** No format has a step as small as 2^−this, or as small a share of its values. */
const FINEST = 30_000n;

function neighbourOf<T>(N: Exact<T> & Rounded & Partial<Bounded<T>>, x: T, side: 1 | -1): T {
  if (isBoxed(N)) {
    const { part, open, close } = unboxed(N);
    return close(neighbourOf(part, open(x) as T, side)) as T;
  }
  const overflow = nearestFit(N).overflow;
  if (isScaled(N))
    return N.fromRatio({ numerator: BigInt(N.toRaw(x)) + BigInt(side), denominator: N.denominator }, { overflow });
  const special = specialOf(N, x) ?? 0;
  if (special !== 0) return special * side < 0 ? ((side > 0 ? N.minValue : N.maxValue) as T) : x;
  const { numerator, denominator } = N.toRatio(x);
  const precision = numerator === 0n ? undefined : precisionOf(N);
  const shift = precision === undefined ? FINEST : BigInt(precision + 8);
  const beyond = {
    numerator: (numerator << shift) + BigInt(side) * (magnitude(numerator) || 1n),
    denominator: denominator << shift,
  };
  return N.fromRatio(beyond, { rounding: side > 0 ? "ceil" : "floor", overflow });
}

function stepping(name: string, side: 1 | -1): <T>(N: Exact<T> & Rounded, x: NoInfer<T>) => T {
  const inGeneral = recordable(name, <T>(N: Exact<T> & Rounded, x: T): T => {
    for (const member of ["toRatio", "policy"]) checkMember(name, N, member);
    checkOperand(name, N, x, "the value");
    return during(name, N, () => neighbourOf(N, x, side));
  });
  return numbersFirst((format, x) => neighbourOfNumber(format, x, side), inGeneral);
}

/** The least value above `x`. Past the range, a float gives infinity, `saturate` clamps, and anything else throws. */
export const nextUp = /* @__PURE__ */ stepping("nextUp", 1);

/** The greatest value below `x`, with the ends of the range as in `nextUp`. */
export const nextDown = /* @__PURE__ */ stepping("nextDown", -1);

/** The backend and the scalar that decide a question about a value. For a dual number or a box, that is its first part. */
function leading<T>(N: Numeric<T>, x: T): [Exact<unknown>, unknown] {
  return leadsWithValue(N) ? leading(N.part, N.split(x)[0]) : [N as Exact<unknown>, x];
}

const copySignInGeneral = /* @__PURE__ */ recordable(
  "copySign",
  <T>(N: Scalars<T>, size: NoInfer<T>, source: NoInfer<T>): T => {
    for (const member of ["toRatio", "compare", "neg"]) checkMember("copySign", N, member);
    const [own, wanted] = [size, source].map((value) => {
      checkOperand("copySign", N, value);
      const kind = signOrSpecial(...leading(N, value));
      return kind < 0 || Object.is(kind, -0);
    });
    return own === wanted ? handedBack(N, size) : during("copySign", N, () => N.neg(size));
  },
  (N) => ({ name: "copySign", takes: [N, N] }),
);

/** `size`, with the sign of `source`. On floats, −0 is negative and NaN is not. */
export const copySign = /* @__PURE__ */ numbersFirst(copyNumberSign, copySignInGeneral);

function predicate(
  name: string,
  isTrueOf: (N: Exact<unknown>, x: unknown) => boolean,
): <T>(N: Exact<T> & Ordered<T>, x: NoInfer<T>) => boolean {
  const run = <T>(N: Exact<T> & Ordered<T>, x: T): boolean => {
    for (const member of ["toRatio", "compare"]) checkMember(name, N, member);
    checkOperand(name, N, x, "the value");
    return isTrueOf(...leading(N, x));
  };
  const inGeneral = recordable(name, run, () => ({ gives: "truth" }));
  return (N, x) =>
    typeof x === "number" && holds(numberFormatOf(N), x) ? isTrueOf(N as Exact<unknown>, x) : inGeneral(N, x);
}

const hasRatio = (N: Exact<unknown>, x: unknown): boolean =>
  Number.isFinite(typeof x === "number" && machineOf(N) ? x : (specialOf(N, x) ?? 0));

/** Whether a value is neither NaN nor infinite, as all are but those of floats. */
// biome-ignore lint/suspicious/noShadowRestrictedNames: it is the usual name, and takes a backend first
export const isFinite = /* @__PURE__ */ predicate("isFinite", hasRatio);

/** Whether a value is a whole number. */
export const isInteger = /* @__PURE__ */ predicate("isInteger", (N, x) => {
  if (isFloating(N)) return Number.isInteger(x);
  if (isScaled(N) && typeof x === "number" && narrowMachineOf(N)) return Number.isInteger(N.toNumber(x));
  const ratio = hasRatio(N, x) ? N.toRatio(x) : undefined;
  return ratio !== undefined && ratio.numerator % ratio.denominator === 0n;
});
