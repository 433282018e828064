import { invalidArgument } from "../core/errors/checks.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { AnyFunction } from "../core/recording.js";

/** How a compiled or fused function ran. */
export interface Plan {
  /** WebAssembly with and without vector instructions, generated JavaScript, or the function itself, with no generated code. */
  readonly target: "simd" | "wasm" | "javascript" | "interpreter";
  /** The step or the setting that kept it from a faster target. */
  readonly reason?: string;
}

/** For each compiled or fused function, the way to ask for the plan of its latest call. */
export const plans: WeakMap<object, () => Plan | undefined> = /* @__PURE__ */ new WeakMap();

/** How the latest call of a compiled or fused function ran, and what kept it from running faster. */
export function planOf(f: AnyFunction): Plan {
  const latest = plans.get(f);
  if (!latest) throw invalidArgument("the argument", "a function from compile or fuse", f, "planOf");
  const plan = latest();
  if (plan) return Object.freeze({ ...plan });
  throw new NumericError("invalid-argument", "the function has not run yet; call it first", { call: "planOf" });
}

/** The plan of a function that runs itself. */
export function planAsWritten(reason: string): Plan {
  return { target: "interpreter", reason: `it runs as written, since ${reason}` };
}
