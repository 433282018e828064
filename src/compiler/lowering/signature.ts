import type { Machine } from "../../core/traits/hooks.js";
import type { Ratio } from "../../core/traits/options.js";

/** The formats of an operation, and whatever else fixes it. A ratio among the operands is a constant, which takes no input. */
export interface Signature {
  readonly takes: readonly (Machine | Ratio)[];
  readonly gives: Machine | "truth" | "nothing";
  readonly parameters: readonly unknown[];
}
