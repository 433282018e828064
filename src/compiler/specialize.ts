// One recording of a compiled function, from its first arguments to the quickest code that is sure to equal it.

import { invalidArgument } from "../core/errors/checks.js";
import { during } from "../core/errors/explain.js";
import { asWritten } from "./as-written.js";
import { Checker, NOT_COVERED } from "./checks/checker.js";
import type { Outcome } from "./checks/outcomes.js";
import { outcomeOf, resultOf } from "./checks/outcomes.js";
import { watcherFor } from "./checks/watch.js";
import { generate } from "./generate.js";
import { hasLoop } from "./graph/graph.js";
import { planAsWritten } from "./plan.js";
import { Formats } from "./record/formats.js";
import type { Recorded } from "./record/record.js";
import { backendsIn, record } from "./record/record.js";
import type { Shape } from "./record/shapes.js";
import { allShapes, shapeOf } from "./record/shapes.js";
import { AsWritten } from "./record/symbols.js";
import type { Subject } from "./subject.js";
import type { Callable } from "./targets/javascript/function.js";

type ArgumentShape = Shape & { readonly kind: "tuple" };

/** What the first call with arguments of some shape leads to. */
export interface Specialized {
  /** Takes later arguments of that shape, and passes others on. */
  readonly run: Callable;
  /** That of the first call, which the function itself gave. */
  readonly outcome: Outcome;
}

function argumentShape(formats: Formats, inputs: readonly unknown[]): ArgumentShape {
  const foreign = (value: unknown): never => {
    throw invalidArgument(
      "each argument",
      "a value, a packed array, a boolean, a string, or a tuple or record of those (close over anything else)",
      value,
    );
  };
  return shapeOf(inputs, [], { formats, foreign }) as ArgumentShape;
}

/** Generates code for a recording, and checks it: first on the user's arguments, and then on made-up ones. */
function generateAndCheck(
  subject: Subject,
  shape: ArgumentShape,
  recorded: Recorded,
  inputs: unknown[],
  miss: Callable,
): Specialized {
  const { given, itself, holder } = subject;
  const checker = new Checker(itself, shape, recorded);
  const unwatched = subject.running(
    planAsWritten("a check of this call found that no generated code can stand for it"),
    itself,
  );
  const afterFailure = subject.numberOf(planAsWritten("a step failed on the arguments of this call"));
  let isChecking = false;
  const check = (values: unknown[]): Outcome => {
    isChecking = true;
    const got = outcomeOf(() => (typeof generated === "string" ? checker.evaluated : generated)(...values));
    isChecking = false;
    const expected = checker.compare(values, "value" in got ? got.value : NOT_COVERED);
    if (!checker.flaw) watcher?.passed(values);
    return expected;
  };
  // The function then throws in its own words, or catches the error as its source says.
  const onFailure: Callable = (...values) => {
    if (isChecking) return NOT_COVERED;
    const result = itself(...values);
    holder.latest = afterFailure;
    return result;
  };
  const watcher = watcherFor(shape, recorded, {
    isSound: () => checker.flaw === undefined,
    isChecking: () => isChecking,
    check: (...values) => resultOf(during("compile", given, () => check(values))),
    itself: unwatched,
  });
  const generated = generate({ subject, shape, recorded, miss, watcher, onFailure });
  const outcome = check(inputs);
  if (typeof generated === "string")
    return { run: asWritten(subject, shape, generated, miss, checker.flaw ? undefined : watcher), outcome };
  if (!checker.flaw && (hasLoop(recorded.graph) || allShapes(shape).some(({ kind }) => kind === "packed")))
    checker.tryMadeUp(inputs);
  return { run: checker.flaw ? asWritten(subject, shape, checker.flaw, miss) : generated, outcome };
}

/** Records a function for arguments like these, and makes that first call. `miss` takes later arguments of other shapes. */
export function specialize(subject: Subject, formats: Formats, inputs: unknown[], miss: Callable): Specialized {
  const { given, f, itself } = subject;
  const shape = argumentShape(formats, inputs);
  let recorded: Recorded;
  try {
    recorded = record(given, f, shape, new Formats(backendsIn(given), formats.whole.size > 0));
  } catch (error) {
    if (!(error instanceof AsWritten)) throw error;
    return { run: asWritten(subject, shape, error.reason, miss), outcome: outcomeOf(() => itself(...inputs)) };
  }
  return generateAndCheck(subject, shape, recorded, inputs, miss);
}
