import { checkMember, invalidArgument } from "../core/errors/checks.js";
import { algorithmCall } from "../core/errors/explain.js";
import type { ValueOf } from "../core/traits/core.js";
import { compiledFunction } from "./compiled-function.js";
import type { Recipe } from "./record/record.js";
import { backendsIn } from "./record/record.js";
import type { Callable } from "./targets/javascript/function.js";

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
  return compiledFunction(backends, f);
}
