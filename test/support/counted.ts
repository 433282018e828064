import { compile, fuse } from "numeric-traits";
import { expect } from "vitest";
import { CODEGEN } from "./modes.js";

/** A function that counts its calls on the real backends, as opposed to those of a recording. */
export function counting(given, f) {
  const firstOf = (backends) => ("zero" in backends ? backends : Object.values(backends)[0]);
  const counted = (N, ...inputs) => {
    counted.calls += +(firstOf(N) === firstOf(given));
    return f(N, ...inputs);
  };
  return Object.assign(counted, { calls: 0 });
}

/** A number that no operation reads has this many of its calls checked against `f`. */
const WATCHED_CALLS = 16;

/** How often `f` runs during a call that has been made before, and so needs no recording or check. */
export function callsOfF(counted, call) {
  for (let tries = 0; ; tries++) {
    counted.calls = 0;
    call();
    if (counted.calls === 0 || tries === WATCHED_CALLS + 1) return counted.calls;
  }
}

/** `compile`, for a function that generated code must answer for in every call that does not throw. */
export function compileStrictly(given, f) {
  const counted = counting(given, f);
  const compiled = compile(given, counted);
  const strict = (...inputs) => {
    counted.calls = 0;
    const result = compiled(...inputs);
    if (CODEGEN && counted.calls > 0)
      expect(
        callsOfF(counted, () => compiled(...inputs)),
        "calls of f",
      ).toBe(0);
    return result;
  };
  return Object.assign(strict, { compiled });
}

/** The same for `fuse`. Only its first call, and any that throws, may run `f`. */
export function fuseStrictly(N, f) {
  const counted = counting(N, f);
  const fused = fuse(N, counted, { inputs: f.length - 1 });
  let isFirst = true;
  return (...given) => {
    counted.calls = 0;
    const result = fused(...given);
    if (CODEGEN && !isFirst) expect(counted.calls, "calls of f").toBe(0);
    isFirst &&= given[0].length === 0;
    return result;
  };
}
