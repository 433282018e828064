import { isValue } from "../../compiler/record/formats.js";
import { checkMember, invalidArgument } from "../../core/errors/checks.js";
import { algorithmCall, during } from "../../core/errors/explain.js";
import { NumericError } from "../../core/errors/numeric-error.js";
import { isNest, MAX_DEPTH, mapParts } from "../../core/nests.js";
import { inRecording, UNDER } from "../../core/recording.js";
import type { Ordered, Textual } from "../../core/traits/core.js";
import type { Constants, FullElementary } from "../../core/traits/elementary.js";
import type { Field } from "../../core/traits/extended.js";
import { differentiating } from "./backend.js";
import { backward, isSound } from "./backward.js";
import type { Under } from "./carrying.js";
import { nextOrder, TapeStep } from "./tape.js";
import { Traced } from "./traced.js";

/** For each backend that a function is running on: the order of the first step of its outermost run. */
const running = /* @__PURE__ */ new WeakMap<object, number>();

/** The same tuples and records, with each value changed. */
function mapPoint(N: Under, point: unknown, change: (value: unknown) => unknown, depth = 0): unknown {
  if (point === N.zero || isValue(N, point)) return change(point);
  if (depth < MAX_DEPTH && isNest(point)) return mapParts(point, (part) => mapPoint(N, part, change, depth + 1));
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
    const { M, carrier } = differentiating(Own);
    const inputs: TapeStep[] = [];
    const outerStart = running.get(M);
    let result: unknown;
    try {
      running.set(M, outerStart ?? nextOrder());
      result = f(
        M as never,
        mapPoint(Own, point, (value) => new Traced(value, inputs[inputs.push(new TapeStep()) - 1], Own)),
      );
    } finally {
      if (outerStart === undefined) running.delete(M);
    }
    if (!M.is(result))
      throw invalidArgument("the function's result", "one value", result, algorithmCall("gradient", N));
    const { value, derivative } =
      result instanceof Traced && result.under === Own ? result : { value: result, derivative: undefined };
    const onOlder = ({ order }: TapeStep): void => {
      if (order < (outerStart ?? Infinity)) return;
      const reason = "it uses a value of an outer gradient; give it the backend that the outer function gets";
      throw new NumericError("invalid-argument", reason);
    };
    const derivatives = during("gradient", N, () =>
      derivative
        ? backward(carrier.E, derivative, inputs, { onOlder, hasValue: () => isSound(Own, value) }).map(carrier.lower)
        : inputs.map(() => Own.zero),
    ).values();
    return { value, gradient: mapPoint(Own, point, () => derivatives.next().value) };
  };
}
