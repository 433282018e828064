// What operations are lowered to: arithmetic on whole numbers of any size, on floats and on truth values. Each whole
// number carries its range, from which a target picks the registers to hold it, and which folds most constants away.

import { memo } from "../../core/memo.js";
import type { Ieee754 } from "../../core/traits/hooks.js";
import type { Rounding } from "../../core/traits/options.js";
import { bitLength } from "../../exact/integers.js";

/** The two kinds of float. */
export type FloatType = "f32" | "f64";

/** The type of a float machine's values. */
export function floatTypeOf({ ieee754 }: Ieee754): FloatType {
  return ieee754 === 32 ? "f32" : "f64";
}

/** The float instructions that every target has. `less` and `equal` give truth values. */
export type FloatInstruction =
  | "add"
  | "sub"
  | "mul"
  | "div"
  | "min"
  | "max"
  | "less"
  | "equal"
  | "sqrt"
  | "neg"
  | "abs"
  | "floor"
  | "ceil"
  | "trunc"
  | "nearest";

/** The steps on whole numbers whose low bits depend only on those of their operands. */
export type RingStep = "add" | "sub" | "mul" | "and" | "or" | "xor";

type Form =
  | { readonly kind: RingStep | "min" | "max" | "less" | "equal" | "select" | "dotHalves" | "assume" | "wrap" }
  | { readonly kind: "both" | "either" | "not" | "toFloat" | "toWhole" }
  | { readonly kind: "constant"; readonly float?: number }
  | { readonly kind: "register"; readonly held: unknown }
  | { readonly kind: "shift"; readonly count: number }
  | { readonly kind: "clamp"; readonly low: bigint; readonly high: bigint }
  | { readonly kind: "quotient"; readonly mode: Rounding; readonly expand: () => Expr }
  | { readonly kind: "float"; readonly instruction: FloatInstruction };

/** An expression. A truth value has the range 0 to 1, and a float's range means nothing. */
export type Expr = Form & {
  readonly type: "whole" | "truth" | FloatType;
  readonly operands: readonly Expr[];
  readonly min: bigint;
  readonly max: bigint;
  /** That it equals `of` ÷ 2^`count`, rounded. A target may know a quicker way to that than its form. */
  readonly rounds?: { readonly of: Expr; readonly count: number; readonly mode: Rounding };
};

const least = (...values: bigint[]): bigint => values.reduce((a: bigint, b: bigint) => (b < a ? b : a));
const greatest = (...values: bigint[]): bigint => values.reduce((a: bigint, b: bigint) => (b > a ? b : a));

/** An expression, or the constant that its range leaves. It is made of `form`, which must be a new object. */
export function node(form: Form, type: Expr["type"], operands: readonly Expr[], min = 0n, max = 1n): Expr {
  return min === max
    ? { kind: "constant", type, operands: [], min, max }
    : Object.assign(form, { type, operands, min, max });
}

/** A whole constant. */
export function whole(value: bigint | number): Expr {
  return node({ kind: "constant" }, "whole", [], BigInt(value), BigInt(value));
}

/** A truth value that is known. */
export function truthConstant(value: boolean): Expr {
  return node({ kind: "constant" }, "truth", [], BigInt(value), BigInt(value));
}

/** Whether a whole number or a truth value is the constant `value`. */
export function isConstant(x: Expr, value: bigint): boolean {
  return x.min === value && x.max === value;
}

/** The n for which an expression is the constant 2^n, or −1. */
export function exponentOf({ kind, min }: Expr): number {
  return kind === "constant" && min > 0n && (min & (min - 1n)) === 0n ? bitLength(min) - 1 : -1;
}

/** The least and greatest whole number of a width. */
export function rangeOfBits(bits: number, signed: boolean): [min: bigint, max: bigint] {
  const size = 1n << BigInt(bits - +signed);
  return [signed ? -size : 0n, size - 1n];
}

/** Whether every value of an expression has this many bits. */
export function fits({ min, max }: Expr, bits: number, signed: boolean): boolean {
  const size = 1n << BigInt(bits - +signed);
  return min >= (signed ? -size : 0n) && max < size;
}

/** The fewest bits that hold an expression, with a sign bit if it may be negative. */
export function bitsNeeded({ min, max }: Expr): number {
  return min < 0n ? bitLength(greatest(-min - 1n, max)) + 1 : bitLength(max);
}

