import { checkMember, invalidArgument } from "../core/errors/checks.js";
import { algorithmCall, during } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { realOf, recording } from "../core/recording.js";
import type { ValueOf } from "../core/traits/core.js";
import { hasFlag } from "../core/traits/hooks.js";
import { plans } from "./plan.js";
import { Formats, isOpenable } from "./record/formats.js";
import type { Recipe } from "./record/record.js";
import { backendsIn, symbolicOf } from "./record/record.js";
import { signatureOf } from "./record/shapes.js";
import { AsWritten } from "./record/symbols.js";
import type { Specialized, Subject } from "./specialize.js";
import { argumentShape, resultOf, specialize } from "./specialize.js";
import type { Callable } from "./targets/javascript/function.js";
import { evaluate } from "./templates/copies.js";
import type { Outcome } from "./verify.js";
import { outcomeOf } from "./verify.js";

/** A function is recorded for this many shapes of arguments. For any other it runs as written. */
const MAX_RECORDINGS = 32;

/** Every call of a compiled function goes through a copy of this, so that an engine sees one target at each of its calls. */
const ENTRY = `first=>{let run;return[(...a)=>run===void 0?first(...a):run(...a),found=>{run??=found}]}`;

/** A function that calls `first` until it is told of a better one. */
type Entry = readonly [call: Callable, settle: (run: Callable) => void];

function entryTo(first: Callable): Entry {
  return evaluate<(first: Callable) => Entry>(ENTRY)?.(first) ?? [(...inputs) => first(...inputs), () => undefined];
}

function checkBackends(given: object): void {
  const backends = typeof given === "object" && given !== null ? backendsIn(given) : [];
  for (const N of backends.length > 0 ? backends : [given]) checkMember("compile", N, "zero");
}

/**
 * A pure generic function, specialised for one backend: `compile(N, f)(...args)` equals `f(N, ...args)`, errors
 * included. It is recorded at its first call, once for each outcome of each `compare` and `equals`.
 */
export function compile<Backend extends { readonly zero: unknown }, Args extends ValueOf<Backend>[], Result>(
  N: Backend,
  f: (M: Backend, ...args: Args) => Result,
): (...args: Args) => Result;
/** The same, for arguments that are packed arrays, booleans, strings, or tuples and records. */
export function compile<Backend extends { readonly zero: unknown }, Args extends unknown[], Result>(
  N: Backend,
  f: (M: Backend, ...args: Args) => Result,
): (...args: Args) => Result;
/** The same, for a function of several formats, which it gets as a record. */
export function compile<
  Backends extends { readonly [Name in keyof Backends]: { readonly zero: unknown } },
  Args extends unknown[],
  Result,
>(backends: Backends & object, f: (M: Backends, ...args: Args) => Result): (...args: Args) => Result;
export function compile(backends: object, f: Recipe): Callable {
  checkBackends(backends);
  if (typeof f !== "function")
    throw invalidArgument("the second argument", "a function", f, algorithmCall("compile", backends));
  const given =
    backendsIn(backends)[0] === backends
      ? realOf(backends)
      : Object.fromEntries(Object.entries(backends).map(([name, N]) => [name, realOf(N)]));
  const itself: Callable = (...inputs) => f(given as never, ...(inputs as never[]));
  const subject: Subject = { given, f, itself, state: { latest: -1 } };
  const [opened, whole] = [false, true].map((areWhole) => new Formats(backendsIn(given), areWhole));
  const observed = backendsIn(given).find((N) => hasFlag(N, "observed")) as { readonly name?: string } | undefined;
  const asWritten = (reason: string): Specialized => ({
    run: itself,
    plan: { target: "interpreter", reason: `it runs as written, since ${reason}` },
    isGenerated: false,
  });
  const made = [
    asWritten(
      observed
        ? `${observed.name} watches its operations`
        : `it has met more than ${MAX_RECORDINGS} shapes of arguments`,
    ),
  ];
  const numbers = new Map<string, number>();

  const recordFor = (inputs: unknown[], miss: Callable, formats = opened): [Specialized, Outcome] => {
    try {
      return specialize(subject, formats, inputs, miss, made.length);
    } catch (error) {
      if (error instanceof AsWritten) return [asWritten(error.reason), outcomeOf(() => itself(...inputs))];
      // What cannot be followed through the parts of a wrapper may still be recorded on its whole values.
      if (formats === opened && error instanceof NumericError && backendsIn(given).some(isOpenable))
        return recordFor(inputs, miss, whole);
      throw error;
    }
  };
  const dispatch: Callable = (...inputs) => {
    const { active } = recording;
    if (active) return active.block(() => f(symbolicOf(active, given) as never, ...(inputs as never[])));
    const signature = observed ? "" : during("compile", given, () => signatureOf(argumentShape(opened, inputs), true));
    const number = numbers.get(signature) ?? (observed || numbers.size >= MAX_RECORDINGS ? 0 : undefined);
    if (number !== undefined) {
      subject.state.latest = number;
      return made[number].run(...inputs);
    }
    // Generated functions form a chain: each passes arguments of another shape to the next, and the last to this.
    const next = entryTo(dispatch);
    const [specialized, outcome] = during("compile", given, () => recordFor(inputs, next[0]));
    subject.state.latest = made.push(specialized) - 1;
    numbers.set(signature, subject.state.latest);
    if (specialized.isGenerated) {
      last[1](specialized.run);
      last = next;
    }
    return resultOf(outcome);
  };
  let last = entryTo(dispatch);
  plans.set(last[0], () => made[subject.state.latest]?.plan);
  return last[0];
}
