// The definition of a recursive filter, as an ordinary generic function.

import { convert } from "../algorithms/convert.js";
import { mixed } from "../algorithms/mixed/mixed.js";
import { mapWithState } from "../compiler/loops.js";
import { realOf, underGradient } from "../core/recording.js";
import { isScaled } from "../core/traits/catalog.js";
import type { Exact, Rounded } from "../core/traits/extended.js";
import type { FitOptions } from "../core/traits/options.js";
import type { Packable, Packed } from "../core/traits/packed.js";
import { scalarOf } from "../core/traits/wrappers.js";

/** Any backend that a filter takes. */
export type Backend = Exact<unknown> & Partial<Packable<unknown>>;

/** The formats of a filter. It computes in `State`, which may be `Sample`. */
export type Formats = { readonly Sample: Backend; readonly State: Backend; readonly Coefficient: Backend };

/** For each section, b0, b1, b2, a1 and a2. */
export type Weights = readonly (readonly unknown[])[];

/** The last two values of the input, and then of each section's output. */
export type History = readonly (readonly unknown[])[];

const realScalarOf = (N: Backend): Backend & Partial<Rounded> =>
  scalarOf(realOf(underGradient(N)) as Backend) as Backend;

/** Whether the sum of a section is exact. Other backends compute it by their own operations. */
export const sumsExactly = (State: Backend): boolean => isScaled(realScalarOf(State));

/** How a result goes back to the samples' format: rounded as any conversion is, and fitted by that format's policy. */
export const fitOf = (Sample: Backend): FitOptions => ({ overflow: realScalarOf(Sample).policy?.overflow });

/** The result of a section, from its coefficients and from x, x₋₁, x₋₂, y₋₁ and y₋₂. */
export function sectionOf({
  State,
  Coefficient,
}: Formats): (weights: readonly unknown[], inputs: readonly unknown[]) => unknown {
  const { add, sub, mul } = State;
  if (!sumsExactly(State))
    return ([b0, b1, b2, a1, a2], [x, x1, x2, y1, y2]) =>
      sub(sub(add(add(mul(b0, x), mul(b1, x1)), mul(b2, x2)), mul(a1, y1)), mul(a2, y2));
  const { sumOfProducts } = mixed(State, Coefficient);
  return (weights, inputs) => {
    const terms = inputs.map((input, at) => [input, weights[at]] as const);
    return sumOfProducts(terms.slice(0, 3), terms.slice(3));
  };
}

/** Filters a block, and gives the history after it and the results. */
export function cascade(
  formats: Formats,
  weights: Weights,
  history: History,
  block: Packed<unknown>,
): [History, Packed<unknown>] {
  const [{ Sample, State }, section, fit] = [formats, sectionOf(formats), fitOf(formats.Sample)];
  return mapWithState(block, history, (before, sample) => {
    const now = [State === Sample ? sample : convert(Sample, State, sample)];
    for (const [at, own] of weights.entries()) now.push(section(own, [now[at], ...before[at], ...before[at + 1]]));
    const last = now[weights.length];
    return [
      now.map((value, at) => [value, before[at][0]]),
      State === Sample ? last : convert(State, Sample, last, fit),
    ];
  });
}
