import { checkMember, invalidArgument } from "../core/errors/checks.js";
import { algorithmCall, during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { recorderOf } from "../core/recording.js";
import type { ValueOf } from "../core/traits/core.js";
import { hasFlag } from "../core/traits/hooks.js";
import { basisOf, type Recipe, type Recorded, record } from "./record/record.js";
import { assemble, checkLeaf, type Shape, shapeOf, signatureOf } from "./record/shapes.js";
import { interpreter } from "./targets/interpreter.js";
import { type Callable, javascriptFunction } from "./targets/javascript/function.js";
import { evaluate } from "./templates/copies.js";
import { verify } from "./verify.js";

/** A function keeps its code for this many shapes of arguments, and then forgets the oldest. */
const KEPT_SHAPES = 32;

/** Every call of a compiled function goes through a copy of this, so that an engine sees one target at each of its calls. */
const ENTRY = `first=>{let run;return[(...a)=>run===void 0?first(...a):run(...a),found=>{run??=found}]}`;

function interpreted({ graph, result }: Recorded, basis: object): Callable {
  const run = interpreter(graph);
  return (...inputs) => {
    const leaves: unknown[] = [];
    shapeOf(basis, inputs, leaves);
    const results = run(leaves);
    let next = 0;
    return assemble(result as Shape, () => results[next++]);
  };
}

/** Records `f` for arguments like these, checks it on them, and returns the quickest function that runs it. */
function specialize(
  N: object,
  f: Recipe,
  inputs: unknown[],
  miss: Callable,
  basis = basisOf(N),
): { run: Callable; generated: boolean } {
  const itself: Callable = (...given) => f(N as never, ...(given as never[]));
  const leaves: unknown[] = [];
  const shape = shapeOf(basis, inputs, leaves);
  let recorded: Recorded;
  let plain: Callable;
  try {
    for (const leaf of leaves) checkLeaf(basis, leaf);
    recorded = record(N, f, shape, basis);
    plain = interpreted(recorded, basis);
    verify(
      N,
      () => plain(...inputs),
      () => itself(...inputs),
    );
  } catch (error) {
    // What cannot be followed through the parts of a composite backend may still be recorded on its whole values.
    if (basis !== N && error instanceof NumericError) return specialize(N, f, inputs, miss, N);
    throw error;
  }
  const generated = javascriptFunction(recorded, shape, miss, itself);
  const careful: Callable = (...given) => {
    try {
      return plain(...given);
    } catch {
      return itself(...given);
    }
  };
  return { run: generated ?? careful, generated: generated !== undefined };
}

/**
 * A pure generic function, specialised for one backend: `compile(N, f)(...args)` equals `f(N, ...args)`, errors
 * included. It is recorded at its first call, once for each outcome of each `compare` and `equals`.
 */
export function compile<Backend extends { readonly zero: unknown }, Args extends ValueOf<Backend>[], Result>(
  N: Backend,
  f: (M: Backend, ...args: Args) => Result,
): (...args: Args) => Result;
/** The same, for arguments that are tuples and records of values. */
export function compile<Backend extends { readonly zero: unknown }, Args extends unknown[], Result>(
  N: Backend,
  f: (M: Backend, ...args: Args) => Result,
): (...args: Args) => Result;
export function compile(N: object, f: Recipe): Callable {
  checkMember("compile", N, "zero");
  if (typeof f !== "function")
    throw invalidArgument("the second argument", "a function", f, algorithmCall("compile", N));
  if (recorderOf(N) || hasFlag(N, "observed")) return (...inputs) => f(N as never, ...(inputs as never[]));

  const known = new Map<string, Callable>();
  const dispatch: Callable = (...inputs) => {
    // Inside another recording, the function is simply part of that one.
    const leaves: unknown[] = [];
    const signature = during("compile", N, () => signatureOf(shapeOf(basisOf(N), inputs, leaves), true));
    const outer = leaves.map(recorderOf).find(Boolean);
    if (outer) return f(outer.symbolic(N) as never, ...(inputs as never[]));

    let run = known.get(signature);
    if (!run) {
      const made = during("compile", N, () => specialize(N, f, inputs, dispatch));
      if (known.size >= KEPT_SHAPES) known.delete(known.keys().next().value as string);
      run = made.run;
      known.set(signature, run);
      if (made.generated) settle?.(run);
    }
    return run(...inputs);
  };
  const [entry = dispatch, settle] =
    evaluate<(first: Callable) => [Callable, (run: Callable) => void]>(ENTRY)?.(dispatch) ?? [];
  return entry;
}
