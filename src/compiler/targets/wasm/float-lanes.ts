import type { Rounding } from "../../../core/traits/options.js";
import type { Member } from "../../graph/graph.js";
import type { Body, Local } from "./body.js";
import type { Outcome } from "./outcome.js";
import { type Bits, bitsOf } from "./vectors.js";

type Unary = (a: Local) => Local;
type Binary = (a: Local, b: Local) => Local;

/** Lanes of singles or doubles. */
export interface Floats
  extends Bits,
    Record<"add" | "sub" | "mul" | "div" | "min" | "max" | "equal" | "less", Binary>,
    Record<"abs" | "neg" | "sqrt" | "ceil" | "floor" | "trunc" | "nearest", Unary> {
  readonly constant: (value: number) => Local;
  /** Two single instructions, unlike `min` and `max`. NaN passes through. */
  readonly clamp: (value: Local, least: number, most: number) => Local;
}

/** The float operations of a function. */
export function floatsOf(body: Body, width: 32 | 64): Floats {
  const bits = bitsOf(body);
  const code =
    (single: number, double = single + 12) =>
    (...operands: Local[]): Local =>
      bits.op(width === 32 ? single : double, ...operands);
  const constant = (value: number): Local =>
    bits.bytes((width === 32 ? new Float32Array(4) : new Float64Array(2)).fill(value));
  return {
    ...bits,
    constant,
    clamp: (value, least, most) => code(234)(code(235)(value, constant(least)), constant(most)),
    abs: code(224),
    neg: code(225),
    sqrt: code(227),
    add: code(228),
    sub: code(229),
    mul: code(230),
    div: code(231),
    min: code(232),
    max: code(233),
    equal: code(65, 71),
    less: code(67, 73),
    ceil: code(103, 116),
    floor: code(104, 117),
    trunc: code(105, 122),
    nearest: code(106, 148),
  };
}

/** Rounds lanes to whole numbers. Under `exact` it gives the nearest, for the caller to compare. */
export function roundLanes(floats: Floats, value: Local, mode: Rounding): Local {
  const { sub, abs, and, or, equal, select, constant, ceil, nearest } = floats;
  if (mode === "floor" || mode === "ceil" || mode === "trunc") return floats[mode](value);
  if (mode === "expand") return or(ceil(abs(value)), and(value, constant(-0)));
  const closest = nearest(value);
  if (mode === "halfEven" || mode === "exact") return closest;
  // `halfCeil` settles a tie as `ceil` would, and so on.
  const isTie = equal(abs(sub(value, closest)), constant(0.5));
  return select(isTie, roundLanes(floats, value, mode.slice(4).toLowerCase() as Rounding), closest);
}

/** An operation of IEEE 754 on lanes. `min` and `max` treat NaN and −0 as `Math` does. */
export function floatOperation(body: Body, width: 32 | 64, member: Member, [a, b, c]: readonly Local[]): Outcome {
  const floats = floatsOf(body, width);
  const { and, or, not, equal, min, max } = floats;
  // `compare` puts NaN last.
  const less = (x: Local, y: Local): Local => or(floats.less(x, y), and(not(equal(y, y)), equal(x, x)));
  switch (member) {
    case "less":
      return { value: less(a, b) };
    case "tie":
      return { value: or(equal(a, b), not(or(equal(a, a), equal(b, b)))) };
    case "equals":
      return { value: equal(a, b) };
    case "clamp":
      return { value: min(max(a, b), c), fails: less(c, b) };
    case "neg":
    case "abs":
    case "sqrt":
      return { value: floats[member](a) };
    default:
      return { value: floats[member as "add"](a, b) };
  }
}
