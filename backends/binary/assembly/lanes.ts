// AssemblyScript: SIMD kernels for 8-, 16- and 32-bit formats. `T` is the lane type; tests on it cost nothing.
// A `format` holds log₂ of the lane's bytes in bits 0–1, then the flags below, then the fraction bits from bit 4 up.
// `bias` is added to each product before it is shifted down, which rounds it.

const SIGNED = 4;
const SATURATES = 8;
const Q16_16 = 2 | SIGNED | (16 << 4);
const SATURATING_Q15 = 1 | SIGNED | SATURATES | (15 << 4);

// Operation 0 adds.
const SUBTRACT = 1;
const MULTIPLY = 2;
const ACCUMULATE = 3;

/** The largest 32-bit lane where `sign` is not negative, and the smallest where it is. */
function limitOn(sign: v128): v128 {
  return v128.xor(i32x4.shr_s(sign, 31), i32x4.splat(i32.MAX_VALUE));
}

function addSaturating<T>(x: v128, y: v128): v128 {
  if (sizeof<T>() < 4) return v128.add_sat<T>(x, y);
  if (!isSigned<T>()) return i32x4.add(i32x4.min_u(x, v128.not(y)), y);
  const sum = i32x4.add(x, y);
  return v128.bitselect(limitOn(x), sum, i32x4.shr_s(v128.and(v128.xor(x, sum), v128.xor(y, sum)), 31));
}

function subtractSaturating<T>(x: v128, y: v128): v128 {
  if (sizeof<T>() < 4) return v128.sub_sat<T>(x, y);
  if (!isSigned<T>()) return i32x4.sub(i32x4.max_u(x, y), y);
  const difference = i32x4.sub(x, y);
  return v128.bitselect(limitOn(x), difference, i32x4.shr_s(v128.and(v128.xor(x, difference), v128.xor(x, y)), 31));
}

/** Products of lanes `T`, computed in lanes `Wide` of twice the size, where they and the bias always fit. */
function multiply<T, Wide>(x: v128, y: v128, shift: i32, biased: bool, bias: v128, saturates: bool): v128 {
  let low = v128.extmul_low<T>(x, y);
  let high = v128.extmul_high<T>(x, y);
  if (biased) {
    low = v128.add<Wide>(low, bias);
    high = v128.add<Wide>(high, bias);
  }
  if (sizeof<T>() === 4) {
    // The low word of a shifted product is the same for either kind of shift, and the logical one is quicker.
    const words = i32x4.shuffle(i64x2.shr_u(low, shift), i64x2.shr_u(high, shift), 0, 2, 4, 6);
    if (!saturates || shift === 32) return words;
    const tops = i32x4.shuffle(low, high, 1, 3, 5, 7);
    const spill = v128.shr<T>(tops, shift);
    if (!isSigned<T>()) return v128.or(words, i32x4.ne(spill, i32x4.splat(0)));
    return v128.bitselect(words, limitOn(tops), i32x4.eq(spill, i32x4.shr_s(words, 31)));
  }
  low = v128.shr<Wide>(low, shift);
  high = v128.shr<Wide>(high, shift);
  const laneMask = v128.splat<Wide>((sizeof<T>() === 1 ? 0xff : 0xffff) as Wide);
  if (!saturates) {
    low = v128.and(low, laneMask);
    high = v128.and(high, laneMask);
  } else if (isSigned<T>()) {
    return v128.narrow<Wide>(low, high);
  } else {
    low = v128.min<Wide>(low, laneMask);
    high = v128.min<Wide>(high, laneMask);
  }
  return sizeof<T>() === 1 ? i8x16.narrow_i16x8_u(low, high) : i16x8.narrow_i32x4_u(low, high);
}

