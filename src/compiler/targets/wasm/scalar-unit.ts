// The instructions on single values. Each pair of codes is for 32 and for 64 bits.

import { ROUNDING_SHIFT } from "../../../exact/rounding/modes.js";
import type { Local } from "../../../runtime/wasm/body.js";
import { F32, F64, I32, I64, leb } from "../../../runtime/wasm/body.js";
import type { FloatInstruction } from "../../lowering/expressions.js";
import type { Unit } from "../../lowering/unit.js";
import type { ProgramBody } from "./program-body.js";

type Codes = readonly [narrow: number, wide: number];

const WHOLE = {
  add: [0x6a, 0x7c],
  sub: [0x6b, 0x7d],
  mul: [0x6c, 0x7e],
  and: [0x71, 0x83],
  or: [0x72, 0x84],
  xor: [0x73, 0x85],
  divSigned: [0x6d, 0x7f],
  divUnsigned: [0x6e, 0x80],
  leadingZeros: [0x67, 0x79],
  shiftLeft: [0x74, 0x86],
  shiftRightSigned: [0x75, 0x87],
  shiftRightUnsigned: [0x76, 0x88],
  isZero: [0x45, 0x50],
  equal: [0x46, 0x51],
  lessSigned: [0x48, 0x53],
  lessUnsigned: [0x49, 0x54],
} as const;

const FLOAT: Readonly<Record<FloatInstruction, Codes>> = {
  abs: [0x8b, 0x99],
  neg: [0x8c, 0x9a],
  ceil: [0x8d, 0x9b],
  floor: [0x8e, 0x9c],
  trunc: [0x8f, 0x9d],
  nearest: [0x90, 0x9e],
  sqrt: [0x91, 0x9f],
  add: [0x92, 0xa0],
  sub: [0x93, 0xa1],
  mul: [0x94, 0xa2],
  div: [0x95, 0xa3],
  min: [0x96, 0xa4],
  max: [0x97, 0xa5],
  equal: [0x5b, 0x61],
  less: [0x5d, 0x63],
};

const CONVERT = {
  wrap: 0xa7,
  extendSigned: 0xac,
  extendUnsigned: 0xad,
  demote: 0xb6,
  promote: 0xbb,
  bitsOfDouble: 0xbd,
  /** From a signed 32-bit number. The next three codes are from an unsigned one, and from both kinds of 64 bits. */
  toSingle: 0xb2,
  toDouble: 0xb7,
} as const;

const CONSTANT = { word: 0x42, single: 0x43, double: 0x44 } as const;
const SELECT = 0x1b;

/** The float instructions that take one operand. */
export const UNARY: readonly FloatInstruction[] = ["abs", "neg", "ceil", "floor", "trunc", "nearest", "sqrt"];

/** A record with a function for each key of a table. */
export function eachOf<Key extends string, Entry, Made>(
  table: Readonly<Record<Key, Entry>>,
  make: (entry: Entry, key: Key) => Made,
): Record<Key, Made> {
  return Object.fromEntries(
    Object.entries<Entry>(table).map(([key, entry]) => [key, make(entry, key as Key)]),
  ) as Record<Key, Made>;
}

/** The unit for single values, which has every optional instruction. */
export type ScalarUnit = Required<Omit<Unit<Local>, "rewrite">>;

