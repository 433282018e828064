// The backward pass. Where it meets an infinite slope, a second pass looks for a zero that makes that slope irrelevant.

import { NumericError, orError } from "../../core/errors/numeric-error.js";
import { isSymbolic, realOf, underGradient } from "../../core/recording.js";
import type { Numeric } from "../../core/traits/core.js";
import { hasFloatParts } from "../../core/traits/floats.js";
import { expectFinite } from "../../runtime/expect-finite.js";
import type { Under } from "./carrying.js";
import type { Passing, TapeStep } from "./tape.js";
import { derivativesOf } from "./tape.js";
import { innermostValue } from "./traced.js";

/** Whether a value is neither NaN nor infinite. */
export function isSound(E: Under, given: unknown): boolean {
  const [N, value] = [underGradient(E) as Numeric<unknown>, innermostValue(given)];
  return !hasFloatParts(realOf(N)) || expectFinite(N, value);
}

/** Whether a step is a value less itself. */
function cancels(E: Under, { used, share }: TapeStep): boolean {
  return (
    used.length === 2 &&
    used[0] === used[1] &&
    orError(() => E.equals(E.add(share(E.one, 0), share(E.one, 1)), E.zero)) === true
  );
}

/** Errors travel as NaN does, and a factor of zero stops both: what does not move the result has no slope. */
function aroundPoles(E: Under): Pick<Passing, "share" | "add"> {
  const errorIn = (d: unknown): unknown => [d].flat().find((each) => each instanceof NumericError);
  const isZero = (value: unknown): boolean => !(value instanceof NumericError) && E.equals(value, E.zero);
  const errors = new Map<TapeStep, unknown>();
  return {
    share: (step, d, at) => {
      if (!errors.has(step)) errors.set(step, errorIn(d));
      const share = errors.get(step) ?? orError(() => step.share(d, at));
      if (step.givesList || (!(share instanceof NumericError) && isSound(E, share))) return share;
      return isZero(d) || isZero(orError(() => step.share(E.one, at))) || cancels(E, step) ? undefined : share;
    },
    add: (a, b) => (a instanceof NumericError ? a : b instanceof NumericError ? b : E.add(a, b)),
  };
}

/** The derivatives of a step by the inputs. `hasValue` says whether the function's own result is finite. */
export function backward(
  E: Under,
  result: TapeStep,
  inputs: readonly TapeStep[],
  { onOlder, hasValue }: Pick<Passing, "onOlder"> & { readonly hasValue: () => boolean },
): unknown[] {
  const pass = (passing: Pick<Passing, "share" | "add">): unknown[] =>
    derivativesOf(result, E.one, inputs, { ...passing, onOlder }).map((total) => total ?? E.zero);
  const usual = (): unknown[] => pass({ share: (step, d, at) => step.share(d, at), add: E.add });
  const first = orError(usual);
  if (Array.isArray(first) && (first.every((total) => isSound(E, total)) || !hasValue())) return first;
  if (isSymbolic(underGradient(E))) throw first;
  const totals = pass(aroundPoles(E));
  const error = totals.find((total) => total instanceof NumericError);
  if (error) throw error;
  return totals;
}
