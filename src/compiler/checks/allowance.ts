import { NumericError } from "../../core/errors/numeric-error.js";

/** How many more steps a check may take. Below zero, it has been given up. */
export interface Allowance {
  steps: number;
}

/** Takes steps from an allowance, and throws once it is spent. */
export function spendSteps(allowance: Allowance, steps: number): void {
  allowance.steps -= steps;
  if (allowance.steps < 0) throw new NumericError("limit", "the check takes too long");
}

/** While a function runs on made-up arguments, the allowance of its loops. They may never end on those. */
export const trial: { allowance: Allowance | undefined } = { allowance: undefined };
