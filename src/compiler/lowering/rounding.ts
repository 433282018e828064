// Rounding and overflow, once for every operation and every target.

import type { TwosComplement } from "../../core/traits/hooks.js";
import type { Overflow, Rounding } from "../../core/traits/options.js";
import { roundingBias } from "../../exact/rounding/bias.js";
import { ROUNDING_SHIFT, roundsUp } from "../../exact/rounding/modes.js";
import { floorSqrt } from "../../exact/square-root.js";
import type { Expr } from "./expressions.js";
import {
  add,
  assume,
  bitwise,
  both,
  clampTo,
  either,
  equal,
  exponentOf,
  fits,
  ieee,
  isConstant,
  less,
  mul,
  node,
  not,
  oneIf,
  rangeOfBits,
  select,
  shiftRight,
  size,
  sub,
  toWhole,
  truthConstant,
  whole,
  wrap,
} from "./expressions.js";

/** What an operation becomes. */
export interface Lowered {
  readonly value: Expr;
  /** Where this holds, the value is nonsense, and the call goes back to the function itself, which will usually throw. */
  readonly fails?: Expr | undefined;
  /** Where this holds, which is rare, the value must come from the operation's definition instead. */
  readonly isUnsure?: Expr | undefined;
}

function roundingNoted(rounded: Expr, of: Expr, count: number, mode: Rounding): Expr {
  return rounded.kind === "shift" ? { ...rounded, rounds: { of, count, mode } } : rounded;
}

/** x ÷ 2^count, rounded: a bias is added first, so that no branch depends on the data. */
function shiftRounded(x: Expr, count: number, mode: Rounding): Expr {
  if (mode === "floor") return roundingNoted(shiftRight(x, count), x, count, mode);
  const { base, ifNegative, ifOdd } = roundingBias(mode, 4);
  const half = 1n << BigInt(count - 1);
  const scaled = (quarters: number): Expr => whole([0n, half - 1n, half, 2n * half - 1n][quarters]);
  const bias = select(less(x, whole(0)), scaled(base + ifNegative), scaled(base));
  const isOdd =
    ifOdd === 0
      ? whole(0)
      : count < 32
        ? shiftRight(wrap(x, count + 1, false), count)
        : wrap(shiftRight(x, count), 1, false);
  return roundingNoted(shiftRight(add(x, add(bias, isOdd)), count), x, count, mode);
}

/** The remainder of a quotient that was rounded toward zero. */
function remainderOf(n: Expr, d: Expr, quotient: Expr): Expr {
  const most = size(d).max - 1n;
  return assume(sub(n, mul(quotient, d)), n.min < 0n ? -most : 0n, most);
}

/** n ÷ d rounded by a mode, from the quotient that is rounded toward zero. */
function fromTruncated(n: Expr, d: Expr, mode: Rounding): Expr {
  const truncated = quotientOf(n, d, "trunc");
  const rest = size(remainderOf(n, d, truncated));
  const isNegative = select(less(d, whole(0)), less(whole(0), n), less(n, whole(0)));
  // Whether a tie moves away from zero. For the modes that do not go to the nearest, every remainder is as a tie.
  const onTie = (negative: boolean): Expr => truthConstant(roundsUp(mode, 0, negative, false) !== negative);
  const outward =
    mode === "halfEven" ? wrap(truncated, 1, false) : oneIf(select(isNegative, onTie(true), onTie(false)));
  const moves = mode.startsWith("half")
    ? less(sub(assume(sub(size(d), rest), 0n, size(d).max), outward), rest)
    : less(whole(0), mul(rest, outward));
  return add(truncated, select(moves, select(isNegative, whole(-1), whole(1)), whole(0)));
}

function quotientOf(n: Expr, d: Expr, mode: Rounding): Expr {
  const most = size(n).max / (size(d).min || 1n) + (mode === "trunc" ? 0n : 1n);
  const expand = (): Expr => {
    if (mode !== "trunc") return fromTruncated(n, d, mode);
    const unsigned = quotientOf(size(n), size(d), "trunc");
    return select(select(less(d, whole(0)), less(whole(0), n), less(n, whole(0))), sub(whole(0), unsigned), unsigned);
  };
  return node({ kind: "quotient", mode, expand }, "whole", [n, d], n.min < 0n || d.min < 0n ? -most : 0n, most);
}

