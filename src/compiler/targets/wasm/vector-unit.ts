// The instructions on vectors. A value has the same number of lanes at every width, and so takes more vectors the wider it is.

import { ROUNDING_SHIFT } from "../../../exact/rounding/modes.js";
import type { Local } from "../../../runtime/wasm/body.js";
import { I32, simd, V128 } from "../../../runtime/wasm/body.js";
import type { Expr, FloatInstruction, FloatType } from "../../lowering/expressions.js";
import { exponentOf, fits, isConstant, sourceBits } from "../../lowering/expressions.js";
import type { Unit, Width } from "../../lowering/unit.js";
import type { ProgramBody } from "./program-body.js";
import { eachOf, UNARY } from "./scalar-unit.js";

/** One value in every lane. A truth value is a whole number with all bits set or none. */
export interface Lanes {
  readonly type: Width | FloatType;
  readonly vectors: readonly Local[];
}

/** The codes for lanes of 16, 32 and 64 bits. A zero stands where there is no such instruction. */
const WHOLE = {
  add: [142, 174, 206],
  sub: [145, 177, 209],
  mul: [149, 181, 213],
  shiftLeft: [139, 171, 203],
  shiftRightSigned: [140, 172, 204],
  shiftRightUnsigned: [141, 173, 205],
  minSigned: [150, 182, 0],
  minUnsigned: [151, 183, 0],
  maxSigned: [152, 184, 0],
  maxUnsigned: [153, 185, 0],
  equal: [45, 55, 214],
  lessSigned: [47, 57, 216],
  lessUnsigned: [48, 58, 0],
  splat: [16, 17, 18],
  /** From the lower half of signed lanes of half the width. The next codes take the upper half, and then unsigned lanes. */
  extend: [135, 167, 199],
  extendedProduct: [156, 188, 220],
} as const;

/** The codes for singles and for doubles. */
const FLOAT: Readonly<Record<FloatInstruction, readonly [number, number]>> = {
  abs: [224, 236],
  neg: [225, 237],
  sqrt: [227, 239],
  add: [228, 240],
  sub: [229, 241],
  mul: [230, 242],
  div: [231, 243],
  min: [232, 244],
  max: [233, 245],
  ceil: [103, 116],
  floor: [104, 117],
  trunc: [105, 122],
  nearest: [106, 148],
  equal: [65, 71],
  less: [67, 73],
};

const OTHER = {
  constant: 12,
  shuffle: 13,
  splatSingle: 19,
  splatDouble: 20,
  not: 77,
  and: 78,
  or: 80,
  xor: 81,
  select: 82,
  any: 83,
  demote: 94,
  promote: 95,
  singlesFromSigned: 250,
  doublesFromSigned: 254,
  doublesFromUnsigned: 255,
  roundedQ15Product: 130,
  narrowSaturating: 133,
  addSaturating: 143,
  subSaturating: 146,
  dotHalves: 186,
  /** These return their first operand if either is NaN, and need one machine instruction where `min` and `max` need many. */
  singleLesser: 234,
  singleGreater: 235,
  doubleLesser: 246,
  doubleGreater: 247,
} as const;

/** 1.5 × 2^23, which does for singles what `ROUNDING_SHIFT` does for doubles. */
const SINGLE_SHIFT = 0xc0_0000;

/** The bits in one lane. */
export function laneBits(type: Lanes["type"]): Width {
  return type === "f32" ? 32 : type === "f64" ? 64 : type;
}

/** The unit for vectors, with the ways into and out of them. */
export interface VectorUnit extends Unit<Lanes> {
  readonly lanes: number;
  /** A single value in every lane. */
  readonly spread: (value: Local, type: Lanes["type"]) => Lanes;
  /** Lane i holds i. */
  readonly ramp: () => Lanes;
  /** Whether a truth value holds in any lane. */
  readonly any: (truth: Lanes) => Local;
  /** Picks each of 16 bytes from the 32 of two vectors. */
  readonly shuffle: (a: Local, b: Local, pick: (byte: number) => number) => Local;
}

