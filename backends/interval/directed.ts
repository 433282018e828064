import { hasTrait, type Ratio } from "../../src/index.js";
import {
  addRatios,
  divideRatios,
  type Hooks,
  multiplyRatios,
  productError,
  subtractRatios,
} from "../../src/toolkit/index.js";
import type { Ends } from "./types.js";

type Operation<T> = (a: T, b: T) => T;

/** Arithmetic that rounds one way. Out of range it throws, except that a float goes to an infinity or its largest value. */
export interface Directed<T> extends Record<"add" | "sub" | "mul" | "div", Operation<T>> {
  readonly round: (exact: Ratio) => T;
}

/** The definition, through ratios. `side` is −1 for the low end and 1 for the high one. */
function throughRatios<T>(N: Ends<T>, side: number): Directed<T> {
  const rounding = side < 0 ? "floor" : "ceil";
  const floating = hasTrait(N, "Floating");
  const round = (exact: Ratio): T => {
    if (!floating) return N.fromRatio(exact, { rounding, overflow: "throw" });
    const outward = exact.numerator < 0n === side < 0;
    return ((N.fromRatio(exact, { rounding, overflow: outward ? "wrap" : "saturate" }) as number) + 0) as T;
  };
  const operation =
    (exact: (a: Ratio, b: Ratio) => Ratio, onInfinite: Operation<T>): Operation<T> =>
    (a, b) => {
      if (!floating || (Number.isFinite(a) && Number.isFinite(b))) return round(exact(N.toRatio(a), N.toRatio(b)));
      // An infinite end stands for finite numbers without bound, so zero times it is zero.
      return (onInfinite(a, b) || 0) as T;
    };
  return {
    round,
    add: operation(addRatios, N.add),
    sub: operation(subtractRatios, N.sub),
    mul: operation(multiplyRatios, N.mul),
    div: operation(divideRatios, N.div),
  };
}

/** 2^−53 + 2^−105. Adding this share of its size to a double that is not tiny gives the next one (Rump and others). */
const NEXT = 1.1102230246251568e-16;

/** Doubles round to nearest, and then step once if the exact error, which doubles can find, lies on this side. */
function onDoubles(plain: Directed<number>, side: number): Directed<number> {
  const nudge = side * NEXT;
  const isOrdinary = (result: number): boolean => Math.abs(result) > 1e-280 && Math.abs(result) < 1e300;
  const add: Operation<number> = (a, b) => {
    const sum = a + b;
    const fromSecond = sum - a;
    const error = a - (sum - fromSecond) + (b - fromSecond);
    if (isOrdinary(sum)) return sum + +(error * side > 0) * Math.abs(sum) * nudge;
    return error === 0 ? sum + 0 : plain.add(a, b);
  };
  return {
    round: plain.round,
    add,
    sub: (a, b) => add(a, -b),
    mul: (a, b) => {
      const error = productError(a, b);
      if (Number.isNaN(error)) return a === 0 || b === 0 ? 0 : plain.mul(a, b);
      return a * b + +(error * side > 0) * Math.abs(a * b) * nudge;
    },
    div: (a, b) => {
      const quotient = a / b;
      const remainder = a - quotient * b - productError(quotient, b);
      if (Number.isNaN(remainder) || !isOrdinary(quotient)) return a === 0 ? 0 : plain.div(a, b);
      return quotient + +(remainder * Math.sign(b) * side > 0) * Math.abs(quotient) * nudge;
    },
  };
}

/** A backend's arithmetic, rounded toward one end: −1 for the low one, 1 for the high. */
export function directed<T>(N: Ends<T>, side: -1 | 1): Directed<T> {
  const plain = throughRatios(N, side);
  if ((N as { hooks?: Hooks }).hooks?.machine?.ieee754 === 64) return onDoubles(plain as never, side) as never;
  if (!hasTrait(N, "Scaled") || !hasTrait(N, "Configurable")) return plain;
  const { add, sub, mul, div } = N.with({ rounding: side < 0 ? "floor" : "ceil", overflow: "throw" });
  return { round: plain.round, add, sub, mul, div };
}
