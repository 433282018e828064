import { checkMember } from "../core/errors/checks.js";
import { algorithmCall, describe } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { recordable } from "../core/recording.js";
import type { Scaled } from "../core/traits/extended.js";
import { floorSqrt } from "../exact/square-root.js";
import { checkOperand } from "../runtime/check-elements.js";

/** The largest integer whose square is at most `x`. */
export const isqrt = /* @__PURE__ */ recordable("isqrt", function isqrt<
  T,
>(N: Scaled<T> & { readonly fractionBits?: 0; readonly scale?: 0 }, x: NoInfer<T>): T {
  checkMember("isqrt", N, "toRaw");
  if (N.denominator !== 1n) {
    const reason = "the backend must be an integer; elementary(N).sqrt takes the others";
    throw new NumericError("invalid-argument", reason, { call: algorithmCall("isqrt", N) });
  }
  checkOperand("isqrt", N, x, "the argument");
  const raw = N.toRaw(x);
  if (raw < 0) {
    const reason = `${describe(raw)} is negative; check the sign first`;
    throw new NumericError("domain", reason, { call: algorithmCall("isqrt", N) });
  }
  if (typeof raw === "number" && raw <= 0xffff_ffff) {
    // The guess is checked exactly, so the engine's accuracy does not matter.
    const guess = Math.floor(Math.sqrt(raw));
    if (guess * guess <= raw && raw <= guess * (guess + 2)) return N.fromRaw(guess);
  }
  return N.fromRaw(floorSqrt(BigInt(raw)));
});