/** The sum. */
export function add(a: Expr, b: Expr): Expr {
  return isConstant(a, 0n)
    ? b
    : isConstant(b, 0n)
      ? a
      : node({ kind: "add" }, "whole", [a, b], a.min + b.min, a.max + b.max);
}

/** The difference. */
export function sub(a: Expr, b: Expr): Expr {
  return isConstant(b, 0n) ? a : node({ kind: "sub" }, "whole", [a, b], a.min - b.max, a.max - b.min);
}

/** The product. A constant factor always comes second. */
export function mul(a: Expr, b: Expr): Expr {
  if (a.kind === "constant" && b.kind !== "constant") return mul(b, a);
  if (isConstant(b, 1n)) return a;
  if (b.kind === "constant" && a.kind === "mul" && a.operands[1].kind === "constant")
    return mul(a.operands[0], whole(a.operands[1].min * b.min));
  const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
  return node(
    { kind: "mul" },
    "whole",
    [a, b],
    a === b ? greatest(least(...corners), 0n) : least(...corners),
    greatest(...corners),
  );
}

/** x × 2^count. */
export function shiftLeft(x: Expr, count: number): Expr {
  return mul(x, whole(1n << BigInt(count)));
}

/** The terms of a sum that are multiples of 2^count, divided by that, and the other terms. */
function splitMultiples(x: Expr, count: bigint): [multiples: Expr, rest: Expr] {
  const [a, b] = x.operands;
  if (x.kind === "mul" && b.kind === "constant" && (b.min >> count) << count === b.min)
    return [mul(a, whole(b.min >> count)), whole(0)];
  if (x.kind !== "add") return [whole(0), x];
  const [left, right] = [splitMultiples(a, count), splitMultiples(b, count)];
  return isConstant(left[0], 0n) && isConstant(right[0], 0n)
    ? [whole(0), x]
    : [add(left[0], right[0]), add(left[1], right[1])];
}

/** x ÷ 2^count, rounded down. */
export function shiftRight(x: Expr, count: number): Expr {
  if (count === 0) return x;
  const [multiples, rest] = splitMultiples(x, BigInt(count));
  const [a, b] = rest.operands;
  if (rest.kind === "mul" && b.kind === "constant" && (b.min & 1n) === 0n) {
    const zeros = bitLength(b.min & -b.min) - 1;
    return add(multiples, shiftRight(mul(a, whole(b.min >> BigInt(zeros))), count - zeros));
  }
  return add(
    multiples,
    node({ kind: "shift", count }, "whole", [rest], rest.min >> BigInt(count), rest.max >> BigInt(count)),
  );
}

/** The low bits of x, read as a number with or without a sign. */
export function wrap(x: Expr, bits: number, signed: boolean): Expr {
  if (fits(x, bits, signed)) return x;
  const [min, max] = rangeOfBits(bits, signed);
  return x.kind === "constant"
    ? whole(((x.min - min) & (max - min)) + min)
    : node({ kind: "wrap" }, "whole", [x], min, max);
}

/** The same number, which the caller knows to lie in a narrower range wherever it matters. */
export function assume(x: Expr, min: bigint, max: bigint): Expr {
  const [low, high] = [greatest(x.min, min), least(x.max, max)];
  return low > high
    ? whole(min)
    : low === x.min && high === x.max
      ? x
      : node({ kind: "assume" }, "whole", [x], low, high);
}

/** An operation on the bits of two's complement. */
export function bitwise(kind: "and" | "or" | "xor", a: Expr, b: Expr): Expr {
  if (a.kind === "constant" && b.kind === "constant")
    return whole(kind === "and" ? a.min & b.min : kind === "or" ? a.min | b.min : a.min ^ b.min);
  const hull = node({ kind }, "whole", [], least(a.min, b.min), greatest(a.max, b.max));
  return node({ kind }, "whole", [a, b], ...rangeOfBits(bitsNeeded(hull), hull.min < 0n));
}

/** Whether a < b, for whole numbers. */
export function less(a: Expr, b: Expr): Expr {
  return node({ kind: "less" }, "truth", [a, b], BigInt(a.max < b.min), BigInt(a.min < b.max));
}

/** Whether a = b, for whole numbers. */
export function equal(a: Expr, b: Expr): Expr {
  const isDecided = a.max < b.min || b.max < a.min || (a.kind === "constant" && b.kind === "constant");
  return isDecided ? truthConstant(a.min === b.min) : node({ kind: "equal" }, "truth", [a, b]);
}

/** The opposite truth value. */
export function not(x: Expr): Expr {
  return x.kind === "not" ? x.operands[0] : node({ kind: "not" }, "truth", [x], 1n - x.max, 1n - x.min);
}

