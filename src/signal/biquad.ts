import { convert } from "../algorithms/convert.js";
import { mixed } from "../algorithms/mixed.js";
import type { Job } from "../arrays/job.js";
import { checkList } from "../arrays/job.js";
import { copyInto } from "../arrays/outputs.js";
import { produce } from "../arrays/produce.js";
import { compile } from "../compiler/compile.js";
import { mapWithState } from "../compiler/loops.js";
import { slices } from "../compiler/record/shapes.js";
import { checkMember, invalidArgument } from "../core/errors/checks.js";
import { algorithmCall, during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { memo } from "../core/memo.js";
import { realOf, recording } from "../core/recording.js";
import { isScaled } from "../core/traits/catalog.js";
import type { Exact } from "../core/traits/extended.js";
import type { Packable, Packed, Slots } from "../core/traits/packed.js";
import { isPacked } from "../core/traits/packed.js";
import { scalarOf } from "../core/traits/wrappers.js";

/** One section of a filter: y = b0·x + b1·x₋₁ + b2·x₋₂ − a1·y₋₁ − a2·y₋₂. The signs are SciPy's, with a0 = 1. */
export interface BiquadSection<out C> {
  readonly b0: C;
  readonly b1: C;
  readonly b2: C;
  readonly a1: C;
  readonly a2: C;
}

/** A recursive filter, which remembers the end of the last block. */
export interface Biquad<in out T> {
  /** Filters the next block. It returns `out`, which may be `block`, or without one a new array like `block`. */
  readonly process: {
    (block: Packed<T>): Packed<T>;
    (block: readonly T[]): T[];
    <Out extends Slots<T>>(block: ArrayLike<T>, out: Out): Out;
    (block: ArrayLike<T>, out?: Slots<T>): Slots<T>;
  };
  /** Forgets all earlier samples. */
  readonly reset: () => void;
}

type Backend = Exact<unknown> & Partial<Packable<unknown>>;
type Formats = { readonly Sample: Backend; readonly Coefficient: Backend };
type Sections = readonly BiquadSection<unknown>[];
/** The last two values of the input, and then of each section's output. */
type History = readonly (readonly unknown[])[];

const NAMES = ["b0", "b1", "b2", "a1", "a2"] as const;

/** Whether the sum of a section is exact. Other backends compute it by their own operations. */
const sumsExactly = (Sample: Backend): boolean => isScaled(scalarOf(realOf(Sample)));

/** The filter, as an ordinary generic function. */
function cascade(
  { Sample, Coefficient }: Formats,
  sections: Sections,
  history: History,
  block: Packed<unknown>,
): [History, Packed<unknown>] {
  const { add, sub, mul } = Sample;
  const { sumOfProducts } = mixed(Sample, Coefficient);
  const isExact = sumsExactly(Sample);
  return mapWithState(block, history, (before, sample) => {
    const now = [sample];
    for (const [at, { b0, b1, b2, a1, a2 }] of sections.entries()) {
      const [x, [x1, x2], [y1, y2]] = [now[at], before[at], before[at + 1]];
      now.push(
        isExact
          ? sumOfProducts(
              [
                [x, b0],
                [x1, b1],
                [x2, b2],
              ],
              [
                [y1, a1],
                [y2, a2],
              ],
            )
          : sub(sub(add(add(mul(b0, x), mul(b1, x1)), mul(b2, x2)), mul(a1, y1)), mul(a2, y2)),
      );
    }
    return [now.map((value, at) => [value, before[at][0]]), now[sections.length]];
  });
}

type Cascade = (sections: Sections, history: History, block: Packed<unknown>) => [History, Packed<unknown>];

const compiled = /* @__PURE__ */ new WeakMap<object, WeakMap<object, Cascade>>();

function checkSections(Coefficient: Backend, sections: Sections, call: string): void {
  if (!Array.isArray(sections))
    throw invalidArgument("the sections", "an array of { b0, b1, b2, a1, a2 }", sections, call);
  for (const [at, section] of sections.entries()) {
    for (const name of NAMES)
      if (section?.[name] !== Coefficient.zero && !Coefficient.is(section?.[name]))
        throw invalidArgument(
          `${name} of section ${at}`,
          `a value of ${Coefficient.name} (zero, where a section has no such term)`,
          section?.[name],
          call,
        );
    if ("a0" in section)
      throw new NumericError(
        "invalid-argument",
        `section ${at} has an a0; divide the other five by it, and leave it out`,
        { call },
      );
  }
}

/**
 * A cascade of second-order sections. On integers, fixed-point and decimals the sum of each is exact, and then rounded and
 * fitted as `Sample.mul` does. Other backends convert the coefficients once, and compute from left to right.
 */
export function biquad<T, C>(
  Sample: Exact<T>,
  Coefficient: Exact<C>,
  sections: readonly BiquadSection<NoInfer<C>>[],
): Biquad<T>;
export function biquad(Sample: Backend, Coefficient: Backend, given: Sections): Biquad<unknown> {
  for (const N of [Sample, Coefficient]) checkMember("biquad", N, "toRatio");
  checkSections(Coefficient, given, algorithmCall("biquad", Sample));
  const formats: Formats = { Sample, Coefficient: sumsExactly(Sample) ? Coefficient : Sample };
  const own = (value: unknown): unknown =>
    formats.Coefficient === Coefficient ? value : convert(Coefficient, Sample, value);
  const sections = given.map((section) =>
    Object.fromEntries(NAMES.map((name) => [name, own(section[name])])),
  ) as unknown as Sections;
  const atRest: History = Array(sections.length + 1).fill([Sample.zero, Sample.zero]);
  const madeIn = recording.active;
  let history = atRest;

  const filtered = (block: ArrayLike<unknown>): ReturnType<Cascade> => {
    if (!Sample.pack || madeIn) return cascade(formats, sections, history, block as Packed<unknown>);
    const run = memo(
      memo(compiled, Sample, () => new WeakMap()),
      formats.Coefficient,
      () => compile(formats, cascade),
    );
    return run(sections, history, isPacked(block) ? block : Sample.pack(block as unknown[]));
  };
  const process = (block: ArrayLike<unknown>, out?: Slots<unknown>): Slots<unknown> => {
    const name = "biquad.process";
    if (recording.active !== madeIn)
      throw new NumericError("invalid-argument", "a filter remembers, so it cannot be recorded; use mapWithState", {
        call: name,
      });
    let next = history;
    const run: Job<unknown>["run"] = ([samples], [results]) => {
      const [last, outputs] = during(name, Sample, () => filtered(samples));
      copyInto(results, outputs);
      next = last;
    };
    if (slices.has(block) && out === undefined) {
      const [last, outputs] = filtered(block);
      history = last;
      return outputs;
    }
    checkList(name, Sample, block, "the block");
    // It writes no result until it has them all.
    const [results] = produce(
      { name, N: Sample, elementwise: true, mayThrow: false, run },
      [block],
      block.length,
      out === undefined ? out : [out],
    );
    history = next;
    return results;
  };
  const reset = (): void => {
    history = atRest;
  };
  return Object.freeze({ process, reset }) as Biquad<unknown>;
}
