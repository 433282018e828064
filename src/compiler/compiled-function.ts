import { during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { realOf, recording } from "../core/recording.js";
import { hasFlag } from "../core/traits/hooks.js";
import { evaluate } from "../runtime/copies.js";
import { trial } from "./checks/allowance.js";
import { resultOf } from "./checks/outcomes.js";
import { planAsWritten, plans } from "./plan.js";
import { Formats, isOpenable } from "./record/formats.js";
import type { Recipe } from "./record/record.js";
import { backendsIn, symbolicOf } from "./record/record.js";
import type { Specialized } from "./specialize.js";
import { specialize } from "./specialize.js";
import { Subject } from "./subject.js";
import type { Callable } from "./targets/javascript/function.js";

/** A function is recorded for this many shapes of arguments. For any other it runs as written. */
const MAX_RECORDINGS = 32;

/** A function that calls another until it is told of a better one. */
interface Entry {
  readonly call: Callable;
  readonly settle: (run: Callable) => void;
}

/** Every call of a compiled function goes through a copy of this, so that an engine sees one target at each of its calls. */
const ENTRY = `first=>{let run;return{call:(...a)=>run===void 0?first(...a):run(...a),settle:found=>{run??=found}}}`;

function entryTo(first: Callable): Entry {
  const generated = evaluate<(first: Callable) => Entry>(ENTRY);
  if (generated) return generated(first);
  // An engine takes a property that is set only once for a constant, and can then inline what it holds.
  const better: { run?: Callable } = Object.create({});
  return {
    call: (...inputs) => (better.run === undefined ? first(...inputs) : better.run(...inputs)),
    settle: (run) => {
      better.run ??= run;
    },
  };
}

/** A function that records `f` for each shape of arguments that it meets, and runs the code that is generated from that. */
export function compiledFunction(backends: object, f: Recipe): Callable {
  const given =
    backendsIn(backends)[0] === backends
      ? realOf(backends)
      : Object.fromEntries(Object.entries(backends).map(([name, N]) => [name, realOf(N)]));
  const subject = new Subject(given, f);
  const [opened, whole] = [false, true].map((areWhole) => new Formats(backendsIn(given), areWhole));
  const observed = backendsIn(given).find((N) => hasFlag(N, "observed")) as { readonly name?: string } | undefined;
  const unrecorded = subject.running(
    planAsWritten(
      observed
        ? `${observed.name} watches its operations`
        : `it has met more than ${MAX_RECORDINGS} shapes of arguments`,
    ),
    subject.itself,
  );
  let recordings = 0;

  const recordFor = (inputs: unknown[], miss: Callable): Specialized => {
    try {
      return specialize(subject, opened, inputs, miss);
    } catch (error) {
      // What cannot be followed through the parts of a wrapper may still be recorded on its whole values.
      if (error instanceof NumericError && backendsIn(given).some(isOpenable))
        return specialize(subject, whole, inputs, miss);
      throw error;
    }
  };
  // The recordings form a chain: each passes arguments of another shape to the next, and the last to this.
  const unmatched: Callable = (...inputs) => {
    const { active } = recording;
    if (active) return active.block(() => f(symbolicOf(active, given) as never, ...(inputs as never[])), inputs);
    if (observed || recordings >= MAX_RECORDINGS) return unrecorded(...inputs);
    if (trial.allowance) return subject.itself(...inputs);
    const next = entryTo(unmatched);
    const { run, outcome } = during("compile", given, () => recordFor(inputs, next.call));
    recordings++;
    last.settle(run);
    last = next;
    return resultOf(outcome);
  };
  let last = entryTo(unmatched);
  plans.set(last.call, () => subject.latestPlan());
  return last.call;
}
