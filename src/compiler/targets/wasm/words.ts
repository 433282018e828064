// The instructions on 64-bit words, by name. A truth value is a word too: 0 or 1.
import { type Body, I32, I64, type Local, leb } from "./body.js";

/** A local, or a constant. */
export type Word = Local | bigint;

type Binary = (a: Word, b: Word) => Local;

/** The operations on words. Those that care take their operands as unsigned, unless their name says otherwise. */
export interface Words
  extends Record<
      "add" | "sub" | "mul" | "div" | "rem" | "and" | "or" | "xor" | "shiftLeft" | "shiftRight" | "shiftRightSigned",
      Binary
    >,
    Record<"equal" | "differs" | "less" | "lessSigned", Binary> {
  readonly word: (value: Word) => Local;
  readonly leadingZeros: (a: Word) => Local;
  readonly select: (truth: Word, yes: Word, no: Word) => Local;
}

/** The word operations of a function. */
export function wordsOf(body: Body): Words {
  const word = (value: Word): Local =>
    typeof value === "bigint" ? body.value(I64, [0x42, ...leb(BigInt.asIntN(64, value))]) : value;
  const binary =
    (...instruction: number[]): Binary =>
    (a, b) =>
      body.value(I64, instruction, word(a), word(b));
  const test = (code: number): Binary => binary(code, 0xad);
  return {
    word,
    add: binary(0x7c),
    sub: binary(0x7d),
    mul: binary(0x7e),
    div: binary(0x80),
    rem: binary(0x82),
    and: binary(0x83),
    or: binary(0x84),
    xor: binary(0x85),
    shiftLeft: binary(0x86),
    shiftRightSigned: binary(0x87),
    shiftRight: binary(0x88),
    equal: test(0x51),
    differs: test(0x52),
    lessSigned: test(0x53),
    less: test(0x54),
    leadingZeros: (a) => body.value(I64, [0x79], word(a)),
    select: (truth, yes, no) => body.value(I64, [0x1b], word(yes), word(no), body.value(I32, [0xa7], word(truth))),
  };
}

/** An unsigned integer of 128 bits, or a signed one in two's complement. */
export interface DoubleWord {
  readonly high: Word;
  readonly low: Word;
}

/** The low 32 bits of a word. */
export const LIMB = 0xffff_ffffn;

/** The whole product of two unsigned words, from their 32-bit limbs. */
export function fullProduct({ add, mul, and, shiftRight }: Words, a: Word, b: Word): DoubleWord {
  const [aLow, aHigh, bLow, bHigh] = [and(a, LIMB), shiftRight(a, 32n), and(b, LIMB), shiftRight(b, 32n)];
  const middle = add(mul(aHigh, bLow), shiftRight(mul(aLow, bLow), 32n));
  const crossed = add(mul(aLow, bHigh), and(middle, LIMB));
  return { high: add(add(mul(aHigh, bHigh), shiftRight(middle, 32n)), shiftRight(crossed, 32n)), low: mul(a, b) };
}

/** An unsigned word times 2^count, for a count from 0 to 64. Shifts take their counts modulo 64. */
export function shiftedUp({ shiftLeft, shiftRight }: Words, value: Word, count: number): DoubleWord {
  return {
    high: count === 0 ? 0n : shiftRight(value, BigInt(64 - count)),
    low: count === 64 ? 0n : shiftLeft(value, BigInt(count)),
  };
}

/** ⌊(`top` × 2^32 + `limb`) ÷ `divisor`⌋, where `top` < `divisor` and its top bit is set. */
function quotientLimb(
  { add, sub, mul, div, and, or, less, shiftLeft, shiftRight }: Words,
  top: Word,
  limb: Word,
  divisor: Word,
): Local {
  const leading = shiftRight(divisor, 32n);
  let guess = div(top, leading);
  let rest = sub(top, mul(guess, leading));
  // Knuth's algorithm D: the guess from the leading limb is at most two too large.
  for (let round = 0; round < 2; round++) {
    const overshoots = or(less(LIMB, guess), less(or(shiftLeft(rest, 32n), limb), mul(guess, and(divisor, LIMB))));
    const excess = and(less(rest, LIMB + 1n), overshoots);
    guess = sub(guess, excess);
    rest = add(rest, mul(excess, leading));
  }
  return guess;
}

/** The low word of a quotient. The divisor must not be zero. */
export function lowQuotient(words: Words, { high, low }: DoubleWord, divisor: Word): Local {
  const { sub, mul, rem, and, or, shiftLeft, shiftRight } = words;
  const spare = words.leadingZeros(divisor);
  const normal = shiftLeft(divisor, spare);
  const top = or(shiftLeft(rem(high, divisor), spare), shiftRight(shiftRight(low, sub(63n, spare)), 1n));
  const bottom = shiftLeft(low, spare);
  const upper = quotientLimb(words, top, shiftRight(bottom, 32n), normal);
  const left = sub(or(shiftLeft(top, 32n), shiftRight(bottom, 32n)), mul(upper, normal));
  return or(shiftLeft(upper, 32n), quotientLimb(words, left, and(bottom, LIMB), normal));
}
