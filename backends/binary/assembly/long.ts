// AssemblyScript: arithmetic for 33- to 64-bit formats, on 32-bit limbs.
// A `format` holds the fraction bits in bits 0–7, the unused top bits in bits 8–15, and then the flags below.
// A `table` is a rounding mode, as rounding-table.ts describes.

const SIGNED = 0x1_0000;
const SATURATES = 0x2_0000;
const THROWS = 0x4_0000;
const EXACT_BIT = 0x1_0000;

const ADD = 0;
const SUBTRACT = 1;
const MULTIPLY = 2;
const DIVIDE = 3;
const MULTIPLY_SHIFT = 4;

/** Stands for "this throws". If it is the true result, the caller only takes the slow way to it. */
const REFUSED: u64 = 0x5555_5555_0000_0000;

const LIMB: u64 = 0xffff_ffff;

function padding(format: i32): u64 {
  return (format >> 8) & 0xff;
}

function shiftDown(value: u64, count: u64, format: i32): u64 {
  return format & SIGNED ? (((value as i64) >> count) as u64) : value >> count;
}

function isNegative(value: u64, format: i32): bool {
  return (format & SIGNED) !== 0 && (value as i64) < 0;
}

function withSign(value: u64, negative: bool): u64 {
  return select<u64>(-value, value, negative);
}

/** 0 for no remainder, and 1, 2 or 3 as it is less than, equal to or more than what it lacks of a whole. */
function positionOf(remainder: u64, lacking: u64): i32 {
  return select<i32>(1 + i32(remainder >= lacking) + i32(remainder > lacking), 0, remainder !== 0);
}

/** Rounds and fits a result whose magnitude, cut toward zero, is `high` × 2^64 + `low`. */
function finish(negative: bool, high: u64, low: u64, position: i32, format: i32, table: i32): u64 {
  if (table === EXACT_BIT && position !== 0) return REFUSED;
  // The table goes up from the floor; below zero that is the mirror image of going away from zero.
  const sign = i32(negative);
  const bit = 4 * select<i32>(4 - position, position, negative) + 2 * sign + ((i32(low) & 1) ^ sign);
  const away = u64(((table >> bit) ^ sign) & i32(position !== 0));
  let magnitude = low + away;
  if (format & (SATURATES | THROWS)) {
    const limit = (u64.MAX_VALUE >> (padding(format) + u64((format & SIGNED) !== 0))) + sign;
    const tooLarge = (high | u64(magnitude < away) | u64(magnitude > limit)) !== 0;
    if (format & THROWS && tooLarge) return REFUSED;
    magnitude = select<u64>(limit, magnitude, tooLarge);
  }
  return shiftDown(withSign(magnitude, negative) << padding(format), padding(format), format);
}

/** A wrapping product rounded down, for up to 32 fraction bits. Only the lowest limb product reaches below them. */
export function multiplyShift(a: u64, b: u64, format: i32): u64 {
  const shift = u64(format & 0xff);
  const upper = a * shiftDown(b, 32, format) + shiftDown(a, 32, format) * (b & LIMB);
  const product = (upper << (32 - shift)) + (((a & LIMB) * (b & LIMB)) >> shift);
  return shiftDown(product << padding(format), padding(format), format);
}

/** A product under any policy. */
export function multiply(a: u64, b: u64, format: i32, table: i32): u64 {
  const x = withSign(a, isNegative(a, format));
  const y = withSign(b, isNegative(b, format));
  const middle = (x >> 32) * (y & LIMB) + (((x & LIMB) * (y & LIMB)) >> 32);
  const crossed = (x & LIMB) * (y >> 32) + (middle & LIMB);
  const high = (x >> 32) * (y >> 32) + (middle >> 32) + (crossed >> 32);
  const low = x * y;
  const negative = isNegative(a ^ b, format);
  const shift = u64(format & 0xff);
  if (shift === 0) return finish(negative, high, low, 0, format, table);
  // Shift counts are taken modulo 64, so a shift by up to 64 is done in two steps.
  const dropped = low << (64 - shift);
  const kept = (high << (64 - shift)) | ((low >> (shift - 1)) >> 1);
  return finish(negative, (high >> (shift - 1)) >> 1, kept, positionOf(dropped, -dropped), format, table);
}