/** n ÷ d as a whole number. It fails on a zero divisor, and under `exact` on a remainder. */
export function divideWhole(n: Expr, d: Expr, mode: Rounding): Lowered {
  const count = exponentOf(d);
  if (count === 0) return { value: n };
  if (count > 0) {
    if (mode !== "exact") return { value: shiftRounded(n, count, mode) };
    return { value: shiftRight(n, count), fails: not(equal(wrap(n, count, false), whole(0))) };
  }
  if (isConstant(d, 0n)) return { value: d, fails: truthConstant(true) };
  const value = quotientOf(n, d, mode === "exact" ? "trunc" : mode);
  return {
    value,
    fails: either(equal(d, whole(0)), mode === "exact" ? not(equal(remainderOf(n, d, value), whole(0))) : undefined),
  };
}

/** The remainder of truncating division. */
export function remainderWhole(n: Expr, d: Expr): Lowered {
  const { value, fails } = divideWhole(n, d, "trunc");
  return { value: isConstant(d, 0n) ? d : remainderOf(n, d, value), fails };
}

/** Brings a whole number into the range of a format. */
export function fitWhole(
  { value, fails, isUnsure }: Lowered,
  { bits, signed }: TwosComplement,
  overflow: Overflow,
): Lowered {
  const [low, high] = rangeOfBits(bits, signed);
  const wrapped = wrap(value, bits, signed);
  const [a, b] = value.operands;
  const isSum = (value.kind === "add" || value.kind === "sub") && fits(a, bits, true) && fits(b, bits, true);
  if (overflow !== "wrap" && signed && bits >= 32 && isSum && wrapped !== value) {
    // The signs of a sum and its terms show an overflow, so that no wider register is needed.
    const differs = bitwise("and", bitwise("xor", a, wrapped), bitwise("xor", b, value.kind === "add" ? wrapped : a));
    const spills = less(differs, whole(0));
    if (overflow === "throw") return { value: wrapped, fails: either(fails, spills), isUnsure };
    return { value: select(spills, select(less(a, whole(0)), whole(low), whole(high)), wrapped), fails, isUnsure };
  }
  if (overflow === "saturate") return { value: clampTo(value, low, high), fails, isUnsure };
  const spills = overflow === "throw" ? either(less(value, whole(low)), less(whole(high), value)) : undefined;
  return { value: wrapped, fails: either(fails, spills), isUnsure };
}

/** The whole number nearest to a double below 2^51, with no regard for the sign of zero. A larger one stays about as large. */
export function nearestIfShort(x: Expr): Expr {
  return ieee("sub", ieee("add", x, ROUNDING_SHIFT), ROUNDING_SHIFT);
}

/** Rounds a float to a whole one. Under `exact` it fails where that would change it. */
export function roundFloat(x: Expr, mode: Rounding): Lowered {
  if (mode === "floor" || mode === "ceil" || mode === "trunc") return { value: ieee(mode, x) };
  if (mode === "expand") return { value: select(ieee("less", x, 0), ieee("floor", x), ieee("ceil", x)) };
  const nearest = ieee("nearest", x);
  if (mode === "halfEven") return { value: nearest };
  if (mode === "exact") return { value: nearest, fails: ieee("less", ieee("floor", x), x) };
  // `halfCeil` settles a tie as `ceil` would, and so on.
  const onTie = roundFloat(x, mode.slice(4).toLowerCase() as Rounding).value;
  return { value: select(ieee("equal", ieee("abs", ieee("sub", x, nearest)), 0.5), onTie, nearest) };
}

/** The whole number nearest to the root of n, which `estimate` is within a few roundings of. */
export function nearestRoot(n: Expr, estimate: Expr): Lowered {
  const most = floorSqrt(n.max) + 1n;
  const guess = nearestIfShort(ieee("sqrt", estimate));
  // Below 2^50 the estimate is exact, and the error of its root moves no result onto or across a half.
  if (n.max < 1n << 50n) return { value: toWhole(guess, 0n, most) };
  const reach = most < 1n << 49n ? most : 1n << 49n;
  const root = toWhole(guess, 0n, reach + 1n);
  // The numbers whose roots round to r are those from r² − r + 1 to r² + r, and the guess is off by at most one.
  const excess = assume(sub(n, mul(root, root)), -4n * reach, 4n * reach);
  const isAbove = both(less(whole(0), root), not(less(sub(whole(0), root), excess)));
  const value = assume(sub(add(root, oneIf(less(root, excess))), oneIf(isAbove)), 0n, reach + 2n);
  return { value, isUnsure: reach < most ? ieee("less", Number(reach), guess) : undefined };
}
