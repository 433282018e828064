// Conversions in which one side, or both, is a float.

import type { Machine, TwosComplement } from "../../core/traits/hooks.js";
import type { Overflow, Rounding } from "../../core/traits/options.js";
import { powerOfTwo } from "../../exact/doubles.js";
import type { Expr, FloatInstruction, FloatType } from "./expressions.js";
import {
  both,
  either,
  float,
  floatTypeOf,
  ieee,
  less,
  not,
  rangeOfBits,
  select,
  size,
  toFloat,
  toWhole,
  whole,
} from "./expressions.js";
import { unitOf } from "./fractions.js";
import type { Lowered } from "./rounding.js";
import { nearestIfShort, roundFloat } from "./rounding.js";
import type { Signature } from "./signature.js";

/** A value of a float or a binary format as a float of a type, rounded to the nearest if it must be. */
export function exactFloat(source: Machine, x: Expr, type: FloatType): Expr {
  return source.ieee754 || source.fractionBits === 0
    ? toFloat(x, type)
    : ieee("mul", toFloat(x, type), powerOfTwo(-source.fractionBits));
}

/** Singles hold every raw value of a format this wide, with room to round it. */
const SINGLE_BITS = 22;

function floatToScaled(format: TwosComplement, x: Expr, mode: Rounding, overflow: Overflow): Lowered | undefined {
  if (format.decimalPlaces) return undefined;
  const scaled = ieee("mul", format.bits > SINGLE_BITS ? toFloat(x) : x, powerOfTwo(format.fractionBits));
  const isWord = scaled.type === "f64" && format.bits <= 32;
  const { value: rounded, fails: isInexact }: Lowered =
    isWord && mode === "halfEven" ? { value: nearestIfShort(scaled) } : roundFloat(scaled, mode);
  // Targets turn a float into a whole number below 2^51. Whatever wraps, or lies further out, is left to the definition.
  const reach = format.signed ? 52 : 51;
  const [low, high] = rangeOfBits(Math.min(format.bits, reach), format.signed);
  const isOutside = not(both(ieee("less", Number(low - 1n), rounded), ieee("less", rounded, Number(high + 1n))));
  if (format.bits > reach || overflow === "wrap")
    return { value: toWhole(rounded, low, high), fails: isInexact, isUnsure: isOutside };
  if (overflow === "throw") return { value: toWhole(rounded, low, high), fails: either(isInexact, isOutside) };
  const clamped = select(
    ieee("less", rounded, Number(low)),
    float(Number(low), rounded.type as FloatType),
    select(ieee("less", Number(high), rounded), float(Number(high), rounded.type as FloatType), rounded),
  );
  return { value: toWhole(clamped, low, high), fails: either(isInexact, not(ieee("equal", x, x))) };
}

/** `convert`. Its parameters are the rounding and the overflow policy. */
export function lowerConversion({ takes, gives, parameters }: Signature, x: Expr): Lowered | undefined {
  const [source, target] = [takes[0], gives] as Machine[];
  const [mode, overflow] = parameters as [Rounding, Overflow];
  if (!target.ieee754) return floatToScaled(target, x, mode, overflow);
  const type = floatTypeOf(target);
  if (source.ieee754) {
    const value = toFloat(x, type);
    if (overflow === "wrap" || (overflow === "throw" && source.ieee754 <= target.ieee754))
      return mode === "halfEven" || source.ieee754 <= target.ieee754 ? { value } : undefined;
    return mode === "halfEven" ? { value, isUnsure: not(ieee("less", ieee("abs", value), 3e38)) } : undefined;
  }
  const isExact = source.bits <= (type === "f32" ? 24 : 53) && !source.decimalPlaces;
  if (!isExact && (mode !== "halfEven" || (type === "f32" && (source.bits > 53 || source.decimalPlaces))))
    return undefined;
  if (!source.decimalPlaces) return { value: exactFloat(source, x, type) };
  // The quotient of two exact doubles is the nearest one.
  if (source.decimalPlaces > 22) return undefined;
  return { value: ieee("div", toFloat(x), Number(unitOf(source))), isUnsure: less(whole(1n << 53n), size(x)) };
}

/**
 * An operation with a float among its operands, and a binary format for its result. The double nearest to that rounds as
 * the exact result does, unless it lies on a step or a tie itself.
 */
export function arithmeticToScaled(
  instruction: FloatInstruction,
  takes: readonly Machine[],
  operands: readonly Expr[],
  format: TwosComplement,
  mode: Rounding,
): Lowered | undefined {
  const bits = takes.map((machine) => {
    if (machine.ieee754) return machine.ieee754 === 32 ? 24 : 53;
    return machine.decimalPlaces || machine.bits > 32 ? Infinity : machine.bits;
  });
  if (operands.length !== 2 || bits.includes(Infinity)) return undefined;
  const [a, b] = operands.map((operand, at) => exactFloat(takes[at], operand, "f64"));
  const estimate = ieee(instruction, a, b);
  const lowered = floatToScaled(format, estimate, mode, format.policy.overflow);
  if (!lowered) return undefined;
  const halves = ieee("mul", estimate, powerOfTwo(format.fractionBits + 1));
  const isOnEdge = not(ieee("less", ieee("floor", halves), halves));
  // A zero stays exact, and so does a product of short factors. Anything that is not finite is on an edge.
  const isShortProduct = instruction === "mul" && bits[0] + bits[1] <= 53;
  const isExact = isShortProduct
    ? ieee("equal", ieee("sub", halves, halves), 0)
    : both(ieee("equal", a, 0), ieee("equal", estimate, 0));
  return { ...lowered, isUnsure: either(lowered.isUnsure, both(isOnEdge, not(isExact))) };
}
