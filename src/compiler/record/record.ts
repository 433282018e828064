import { NumericError } from "../../core/errors/numeric-error.js";
import type { Hooked } from "../../core/traits/hooks.js";
import { createStep, type Graph } from "../graph/graph.js";
import { simplify } from "../graph/simplify.js";
import type { Screenable } from "../templates/check-elements.js";
import { assemble, type Shape, shapeOf, signatureOf, watched } from "./shapes.js";
import { Recording } from "./symbolic.js";

/** Any generic function. */
export type Recipe = (M: never, ...inputs: never[]) => unknown;

/** A function as a graph. */
export interface Recorded {
  readonly graph: Graph;
  /** How the graph's results make up the function's. It has none if every path throws. */
  readonly result: Shape | undefined;
  readonly branches: boolean;
  /** What the first path that throws, throws. */
  readonly error: unknown;
}

/** The backend whose operations a recording of `N` can go down to. */
export function basisOf(N: object): object {
  return (N as Hooked).hooks?.rebuild ? basisOf((N as { part: object }).part) : N;
}

/**
 * Records `f` on arguments of a shape. Their leaves are values of `basis`, which is `N` or `basisOf(N)`. A path whose
 * result has another shape than the first is recorded as one that throws.
 */
export function record(N: object, f: Recipe, shape: Shape, basis: object & Screenable = N): Recorded {
  const recording = new Recording(basis);
  const { tracer } = recording;
  const twinOf = (backend: object): object => {
    const rebuild = backend !== basis && (backend as Hooked).hooks?.rebuild;
    return rebuild ? rebuild(twinOf((backend as { part: object }).part) as never) : recording.symbolic(backend);
  };
  const M = twinOf(N);
  const inputs: Graph["inputs"][number][] = [];
  const nextSymbol = (): unknown =>
    tracer.input(inputs[inputs.push(createStep("input", [], undefined, inputs.length)) - 1]);
  const symbols = assemble(shape, nextSymbol, watched) as never[];

  let result: Shape | undefined;
  let signature: string | undefined;
  const { steps, results = [] } = tracer.explore(() => {
    const leaves: unknown[] = [];
    const found = shapeOf(basis, f(M as never, ...symbols), leaves, 1);
    result ??= found;
    signature ??= signatureOf(found, false);
    if (signatureOf(found, false) === signature) return leaves;
    throw new NumericError("invalid-argument", "every branch must return the same number of values");
  });
  return { graph: simplify({ inputs, steps, results }), result, branches: tracer.runs > 1, error: tracer.firstError };
}
