import { isSymbolic, recordable } from "../core/recording.js";
import { isComposite } from "../core/traits/catalog.js";
import type { Numeric } from "../core/traits/core.js";
import { isAllFinite } from "../core/traits/floats.js";

const expectation = /* @__PURE__ */ recordable("a check for NaN and infinities", isAllFinite, (M) => ({
  name: "expectFinite",
  takes: [M],
  gives: "expectation",
}));

/**
 * Whether each float in a value is finite. A recording takes that for granted and adds a check, so that the function
 * itself runs where it does not hold.
 */
export function expectFinite<T>(N: Numeric<T>, value: T): boolean {
  if (!isSymbolic(N)) return isAllFinite(N, value);
  // A wrapper that the recording follows part by part has hooks. Any other has one symbol for the whole value.
  if (isComposite(N) && "hooks" in N) return N.split(value).every((part) => expectFinite(N.part, part));
  expectation(N, value);
  return true;
}