/** Whether both hold. */
export function both(a: Expr, b: Expr): Expr {
  return a.min === 1n ? b : b.min === 1n ? a : node({ kind: "both" }, "truth", [a, b], 0n, a.max & b.max);
}

/** Whether any holds. */
export function either(...all: (Expr | undefined)[]): Expr {
  const join = (a: Expr, b: Expr | undefined): Expr =>
    !b || b.max === 0n ? a : a.max === 0n ? b : node({ kind: "either" }, "truth", [a, b], a.min | b.min, 1n);
  return all.reduce(join, truthConstant(false));
}

/** `yes` where a test holds, and otherwise `no`. Both are computed. */
export function select(test: Expr, yes: Expr, no: Expr): Expr {
  if (test.kind === "constant" || yes === no) return test.min === 1n ? yes : no;
  if (yes.type === "truth") {
    if (no.kind === "constant") return no.min === 0n ? both(test, yes) : either(not(test), yes);
    if (yes.kind === "constant") return yes.min === 0n ? both(not(test), no) : either(test, no);
  }
  return node({ kind: "select" }, yes.type, [test, yes, no], least(yes.min, no.min), greatest(yes.max, no.max));
}

/** 1 where a test holds, and otherwise 0. */
export function oneIf(test: Expr): Expr {
  return select(test, whole(1), whole(0));
}

/** The lesser of two whole numbers. */
export function min(a: Expr, b: Expr): Expr {
  return a.max <= b.min
    ? a
    : b.max <= a.min
      ? b
      : node({ kind: "min" }, "whole", [a, b], least(a.min, b.min), least(a.max, b.max));
}

/** The greater of two whole numbers. */
export function max(a: Expr, b: Expr): Expr {
  return a.min >= b.max
    ? a
    : b.min >= a.max
      ? b
      : node({ kind: "max" }, "whole", [a, b], greatest(a.min, b.min), greatest(a.max, b.max));
}

/** The nearest whole number to x from `low` to `high`. */
export function clampTo(x: Expr, low: bigint, high: bigint): Expr {
  if (x.min >= low && x.max <= high) return x;
  return node(
    { kind: "clamp", low, high },
    "whole",
    [x],
    least(greatest(x.min, low), high),
    greatest(least(x.max, high), low),
  );
}

/** The magnitude of a whole number. */
export function size(x: Expr): Expr {
  const opposite = sub(whole(0), x);
  if (x.min >= 0n || x.max <= 0n) return x.min >= 0n ? x : opposite;
  return assume(select(less(x, whole(0)), opposite, x), 0n, greatest(x.max, -x.min));
}

/** The sum of the products of the signed 16-bit halves of two words. It must fit a word. */
export function dotHalves(a: Expr, b: Expr): Expr {
  return node({ kind: "dotHalves" }, "whole", [a, b], ...rangeOfBits(32, true));
}

/** A float constant. */
export function float(value: number, type: FloatType = "f64"): Expr {
  return node({ kind: "constant", float: value }, type, []);
}

/** An instruction of IEEE 754. A number among the operands is a constant of the others' type. */
export function ieee(instruction: FloatInstruction, ...operands: (Expr | number)[]): Expr {
  const { type } = operands.find((operand) => typeof operand !== "number") as Expr;
  const typed = operands.map((operand) => (typeof operand === "number" ? float(operand, type as FloatType) : operand));
  return node(
    { kind: "float", instruction },
    instruction === "less" || instruction === "equal" ? "truth" : type,
    typed,
  );
}

/** The nearest float of a type to a whole number, or to another float. */
export function toFloat(x: Expr, type: FloatType = "f64"): Expr {
  if (x.type === "whole" && x.kind === "constant" && type === "f64") return float(Number(x.min));
  return x.type === type ? x : node({ kind: "toFloat" }, type, [x]);
}

/** A float that is whole and within a range, as a whole number. Any other gives nonsense. */
export function toWhole(x: Expr, min: bigint, max: bigint): Expr {
  return node({ kind: "toWhole" }, "whole", [x], min, max);
}

const sources = /* @__PURE__ */ new WeakMap<Expr, number>();

/** The bits of the widest whole number in a register that an expression is made from. */
export function sourceBits(x: Expr): number {
  if (x.type !== "whole") return 0;
  return x.kind === "register" ? bitsNeeded(x) : memo(sources, x, () => Math.max(0, ...x.operands.map(sourceBits)));
}
