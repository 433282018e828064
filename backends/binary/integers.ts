import { checkWhole } from "../../src/toolkit/index.js";
import type { OneOf } from "../scaled/types.js";
import { type BinaryMembers, integerFormat } from "./format.js";
import { longEngine } from "./long.js";
import { narrowEngine } from "./narrow.js";
import type { IntBackend, UIntBackend, Widths } from "./types.js";
import { wideEngine } from "./wide.js";

type Width<Bits extends number> = OneOf<Bits, Widths, "a width must be a whole number from 1 to 512">;

/** `int` or `uint` for a width that only the program knows. */
export function integerOf(given: unknown, signed: boolean): BinaryMembers<number | bigint> {
  const bits = checkWhole("the width", given, 1, 512, signed ? "int" : "uint");
  if (bits <= 32) return integerFormat(narrowEngine, bits, signed);
  return integerFormat(bits <= 64 ? longEngine : wideEngine, bits, signed);
}

/** Signed two's complement integers of `bits` bits, 1 to 512. */
export function int<const Bits extends number>(bits: Width<Bits>): IntBackend<Bits> {
  return integerOf(bits, true) as never;
}

/** Unsigned integers of `bits` bits, 1 to 512. */
export function uint<const Bits extends number>(bits: Width<Bits>): UIntBackend<Bits> {
  return integerOf(bits, false) as never;
}

// Each of these names its engine, so that a bundle holds only the engines it uses.

/** Signed 8-bit integers. */
export const i8: IntBackend<8> = /* @__PURE__ */ integerFormat(narrowEngine, 8, true);

/** Signed 16-bit integers. */
export const i16: IntBackend<16> = /* @__PURE__ */ integerFormat(narrowEngine, 16, true);

/** Signed 32-bit integers. */
export const i32: IntBackend<32> = /* @__PURE__ */ integerFormat(narrowEngine, 32, true);

/** Signed 64-bit integers. */
export const i64: IntBackend<64> = /* @__PURE__ */ integerFormat(longEngine, 64, true);

/** Signed 128-bit integers. */
export const i128: IntBackend<128> = /* @__PURE__ */ integerFormat(wideEngine, 128, true);

/** Unsigned 8-bit integers. */
export const u8: UIntBackend<8> = /* @__PURE__ */ integerFormat(narrowEngine, 8, false);

/** Unsigned 16-bit integers. */
export const u16: UIntBackend<16> = /* @__PURE__ */ integerFormat(narrowEngine, 16, false);

/** Unsigned 32-bit integers. */
export const u32: UIntBackend<32> = /* @__PURE__ */ integerFormat(narrowEngine, 32, false);

/** Unsigned 64-bit integers. */
export const u64: UIntBackend<64> = /* @__PURE__ */ integerFormat(longEngine, 64, false);

/** Unsigned 128-bit integers. */
export const u128: UIntBackend<128> = /* @__PURE__ */ integerFormat(wideEngine, 128, false);
