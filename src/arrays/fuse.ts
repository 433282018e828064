import { checkSameLength } from "../algorithms/pairs.js";
import type { Graph } from "../compiler/graph/graph.js";
import { type Recipe, record } from "../compiler/record/record.js";
import { isValue } from "../compiler/record/shapes.js";
import { type Evaluator, interpreter } from "../compiler/targets/interpreter.js";
import { testOf } from "../compiler/templates/check-elements.js";
import { verify } from "../compiler/verify.js";
import { checkMember, checkOptions, checkWhole, invalidArgument } from "../core/errors/checks.js";
import { algorithmCall, during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { ValueOf } from "../core/traits/core.js";
import { hasFlag } from "../core/traits/hooks.js";
import type { Packed, Slots } from "../core/traits/packed.js";
import { elementwise, plainLoop } from "./elementwise.js";
import type { Fused, FusedTuple } from "./fused-types.js";
import { type BulkBackend, checkList, isArray, type Job } from "./job.js";
import { produce } from "./produce.js";

type Options = { readonly inputs?: number | undefined };
type NewArray<Backend extends { readonly zero: unknown }> = "alloc" extends keyof Backend
  ? Packed<ValueOf<Backend>>
  : Slots<ValueOf<Backend>>;

const MAX_INPUTS = 1024;

/** A formula that branches is checked against its recording on this many elements of its first call. */
const CHECKED_ELEMENTS = 256;

function recordFormula(
  N: BulkBackend<unknown>,
  formula: Recipe,
  options: Options | undefined,
): { graph: Graph; tuple: boolean; branches: boolean } {
  if (typeof formula !== "function") throw invalidArgument("the formula", "a function", formula);
  const { inputs = formula.length - 1 } = checkOptions(options, "inputs");
  const count = checkWhole("the number of inputs (the option { inputs } sets it)", inputs, 1, MAX_INPUTS);
  const { graph, result, branches, error } = record(N, formula, {
    kind: "object",
    parts: Array(count).fill({ kind: "" }),
  });
  if (!result) throw error;
  const isFlat = !result.keys && result.parts?.length !== 0 && !result.parts?.some(({ parts }) => parts);
  if (!isFlat) throw invalidResult();
  // A constant that is no value would be cut to one in silence when it is stored.
  const sources = new Set(graph.results);
  for (const { kind, operands, value } of sources) {
    if (kind === "select") sources.add(operands[1]).add(operands[2]);
    if (kind === "constant" && (value === undefined || (value !== N.zero && !testOf(N)(value)))) throw invalidResult();
  }
  return { graph, tuple: result.parts !== undefined, branches };
}

function invalidResult(): NumericError {
  return new NumericError("invalid-argument", "the formula must return a value, or a tuple of values");
}

/** The same job, but its first run is checked against the formula itself. */
function checkedOnce(job: Job<unknown>, recorded: Evaluator, itself: Evaluator): Job<unknown> {
  let checked = false;
  const run: Job<unknown>["run"] = (inputs, outs, length) => {
    for (let index = 0; !checked && index < Math.min(length, CHECKED_ELEMENTS); index++) {
      const values = inputs.map((input) => (isArray(input) ? input[index] : input));
      during("fuse", job.N, () =>
        verify(
          job.N,
          () => recorded(values),
          () => itself(values),
        ),
      );
    }
    checked = true;
    job.run(inputs, outs, length);
  };
  return { ...job, run, shortcut: (inputs, out) => checked && job.shortcut?.(inputs, out) === true };
}

/**
 * Records a formula, and returns a function that applies it to whole arrays in one loop, with no temporaries.
 * Values captured from outside become constants. A formula with a rest parameter must state its `inputs`.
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
export function fuse(N: BulkBackend<unknown>, formula: Recipe, options?: Options): unknown {
  checkMember("fuse", N, "zero");
  const { graph, tuple, branches } = during("fuse", N, () => recordFormula(N, formula, options));
  const count = graph.inputs.length;
  const itself: Evaluator = (values) => {
    const result = formula(N as never, ...(values as never[]));
    return tuple ? (result as unknown[]) : [result];
  };
  let job = elementwise("fuse", N, graph);
  if (hasFlag(N, "observed")) {
    job = {
      ...job,
      shortcut: undefined,
      run: (inputs, outs, length) =>
        plainLoop(
          itself,
          inputs.map((input) => !isArray(input)),
        )(inputs, outs, 0, length),
    };
  } else if (branches) job = checkedOnce(job, interpreter(graph), itself);

  return (...given: Slots<unknown>[]): unknown => {
    const out = given.length === count + 1 ? given.pop() : undefined;
    if (!tuple && out && job.shortcut?.(given, out)) return out;
    const call = (): string => algorithmCall("fuse", N);
    if (given.length !== count) throw invalidArgument("the number of inputs", `${count}`, given.length, call());
    if (tuple && out !== undefined && !(Array.isArray(out) && out.length === graph.results.length)) {
      throw invalidArgument("out", `a tuple of ${graph.results.length} arrays`, out, call());
    }
    const outs = out === undefined ? out : tuple ? (out as Slots<unknown>[]) : [out];
    const first = given.find(isArray) ?? outs?.[0];
    checkList("fuse", N, first, "at least one input");
    for (const input of given) {
      if (isArray(input)) checkSameLength("fuse", N, first as Slots<unknown>, input);
      else if (!isValue(N, input))
        throw invalidArgument("each input", "an array, or a value of this backend", input, call());
    }
    const results = produce(job, given, (first as Slots<unknown>).length, outs, graph.results.length);
    return tuple ? results : results[0];
  };
}
