import type { Watcher } from "./checks/watch.js";
import { isTooLong, TOO_LONG } from "./graph/size.js";
import type { Recorded } from "./record/record.js";
import type { Shape } from "./record/shapes.js";
import type { Subject } from "./subject.js";
import type { Callable } from "./targets/javascript/function.js";
import { javascriptFunction } from "./targets/javascript/function.js";

/** What code is generated from. */
export interface Request {
  readonly subject: Subject;
  readonly shape: Shape & { readonly kind: "tuple" };
  readonly recorded: Recorded;
  /** Takes arguments of another shape. */
  readonly miss: Callable;
  readonly watcher: Watcher | undefined;
  /** Takes a call in which a step fails. */
  readonly onFailure: Callable;
}

/** Gives the quickest function for a recording, or the reason why nothing is quicker than the function itself. */
export type Generator = (request: Request) => Callable | string;

/** The generator for short formulas, whose users need not ship the WebAssembly target. `reason` is for `planOf`. */
export function generateJavascript(request: Request, reason = "it is a short formula"): Callable | string {
  const { subject, shape, recorded, miss, watcher, onFailure } = request;
  if (isTooLong(recorded.graph)) return TOO_LONG;
  const state = { holder: subject.holder, number: subject.numberOf({ target: "javascript", reason }) };
  return javascriptFunction({ shape, miss, state, ...watcher?.parts, recorded, otherwise: onFailure });
}
