// The definition of the elementary functions on a float of any precision: IEEE 754's special cases, or the nearest value.

import { checkValue } from "../../core/errors/checks.js";
import { explained, showingFirst } from "../../core/errors/explain.js";
import { nearestFunctions } from "../../core/recording.js";
import { isFloating } from "../../core/traits/catalog.js";
import type { Textual } from "../../core/traits/core.js";
import type { Constants, FullElementary } from "../../core/traits/elementary.js";
import type { Exact, Rounded } from "../../core/traits/extended.js";
import { precisionOf, specialOf } from "../../core/traits/floats.js";
import type { Ratio } from "../../core/traits/options.js";
import { magnitude } from "../../exact/integers.js";
import { divideRatios, ZERO } from "../../exact/ratios.js";
import { nearestFit } from "../../exact/roots.js";
import type { Bounds } from "../../reals/bounds/arithmetic.js";
import { exactBounds, wholeBounds } from "../../reals/bounds/arithmetic.js";
import type { BoundsBackend } from "../../reals/bounds/backend.js";
import { endOf, scaleOfEnd } from "../../reals/bounds/ends.js";
import { roundEachOnce } from "../../reals/round-once.js";
import { engineFunctions } from "../engine-functions.js";
import { withEstimate } from "./estimated.js";

type Name = keyof FullElementary<unknown>;
type Run<T> = (a: T, b: T) => T;

const BINARY: readonly Name[] = ["hypot", "pow", "atan2"];
/** At a zero or an infinity, these give a multiple of π ÷ 4. */
const ANGLES: readonly Name[] = ["acos", "atan", "atan2"];
/** Near zero, these differ from their argument by less than its square. */
const LIKE_ARGUMENT: readonly Name[] = [
  "sin",
  "tan",
  "asin",
  "atan",
  "sinh",
  "tanh",
  "asinh",
  "atanh",
  "expm1",
  "log1p",
];

/** A small double on which every function has the same special case: of the same sign, side of 1, wholeness and parity. */
function standIn({ numerator, denominator }: Ratio): number {
  const size = magnitude(numerator);
  const like =
    size <= denominator
      ? size < denominator
        ? 0.5
        : 1
      : size % denominator !== 0n
        ? 2.5
        : 2 + Number((size / denominator) & 1n);
  return numerator < 0n ? -like : like;
}

/**
 * A very small angle from its tangent, which may be a tie. The angle lies just inside it, by less than bounds could show
 * and by less than a quotient of two values can miss a tie by. So does the tangent less 2^−`bits` of itself.
 */
function justInside<T>(N: Exact<T> & Partial<Rounded>, { numerator, denominator }: Ratio, bits: number): T {
  const shift = BigInt(bits);
  return N.fromRatio({ numerator: (numerator << shift) - numerator, denominator: denominator << shift }, nearestFit(N));
}

function nearestFunction<T>(N: Exact<T>, name: Name, onDoubles: Run<number>): Run<T> {
  const tiny = -(precisionOf(N) as number) - 8;
  const nearest = (compute: (base: BoundsBackend) => Bounds): T =>
    roundEachOnce(N, "nearest", ({ base }) => [compute(base)])[0];
  const run: Run<T> = (a, b) => {
    const operands = (BINARY.includes(name) ? [a, b] : [a]).map((value) => checkValue(N, value, "the argument"));
    const specials = operands.map((value) => specialOf(N, value));
    const ratios = operands.map((value, at) => (specials[at] === undefined ? N.toRatio(value) : ZERO));
    const [first, second] = specials.map((special, at) => special ?? standIn(ratios[at]));
    const rough = onDoubles(first, second);
    const isSpecial = name !== "hypot" && specials.some((special) => special !== undefined);
    if (!Number.isFinite(rough) || (isSpecial && Number.isInteger(rough))) return N.from(rough);
    if (isSpecial && ANGLES.includes(name))
      return nearest((base) => base.mul(base.constant("pi"), wholeBounds(Math.round(rough / (Math.PI / 4)), -2)));
    const [x, y] = ratios.map((ratio) => exactBounds(endOf(ratio)));
    if (LIKE_ARGUMENT.includes(name) && scaleOfEnd(x.low) < tiny) return a;
    const slope = name === "atan2" && second > 0 ? divideRatios(ratios[0], ratios[1]) : undefined;
    const isSlight = slope !== undefined && scaleOfEnd(endOf(slope)) < 2 * tiny;
    const result = isSlight ? justInside(N, slope, -4 * tiny) : nearest((base) => base[name](x, y));
    return specialOf(N, result) === 0 ? N.from(0 * rough) : result;
  };
  return explained(`${N.name}.${name}`, run, (value: T) => showingFirst((N as Exact<T> & Textual<T>).format)(value, 0));
}

/** The elementary functions and constants of a float of any precision, each the nearest value: its `elementary` hook. */
export function nearestElementary<T>(N: Exact<T>): FullElementary<T> & Constants<T> {
  const members = Object.entries(engineFunctions((value) => value)).map(([name, onDoubles]) => {
    if (typeof onDoubles === "number")
      return [name, roundEachOnce(N, "nearest", ({ base }) => [base.constant(name as "pi")])[0]];
    const exactly = nearestFunction(N, name as Name, onDoubles);
    const run = isFloating(N)
      ? withEstimate(N as never, name as Name, BINARY.includes(name as Name), exactly as never)
      : exactly;
    nearestFunctions.add(run);
    return [name, run];
  });
  return Object.fromEntries(members);
}
