// `mul` and `div` of formats whose values fit a 64-bit word. They are written out here, and not lowered by the compiler, so
// that a bundle with `i64` need not hold it. Both work on magnitudes of 128 bits, and put the sign back last.

import type { TwosComplement } from "../../core/traits/hooks.js";
import type { Rounding } from "../../core/traits/options.js";
import { roundsUp } from "../../exact/rounding/modes.js";
import type { Local } from "./body.js";
import { Body, I32, I64, leb } from "./body.js";
import { lazyWasm } from "./lazy-module.js";

type WordOperation = (a: bigint, b: bigint) => bigint;

/** A magnitude of 128 bits. */
type Long = readonly [high: Local, low: Local];

/** Stands for "this throws". If it is the true result, the caller only takes the slow way to it. */
const REFUSED = 0x5555_5555_0000_0000n;

/** A format that is used only now and then is not worth a module. */
const COLD_CALLS = 200;

type Instruction = (...operands: (Local | number | bigint)[]) => Local;

/** The instructions on words. `sar` and `isLess` are the signed ones, and `count` makes a truth value 0 or 1. */
type Words = Readonly<
  Record<"of" | "add" | "sub" | "mul" | "div" | "and" | "or" | "shl" | "sar" | "shr" | "leadingZeros", Instruction> &
    Record<"select" | "count" | "differ" | "isLess" | "isBelow", Instruction> & { body: Body }
>;

function wordsIn(body: Body): Words {
  const of = (value: Local | number | bigint): Local =>
    typeof value === "object" ? value : body.value(I64, [0x42, ...leb(BigInt.asIntN(64, BigInt(value)))]);
  const instruction =
    (code: number, type = I64) =>
    (...operands: (Local | number | bigint)[]): Local =>
      body.value(type, [code], ...operands.map(of));
  return {
    ...{ body, of, add: instruction(0x7c), sub: instruction(0x7d), mul: instruction(0x7e), div: instruction(0x80) },
    ...{ and: instruction(0x83), or: instruction(0x84), leadingZeros: instruction(0x79), select: instruction(0x1b) },
    ...{ shl: instruction(0x86), sar: instruction(0x87), shr: instruction(0x88), count: instruction(0xad) },
    ...{ differ: instruction(0x52, I32), isLess: instruction(0x53, I32), isBelow: instruction(0x54, I32) },
  };
}

const LOW_HALF = 0xffff_ffff;

function multiply({ add, mul, and, shr }: Words, a: Local, b: Local): Long {
  const [a1, a0, b1, b0] = [a, b].flatMap((word) => [shr(word, 32), and(word, LOW_HALF)]);
  const first = add(mul(a1, b0), shr(mul(a0, b0), 32));
  const second = add(mul(a0, b1), and(first, LOW_HALF));
  return [add(mul(a1, b1), add(shr(first, 32), shr(second, 32))), mul(a, b)];
}

/** The quotient of two words by a divisor above the higher one: algorithm D of Knuth, section 4.3.1, in base 2^32. */
function divideLong(words: Words, [high, low]: Long, divisor: Local): Local {
  const { add, sub, mul, div, and, or, shl, shr, isBelow, leadingZeros, count } = words;
  const shift = leadingZeros(divisor);
  const [scaled, tail] = [shl(divisor, shift), shl(low, shift)];
  const [leading, trailing] = [shr(scaled, 32), and(scaled, LOW_HALF)];
  // A shift by 64 does nothing, so this one goes in two steps.
  let rest = or(shl(high, shift), shr(shr(low, 1), sub(63, shift)));
  const [first, second] = [shr(tail, 32), and(tail, LOW_HALF)].map((next) => {
    let digit = div(rest, leading);
    // The estimate is at most two too large.
    for (let correction = 0; correction < 2; correction++) {
      const left = sub(rest, mul(digit, leading));
      const exceeds = isBelow(or(shl(left, 32), next), mul(digit, trailing));
      digit = sub(digit, and(count(exceeds), count(isBelow(left, LOW_HALF + 1))));
    }
    rest = sub(or(shl(rest, 32), next), mul(digit, scaled));
    return digit;
  });
  return add(shl(first, 32), second);
}

function divide(words: Words, [high, low]: Long, divisor: Local): Long {
  const { body, of, sub, mul, div, differ } = words;
  const [upper, lower] = [of(0), of(0)];
  const inTwoWords = (): void => {
    body.assign(upper, div(high, divisor));
    body.assign(lower, divideLong(words, [sub(high, mul(upper, divisor)), low], divisor));
  };
  body.when(differ(high, 0), inTwoWords, () => body.assign(lower, div(low, divisor)));
  return [upper, lower];
}

/**
 * A bit for each case, set where a mode adds one to the magnitude. A case is 0 to 3 for a remainder that is zero, or
 * below, on or above a half; plus 4 for a negative result; plus 8 for an odd magnitude.
 */
