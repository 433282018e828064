// How library code that is no function of a backend, such as a vector's length, becomes one step of a gradient.

import type { AnyFunction, Joining, StepSpec } from "../core/recording.js";
import { UNDER } from "../core/recording.js";

/** Some work on a backend. It must take part in a recording by itself. */
export type WorkOn = (N: never) => (...values: never[]) => unknown;

/** The work on `N`. If that is `gradient`'s backend, the value comes from the backend under it, and `spec` finds the rule. */
export function throughGradient(N: object, workOn: WorkOn, spec: StepSpec): (...values: unknown[]) => unknown {
  const called = (Other: object, values: unknown[]): unknown =>
    UNDER in Other
      ? (Other as Joining)["~join"]?.(called as AnyFunction, [Other, values], spec, called as AnyFunction)
      : workOn(Other as never)(...(values as never[]));
  return (...values) => called(N, values);
}
