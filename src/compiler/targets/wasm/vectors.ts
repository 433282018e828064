// The vector instructions, by name. A mask has all ones in the lanes where it is true.
import { type Body, I32, type Local, simd, V128 } from "./body.js";

type Unary = (a: Local) => Local;
type Binary = (a: Local, b: Local) => Local;
type Shift = (a: Local, count: number) => Local;

/** The width of a lane, in bits. */
export type Width = 8 | 16 | 32 | 64;

/** Operations that do not care about lanes. */
export interface Bits {
  readonly and: Binary;
  readonly or: Binary;
  readonly xor: Binary;
  readonly not: Unary;
  readonly select: (mask: Local, yes: Local, no: Local) => Local;
  /** Whether any bit is set, as a 32-bit truth value. */
  readonly any: Unary;
  readonly load: (address: Local, offset?: number) => Local;
  readonly store: (address: Local, value: Local, offset?: number) => void;
  /** Picks each of the 16 bytes from the 32 of two vectors. */
  readonly shuffle: (a: Local, b: Local, pick: (byte: number) => number) => Local;
  /** The vector with these bytes. */
  readonly bytes: (array: ArrayBufferView) => Local;
  /** Any other instruction, by its code. */
  readonly op: (code: number, ...operands: Local[]) => Local;
}

/** The lane-blind operations of a function. */
export function bitsOf(body: Body): Bits {
  const op: Bits["op"] = (code, ...operands) => body.value(V128, simd(code), ...operands);
  return {
    op,
    and: (a, b) => op(78, a, b),
    or: (a, b) => op(80, a, b),
    xor: (a, b) => op(81, a, b),
    not: (a) => op(77, a),
    select: (mask, yes, no) => op(82, yes, no, mask),
    any: (a) => body.value(I32, simd(83), a),
    load: (address, offset = 0) => body.value(V128, simd(0, 0, offset), address),
    store: (address, value, offset = 0) => body.write(simd(11, 0, offset), address, value),
    shuffle: (a, b, pick) => body.value(V128, simd(13, ...Array.from({ length: 16 }, (_, byte) => pick(byte))), a, b),
    bytes: (array) => body.value(V128, simd(12, ...new Uint8Array(array.buffer))),
  };
}

/** Integer lanes of one width and signedness. Not every instruction exists at every width. */
export interface Integers extends Bits {
  readonly constant: (value: number | bigint) => Local;
  /** One element from memory, in every lane. */
  readonly spread: Unary;
  readonly add: Binary;
  readonly sub: Binary;
  readonly mul: Binary;
  readonly addSaturating: Binary;
  readonly subSaturating: Binary;
  readonly neg: Unary;
  readonly abs: Unary;
  readonly min: Binary;
  readonly max: Binary;
  readonly equal: Binary;
  readonly less: Binary;
  readonly shiftLeft: Shift;
  readonly shiftRight: Shift;
  readonly shiftRightUnsigned: Shift;
  /** The lower or upper half of the lanes, each twice as wide. */
  readonly widen: (a: Local, half: number) => Local;
  readonly widenProduct: (a: Local, b: Local, half: number) => Local;
  /** The low (0) or high (1) part of each lane of two vectors that are twice as wide. */
  readonly narrow: (lower: Local, upper: Local, part: number) => Local;
}

/** The integer operations of a function. Instruction codes are laid out alike for each width. */
export function integersOf(body: Body, width: Width, signed: boolean): Integers {
  const bits = bitsOf(body);
  const { op } = bits;
  const size = width / 8;
  const rank = 31 - Math.clz32(size);
  const base = 96 + 32 * rank;
  const sign = signed ? 0 : 1;
  const binary =
    (code: number): Binary =>
    (a, b) =>
      op(code, a, b);
  const shift =
    (code: number): Shift =>
    (a, count) =>
      count === 0 ? a : op(code, a, body.int(count));
  return {
    ...bits,
    constant: (value) =>
      bits.bytes(
        Uint8Array.from({ length: 16 }, (_, byte) => Number((BigInt(value) >> BigInt(8 * (byte % size))) & 255n)),
      ),
    spread: (address) => body.value(V128, simd(7 + rank, 0, 0), address),
    add: binary(base + 14),
    sub: binary(base + 17),
    mul: binary(base + 21),
    addSaturating: binary(base + 15 + sign),
    subSaturating: binary(base + 18 + sign),
    neg: (a) => op(base + 1, a),
    abs: (a) => op(base, a),
    min: binary(base + 22 + sign),
    max: binary(base + 24 + sign),
    equal: binary(width === 64 ? 214 : 35 + 10 * rank),
    less: binary(37 + 10 * rank + sign),
    shiftLeft: shift(base + 11),
    shiftRight: shift(base + 12 + sign),
    shiftRightUnsigned: shift(base + 13),
    widen: (a, half) => op(base + 39 + 2 * sign + half, a),
    widenProduct: (a, b, half) => op(base + 60 + 2 * sign + half, a, b),
    narrow: (lower, upper, part) => bits.shuffle(lower, upper, (byte) => 2 * byte - (byte % size) + part * size),
  };
}
