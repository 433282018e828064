// Formats of up to 64 bits in machine words, under every rounding mode and policy.

import type { TwosComplement } from "../../../core/traits/hooks.js";
import type { Overflow, Rounding } from "../../../core/traits/options.js";
import { powerOfTwo } from "../../../exact/doubles.js";
import { roundingBias } from "../../../exact/rounding/bias.js";
import type { Member } from "../../graph/graph.js";
import { type Body, F64, I64, type Local } from "./body.js";
import { anyOf, type Outcome } from "./outcome.js";
import { type DoubleWord, fullProduct, LIMB, lowQuotient, shiftedUp, type Word, type Words, wordsOf } from "./words.js";

/** The word operations, with a format, and with the shift that suits its sign. */
interface Context extends Words {
  readonly format: TwosComplement;
  readonly shiftDown: Words["shiftRight"];
}

/** The word that continues a value upward: all ones below zero. */
function signOf({ format, shiftRightSigned }: Context, value: Word): Word {
  return format.signed ? shiftRightSigned(value, 63n) : 0n;
}

function wrap({ format, word, shiftLeft, shiftDown }: Context, value: Word): Local {
  const padding = BigInt(64 - format.bits);
  return padding === 0n ? word(value) : shiftDown(shiftLeft(value, padding), padding);
}

/** Fits a result of 128 bits. `negative` says which end it passed, if it did. */
function fit(
  context: Context,
  { high, low }: DoubleWord,
  negative: Word,
  overflow: Overflow = context.format.policy.overflow,
): Outcome {
  const { format, or, differs, select } = context;
  const value = wrap(context, low);
  if (overflow === "wrap") return { value };
  const spills = or(differs(value, low), differs(high, signOf(context, low)));
  if (overflow === "throw") return { value, fails: spills };
  const most = (1n << BigInt(format.bits - +format.signed)) - 1n;
  return { value: select(spills, select(negative, format.signed ? ~most : 0n, most), value) };
}

function plus({ add, less }: Context, a: DoubleWord, b: DoubleWord): DoubleWord {
  const low = add(a.low, b.low);
  return { high: add(add(a.high, b.high), less(low, a.low)), low };
}

function minus({ sub, less }: Context, a: DoubleWord, b: DoubleWord): DoubleWord {
  return { high: sub(sub(a.high, b.high), less(a.low, b.low)), low: sub(a.low, b.low) };
}

function combine(context: Context, subtracts: boolean, a: Word, b: Word): Outcome {
  const [left, right] = [a, b].map((low) => ({ high: signOf(context, low), low }));
  const result = (subtracts ? minus : plus)(context, left, right);
  return fit(context, result, context.shiftRight(result.high, 63n));
}

/** How far a remainder reaches, as 0 for none, or 1, 2 or 3 as it is less than, equal to or more than what it lacks. */
function quartersOf({ add, sub, mul, less, differs }: Context, remainder: Word, lacking: Word): Local {
  return mul(differs(remainder, 0n), add(sub(2n, less(remainder, lacking)), less(lacking, remainder)));
}

/** Rounds and fits a result, given its floor and how many quarters lie above that. */
function finish(context: Context, floor: DoubleWord, negative: Word, quarters: Word, mode: Rounding): Outcome {
  const { add, mul, and, or, differs, shiftRight } = context;
  const { base, ifNegative, ifOdd } = roundingBias(mode, 4);
  const bias = add(add(BigInt(base), mul(negative, BigInt(ifNegative))), and(floor.low, BigInt(ifOdd)));
  const rounded =
    mode === "floor" ? floor : plus(context, floor, { high: 0n, low: shiftRight(add(quarters, bias), 2n) });
  const { value, fails } = fit(context, rounded, negative);
  return { value, fails: anyOf(or, fails, mode === "exact" && differs(quarters, 0n)) };
}

function multiply(context: Context, a: Word, b: Word, c: Word | undefined): Outcome {
  const { format, add, sub, mul, and, or, shiftLeft, shiftRight, shiftDown } = context;
  const { fractionBits, signed, policy } = format;
  const shift = BigInt(fractionBits);
  if (policy.overflow === "wrap" && (fractionBits === 0 || (fractionBits <= 32 && policy.mul === "floor"))) {
    // Of the four products of limbs, only the lowest reaches below bit 32, and the rest may wrap.
    const bLow = and(b, LIMB);
    const upper = add(mul(a, shiftDown(b, 32n)), mul(shiftDown(a, 32n), bLow));
    const product =
      fractionBits === 0 ? mul(a, b) : add(shiftLeft(upper, 32n - shift), shiftRight(mul(and(a, LIMB), bLow), shift));
    return { value: wrap(context, c === undefined ? product : add(product, c)) };
  }
  const { high: unsignedHigh, low } = fullProduct(context, a, b);
  const high = sub(sub(unsignedHigh, and(signOf(context, a), b)), and(signOf(context, b), a));
  let floor: DoubleWord = { high, low };
  if (fractionBits === 64) floor = { high: signOf(context, high), low: high };
  else if (fractionBits > 0)
    floor = { high: shiftDown(high, shift), low: or(shiftLeft(high, 64n - shift), shiftRight(low, shift)) };
  if (c !== undefined) floor = plus(context, floor, { high: signOf(context, c), low: c });
  const dropped = fractionBits === 0 ? 0n : shiftLeft(low, 64n - shift);
  const quarters = quartersOf(context, dropped, sub(0n, dropped));
  return finish(
    context,
    floor,
    signed ? shiftRight(floor.high, 63n) : 0n,
    quarters,
    fractionBits === 0 ? "floor" : policy.mul,
  );
}