/** One limb of a long division: ⌊(`top` × 2^32 + `limb`) ÷ `divisor`⌋, where `top` < `divisor` and its top bit is set. */
function quotientLimb(top: u64, limb: u64, divisor: u64): u64 {
  const leading = divisor >> 32;
  let guess = top / leading;
  let rest = top - guess * leading;
  // Knuth's algorithm D: the guess from the leading limb is at most two too large.
  while (rest <= LIMB && (guess > LIMB || guess * (divisor & LIMB) > ((rest << 32) | limb))) {
    guess--;
    rest += leading;
  }
  return guess;
}

/** A quotient under any policy. */
export function divide(a: u64, b: u64, format: i32, table: i32): u64 {
  if (b === 0) return REFUSED;
  const x = withSign(a, isNegative(a, format));
  const y = withSign(b, isNegative(b, format));
  const shift = u64(format & 0xff);
  const high = shift === 0 ? 0 : x >> (64 - shift);
  const low = shift === 64 ? 0 : x << shift;
  const spare = clz(y);
  const divisor = y << spare;
  const top = ((high < y ? high : high % y) << spare) | ((low >> (63 - spare)) >> 1);
  const bottom = low << spare;
  const upper = quotientLimb(top, bottom >> 32, divisor);
  const lower = quotientLimb(((top << 32) | (bottom >> 32)) - upper * divisor, bottom & LIMB, divisor);
  const quotient = (upper << 32) | lower;
  const remainder = low - quotient * y;
  return finish(
    isNegative(a ^ b, format),
    u64(high >= y),
    quotient,
    positionOf(remainder, y - remainder),
    format,
    table,
  );
}

/** A sum or difference. The operands are moved to the top of the word, where the usual overflow tests apply. */
function combine(a: u64, b: u64, subtracts: bool, format: i32): u64 {
  const x = a << padding(format);
  const y = b << padding(format);
  let result = subtracts ? x - y : x + y;
  if (format & (SATURATES | THROWS)) {
    const signed = (format & SIGNED) !== 0;
    const overflows = signed
      ? i64((x ^ result) & (subtracts ? x ^ y : y ^ result)) < 0
      : subtracts
        ? x < y
        : result < x;
    if (format & THROWS && overflows) return REFUSED;
    const limit = signed ? u64((i64(x) >> 63) ^ i64.MAX_VALUE) : subtracts ? 0 : u64.MAX_VALUE;
    result = select<u64>(limit, result, overflows);
  }
  return shiftDown(result, padding(format), format);
}

function apply(operation: i32, a: u64, b: u64, format: i32, table: i32): u64 {
  if (operation === MULTIPLY_SHIFT) return multiplyShift(a, b, format);
  if (operation === MULTIPLY) return multiply(a, b, format, table);
  if (operation === DIVIDE) return divide(a, b, format, table);
  return combine(a, b, operation === SUBTRACT, format);
}

/** A wrapping operation on signed 64-bit values in memory. Loading each limb by itself saves cutting it out. */
function wordAt(operation: i32, shift: u64, a: usize, b: usize): u64 {
  if (operation === SUBTRACT) return load<u64>(a) - load<u64>(b);
  if (operation !== MULTIPLY_SHIFT) return load<u64>(a) + load<u64>(b);
  const bLow = i64.load32_u(b);
  const upper = load<i64>(a) * i64.load32_s(b, 4) + i64.load32_s(a, 4) * bLow;
  return (upper << (32 - shift)) + ((i64.load32_u(a) * bLow) >>> shift);
}