function roundingTable(mode: Rounding): number {
  let table = 0;
  for (let at = 0; at < 16 && mode !== "exact"; at++) {
    const [pastHalf, odd] = [(at & 3) - 2, at >= 8];
    const grows = at & 4 ? !roundsUp(mode, -pastHalf, true, !odd) : roundsUp(mode, pastHalf, false, odd);
    if (at & 3 && grows) table |= 1 << at;
  }
  return table;
}

/** Whether the raw value of 1 is a power of two, or fits a word. */
export function hasWordArithmetic({ decimalPlaces = 0 }: TwosComplement): boolean {
  return decimalPlaces < 20;
}

/** The magnitude of a product or quotient of two magnitudes, cut short, with the low word of its dividend, and its divisor. */
function cutShort(
  words: Words,
  { fractionBits, decimalPlaces = 0 }: TwosComplement,
  member: "mul" | "div",
  [a, b]: Local[],
): { quotient: Long; dividend: Local; divisor: Local } {
  const { of, or, shl, shr } = words;
  const unit = of(10n ** BigInt(decimalPlaces) * 2n ** BigInt(fractionBits));
  const shifted = (shift: Instruction, word: Local, count: number): Local => (count < 64 ? shift(word, count) : of(0));
  if (member === "div") {
    const scaled: Long = decimalPlaces
      ? multiply(words, a, unit)
      : [shifted(shr, a, 64 - fractionBits), shifted(shl, a, fractionBits)];
    return { quotient: divide(words, scaled, b), dividend: scaled[1], divisor: b };
  }
  const [high, low] = multiply(words, a, b);
  const quotient: Long = decimalPlaces
    ? divide(words, [high, low], unit)
    : [shifted(shr, high, fractionBits), or(shifted(shl, high, 64 - fractionBits), shifted(shr, low, fractionBits))];
  return { quotient, dividend: low, divisor: unit };
}

/** Writes `mul` or `div` of two raw values. Where that would throw, the function being written returns `REFUSED`. */
export function writeWordOperation(
  body: Body,
  format: TwosComplement,
  member: "mul" | "div",
  operands: readonly Local[],
): Local {
  const words = wordsIn(body);
  const { of, add, sub, mul, and, or, shl, sar, shr, differ, isLess, isBelow, select, count } = words;
  const { bits, signed, policy } = format;
  const signs = operands.map((word) => (signed ? isLess(word, 0) : body.int(0)));
  const isNegative = differ(...signs.map((sign) => count(sign)));
  const withSign = (word: Local, sign: Local): Local => select(sub(0, word), word, sign);
  const magnitudes = operands.map((word, at) => withSign(word, signs[at]));
  if (member === "div") body.returnIf(isBelow(operands[1], 1), of(REFUSED));

  const { quotient, dividend, divisor } = cutShort(words, format, member, magnitudes);
  const [high, low] = quotient;
  const below = sub(dividend, mul(low, divisor));
  const above = sub(divisor, below);
  if (policy[member] === "exact") body.returnIf(differ(below, 0), of(REFUSED));
  const half = add(sub(2, count(isBelow(below, above))), count(isBelow(above, below)));
  const place = add(select(half, 0, differ(below, 0)), add(shl(count(isNegative), 2), shl(and(low, 1), 3)));
  const magnitude = add(low, and(shr(roundingTable(policy[member]), place), 1));

  const result = withSign(magnitude, isNegative);
  if (policy.overflow === "wrap") return (signed ? sar : shr)(shl(result, 64 - bits), 64 - bits);
  const limit = add(2n ** BigInt(bits - +signed) - 1n, count(isNegative));
  const overflows = differ(or(high, or(count(isBelow(magnitude, low)), count(isBelow(limit, magnitude)))), 0);
  return select(policy.overflow === "saturate" ? withSign(limit, isNegative) : REFUSED, result, overflows);
}

/**
 * `mul` or `div` of a machine format of 33 to 64 bits, as one call to WebAssembly. `fallback`, the same operation in
 * bigints, runs where WebAssembly is missing, and throws the errors.
 */
export function machineOperation(
  format: TwosComplement,
  member: "mul" | "div",
  fallback: WordOperation,
): WordOperation {
  if (!hasWordArithmetic(format)) return fallback;
  const wasm = lazyWasm<{ run: WordOperation }>(() => {
    const body = new Body([I64, I64]);
    return body.module(writeWordOperation(body, format, member, body.parameters), true);
  });
  const { signed } = format;
  let coldCalls = 0;
  return (a, b) => {
    if (coldCalls < COLD_CALLS) coldCalls++;
    if (typeof a !== "bigint" || typeof b !== "bigint" || coldCalls < COLD_CALLS) return fallback(a, b);
    const word = wasm()?.run(a, b) ?? REFUSED;
    return word === REFUSED ? fallback(a, b) : signed ? word : BigInt.asUintN(64, word);
  };
}
