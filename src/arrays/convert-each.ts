import { checkUnits, conversionSpec, convert, isExactDouble } from "../algorithms/convert.js";
import { graphOf } from "../compiler/graph/builder.js";
import { callOperation } from "../compiler/graph/operations.js";
import { slices } from "../compiler/record/shapes.js";
import { checkMember, checkOptions } from "../core/errors/checks.js";
import { during } from "../core/errors/explain.js";
import { memo } from "../core/memo.js";
import { recording } from "../core/recording.js";
import type { Convertible } from "../core/traits/core.js";
import type { Floating, Rounded } from "../core/traits/extended.js";
import { narrowMachineOf, ownMachineOf } from "../core/traits/hooks.js";
import type { FitOptions } from "../core/traits/options.js";
import type { Packable, Packed, Slots } from "../core/traits/packed.js";
import type { InUnit } from "../core/traits/units.js";
import { wordFitter } from "../exact/rounding/words.js";
import { elementwise } from "./elementwise.js";
import { type BulkBackend, checkList, type Job, mapped } from "./job.js";
import { produce } from "./produce.js";

type Backend = Convertible<unknown> & BulkBackend<unknown> & Partial<Rounded>;

/** The buffers of Web Audio and WebGL, which a float backend takes as they are. */
type RawFloats<Side> = Side extends Floating ? Float32Array | Float64Array : never;
type ValueIn<Side> = Side extends { readonly zero: infer T } ? T : never;
type Suitable<Side> = Side & NoInfer<Convertible<ValueIn<Side>>>;

function createJob(source: Backend, target: Backend, fit: FitOptions): Job<unknown> {
  const options = fit.rounding === undefined && fit.overflow === undefined ? undefined : fit;
  const format = narrowMachineOf(target);
  const quickly =
    format &&
    isExactDouble(source) &&
    typeof source.zero === "number" &&
    wordFitter(format, fit.rounding, fit.overflow);
  const { toNumber } = source;
  const run = (value: unknown): unknown => {
    const raw = quickly ? quickly(toNumber(value)) : Number.NaN;
    return Number.isNaN(raw) ? convert(source, target, value, options) : raw;
  };
  const { name, parameters } = conversionSpec(source, target, fit);
  const graph = graphOf(
    callOperation({
      run,
      name,
      label: "convert",
      takes: [ownMachineOf(source)],
      gives: ownMachineOf(target),
      parameters,
    }),
  );
  return elementwise({ name: "convertEach", N: target, source, graph, itself: (_, value) => run(value) });
}

const jobs = /* @__PURE__ */ new WeakMap<object, WeakMap<object, Map<string, Job<unknown>>>>();

/** `convert` on each value, into `out`. */
export function convertEach<Source, Target, Out extends Slots<ValueIn<Target>> | RawFloats<Target>, Label = string>(
  source: Suitable<Source> & InUnit<Label>,
  target: Suitable<Target> & InUnit<NoInfer<Label>>,
  values: NoInfer<ArrayLike<ValueIn<Source>> | RawFloats<Source>>,
  options: FitOptions & { readonly out: Out },
): Out;
/** `convert` on each value. A packed array gives a packed one, where the target has them. */
export function convertEach<Source, Target, Label = string>(
  source: Suitable<Source> & InUnit<Label>,
  target: Suitable<Target> & InUnit<NoInfer<Label>>,
  values: NoInfer<Packed<ValueIn<Source>> | RawFloats<Source>>,
  options?: FitOptions,
): Target extends Pick<Packable<ValueIn<Target>>, "alloc"> ? Packed<ValueIn<Target>> : Slots<ValueIn<Target>>;
/** `convert` on each value of an ordinary array. */
export function convertEach<From, To, Label = string>(
  source: Convertible<From> & InUnit<Label>,
  target: Convertible<To> & InUnit<NoInfer<Label>>,
  values: readonly NoInfer<From>[],
  options?: FitOptions,
): To[];
/** `convert` on each value of any list. */
export function convertEach<From, To, Label = string>(
  source: Convertible<From> & InUnit<Label>,
  target: Convertible<To> & InUnit<NoInfer<Label>>,
  values: ArrayLike<NoInfer<From>>,
  options?: FitOptions & { readonly out?: Slots<NoInfer<To>> | undefined },
): Slots<To>;
export function convertEach(
  from: unknown,
  to: unknown,
  values: ArrayLike<unknown>,
  options?: FitOptions & { readonly out?: unknown },
): unknown {
  const [source, target] = [from, to] as Backend[];
  checkMember("convertEach", source, "toRatio");
  checkMember("convertEach", target, "fromRatio");
  checkUnits("convertEach", source, target);
  if (recording.active && slices.has(values)) {
    const { out, ...fit } = options ?? {};
    return mapped(recording.active, [values], target, out, ([value]) => [convert(source, target, value, fit)])[0];
  }
  checkList("convertEach", source, values, "the values");
  const { rounding, overflow, out } = during("convertEach", source, () =>
    checkOptions(options, "rounding", "overflow", "out"),
  );
  const byFit = memo(
    memo(jobs, source, () => new WeakMap()),
    target,
    () => new Map(),
  );
  const job = memo(byFit, `${rounding} ${overflow}`, () => createJob(source, target, { rounding, overflow }));
  return produce(job, [values], values.length, out === undefined ? out : [out as Slots<unknown>])[0];
}
