import type * as fc from "fast-check";
import { checkChoice, checkMember, checkOptions, invalidArgument } from "../core/errors/checks.js";
import { during } from "../core/errors/explain.js";
import { hasTrait, isComposite } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import type { Hooked } from "../core/traits/hooks.js";
import { arithmeticLaws, type Claims, claimedLaws, orderAndBitLaws } from "./algebra.js";
import { coverageLaw, losslessLaw } from "./blind-spots.js";
import { enclosureLaws } from "./enclosures.js";
import { exactResultLaws } from "./exact-results.js";
import { type Law, lawBuilder } from "./law.js";
import { hasRatios, kernelLaws, roundTripLaws } from "./storage.js";
import { arbitraryValues } from "./values.js";

export type { Claims };

/** Options of `laws`. */
export interface LawOptions<T> {
  readonly claims?: Claims | undefined;
  /** The values to try. The default is `arbitraryValues(N)`. */
  readonly values?: fc.Arbitrary<T> | undefined;
}

const CLAIMS: readonly (keyof Claims)[] = [
  "associativeAdd",
  "associativeMul",
  "distributive",
  "subUndoesAdd",
  "divUndoesMul",
  "commutativeMul",
  "roundsOnce",
];

/** The laws of every trait that a backend has, and those it claims. Give each to your test runner. */
export function laws<T>(
  N: Numeric<T> | (Numeric<T> & Record<string, unknown>),
  options?: LawOptions<NoInfer<T>>,
): readonly Law[] {
  for (const member of ["zero", "add", "sub", "mul", "equals", "createTruncating"]) checkMember("laws", N, member);
  return during("laws", N, () => {
    const { claims: given, values = arbitraryValues(N) } = checkOptions(options, "claims", "values");
    const claims = checkOptions(given, ...CLAIMS);
    for (const claim of CLAIMS) checkChoice(claim, claims[claim] ?? false, [true, false]);
    const isExact = hasRatios(N);
    const encloses = (N as Hooked).hooks?.enclosure === true;
    const isDrawnWhole = options?.values !== undefined || typeof N.zero !== "object" || isComposite(N) || encloses;
    if (typeof values?.generate !== "function") throw invalidArgument("values", "a fast-check arbitrary", values);
    // A claim that could not be checked would seem to pass.
    if (claims.roundsOnce && !isExact) throw invalidArgument("roundsOnce", "left out, without toRatio", true);
    if (claims.divUndoesMul && !hasTrait(N, "Divisible"))
      throw invalidArgument("divUndoesMul", "left out, without div", true);

    const builder = lawBuilder(N, values);
    return Object.freeze([
      ...(isDrawnWhole ? [] : [coverageLaw(N, builder)]),
      ...(isExact ? [losslessLaw(N, builder)] : []),
      ...(encloses ? enclosureLaws(N as never, builder) : []),
      ...arithmeticLaws(N, builder),
      ...claimedLaws(N, builder, claims),
      ...orderAndBitLaws(N, builder),
      ...roundTripLaws(N, builder),
      ...(isExact && claims.roundsOnce !== false ? exactResultLaws(N, builder) : []),
      ...(hasTrait(N, "Packable") ? kernelLaws(N, builder) : []),
    ]);
  });
}
