import { isRecord, isValue } from "../../compiler/record/formats.js";
import { checkMember, invalidArgument } from "../../core/errors/checks.js";
import { algorithmCall, during } from "../../core/errors/explain.js";
import { NumericError } from "../../core/errors/numeric-error.js";
import { freezeBackend } from "../../core/freeze.js";
import { memo } from "../../core/memo.js";
import { inRecording, recording, UNDER } from "../../core/recording.js";
import type { Ordered, Textual } from "../../core/traits/core.js";
import type { Constants, FullElementary } from "../../core/traits/elementary.js";
import type { Field } from "../../core/traits/extended.js";
import { testOf } from "../../core/traits/value-tests.js";
import { chainRule } from "../chain-rule.js";
import type { Differentiable, RuleName } from "../rules.js";
import { DERIVATIVE_RULES } from "../rules.js";
import type { Carried, Mode, Under } from "./carrying.js";
import { carrying } from "./carrying.js";
import { joinFor } from "./library-calls.js";
import type { Share } from "./tape.js";
import { derivativesOf, stepOn, TapeStep } from "./tape.js";

/** A value inside a function that is being differentiated. */
class Traced implements Carried<TapeStep | undefined> {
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

const whole: Share = (d) => d;

/** The share of a derivative that goes to one operand of an operation. */
function partialOf(N: Under, name: RuleName, side: 0 | 1): (d: unknown, y: unknown, a: unknown, b: unknown) => unknown {
  const { zero, one, mul } = N;
  const rule = DERIVATIVE_RULES[name][side];
  // A single product or quotient has no step that could cancel or overflow.
  if (UNDER in N || name === "mul" || (name === "div" && side === 0))
    return (d, y, a, b) => rule(N as Differentiable<unknown>, d, y, a, b);
  const careful = (d: unknown, y: unknown, a: unknown, b: unknown): unknown =>
    chainRule(N, name)(y, a, side ? zero : d, b, side ? d : zero);
  // At its corner, the slope of `hypot` depends on the direction.
  return name === "hypot" ? (d, y, a, b) => mul(careful(one, y, a, b), d) : careful;
}

function build(N: Under): Under {
  const isTraced = (value: unknown): value is Traced => value instanceof Traced && value.under === N;
  const isUnder = testOf(N);
  const opposite: Share = (d) => N.sub(N.zero, d);
  const mode: Mode<TapeStep | undefined> = {
    pair: (value, step) => new Traced(value, step, N),
    own: (operand) => {
      if (isTraced(operand)) return operand;
      if (isUnder(operand)) return new Traced(operand, undefined, N);
      throw invalidArgument("each operand", `a value of ${N.name}`, operand, "gradient");
    },
    none: undefined,
    isNone: (step) => step === undefined,
    add: (a, b) => (a && b ? new TapeStep([a, b], [whole, whole]) : (a ?? b)),
    sub: (a, b) => (b ? new TapeStep([a, b], [whole, opposite]) : a),
    either: (test, yes, no) => {
      if (UNDER in N) return test() ? yes() : no;
      // Both sides stay on the tape, and one gets zero. A recording then need not branch at each `min`, `max` and `abs`.
      const shareIf =
        (outcome: boolean): Share =>
        (d) => {
          const choose = (): unknown => (test() === outcome ? d : N.zero);
          return recording.active ? recording.active.block(choose) : choose();
        };
      return stepOn([yes(), no], [shareIf(true), shareIf(false)]);
    },
    chained: (name) => {
      const [first, second] = [partialOf(N, name, 0), partialOf(N, name, 1)];
      return (y, a, b) =>
        stepOn(
          [a.derivative, b.derivative],
          [(d) => first(d, y, a.value, b.value), (d) => second(d, y, a.value, b.value)],
        );
    },
  };
  const members = {
    ...carrying(N, mode),
    name: `gradient<${N.name}>`,
    is: (value: unknown) => isTraced(value) || N.is(value),
    "~join": joinFor(N, mode, isTraced),
    [UNDER]: N,
  };
  return freezeBackend(members, undefined, { observed: true }) as never;
}

const made = /* @__PURE__ */ new WeakMap<object, Under>();

/** The same tuples and records, with each value changed. */
function mapPoint(N: Under, point: unknown, change: (value: unknown) => unknown, depth = 0): unknown {
  if (point === N.zero || isValue(N, point)) return change(point);
  if (depth < 32 && Array.isArray(point)) return Array.from(point, (part) => mapPoint(N, part, change, depth + 1));
  if (depth < 32 && isRecord(point))
    return Object.fromEntries(Object.entries(point).map(([key, part]) => [key, mapPoint(N, part, change, depth + 1)]));
  throw invalidArgument(
    "the point",
    "a value, or ordinary arrays and records of values",
    point,
    algorithmCall("gradient", N),
  );
}

/** The members that the function of `gradient` gets, of those that its backend has. */
export type GradientBackend<Backend, T> = Field<T> &
  Pick<
    Backend,
    keyof Backend &
      (
        | keyof (FullElementary<T> & Constants<T> & Textual<T>)
        | "neg"
        | "rem"
        | "round"
        | ("compare" extends keyof Backend ? keyof Ordered<T> | "abs" : never)
      )
  >;

/**
 * Turns a generic function of a point into one that gives its value and all its partial derivatives, from one run of it
 * (reverse mode). A point is a value, or nested tuples and records of values, and the gradient has its shape.
 */
export function gradient<T, Backend>(
  N: Backend & Field<T>,
  f: (M: GradientBackend<Backend, T>, point: T) => T,
): (point: T) => { value: T; gradient: T };
/** The same for a point that is a tuple, an array or a record. */
export function gradient<T, Backend, Point extends [unknown]>(
  N: Backend & Field<T>,
  f: (M: GradientBackend<Backend, T>, ...point: Point) => T,
): (point: Point[0]) => { value: T; gradient: Point[0] };
export function gradient(N: Under, f: (M: never, point: unknown) => unknown): (point: unknown) => unknown {
  for (const member of ["one", "div", "toRatio"]) checkMember("gradient", N, member);
  if (typeof f !== "function")
    throw invalidArgument("the second argument", "a function", f, algorithmCall("gradient", N));
  return (point) => {
    const Own = UNDER in N ? N : inRecording(N);
    const M = memo(made, Own, () => build(Own));
    const inputs: TapeStep[] = [];
    const result = f(
      M as never,
      mapPoint(Own, point, (value) => new Traced(value, inputs[inputs.push(new TapeStep()) - 1], Own)),
    );
    if (!M.is(result))
      throw invalidArgument("the function's result", "one value", result, algorithmCall("gradient", N));
    const { value, derivative } =
      result instanceof Traced && result.under === Own ? result : { value: result, derivative: undefined };
    const derivatives = during("gradient", N, () => derivativesOf(Own, derivative, inputs)).values();
    return { value, gradient: mapPoint(Own, point, () => derivatives.next().value) };
  };
}