/** The instructions of a function on single values. A truth value is 0 or 1. */
export function scalarUnit(body: ProgramBody): ScalarUnit {
  const codeFor = (codes: Codes, { type }: Local): number[] => [codes[+(type === I64 || type === F64)]];
  const op = (name: keyof typeof WHOLE, ...operands: Local[]): Local =>
    body.value(operands[0].type, codeFor(WHOLE[name], operands[0]), ...operands);
  const test = (name: keyof typeof WHOLE, ...operands: Local[]): Local =>
    body.value(I32, codeFor(WHOLE[name], operands[0]), ...operands);
  const binary =
    (name: keyof typeof WHOLE) =>
    (a: Local, b: Local): Local =>
      op(name, a, b);
  const whole: ScalarUnit["whole"] = (value, width) =>
    width === 64
      ? body.value(I64, [CONSTANT.word, ...leb(BigInt.asIntN(64, value))])
      : body.int(Number(BigInt.asIntN(32, value)));
  const like = (value: number, { type }: Local): Local => whole(BigInt(value), type === I64 ? 64 : 32);
  const float: ScalarUnit["float"] = (value, type) =>
    type === "f32"
      ? body.value(F32, [CONSTANT.single, ...new Uint8Array(Float32Array.of(value).buffer)])
      : body.value(F64, [CONSTANT.double, ...new Uint8Array(Float64Array.of(value).buffer)]);
  const select: ScalarUnit["select"] = (truth, yes, no) => body.value(yes.type, [SELECT], yes, no, truth);
  const less = (a: Local, b: Local, signed: boolean): Local => test(signed ? "lessSigned" : "lessUnsigned", a, b);
  const resize: ScalarUnit["resize"] = (x, width, signed) => {
    if ((x.type === I64) === (width === 64)) return x;
    return width === 64
      ? body.value(I64, [signed ? CONVERT.extendSigned : CONVERT.extendUnsigned], x)
      : body.value(I32, [CONVERT.wrap], x);
  };
  const ieee = eachOf(
    FLOAT,
    (codes, name) => (a: Local, b: Local) =>
      body.value(
        name === "less" || name === "equal" ? I32 : a.type,
        codeFor(codes, a),
        ...(UNARY.includes(name) ? [a] : [a, b]),
      ),
  );
  const toFloat: ScalarUnit["toFloat"] = (x, type, signed) => {
    const target = type === "f32" ? F32 : F64;
    if (x.type === F32 || x.type === F64)
      return x.type === target ? x : body.value(target, [type === "f32" ? CONVERT.demote : CONVERT.promote], x);
    return body.value(
      target,
      [(type === "f32" ? CONVERT.toSingle : CONVERT.toDouble) + (x.type === I64 ? 2 : 0) + +!signed],
      x,
    );
  };
  return {
    ...{ widths: [32, 64], prefersDoubles: false, whole, float, select, resize, ieee, toFloat },
    truth: (value) => body.int(+value),
    ring: {
      add: binary("add"),
      sub: binary("sub"),
      mul: binary("mul"),
      and: binary("and"),
      or: binary("or"),
      xor: binary("xor"),
    },
    order: {
      less,
      equal: (a, b) => test("equal", a, b),
      min: (a, b, signed) => select(less(b, a, signed), b, a),
      max: (a, b, signed) => select(less(a, b, signed), b, a),
    },
    shiftLeft: (x, count) => op("shiftLeft", x, like(count, x)),
    shiftRight: (x, count, signed) => op(signed ? "shiftRightSigned" : "shiftRightUnsigned", x, like(count, x)),
    shiftBy: (x, count, direction) => op(direction === "left" ? "shiftLeft" : "shiftRightUnsigned", x, count),
    leadingZeros: (x) => op("leadingZeros", x),
    logic: { both: binary("and"), either: binary("or"), not: (x) => test("isZero", x) },
    // Adding 1.5 × 2^52 leaves a whole number in a double's low bits, and takes no branch as a conversion would.
    toWhole: (x, width) => {
      const bitsOf = (double: Local): Local => body.value(I64, [CONVERT.bitsOfDouble], double);
      const shift = float(ROUNDING_SHIFT, "f64");
      return resize(op("sub", bitsOf(ieee.add(toFloat(x, "f64", true), shift)), bitsOf(shift)), width, true);
    },
    divide: (n, d, signed) => op(signed ? "divSigned" : "divUnsigned", n, select(test("isZero", d), like(1, d), d)),
  };
}
