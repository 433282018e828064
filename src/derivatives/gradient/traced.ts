import { NumericError } from "../../core/errors/numeric-error.js";
import type { Carried } from "./carrying.js";
import type { TapeStep } from "./tape.js";

/** A value inside a function that is being differentiated. */
export class Traced implements Carried<TapeStep | undefined> {
  readonly value: unknown;
  readonly derivative: TapeStep | undefined;
  /** The backend of `value`. Where gradients nest, it tells the levels apart. */
  readonly under: object;

  constructor(value: unknown, derivative: TapeStep | undefined, under: object) {
    this.value = value;
    this.derivative = derivative;
    this.under = under;
  }

  valueOf(): never {
    throw new NumericError(
      "invalid-argument",
      "an operator or another backend would lose the derivative; use the function's own backend",
      { call: "gradient" },
    );
  }
}

/** The value under every level of gradients. */
export function innermostValue(value: unknown): unknown {
  return value instanceof Traced ? innermostValue(value.value) : value;
}