/** One loop serves every operation: its branches are the same throughout a block, so they are predicted. */
function loop<T, Wide>(format: i32, bias: u32, operation: i32, a: usize, b: usize, out: usize, length: usize): void {
  const saturates = (format & SATURATES) !== 0;
  const shift = format >> 4;
  const biases = v128.splat<Wide>(bias as Wide);
  const isRoundedQ15 = sizeof<T>() === 2 && format === SATURATING_Q15 && bias === 0x4000;
  const size = sizeof<T>();
  const factor = v128.splat<T>(load<T>(b * size));
  for (let at: usize = 0; at < length * size; at += 16) {
    let x = v128.load(a * size + at);
    let y = operation === ACCUMULATE ? factor : v128.load(b * size + at);
    if (operation >= MULTIPLY) {
      x = isRoundedQ15
        ? i16x8.q15mulr_sat_s(x, y)
        : inline.always(multiply<T, Wide>(x, y, shift, bias !== 0, biases, saturates));
      if (operation === ACCUMULATE) y = v128.load(out * size + at);
    }
    if (operation === SUBTRACT) x = saturates ? subtractSaturating<T>(x, y) : v128.sub<T>(x, y);
    else if (operation !== MULTIPLY) x = saturates ? addSaturating<T>(x, y) : v128.add<T>(x, y);
    v128.store(out * size + at, x);
  }
}

/** The same loop with everything constant, for the two formats that games and audio use most. */
function constantLoop<T, Wide>(
  format: i32,
  bias: u32,
  operation: i32,
  a: usize,
  b: usize,
  out: usize,
  length: usize,
): usize {
  if (operation === MULTIPLY) inline.always(loop<T, Wide>(format, bias, MULTIPLY, a, b, out, length));
  else inline.always(loop<T, Wide>(format, bias, ACCUMULATE, a, b, out, length));
  return length;
}

/** An `ElementKernel`, for one of the operations above. */
export function each(format: i32, bias: u32, operation: i32, a: usize, b: usize, out: usize, length: usize): usize {
  if (operation >= MULTIPLY && format === Q16_16 && bias === 0) {
    return inline.always(constantLoop<i32, i64>(Q16_16, 0, operation, a, b, out, length));
  }
  if (operation >= MULTIPLY && format === SATURATING_Q15 && bias === 0x4000) {
    return inline.always(constantLoop<i16, i32>(SATURATING_Q15, 0x4000, operation, a, b, out, length));
  }
  const lane = format & 7;
  if (lane === 0) loop<u8, u16>(format, bias, operation, a, b, out, length);
  else if (lane === 1) loop<u16, u32>(format, bias, operation, a, b, out, length);
  else if (lane === 2) loop<u32, u64>(format, bias, operation, a, b, out, length);
  else if (lane === SIGNED) loop<i8, i16>(format, bias, operation, a, b, out, length);
  else if (lane === (SIGNED | 1)) loop<i16, i32>(format, bias, operation, a, b, out, length);
  else loop<i32, i64>(format, bias, operation, a, b, out, length);
  return length;
}

/** `Kernels.accumulate`. */
export function accumulate(
  format: i32,
  bias: u32,
  totals: usize,
  rows: usize,
  stride: isize,
  factors: usize,
  count: usize,
  length: usize,
): void {
  for (let k: usize = 0; k < count; k++) each(format, bias, ACCUMULATE, rows + k * stride, factors + k, totals, length);
}

/** A number whose low bits are the wrapping sum of a block. */
export function sum(format: i32, values: usize, length: usize): i32 {
  const sizeLog = format & 3;
  let totals = i32x4.splat(0);
  let at = values << sizeLog;
  const end = (values + length) << sizeLog;
  if (sizeLog === 2) {
    for (; at < end; at += 64) {
      const pairs = i32x4.add(
        i32x4.add(v128.load(at), v128.load(at, 16)),
        i32x4.add(v128.load(at, 32), v128.load(at, 48)),
      );
      totals = i32x4.add(totals, pairs);
    }
  }
  for (; at < end; at += 16) {
    const lanes = v128.load(at);
    totals = i32x4.add(
      totals,
      i32x4.extadd_pairwise_i16x8_s(sizeLog === 0 ? i16x8.extadd_pairwise_i8x16_s(lanes) : lanes),
    );
  }
  return (
    i32x4.extract_lane(totals, 0) +
    i32x4.extract_lane(totals, 1) +
    i32x4.extract_lane(totals, 2) +
    i32x4.extract_lane(totals, 3)
  );
}