/** The instructions of a function on 4, 8 or 16 lanes. */
export function vectorUnit(body: ProgramBody, lanes: number): VectorUnit {
  const op = (code: number, ...operands: Local[]): Local => body.value(V128, simd(code), ...operands);
  const codeFor = (name: keyof typeof WHOLE, type: Lanes["type"]): number => WHOLE[name][laneBits(type) >> 5];
  const repeated = (type: Lanes["type"], vector: Local): Lanes => ({
    type,
    vectors: Array((lanes * laneBits(type)) / 128).fill(vector),
  });
  const each = (type: Lanes["type"], code: number, ...operands: Lanes[]): Lanes => ({
    type,
    vectors: operands[0].vectors.map((_, at) => op(code, ...operands.map(({ vectors }) => vectors[at]))),
  });
  const constant = (array: ArrayBufferView): Local =>
    body.hoisted(simd(OTHER.constant, ...new Uint8Array(array.buffer)));
  const shuffle: VectorUnit["shuffle"] = (a, b, pick) =>
    body.value(V128, simd(OTHER.shuffle, ...Array.from({ length: 16 }, (_, byte) => pick(byte))), a, b);
  const inPairs = (type: Lanes["type"], { vectors }: Lanes, join: (lower: Local, upper: Local) => Local): Lanes => ({
    type,
    vectors: vectors.flatMap((lower, at) => (at % 2 === 0 ? join(lower, vectors[at + 1]) : [])),
  });
  const inHalves = (
    type: Lanes["type"],
    { vectors }: Lanes,
    widen: (vector: Local, half: number, at: number) => Local,
  ): Lanes => ({
    type,
    vectors: vectors.flatMap((vector, at) => [0, 1].map((half) => widen(vector, half, at))),
  });
  const halfOf = (vector: Local, half: number): Local =>
    half === 0 ? vector : shuffle(vector, vector, (byte) => 8 + (byte % 8));
  const whole: VectorUnit["whole"] = (value, width) =>
    repeated(
      width,
      constant(Uint8Array.from({ length: 16 }, (_, byte) => Number((value >> BigInt((8 * byte) % width)) & 255n))),
    );
  const floats = new Map<Lanes, number>();
  const float: VectorUnit["float"] = (value, type) => {
    const made = repeated(type, constant((type === "f32" ? new Float32Array(4) : new Float64Array(2)).fill(value)));
    floats.set(made, value);
    return made;
  };
  const resize: VectorUnit["resize"] = (x, width, signed) => {
    const own = laneBits(x.type);
    if (own === width) return x;
    if (own < width)
      return resize(
        inHalves((2 * own) as Width, x, (vector, half) =>
          op(codeFor("extend", (2 * own) as Width) + half + (signed ? 0 : 2), vector),
        ),
        width,
        signed,
      );
    return resize(
      inPairs((own / 2) as Width, x, (lower, upper) => shuffle(lower, upper, (byte) => 2 * byte - (byte % (own / 16)))),
      width,
      signed,
    );
  };
  const binary =
    (name: keyof typeof WHOLE) =>
    (a: Lanes, b: Lanes): Lanes =>
      each(a.type, codeFor(name, a.type), a, b);
  const bits =
    (code: number) =>
    (a: Lanes, b: Lanes): Lanes =>
      each(a.type, code, a, b);
  const onTruths =
    (code: number) =>
    (a: Lanes, b: Lanes): Lanes => {
      const width = Math.min(laneBits(a.type), laneBits(b.type)) as Width;
      return each(width, code, resize(a, width, true), resize(b, width, true));
    };
  const shift = (name: keyof typeof WHOLE, x: Lanes, count: number): Lanes => {
    const by = body.int(count);
    return { type: x.type, vectors: x.vectors.map((vector) => op(codeFor(name, x.type), vector, by)) };
  };
  const less = (a: Lanes, b: Lanes, signed: boolean): Lanes => {
    if (signed || a.type !== 64) return binary(signed ? "lessSigned" : "lessUnsigned")(a, b);
    return binary("lessSigned")(...([a, b].map((x) => bits(OTHER.xor)(x, whole(1n << 63n, 64))) as [Lanes, Lanes]));
  };
  const ieee = eachOf(FLOAT, (codes, name) => (a: Lanes, b: Lanes): Lanes => {
    const isDouble = a.type === "f64";
    // Against a constant that is neither zero nor NaN, the quick forms agree with `Math`.
    if ((name === "min" || name === "max") && floats.get(b))
      return each(
        a.type,
        (isDouble ? [OTHER.doubleLesser, OTHER.doubleGreater] : [OTHER.singleLesser, OTHER.singleGreater])[
          +(name === "max")
        ],
        a,
        b,
      );
    return each(
      name === "less" || name === "equal" ? laneBits(a.type) : a.type,
      codes[+isDouble],
      ...(UNARY.includes(name) ? [a] : [a, b]),
    );
  });
  const toFloat: VectorUnit["toFloat"] = (x, type, signed) => {
    if (x.type === type) return x;
    if (x.type === "f32") return inHalves(type, x, (vector, half) => op(OTHER.promote, halfOf(vector, half)));
    if (x.type === "f64")
      return inPairs(type, x, (lower, upper) =>
        shuffle(op(OTHER.demote, lower), op(OTHER.demote, upper), (byte) => (byte < 8 ? byte : byte + 8)),
      );
    if (x.type === 64)
      return ieee.sub({ ...binary("add")(x, float(ROUNDING_SHIFT, "f64")), type: "f64" }, float(ROUNDING_SHIFT, "f64"));
    const words = resize(x, 32, signed);
    if (type === "f32") return each(type, OTHER.singlesFromSigned, words);
    return inHalves(type, words, (vector, half) =>
      op(signed || x.type === 16 ? OTHER.doublesFromSigned : OTHER.doublesFromUnsigned, halfOf(vector, half)),
    );
  };
  const rewrite: VectorUnit["rewrite"] = (x, width, low) => {
    const [a, b] = x.operands;
    if (x.kind === "dotHalves" && width === 32) return each(32, OTHER.dotHalves, low(a, 32), low(b, 32));
    const half = (width / 2) as Width;
    const signed = x.kind === "mul" && fits(a, half, true) && fits(b, half, true);
    if (
      x.kind === "mul" &&
      (width === 64 || (width === 32 && lanes > 4)) &&
      sourceBits(x) <= half &&
      exponentOf(b) < 0 &&
      (signed || (fits(a, half, false) && fits(b, half, false)))
    ) {
      const others = low(b, half).vectors;
      return inHalves(width, low(a, half), (vector, upper, at) =>
        op(codeFor("extendedProduct", width) + upper + (signed ? 0 : 2), vector, others[at]),
      );
    }
    if (x.kind !== "clamp" || width !== 16 || x.low !== -0x8000n || x.high !== 0x7fffn || !fits(a, 32, true))
      return undefined;
    const areShort = ({ operands }: Expr): boolean => operands.every((operand) => fits(operand, 16, true));
    const onShorts = (code: number, { operands }: Expr): Lanes =>
      each(16, code, low(operands[0], 16), low(operands[1], 16));
    if ((a.kind === "add" || a.kind === "sub") && areShort(a))
      return onShorts(a.kind === "add" ? OTHER.addSaturating : OTHER.subSaturating, a);
    const [product, bias] =
      a.kind === "shift" && a.count === 15 && a.operands[0].kind === "add" ? a.operands[0].operands : [];
    if (product?.kind === "mul" && areShort(product) && isConstant(bias, 0x4000n))
      return onShorts(OTHER.roundedQ15Product, product);
    return inPairs(16, low(a, 32), (lower, upper) => op(OTHER.narrowSaturating, lower, upper));
  };
  return {
    ...{
      widths: lanes > 4 ? [16, 32, 64] : [32, 64],
      prefersDoubles: true,
      lanes,
      whole,
      float,
      resize,
      ieee,
      toFloat,
      rewrite,
      shuffle,
    },
    truth: (value) => whole(value ? -1n : 0n, 32),
    ring: {
      add: binary("add"),
      sub: binary("sub"),
      mul: binary("mul"),
      and: bits(OTHER.and),
      or: bits(OTHER.or),
      xor: bits(OTHER.xor),
    },
    order: {
      less,
      equal: binary("equal"),
      min: (a, b, signed) => binary(signed ? "minSigned" : "minUnsigned")(a, b),
      max: (a, b, signed) => binary(signed ? "maxSigned" : "maxUnsigned")(a, b),
    },
    shiftLeft: (x, count) => shift("shiftLeft", x, count),
    shiftRight: (x, count, signed) => shift(signed ? "shiftRightSigned" : "shiftRightUnsigned", x, count),
    logic: { both: onTruths(OTHER.and), either: onTruths(OTHER.or), not: (x) => each(x.type, OTHER.not, x) },
    select: (test, yes, no) => {
      const other = typeof no.type === "number" ? resize(no, laneBits(yes.type), true) : no;
      return each(yes.type, OTHER.select, yes, other, resize(test, laneBits(yes.type), true));
    },
    toWhole: (x, width) => {
      const [own, shifter] = [
        laneBits(x.type),
        float(x.type === "f32" ? SINGLE_SHIFT : ROUNDING_SHIFT, x.type as FloatType),
      ];
      const shifted: Lanes = { ...ieee.add(x, shifter), type: own };
      // The shift has no bits in the lower half, which therefore needs no subtraction.
      return resize(width < own ? shifted : binary("sub")(shifted, shifter), width, true);
    },
    spread: (value, type) =>
      repeated(
        type,
        op(type === "f32" ? OTHER.splatSingle : type === "f64" ? OTHER.splatDouble : codeFor("splat", type), value),
      ),
    ramp: () => ({
      type: 32,
      vectors: Array.from({ length: lanes / 4 }, (_, at) =>
        constant(Int32Array.from([0, 1, 2, 3], (lane) => 4 * at + lane)),
      ),
    }),
    any: ({ vectors }) =>
      body.value(
        I32,
        simd(OTHER.any),
        vectors.reduce((a, b) => op(OTHER.or, a, b)),
      ),
  };
}
