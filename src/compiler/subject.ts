import { recording, recordingIn } from "../core/recording.js";
import type { Plan } from "./plan.js";
import type { Recipe } from "./record/record.js";
import type { Callable } from "./targets/javascript/function.js";

/** A compiled function: what all its recordings share. */
export class Subject {
  /** A backend, or a record of them. */
  readonly given: object;
  readonly f: Recipe;
  /** Calls `f`. */
  readonly itself: Callable;
  /** The number of the plan of the latest call. Storing that is quicker than storing the plan. */
  readonly holder = { latest: -1 };
  private readonly plans: Plan[] = [];

  constructor(given: object, f: Recipe) {
    this.given = given;
    this.f = f;
    const call = f as (...inputs: unknown[]) => unknown;
    // Another function that is being recorded may call this on constants, and must not see its loops.
    this.itself = (...inputs) =>
      recording.active === undefined ? call(given, ...inputs) : recordingIn(undefined, () => call(given, ...inputs));
  }

  /** A number for a plan. */
  numberOf(plan: Plan): number {
    return this.plans.push(plan) - 1;
  }

  /** Wraps a function so that each call of it notes a plan. */
  running(plan: Plan, run: Callable): Callable {
    const [{ holder }, number] = [this, this.numberOf(plan)];
    return (...inputs) => {
      holder.latest = number;
      return run(...inputs);
    };
  }

  latestPlan(): Plan | undefined {
    return this.plans[this.holder.latest];
  }
}
