export { type Audited, type AuditReport, audited } from "./audited/audited.js";
export { type BigIntBackend, bigint } from "./bigint/bigint.js";
export { type Dot, dot } from "./binary/dot.js";
export { fixed } from "./binary/fixed.js";
export { i8, i16, i32, i64, i128, int, u8, u16, u32, u64, u128, uint } from "./binary/integers.js";
export * from "./binary/markers.js";
export type {
  Fixed,
  FixedBackend,
  FixedFormat,
  Int,
  IntBackend,
  IntegerFormat,
  UInt,
  UIntBackend,
} from "./binary/types.js";
export { boxed } from "./boxed/boxed.js";
export type { Box, BoxedBackend, Factor } from "./boxed/types.js";
export { complex } from "./complex/complex.js";
export type { Complex, ComplexBackend, ComplexFormat } from "./complex/types.js";
export { type Decimal, type DecimalBackend, decimal } from "./decimal/decimal.js";
export { type FixedDecimal, type FixedDecimalBackend, fixedDecimal } from "./decimal/fixed-decimal.js";
export { dual } from "./dual/dual.js";
export type { Dual, DualBackend } from "./dual/types.js";
export { type F32, type FloatBackend, f32, number } from "./floats/float.js";
export { type BF16, bf16, type F16, f16, type HalfBackend } from "./floats/half.js";
export { interval } from "./interval/interval.js";
export type { Interval, IntervalBackend } from "./interval/types.js";
export {
  type BinaryFloat,
  binaryFloat,
  type DecimalFloat,
  decimalFloat,
  type LongFloatBackend,
} from "./long-floats/long-floats.js";
export { type Rational, type RationalBackend, rational } from "./rational/rational.js";
export {
  type BinaryFamily,
  type BoxedFamily,
  type ComplexFamily,
  type DecimalFamily,
  type DualFamily,
  type FixedDecimalFamily,
  type FloatFamily,
  type IntervalFamily,
  standard,
  type UnitFamily,
} from "./standard/standard.js";
export { type Unit, type UnitBackend, unit } from "./unit/unit.js";
