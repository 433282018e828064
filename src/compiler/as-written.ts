// Running the function itself, for arguments of a shape that nothing faster can be generated for.

import { recording } from "../core/recording.js";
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

/** Whether up to six values are all numbers. Fixed parameters let an engine inline this, and make no array. */
function areNumbers(a: unknown, b = a, c = a, d = a, e = a, f = a): boolean {
  return (
    typeof a === "number" &&
    typeof b === "number" &&
    typeof c === "number" &&
    typeof d === "number" &&
    typeof e === "number" &&
    typeof f === "number"
  );
}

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
  const count = shape.parts.length;
  const direct: Callable = (...inputs) => (recording.active === undefined ? f(given, ...inputs) : miss(...inputs));
  const generated =
    allShapes(shape).length <= PARTS_GENERATED &&
    javascriptFunction({ shape, miss, state: { holder, number }, ...watcher?.parts, otherwise: direct });
  if (typeof generated === "function") return generated;
  if (!watcher && count <= 6 && shape.parts.every((part) => part.kind === "leaf" && part.type === "number"))
    return (...inputs) => {
      if (inputs.length !== count || !(areNumbers as Callable)(...inputs) || recording.active !== undefined)
        return miss(...inputs);
      holder.latest = number;
      return f(given, ...inputs);
    };
  const fits = matcherFor(shape, ELEMENTS_TESTED);
  const run = watcher ? watcher.briefly(itself) : direct;
  return (...inputs) => {
    if (recording.active !== undefined || !fits(inputs)) return miss(...inputs);
    holder.latest = number;
    return run(...inputs);
  };
}
