import { checkUnits, convert } from "../algorithms/convert.js";
import type { Job } from "../arrays/job.js";
import { checkList } from "../arrays/job.js";
import { copyInto } from "../arrays/outputs.js";
import { produce } from "../arrays/produce.js";
import { compile } from "../compiler/compile.js";
import { slices } from "../compiler/record/shapes.js";
import { checkMember, checkOptions, invalidArgument } from "../core/errors/checks.js";
import { wrongLength } from "../core/errors/common.js";
import { algorithmCall, during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { memo } from "../core/memo.js";
import { recording } from "../core/recording.js";
import type { Exact } from "../core/traits/extended.js";
import type { Packed, Slots } from "../core/traits/packed.js";
import { isPacked } from "../core/traits/packed.js";
import { type Backend, cascade, type Formats, type History, sumsExactly, type Weights } from "./cascade.js";
import { shortBlocks } from "./short-blocks.js";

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

/** A filter whose coefficients can change while it runs. */
export interface TunableBiquad<in out T, in C> extends Biquad<T> {
  /** Replaces the coefficients, and keeps the history. The count of sections stays. */
  readonly retune: (sections: readonly BiquadSection<C>[]) => void;
}

/** Options of `biquad`. */
export interface BiquadOptions<State> {
  /** The format of the history, and of the signal between sections. A low corner needs one much finer than 16 bits. */
  readonly state?: Exact<State> | undefined;
}

type Sections = readonly BiquadSection<unknown>[];
type Cascade = (weights: Weights, history: History, block: Packed<unknown>) => [History, Packed<unknown>];

const NAMES = ["b0", "b1", "b2", "a1", "a2"] as const;

const compiled = /* @__PURE__ */ new WeakMap<object, WeakMap<object, WeakMap<object, Cascade>>>();

function compiledFor(formats: Formats): Cascade {
  const byState = memo(compiled, formats.Sample, () => new WeakMap());
  return memo(
    memo(byState, formats.State, () => new WeakMap()),
    formats.Coefficient,
    () => compile(formats, cascade),
  );
}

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
 * fitted as `mul` does in the format of the state. Other backends convert the coefficients once, and compute from left to right.
 */
export function biquad<T, C, State = T>(
  Sample: Exact<T>,
  Coefficient: Exact<C>,
  sections: readonly BiquadSection<NoInfer<C>>[],
  options?: BiquadOptions<State>,
): TunableBiquad<T, C>;
export function biquad(
  Sample: Backend,
  Coefficient: Backend,
  given: Sections,
  options?: BiquadOptions<unknown>,
): TunableBiquad<unknown, unknown> {
  for (const N of [Sample, Coefficient]) checkMember("biquad", N, "toRatio");
  const { state: State = Sample } = during("biquad", Sample, () => checkOptions(options, "state"));
  if (![State?.toRatio, State?.mul].every((member) => typeof member === "function"))
    throw invalidArgument("state", "a backend, such as fixed(i32, Dot28)", State, algorithmCall("biquad", Sample));
  checkUnits("biquad", Sample, State);
  const formats: Formats = { Sample, State, Coefficient: sumsExactly(State) ? Coefficient : State };
  const weightsOf = (sections: Sections, call: string): Weights => {
    checkSections(Coefficient, sections, call);
    const own = (value: unknown): unknown =>
      formats.Coefficient === Coefficient ? value : convert(Coefficient, State, value);
    return sections.map((section) => NAMES.map((name) => own(section[name])));
  };
  let weights = weightsOf(given, algorithmCall("biquad", Sample));
  const madeIn = recording.active;
  const history = [0, ...weights].map(() => [State.zero, State.zero]);
  const short = madeIn ? undefined : shortBlocks(formats, history);
  short?.tune(weights);

  const filtered = (block: ArrayLike<unknown>): ReturnType<Cascade> => {
    if (!Sample.pack || madeIn) return cascade(formats, weights, history, block as Packed<unknown>);
    return compiledFor(formats)(weights, history, isPacked(block) ? block : Sample.pack(block as unknown[]));
  };
  const keep = (last: History): void => {
    for (const [at, pair] of last.entries()) history[at] = [...pair];
  };
  const checkUnrecorded = (call: string): void => {
    if (recording.active !== madeIn)
      throw new NumericError("invalid-argument", "a filter remembers, so it cannot be recorded; use mapWithState", {
        call,
      });
  };
  const inGeneral = (block: ArrayLike<unknown>, out: Slots<unknown> | undefined): Slots<unknown> => {
    const name = "biquad.process";
    if (slices.has(block) && out === undefined) {
      const [last, outputs] = filtered(block);
      keep(last);
      return outputs;
    }
    checkList(name, Sample, block, "the block");
    let next: History = history;
    const run: Job<unknown>["run"] = ([samples], [results]) => {
      const [last, outputs] = during(name, Sample, () => filtered(samples));
      copyInto(results, outputs);
      next = last;
    };
    // It writes no result until it has them all.
    const job = { name, N: Sample, elementwise: true, mayThrow: false, run };
    const [results] = produce(job, [block], block.length, out === undefined ? out : [out]);
    keep(next);
    return results;
  };
  const process = (block: ArrayLike<unknown>, out?: Slots<unknown>): Slots<unknown> => {
    checkUnrecorded("biquad.process");
    return short?.process(block, out) ?? inGeneral(block, out);
  };
  const retune = (sections: Sections): void => {
    checkUnrecorded("biquad.retune");
    const tuned = weightsOf(sections, "biquad.retune");
    if (tuned.length !== weights.length)
      throw wrongLength(
        "biquad.retune",
        Sample,
        `the filter has ${weights.length} sections, not ${tuned.length}; make a new one`,
      );
    weights = tuned;
    short?.tune(weights);
  };
  const reset = (): void => {
    for (const pair of history) pair.fill(State.zero);
  };
  return Object.freeze({ process, reset, retune }) as TunableBiquad<unknown, unknown>;
}
