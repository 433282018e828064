// The backend that the function of `gradient` gets. It computes values by the backend under it, and notes each step.

import { MIXED } from "../../algorithms/mixed/operations.js";
import { isBackend } from "../../compiler/record/shapes.js";
import { invalidArgument } from "../../core/errors/checks.js";
import { freezeBackend } from "../../core/freeze.js";
import { memo } from "../../core/memo.js";
import { UNDER } from "../../core/recording.js";
import { testOf } from "../../core/traits/value-tests.js";
import { chainRule } from "../chain-rule.js";
import type { Differentiable, RuleName } from "../rules.js";
import { DERIVATIVE_RULES } from "../rules.js";
import type { Carrier } from "./carrier.js";
import { carrierOf } from "./carrier.js";
import type { Mode, Under } from "./carrying.js";
import { carrying } from "./carrying.js";
import { joinFor } from "./library-calls.js";
import { differentiatedMixed } from "./mixed.js";
import { contained } from "./reverse-rules.js";
import { stepOn, TapeStep } from "./tape.js";
import { Traced } from "./traced.js";

/** The backend of a gradient, with the carrier of its derivatives. */
export interface Differentiating {
  readonly M: Under;
  readonly carrier: Carrier;
}

/** The share of a derivative that goes to one operand of an operation. */
function partialOf(
  E: Under,
  isWide: boolean,
  name: RuleName,
  side: number,
): (d: unknown, y: unknown, a: unknown, b: unknown) => unknown {
  const { zero, one, mul } = E;
  const rule = DERIVATIVE_RULES[name][side];
  // A single product or quotient has no step that could cancel or overflow, and wide floats have bits and range to spare.
  if (UNDER in E || (isWide && name !== "hypot") || name === "mul" || (name === "div" && side === 0))
    return (d, y, a, b) => rule(E as Differentiable<unknown>, d, y, a, b);
  const careful = (d: unknown, y: unknown, a: unknown, b: unknown): unknown =>
    chainRule(E, name)(y, a, side ? zero : d, b, side ? d : zero);
  // At its corner, the slope of `hypot` depends on the direction.
  return name === "hypot" ? (d, y, a, b) => mul(careful(one, y, a, b), d) : careful;
}

/** The operations whose rules use the result. A carrier computes it again, since rounding may have left no digit of it. */
const USE_RESULTS: readonly RuleName[] = ["div", "sqrt", "cbrt", "hypot", "exp", "exp2", "pow", "tan"];

/** The carrier under an inner gradient: the outer one follows its backward pass, through the same floats. */
function nestedCarrier(M: Under & { readonly [UNDER]: Under }): Carrier {
  const N = M[UNDER];
  const { E, lift, lower } = differentiating(N).carrier;
  if (E === N) return { E: M, lift, lower };
  const moved = (given: unknown, from: Under, to: Under, move: Carrier["lift"]): Traced =>
    given instanceof Traced && given.under === from
      ? new Traced(move(given.value), given.derivative, to)
      : new Traced(move(given), undefined, to);
  return { E: differentiating(E).M, lift: (value) => moved(value, N, E, lift), lower: (d) => moved(d, E, N, lower) };
}

function modeOf(N: Under, { E, lift }: Carrier): Mode<TapeStep | undefined> {
  const isUnder = testOf(N);
  const difference = (d: unknown, at: number): unknown => (at === 0 ? d : E.sub(E.zero, d));
  return {
    pair: (value, step) => new Traced(value, step, N),
    own: (operand) => {
      if (operand instanceof Traced && operand.under === N) return operand;
      if (isUnder(operand)) return new Traced(operand, undefined, N);
      throw invalidArgument("each operand", `a value of ${N.name}`, operand, "gradient");
    },
    none: undefined,
    isNone: (step) => step === undefined,
    add: (a, b) => (a && b ? new TapeStep([a, b]) : (a ?? b)),
    sub: (a, b) => (b ? new TapeStep([a, b], difference) : a),
    either: (test, yes, no) => {
      if (UNDER in N) return test() ? yes() : no;
      // Both sides stay on the tape, and one gets zero. A recording then need not branch at each `min`, `max` and `abs`.
      return stepOn([yes(), no], (d, at) => contained(() => (test() === (at === 0) ? d : E.zero)));
    },
    chained: (name) => {
      const partials = [0, 1].map((side) => partialOf(E, E !== N, name, side));
      const again = USE_RESULTS.includes(name) ? (E as Differentiable<unknown>)[name] : undefined;
      return (y, a, b) =>
        stepOn([a.derivative, b.derivative], (d, at) => {
          if (E === N) return partials[at](d, y, a.value, b.value);
          const [left, right] = [lift(a.value), lift(b.value)];
          const isUsed = again && (name !== "div" || at === 1);
          const operands = (DERIVATIVE_RULES[name].length === 2 ? [left, right] : [left]) as [unknown, unknown];
          return partials[at](d, isUsed ? again(...operands) : lift(y), left, right);
        });
    },
  };
}

function build(N: Under): Differentiating {
  const carrier = UNDER in N ? nestedCarrier(N as never) : carrierOf(N);
  const mode = modeOf(N, carrier);
  const isOwn = (operand: unknown): boolean => isBackend(operand) && Reflect.get(operand, UNDER) === N;
  const members = {
    ...carrying(N, mode),
    name: `gradient<${N.name}>`,
    is: (value: unknown) => (value instanceof Traced && value.under === N) || N.is(value),
    "~join": joinFor({ N, mode, carrier, isOwn, overCarrier: () => differentiating(carrier.E).M }),
    [UNDER]: N,
    [MIXED]: (A: never, B: never) => differentiatedMixed(A, B, differentiating(N).M as never),
  };
  return { M: freezeBackend(members, undefined, { observed: true }) as never, carrier };
}

const made = /* @__PURE__ */ new WeakMap<object, Differentiating>();

/** The backend of a gradient over `N`. */
export function differentiating(N: Under): Differentiating {
  return memo(made, N, () => build(N));
}
