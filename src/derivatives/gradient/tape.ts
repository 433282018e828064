// The record of a run: which steps each step used, and how the derivative of the result passes back to them.

/** Gives the share of the derivative `d` of the result by a step that goes to one of its operands. */
export type Share = (d: unknown, at: number) => unknown;

let stepsMade = 0;

/** The `order` of the next step. */
export function nextOrder(): number {
  return stepsMade;
}

/** One step that depends on the inputs. */
export class TapeStep {
  /** Every step comes after those that it used. */
  readonly order = stepsMade++;
  readonly used: readonly (TapeStep | undefined)[];
  readonly share: Share;
  /** Whether its result is a list. Its `d` is then a list too, with gaps. */
  givesList = false;
  /** For one of the results of such a step: its place there. */
  readonly place: number | undefined;

  constructor(used: readonly (TapeStep | undefined)[] = [], share: Share = (d) => d, place?: number) {
    this.used = used;
    this.share = share;
    this.place = place;
  }
}

/** The step that uses some others, or nothing if all of them are constants. */
export function stepOn(used: readonly (TapeStep | undefined)[], share: Share): TapeStep | undefined {
  return used.some(Boolean) ? new TapeStep(used, share) : undefined;
}

/** How derivatives move along a tape. */
export interface Passing {
  /** The share of an operand, or `undefined` if it gets none. */
  readonly share: (step: TapeStep, d: unknown, at: number) => unknown;
  readonly add: (a: unknown, b: unknown) => unknown;
  /** Hears of each step from before the inputs that the result depends on. */
  readonly onOlder: (step: TapeStep) => void;
}

/**
 * The derivative of `result` by each input, or `undefined` where it has none. `seed` is its derivative by itself. The steps
 * are visited last first, in a loop, so a run may be of any length.
 */
export function derivativesOf(
  result: TapeStep,
  seed: unknown,
  inputs: readonly TapeStep[],
  passing: Passing,
): unknown[] {
  const first = inputs[0]?.order ?? Infinity;
  const steps = new Array<TapeStep | undefined>(Math.max(result.order - first + 1, 0));
  const totals = new Array<unknown>(steps.length);
  if (steps.length === 0) passing.onOlder(result);
  else [steps[steps.length - 1], totals[steps.length - 1]] = [result, seed];
  for (let at = steps.length - 1; at >= 0; at--) {
    const step = steps[at];
    for (let side = 0; step && side < step.used.length; side++) {
      const operand = step.used[side];
      if (operand && operand.order < first) passing.onOlder(operand);
      if (!operand || operand.order < first) continue;
      const to = operand.order - first;
      const share = step.place === undefined ? passing.share(step, totals[at], side) : totals[at];
      if (share === undefined) continue;
      if (step.place === undefined) totals[to] = steps[to] ? passing.add(totals[to], share) : share;
      else {
        totals[to] ??= [];
        (totals[to] as unknown[])[step.place] = share;
      }
      steps[to] = operand;
    }
  }
  return inputs.map(({ order }) => totals[order - first]);
}
