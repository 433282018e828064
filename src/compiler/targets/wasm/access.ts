// Moving values between memory, single registers and lanes.

import type { Machine, TwosComplement } from "../../../core/traits/hooks.js";
import type { Local } from "../../../runtime/wasm/body.js";
import { atOffset, F32, F64, I32, I64, simd, V128 } from "../../../runtime/wasm/body.js";
import { storedBits } from "../../../runtime/wasm/storage.js";
import type { Type } from "../../graph/graph.js";
import { floatTypeOf } from "../../lowering/expressions.js";
import type { Width } from "../../lowering/unit.js";
import type { ProgramBody } from "./program-body.js";
import type { Lanes, VectorUnit } from "./vector-unit.js";
import { laneBits } from "./vector-unit.js";

const LOAD = { i32: 0x28, i64: 0x29, f32: 0x2a, f64: 0x2b, i8: 0x2c, u8: 0x2d, i16: 0x2e, u16: 0x2f } as const;
const STORE = { i32: 0x36, i64: 0x37, f32: 0x38, f64: 0x39, i8: 0x3a, i16: 0x3b } as const;
const VECTOR = { load: 0, loadSignedBytes: 1, loadUnsignedBytes: 2, store: 11, storeEightBytes: 91 } as const;

/** For each type of lane, the codes that take one out with a sign, and that put one in. */
const LANE = { 16: [24, 26], 32: [27, 28], 64: [29, 30], f32: [31, 32], f64: [33, 34] } as const;

/** The WebAssembly type of a single value. */
export function localTypeOf(type: Type): number {
  if (typeof type === "string") return I32;
  return type.ieee754 ? (type.ieee754 === 32 ? F32 : F64) : type.bits > 32 ? I64 : I32;
}

function keyOf(type: Type): keyof typeof STORE {
  return typeof type === "string" ? "i32" : type.ieee754 ? floatTypeOf(type) : `i${storedBits(type)}`;
}

/** Reads one value. */
export function loadValue(body: ProgramBody, type: Type, address: Local, offset = 0): Local {
  const key = keyOf(type);
  const isUnsigned = (key === "i8" || key === "i16") && !(type as TwosComplement).signed;
  return body.value(
    localTypeOf(type),
    [LOAD[isUnsigned ? (key === "i8" ? "u8" : "u16") : key], ...atOffset(offset)],
    address,
  );
}

/** Writes one value. */
export function storeValue(body: ProgramBody, type: Type, address: Local, value: Local, offset = 0): void {
  body.write([STORE[keyOf(type)], ...atOffset(offset)], [address, value]);
}

/** The lanes that hold a type. Those narrower than 32 bits need a unit of at least eight lanes. */
export function laneTypeOf(type: Type, { widths }: VectorUnit): Lanes["type"] {
  if (typeof type === "string") return 32;
  return type.ieee754 ? floatTypeOf(type) : (widths.find((width) => width >= type.bits) as Width);
}

/** Reads as many elements in a row as there are lanes. */
export function loadLanes(body: ProgramBody, unit: VectorUnit, machine: Machine, address: Local): Lanes {
  const type = laneTypeOf(machine, unit);
  const [code, bytes] =
    storedBits(machine) > 8
      ? [VECTOR.load, 16]
      : [(machine as TwosComplement).signed ? VECTOR.loadSignedBytes : VECTOR.loadUnsignedBytes, 8];
  return {
    type,
    vectors: Array.from({ length: (unit.lanes * laneBits(type)) / 128 }, (_, at) =>
      body.value(V128, simd(code, ...atOffset(bytes * at)), address),
    ),
  };
}

/** Writes lanes as elements in a row. */
export function storeLanes(
  body: ProgramBody,
  unit: VectorUnit,
  machine: Machine,
  address: Local,
  { vectors }: Lanes,
): void {
  for (const [at, vector] of vectors.entries()) {
    if (storedBits(machine) > 8) body.write(simd(VECTOR.store, ...atOffset(16 * at)), [address, vector]);
    else
      body.write(simd(VECTOR.storeEightBytes, ...atOffset(8 * at), 0), [
        address,
        unit.shuffle(vector, vector, (byte) => 2 * byte),
      ]);
  }
}

/** The value in one lane. */
export function laneOf(body: ProgramBody, { type, vectors }: Lanes, lane: number, signed: boolean): Local {
  const perVector = 128 / laneBits(type);
  const local = { 16: I32, 32: I32, 64: I64, f32: F32, f64: F64 }[type];
  return body.value(
    local,
    simd(LANE[type][0] + +(type === 16 && !signed), lane % perVector),
    vectors[Math.floor(lane / perVector)],
  );
}

/** Lanes that are computed one at a time. */
export function laneByLane(
  body: ProgramBody,
  unit: VectorUnit,
  type: Lanes["type"],
  compute: (lane: number) => Local,
): Lanes {
  const perVector = 128 / laneBits(type);
  const vectors = Array.from({ length: unit.lanes / perVector }, (_, at) => {
    let [vector] = unit.spread(compute(at * perVector), type).vectors;
    for (let lane = 1; lane < perVector; lane++)
      vector = body.value(V128, simd(LANE[type][1], lane), vector, compute(at * perVector + lane));
    return vector;
  });
  return { type, vectors };
}
