import { checkSameLength } from "../algorithms/pairs.js";
import type { Graph } from "../compiler/graph/graph.js";
import { hasLoop } from "../compiler/graph/graph.js";
import { plans } from "../compiler/plan.js";
import { Formats, isValue } from "../compiler/record/formats.js";
import type { Recipe } from "../compiler/record/record.js";
import { withRecording } from "../compiler/record/record.js";
import { holdsSymbol, slices } from "../compiler/record/shapes.js";
import { AsWritten, termOf } from "../compiler/record/symbols.js";
import { checkMember, checkOptions, checkWhole, invalidArgument } from "../core/errors/checks.js";
import { algorithmCall, during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { Recorder } from "../core/recording.js";
import { realOf, recording, recordingIn } from "../core/recording.js";
import type { Numeric, Unital, ValueOf } from "../core/traits/core.js";
import type { Packed, Slots } from "../core/traits/packed.js";
import { isBoxed } from "../core/traits/wrappers.js";
import { checkedJob } from "./checked-job.js";
import { elementwise } from "./elementwise.js";
import type { Fused, FusedTuple } from "./fused-types.js";
import { type BulkBackend, checkList, isArray, mapped } from "./job.js";
import { produce } from "./produce.js";
import { repeatsByFunction, repeatsOf } from "./repeats.js";

type Options = { readonly inputs?: number | undefined };
type NewArray<Backend extends { readonly zero: unknown }> = "alloc" extends keyof Backend
  ? Packed<ValueOf<Backend>>
  : Slots<ValueOf<Backend>>;

const MAX_INPUTS = 1024;

/** What is known of a formula once it has been recorded. */
interface Formula {
  readonly count: number;
  /** The number of its results, if it returns a tuple. */
  readonly tuple: number | undefined;
  readonly graph: Graph | string;
  /** Whether its paths or loops depend on values. */
  readonly branches: boolean;
}

/** A formula that must run as written. Only a trial tells how many arrays its results need. */
interface Untried {
  readonly count: number;
  readonly tryOn: (values: unknown[]) => Formula;
}

/** The results of one call of a formula, of which there must be as many as before. */
function resultsOf(result: unknown, tuple: number | undefined, N: object): unknown[] {
  const isList = Array.isArray(result) && !isValue(N, result);
  if (tuple === undefined ? !isList : isList && result.length === tuple)
    return tuple === undefined ? [result] : (result as unknown[]);
  throw new NumericError("invalid-argument", "every branch must return the same number of values");
}

function checkResults(N: BulkBackend<unknown>, results: unknown[]): unknown[] {
  // A constant that is no value would be cut to one in silence when it is stored.
  if (
    results.length > 0 &&
    results.every((value) => termOf(value) || value === N.zero || (!holdsSymbol(value) && isValue(N, value)))
  )
    return results;
  throw new NumericError("invalid-argument", "the formula must return a value, or a tuple of values");
}

function recordFormula(N: BulkBackend<unknown>, formula: Recipe, options: Options | undefined): Formula | Untried {
  if (typeof formula !== "function") throw invalidArgument("the formula", "a function", formula);
  const { inputs = formula.length - 1 } = checkOptions(options, "inputs");
  const count = checkWhole("the number of inputs (the option { inputs } sets it)", inputs, 1, MAX_INPUTS);
  let first: { readonly tuple: number | undefined } | undefined;
  const resultsFor = (M: object, values: unknown[], refuse: (error: NumericError) => never): unknown[] => {
    const result = formula(M as never, ...(values as never[]));
    first ??= { tuple: Array.isArray(result) && !isValue(N, result) ? result.length : undefined };
    const results = resultsOf(result, first.tuple, N);
    try {
      return checkResults(N, results);
    } catch (error) {
      return refuse(error as NumericError);
    }
  };
  try {
    const { graph, branches } = withRecording(new Formats([N], true), (context) =>
      context.region((tracer) => {
        const symbols = Array.from({ length: count }, () => tracer.input().shown);
        return () => resultsFor(context.symbolic(N), symbols, (error) => context.ledger.abort(error));
      }),
    );
    return { count, tuple: first?.tuple, graph, branches: branches || hasLoop(graph) };
  } catch (error) {
    // The methods of a box cannot be followed where it is recorded as one whole value.
    if (!(error instanceof AsWritten) && !(isBoxed(N) && error instanceof NumericError)) throw error;
    const tryOn = (values: unknown[]): Formula => {
      resultsFor(N, values, (refusal) => {
        throw refusal;
      });
      return { count, tuple: first?.tuple, graph: error.reason, branches: false };
    };
    return { count, tryOn };
  }
}

/**
 * Records a formula, and returns a function that applies it to whole arrays in one loop, with no temporaries.
 * Values captured from outside become constants. A formula with a rest or default parameter must state its `inputs`.
 */
export function fuse<
  Backend extends { readonly zero: unknown },
  Recipe extends (M: Backend, ...inputs: ValueOf<Backend>[]) => ValueOf<Backend>,
>(
  N: Backend,
  formula: Recipe,
  options?: Options,
): Fused<
  ValueOf<Backend>,
  Recipe extends (M: never, ...inputs: infer Inputs) => unknown ? Inputs : never,
  NewArray<Backend>
>;
/** The same for a formula that returns a tuple. Its result, and `out`, are tuples of arrays. */
export function fuse<
  Backend extends { readonly zero: unknown },
  Inputs extends ValueOf<Backend>[],
  Results extends readonly ValueOf<Backend>[] | [],
>(
  N: Backend,
  formula: (M: Backend, ...inputs: Inputs) => Results,
  options?: Options,
): FusedTuple<ValueOf<Backend>, Inputs, Results, NewArray<Backend>>;
export function fuse(backend: BulkBackend<unknown>, formula: Recipe, options?: Options): unknown {
  checkMember("fuse", backend, "zero");
  const N = realOf(backend);
  const recorded = during("fuse", N, () => recordFormula(N, formula, options));
  if ("graph" in recorded) return overArrays(N, formula, recorded);
  // The trial waits for the first element, since the formula may throw on any value that was made up for it.
  const sampleOf = (input: unknown): unknown => {
    const value = isArray(input) ? (input as unknown[])[0] : input;
    return isValue(N, value) ? value : ((N as Partial<Unital<unknown>>).one ?? N.zero);
  };
  let made: Fusion | undefined;
  const fused: Fusion = (...given) => {
    const samples = (): unknown[] => Array.from({ length: recorded.count }, (_, at) => sampleOf(given[at]));
    made ??= overArrays(
      N,
      formula,
      during("fuse", N, () => recorded.tryOn(samples())),
    );
    return made(...given);
  };
  plans.set(fused, () => made && plans.get(made)?.());
  return fused;
}

type Fusion = (...given: Slots<unknown>[]) => unknown;

function overArrays(N: BulkBackend<unknown>, formula: Recipe, { count, tuple, graph, branches }: Formula): Fusion {
  const applied = (M: object, values: readonly unknown[]): unknown[] =>
    resultsOf(formula(M as never, ...(values as never[])), tuple, N);
  const work = {
    ...{ name: "fuse", N, graph, isRecorded: true, isTuple: tuple !== undefined },
    itself: formula as (N: never, ...values: unknown[]) => unknown,
    resultsOf: (result: unknown) => resultsOf(result, tuple, N),
  };
  const job = branches && typeof graph !== "string" ? checkedJob(work, graph) : elementwise(work);
  const repeats = repeatsOf(job, tuple !== undefined);
  const call = (): string => algorithmCall("fuse", N);

  const fused = (...given: Slots<unknown>[]): unknown => {
    const again = repeats?.runOf(given);
    if (!again) return checked(given);
    again();
    return given[count];
  };
  const checked = (given: Slots<unknown>[]): unknown => {
    const out = given.length === count + 1 ? given.pop() : undefined;
    if (!tuple && out && job.shortcut?.(given, out)) return out;
    if (given.length !== count) throw invalidArgument("the number of inputs", `${count}`, given.length, call());
    const { active } = recording;
    const results =
      active && given.some((input) => slices.has(input))
        ? recorded(active, given, out)
        : // On constants it runs at once, and a recording around it must not see its loops.
          recordingIn(undefined, () => produced(given, out));
    return tuple ? results : results[0];
  };
  const checkSingle = (input: unknown): void => {
    if (!isValue(N, input)) throw invalidArgument("each input", "an array, or a value of this backend", input, call());
  };
  const recorded = (recorder: Recorder, given: Slots<unknown>[], out: unknown): readonly unknown[] => {
    const M = recorder.symbolic(N) as Numeric<unknown>;
    for (const input of given) {
      // A plain call checks even an input that the formula ignores. Generated code checks whatever a step takes.
      if (termOf(input)) M.add(input, M.zero);
      else if (!holdsSymbol(input) && !isArray(input)) checkSingle(input);
    }
    return mapped(recorder, given, N, out, (values) => applied(M, values), tuple);
  };
  const produced = (given: Slots<unknown>[], out: unknown): readonly unknown[] => {
    if (tuple && out !== undefined && !(Array.isArray(out) && out.length === tuple))
      throw invalidArgument("out", `a tuple of ${tuple} arrays`, out, call());
    const outs = out === undefined ? out : ((tuple ? out : [out]) as Slots<unknown>[]);
    const first = given.find(isArray) ?? outs?.[0];
    checkList("fuse", N, first, "at least one input");
    for (const input of given) {
      if (isArray(input)) checkSameLength("fuse", N, first as Slots<unknown>, input);
      else checkSingle(input);
    }
    const results = produce(job, given, (first as Slots<unknown>).length, outs, tuple);
    if (outs) repeats?.note(given, outs);
    return results;
  };
  plans.set(fused, job.plan);
  repeatsByFunction.set(fused, repeats);
  return fused;
}
