// Whole numbers that are wider than a register, in terms of those that are not.

import type { Expr } from "./expressions.js";
import {
  add,
  bitsNeeded,
  bitwise,
  both,
  either,
  exponentOf,
  less,
  mul,
  oneIf,
  select,
  shiftLeft,
  shiftRight,
  size,
  sub,
  whole,
  wrap,
} from "./expressions.js";
import { divideWhole } from "./rounding.js";
import { Unsupported } from "./unit.js";

const unsignedWord = (x: Expr): Expr => wrap(x, 64, false);
const halvesOf = (x: Expr, bits: number): [high: Expr, low: Expr] => [shiftRight(x, bits), wrap(x, bits, false)];

/**
 * A sum of products as `upper` × 2^`bits` + `lower`. Of the four products of two numbers' halves, only the lowest
 * reaches below that bit, and where the result wraps anyway the others may wrap too.
 */
export function splitProducts(x: Expr, bits: number): [upper: Expr, lower: Expr] {
  const [a, b] = x.operands;
  if (x.kind === "add") {
    const [left, right] = [splitProducts(a, bits), splitProducts(b, bits)];
    return [add(left[0], right[0]), add(left[1], right[1])];
  }
  if (x.kind !== "mul") return x.min >= 0n && bitsNeeded(x) <= bits ? [whole(0), x] : halvesOf(x, bits);
  const [aHigh, aLow] = halvesOf(a, bits);
  if (b.kind === "constant" && size(b).max >> BigInt(bits - 1) === 0n) return [mul(aHigh, b), mul(aLow, b)];
  const [bHigh, bLow] = a === b ? [aHigh, aLow] : halvesOf(b, bits);
  return [add(mul(aHigh, b), mul(aLow, bHigh)), mul(aLow, bLow)];
}

/** Bits 64 to 127 of a number, as an expression whose own low 64 bits need nothing wider. `upper` gives those of an operand. */
export function upperWord(x: Expr, upper: (operand: Expr) => Expr): Expr {
  if (x.kind === "constant") return whole(x.min >> 64n);
  if (bitsNeeded(x) <= 64) return x.min < 0n ? shiftRight(x, 63) : whole(0);
  const [a, b, c] = x.operands;
  switch (x.kind) {
    case "add":
      return add(add(upper(a), upper(b)), oneIf(less(unsignedWord(x), unsignedWord(a))));
    case "sub":
      return sub(sub(upper(a), upper(b)), oneIf(less(unsignedWord(a), unsignedWord(b))));
    case "mul": {
      const count = exponentOf(b);
      if (count > 0 && count <= 64 && bitsNeeded(a) <= 64)
        return shiftRight(a, Math.min(64 - count, 63 + +(a.min >= 0n)));
      const [[aHigh, aLow], [bHigh, bLow]] = [a, b].map((factor) => halvesOf(unsignedWord(factor), 32));
      const middle = add(mul(aHigh, bLow), shiftRight(mul(aLow, bLow), 32));
      const crossed = add(mul(aLow, bHigh), wrap(middle, 32, false));
      const carried = add(add(mul(aHigh, bHigh), shiftRight(middle, 32)), shiftRight(crossed, 32));
      // A negative factor's upper word is −1, by which no product is needed.
      const across = (wide: Expr, other: Expr): Expr =>
        bitsNeeded(wide) <= 64 && wide.min < 0n
          ? sub(whole(0), bitwise("and", upper(wide), wrap(other, 64, true)))
          : mul(upper(wide), other);
      return add(carried, add(across(a, b), across(b, a)));
    }
    case "shift":
      if (bitsNeeded(a) > 128) throw new Unsupported();
      return shiftRight(wrap(upper(a), 64, a.min < 0n), x.count);
    case "select":
      return select(a, upper(b), upper(c));
    case "assume":
      return upper(a);
    case "quotient":
      return x.mode === "trunc" && a.min >= 0n && b.min >= 0n ? wideQuotient(a, b, upper).upper : upper(x.expand());
    default:
      throw new Unsupported();
  }
}

/** The two words of a dividend of up to 128 bits, and the upper word of its quotient by one word. Neither is negative. */
export function wideQuotient(n: Expr, d: Expr, upper: (operand: Expr) => Expr): { upper: Expr; rest: Expr } {
  if (bitsNeeded(n) > 128 || bitsNeeded(d) > 64) throw new Unsupported();
  const top = unsignedWord(upper(n));
  const { value } = divideWhole(top, d, "trunc");
  return { upper: value, rest: unsignedWord(sub(top, mul(value, d))) };
}

/** ⌊(`top` × 2^32 + `limb`) ÷ `divisor`⌋, where `top` < `divisor`, whose highest bit is set (Knuth's algorithm D). */
function quotientLimb(top: Expr, limb: Expr, divisor: Expr): Expr {
  const [leading, trailing] = halvesOf(divisor, 32);
  let guess = divideWhole(top, leading, "trunc").value;
  let rest = unsignedWord(sub(top, mul(guess, leading)));
  // The guess from the leading limb is at most two too large.
  for (let round = 0; round < 2; round++) {
    const overshoots = either(
      less(whole(0xffff_ffff), guess),
      less(unsignedWord(add(shiftLeft(rest, 32), limb)), unsignedWord(mul(guess, trailing))),
    );
    const isExcess = both(less(rest, whole(0x1_0000_0000)), overshoots);
    guess = unsignedWord(sub(guess, oneIf(isExcess)));
    rest = unsignedWord(add(rest, select(isExcess, leading, whole(0))));
  }
  return guess;
}

/** The quotient of two words by one, all scaled so that the divisor's highest bit is set. `top` is below the divisor. */
export function longDivision(top: Expr, bottom: Expr, divisor: Expr): Expr {
  const [bottomHigh, bottomLow] = halvesOf(bottom, 32);
  const first = quotientLimb(top, bottomHigh, divisor);
  const left = unsignedWord(sub(add(shiftLeft(top, 32), bottomHigh), mul(first, divisor)));
  return add(shiftLeft(first, 32), quotientLimb(left, bottomLow, divisor));
}