function divide(context: Context, a: Word, b: Word): Outcome {
  const { format, sub, mul, div, and, or, xor, equal, less, differs, select } = context;
  const [size, bySize] = [a, b].map((value) => sub(xor(value, signOf(context, value)), signOf(context, value)));
  const byZero = equal(b, 0n);
  const divisor = or(bySize, byZero);
  const dividend = shiftedUp(context, size, format.fractionBits);
  const low =
    format.bits + format.fractionBits <= 64 ? div(dividend.low, divisor) : lowQuotient(context, dividend, divisor);
  const remainder = sub(dividend.low, mul(low, divisor));
  const quarters = quartersOf(context, remainder, sub(divisor, remainder));
  // Past one word, all that matters of the rest is that it is there.
  const quotient = { high: select(less(dividend.high, divisor), 0n, 2n), low };

  // Below zero, the floor is one further out unless the division is exact, and the remainder counts from there.
  const negative = and(and(signOf(context, xor(a, b)), 1n), differs(a, 0n));
  const mirrored = minus(context, minus(context, { high: 0n, low: 0n }, quotient), {
    high: 0n,
    low: differs(quarters, 0n),
  });
  const floor = { high: select(negative, mirrored.high, quotient.high), low: select(negative, mirrored.low, low) };
  const { value, fails } = finish(
    context,
    floor,
    negative,
    select(negative, and(sub(0n, quarters), 3n), quarters),
    format.policy.div,
  );
  return { value, fails: anyOf(or, fails, byZero) };
}

/**
 * The nearest root of n. A guess r from doubles is corrected by (n − r²) ÷ (√n + r), whose numerator is exact, so that
 * the correction errs by under 2^−36. A root too near a half for that is left to the scalar operation.
 */
function squareRoot(context: Context, body: Body, a: Local): Outcome {
  const { format, word, add, or, and, shiftRight } = context;
  const double = (code: number, ...operands: Local[]): Local => body.value(F64, [code], ...operands);
  const constant = (value: number): Local => body.value(F64, [0x44, ...new Uint8Array(Float64Array.of(value).buffer)]);
  const [plusD, minusD, timesD, overD] = [0xa0, 0xa1, 0xa2, 0xa3].map(
    (code) => (x: Local, y: Local) => double(code, x, y),
  );
  const [fromSigned, fromUnsigned, rootD, nearestD, absD] = [0xb9, 0xba, 0x9f, 0x9e, 0x99].map(
    (code) => (x: Word) => double(code, word(x)),
  );

  const estimate = rootD(timesD(fromUnsigned(a), constant(powerOfTwo(format.fractionBits))));
  const guess = body.value(I64, [0xfc, 7], estimate);
  const { high, low } = minus(context, shiftedUp(context, a, format.fractionBits), fullProduct(context, guess, guess));
  const shortfall = plusD(
    timesD(fromSigned(add(high, shiftRight(low, 63n))), constant(powerOfTwo(64))),
    fromSigned(low),
  );
  const correction = overD(shortfall, plusD(plusD(estimate, fromUnsigned(guess)), constant(1e-300)));
  const steps = nearestD(correction);
  const nearTie = body.value(I64, [0x64, 0xad], absD(minusD(correction, steps)), constant(0.5 - 1e-9));
  const root = add(guess, body.value(I64, [0xfc, 6], steps));
  const { value, fails } = fit(
    context,
    { high: 0n, low: root },
    0n,
    format.policy.overflow === "saturate" ? "saturate" : "throw",
  );
  return { value, fails: anyOf(or, fails, nearTie, and(signOf(context, a), 1n)) };
}

/** A machine's operation on words. */
export function wordOperation(
  body: Body,
  format: TwosComplement,
  member: Member,
  [a, b, c]: readonly Local[],
): Outcome {
  const words = wordsOf(body);
  const context: Context = { ...words, format, shiftDown: format.signed ? words.shiftRightSigned : words.shiftRight };
  const less = format.signed ? words.lessSigned : words.less;
  const min = (x: Local, y: Local): Local => words.select(less(y, x), y, x);
  const max = (x: Local, y: Local): Local => words.select(less(x, y), y, x);
  switch (member) {
    case "add":
    case "sub":
      return combine(context, member === "sub", a, b);
    case "neg":
      return combine(context, true, 0n, a);
    case "abs": {
      if (!format.signed) return { value: a };
      const { value, fails } = combine(context, true, 0n, a);
      return { value: max(a, value), fails };
    }
    case "mul":
    case "mulAdd":
      return multiply(context, a, b, c);
    case "div":
      return divide(context, a, b);
    case "sqrt":
      return squareRoot(context, body, a);
    case "min":
      return { value: min(a, b) };
    case "max":
      return { value: max(a, b) };
    case "clamp":
      return { value: min(max(a, b), c), fails: less(c, b) };
    case "less":
      return { value: less(a, b) };
    default:
      return { value: words.equal(a, b) };
  }
}