/** Four Q32.32 products, in vectors. The limbs are multiplied unsigned, and the top word corrects for signs. */
function multiplyFour(a: usize, b: usize, out: usize): void {
  const aLow = i32x4.shuffle(v128.load(a), v128.load(a, 16), 0, 2, 4, 6);
  const aHigh = i32x4.shuffle(v128.load(a), v128.load(a, 16), 1, 3, 5, 7);
  const bLow = i32x4.shuffle(v128.load(b), v128.load(b, 16), 0, 2, 4, 6);
  const bHigh = i32x4.shuffle(v128.load(b), v128.load(b, 16), 1, 3, 5, 7);
  const signs = i32x4.add(v128.and(i32x4.shr_s(aHigh, 31), bLow), v128.and(i32x4.shr_s(bHigh, 31), aLow));
  const top = i32x4.sub(i32x4.mul(aHigh, bHigh), signs);
  const zero = i32x4.splat(0);
  let upper = i64x2.add(i64x2.extmul_low_i32x4_u(aLow, bHigh), i64x2.extmul_low_i32x4_u(aHigh, bLow));
  upper = i64x2.add(upper, i32x4.shuffle(zero, top, 0, 4, 1, 5));
  v128.store(out, i64x2.add(upper, i64x2.shr_u(i64x2.extmul_low_i32x4_u(aLow, bLow), 32)));
  upper = i64x2.add(i64x2.extmul_high_i32x4_u(aLow, bHigh), i64x2.extmul_high_i32x4_u(aHigh, bLow));
  upper = i64x2.add(upper, i32x4.shuffle(zero, top, 2, 6, 3, 7));
  v128.store(out, i64x2.add(upper, i64x2.shr_u(i64x2.extmul_high_i32x4_u(aLow, bLow), 32)), 16);
}

/** The loop of `wordAt`, four at a time. Inlined with a constant operation, it has no test inside. */
function wordLoop(operation: i32, shift: u64, a: usize, b: usize, out: usize, length: usize): usize {
  for (let x = a << 3, y = b << 3, to = out << 3, end = to + (length << 3); to < end; x += 32, y += 32, to += 32) {
    store<u64>(to, inline.always(wordAt(operation, shift, x, y)));
    store<u64>(to, inline.always(wordAt(operation, shift, x + 8, y + 8)), 8);
    store<u64>(to, inline.always(wordAt(operation, shift, x + 16, y + 16)), 16);
    store<u64>(to, inline.always(wordAt(operation, shift, x + 24, y + 24)), 24);
    // Vector and scalar multipliers are separate units, and about equally quick here, so each gets half of the work.
    if (shift === 32) {
      x += 32;
      y += 32;
      to += 32;
      inline.always(multiplyFour(x, y, to));
    }
  }
  return length;
}

/** An `ElementKernel`, for one of the operations above. */
export function each(format: i32, table: i32, operation: i32, a: usize, b: usize, out: usize, length: usize): usize {
  if ((format & ~0xff) === SIGNED) {
    if (operation === ADD) return inline.always(wordLoop(ADD, 0, a, b, out, length));
    if (operation === SUBTRACT) return inline.always(wordLoop(SUBTRACT, 0, a, b, out, length));
    if (operation === MULTIPLY_SHIFT) {
      const shift = u64(format & 0xff);
      if (shift === 32) return inline.always(wordLoop(MULTIPLY_SHIFT, 32, a, b, out, length));
      return inline.always(wordLoop(MULTIPLY_SHIFT, shift, a, b, out, length));
    }
  }
  for (let index: usize = 0; index < length; index++) {
    const result = apply(operation, load<u64>((a + index) << 3), load<u64>((b + index) << 3), format, table);
    if (result === REFUSED) return index;
    store<u64>((out + index) << 3, result);
  }
  return length;
}

/** `Kernels.accumulate`, with one of the two multiplications. */
export function accumulate(
  format: i32,
  table: i32,
  operation: i32,
  totals: usize,
  rows: usize,
  stride: isize,
  factors: usize,
  count: usize,
  length: usize,
): void {
  for (let k: usize = 0; k < count; k++) {
    const factor = load<u64>((factors + k) << 3);
    for (let index: usize = 0; index < length; index++) {
      const value = load<u64>((rows + k * stride + index) << 3);
      const product =
        operation === MULTIPLY_SHIFT
          ? inline.always(multiplyShift(value, factor, format))
          : multiply(value, factor, format, table);
      const total = (totals + index) << 3;
      store<u64>(total, inline.always(combine(load<u64>(total), product, false, format)));
    }
  }
}

/** The wrapping sum of a block. */
export function sum(format: i32, values: usize, length: usize): u64 {
  let total: u64 = 0;
  for (let index: usize = 0; index < length; index++) total += load<u64>((values + index) << 3);
  return combine(total, 0, false, format);
}
