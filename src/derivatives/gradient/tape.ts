// The record of a run: which steps each step used, and how the derivative of the result passes back to them.

import type { Field } from "../../core/traits/extended.js";

/** Gives an operand's share of the derivative `d` of the result by a step. */
export type Share = (d: unknown) => unknown;

let stepsMade = 0;

/** One step that depends on the inputs. */
export class TapeStep {
  /** Every step comes after those that it used. */
  readonly order = stepsMade++;
  readonly used: readonly (TapeStep | undefined)[];
  readonly shares: readonly Share[];

  constructor(used: readonly (TapeStep | undefined)[] = [], shares: readonly Share[] = []) {
    this.used = used;
    this.shares = shares;
  }
}

/** The step that uses some others, or nothing if all of them are constants. */
export function stepOn(used: readonly (TapeStep | undefined)[], shares: readonly Share[]): TapeStep | undefined {
  return used.some(Boolean) ? new TapeStep(used, shares) : undefined;
}

/** The derivative of `result` by each input. It visits the steps last first, in a loop, so a run may be of any length. */
export function derivativesOf(N: Field<unknown>, result: TapeStep | undefined, inputs: readonly TapeStep[]): unknown[] {
  const first = inputs[0]?.order ?? Infinity;
  if (!result || result.order < first) return inputs.map(() => N.zero);
  const steps = new Array<TapeStep | undefined>(result.order - first + 1);
  const totals = new Array<unknown>(steps.length);
  [steps[steps.length - 1], totals[steps.length - 1]] = [result, N.one];
  for (let at = steps.length - 1; at >= 0; at--) {
    const step = steps[at];
    for (let side = 0; step && side < step.used.length; side++) {
      const operand = step.used[side];
      if (!operand || operand.order < first) continue;
      const [place, share] = [operand.order - first, step.shares[side](totals[at])];
      totals[place] = steps[place] ? N.add(totals[place], share) : share;
      steps[place] = operand;
    }
  }
  return inputs.map(({ order }) => (steps[order - first] ? totals[order - first] : N.zero));
}
