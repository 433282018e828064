// Forward mode, as a wrapper that exact algorithms can reach through. It differentiates those of the library's functions
// that look at their values, and so cannot be followed step by step.

import { freezeBackend } from "../../core/freeze.js";
import { memo } from "../../core/memo.js";
import type { Composite, Field } from "../../core/traits/extended.js";
import type { Hooks } from "../../core/traits/hooks.js";
import { chainRule } from "../chain-rule.js";
import type { Carried, Under } from "./carrying.js";
import { carrying } from "./carrying.js";

/** A backend of values with one derivative each. */
export type Forward = Field<Carried<unknown>> & Composite<Carried<unknown>, unknown>;

const made = /* @__PURE__ */ new WeakMap<object, Forward>();

function build(N: Under): Forward {
  const pair = (value: unknown, derivative: unknown): Carried<unknown> => ({ value, derivative });
  const members = carrying(N, {
    ...{ pair, own: (operand) => operand as Carried<unknown>, none: N.zero, add: N.add, sub: N.sub },
    either: (test, yes, no) => (test() ? yes() : no),
    isNone: (derivative) => N.equals(derivative, N.zero),
    chained: (name) => (y, a, b) => chainRule(N, name)(y, a.value, a.derivative, b.value, b.derivative),
  });
  const parts = {
    name: `forward<${N.name}>`,
    part: N,
    split: ({ value, derivative }: Carried<unknown>) => [value, derivative],
    join: ([value, derivative]: readonly unknown[]) => pair(value, derivative),
    equals: (a: Carried<unknown>, b: Carried<unknown>) =>
      N.equals(a.value, b.value) && N.equals(a.derivative, b.derivative),
    is: (x: Carried<unknown> | undefined) => N.is(x?.value) && N.is(x?.derivative),
  };
  const hooks: Hooks = { rebuild: forwardOver, firstPartIsValue: true, elementary: () => ({}) };
  return freezeBackend({ ...members, ...parts }, undefined, hooks) as never;
}

/** The forward-mode backend over `N`. */
export function forwardOver(N: Under): Forward {
  return memo(made, N, () => build(N));
}
