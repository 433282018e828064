// A scaled backend's own arithmetic, with a bound on the error so far. It shows when a rule needs no finer numbers.

import type { Bounded } from "../core/traits/core.js";
import type { FullElementary } from "../core/traits/elementary.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import type { Differentiable } from "./rules.js";
import { DERIVATIVE_RULES } from "./rules.js";

/** A value, roughly what it is as a double, and by how many steps it may be off. */
export interface Tracked<T> {
  readonly value: T;
  readonly estimate: number;
  readonly error: number;
}

/** The operations of the rules on tracked values. A step that might leave the range is not taken, and has endless error. */
export function trackedArithmetic<T>(
  E: Differentiable<T> & Exact<T> & Scaled<T> & Partial<Bounded<T>>,
): Differentiable<Tracked<T>> & { readonly track: (value: T, error?: number) => Tracked<T> } {
  const step = 1 / Number(E.denominator);
  const [least, most] =
    E.maxValue === undefined ? [-1e300, 1e300] : [E.minValue as T, E.maxValue].map((end) => 0.999 * E.toNumber(end));
  const lost: Tracked<T> = { value: E.zero, estimate: Number.NaN, error: Infinity };
  const track = (value: T, error = 0): Tracked<T> => ({ value, estimate: E.toNumber(value), error });
  const taking = (estimate: number, error: number, run: () => T): Tracked<T> =>
    estimate >= least && estimate <= most && error < 1e9 ? track(run(), error) : lost;
  const onExact =
    (name: keyof FullElementary<T>) =>
    (a: Tracked<T>, b = a): Tracked<T> =>
      a.error + b.error === 0 ? track(E[name](a.value, b.value), 0.5) : lost;
  const functions = Object.keys(DERIVATIVE_RULES).map((name) => [name, onExact(name as "pow")]);
  return {
    ...Object.fromEntries(functions),
    track,
    zero: track(E.zero),
    from: (value: number) => taking(value, 0, () => E.from(value)),
    equals: (a: Tracked<T>, b: Tracked<T>) => a.error + b.error === 0 && E.equals(a.value, b.value),
    add: (a: Tracked<T>, b: Tracked<T>) =>
      taking(a.estimate + b.estimate, a.error + b.error, () => E.add(a.value, b.value)),
    sub: (a: Tracked<T>, b: Tracked<T>) =>
      taking(a.estimate - b.estimate, a.error + b.error, () => E.sub(a.value, b.value)),
    mul: (a: Tracked<T>, b: Tracked<T>) => {
      const carried = Math.abs(a.estimate) * b.error + (Math.abs(b.estimate) + b.error * step) * a.error;
      return taking(a.estimate * b.estimate, carried + 1, () => E.mul(a.value, b.value));
    },
    div: (a: Tracked<T>, b: Tracked<T>) => {
      const [quotient, divisor] = [a.estimate / b.estimate, Math.max(Math.abs(b.estimate) - b.error * step, 0)];
      return taking(quotient, (a.error + Math.abs(quotient) * b.error) / divisor + 1, () => E.div(a.value, b.value));
    },
    sqrt: (x: Tracked<T>) =>
      taking(Math.sqrt(x.estimate), 0.5 + x.error / Math.sqrt(x.estimate), () => E.sqrt(x.value)),
  };
}
