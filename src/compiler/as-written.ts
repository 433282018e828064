// Running the function itself, for arguments of a shape that nothing faster can be generated for.

import { recording } from "../core/recording.js";
import { codegenRefusal } from "../runtime/copies.js";
import type { Watcher } from "./checks/watch.js";
import { planAsWritten } from "./plan.js";
import { matcherFor } from "./record/matching.js";
import type { Shape } from "./record/shapes.js";
import { allShapes } from "./record/shapes.js";
import type { Subject } from "./subject.js";
import type { Callable } from "./targets/javascript/function.js";
import { javascriptFunction } from "./targets/javascript/function.js";

/** The function is right for any arguments, so a long tuple is recognised by its length and this many elements. */
const ELEMENTS_TESTED = 8;

/** Generated code tests every element, which pays only for a shape of up to this many parts. */
const PARTS_GENERATED = 48;

/**
 * Without generated code, testing a shape costs several times as much as a short function. The test serves only to refuse
 * what other targets refuse, so it ends once this many calls have had the same shape, and none another.
 */
const CALLS_TESTED = 1024;

/** The function that takes arguments of one shape to `f` itself, and passes others to `miss`. */
export function asWritten(
  subject: Subject,
  shape: Shape & { readonly kind: "tuple" },
  reason: string,
  miss: Callable,
  watcher?: Watcher,
): Callable {
  const { holder, given, itself } = subject;
  const f = subject.f as (...inputs: unknown[]) => unknown;
  const number = subject.numberOf(planAsWritten(reason));
  // The call that is being made now runs as written too.
  holder.latest = number;
  const state = { holder, number };
  const generated =
    allShapes(shape).length <= PARTS_GENERATED &&
    javascriptFunction({ shape, miss, state, ...watcher?.parts, otherwise: f, backends: given });
  if (typeof generated === "function") return generated;

  const [fits, fitsWholly] = [matcherFor(shape, ELEMENTS_TESTED), matcherFor(shape, Infinity)];
  const watched = watcher?.around(itself) ?? itself;
  const tests = { passed: 0, hasMissed: false, areOver: false };
  const tested: Callable = (...inputs) => {
    if (!fits(inputs)) {
      tests.hasMissed = true;
      return miss(...inputs);
    }
    holder.latest = number;
    if (tests.passed === CALLS_TESTED) {
      tests.areOver = !tests.hasMissed && codegenRefusal() !== undefined;
      return f(given, ...inputs);
    }
    tests.passed++;
    return (watcher && fitsWholly(inputs) ? watched : itself)(...inputs);
  };
  return (...inputs) => {
    if (recording.active !== undefined) return miss(...inputs);
    return tests.areOver ? f(given, ...inputs) : tested(...inputs);
  };
}
