export { allocate } from "./algorithms/allocate.js";
export { leadingZeros, popCount, rotateLeft, rotateRight, trailingZeros } from "./algorithms/bits.js";
export { convert } from "./algorithms/convert.js";
export { dotProduct } from "./algorithms/dot-product.js";
export { cumulativeSum, maxAll, minAll, polynomial, productAll } from "./algorithms/folds.js";
export { floorDiv, gcd, lcm } from "./algorithms/integers.js";
export { clamp, lerp } from "./algorithms/interpolate.js";
export { type Mixed, type MixedArithmetic, mixed } from "./algorithms/mixed/mixed.js";
export { power } from "./algorithms/power.js";
export { copySign, isFinite, isInteger, nextDown, nextUp } from "./algorithms/scalars.js";
export { norm, rootMeanSquare } from "./algorithms/statistics/norms.js";
export { median, quantile } from "./algorithms/statistics/ranks.js";
export { standardDeviation, variance } from "./algorithms/statistics/spread.js";
export { dotProductExact, mean, sumExact } from "./algorithms/statistics/sums.js";
export { mod, roundTo, sign } from "./algorithms/steps.js";
export { sumAll, sumAllAsync } from "./algorithms/sum.js";
export { uniform } from "./algorithms/uniform.js";
export { type Arena, createArena } from "./arrays/arena.js";
export { convertEach } from "./arrays/convert-each.js";
export { convolve } from "./arrays/convolve.js";
export { addEach, divEach, mulEach, scaleEach, subEach } from "./arrays/each.js";
export { convolveExact, matMulExact } from "./arrays/exact-products.js";
export { fuse } from "./arrays/fuse.js";
export type { Fused, FusedTuple } from "./arrays/fused-types.js";
export { matMul } from "./arrays/mat-mul.js";
export type { BulkOperation, ExactOperation, MatrixShape } from "./arrays/signatures.js";
export { linspace, range } from "./collections/ranges.js";
export type { Sequence } from "./collections/sequence.js";
export { empty, iterate, repeat, sequence } from "./collections/sources.js";
export { compile } from "./compiler/compile.js";
export { type LoopOptions, loop, mapWithState } from "./compiler/loops.js";
export { type Plan, planOf } from "./compiler/plan.js";
export { type ErrorCode, NumericError } from "./core/errors/numeric-error.js";
export { configure } from "./core/settings.js";
export { hasTrait, type TraitName, type TraitsOf, type WithTraits } from "./core/traits/catalog.js";
export type {
  Additive,
  Bitwise,
  Bounded,
  Convertible,
  Divisible,
  Numeric,
  Ordered,
  RadixTextual,
  Textual,
  Unital,
  ValueOf,
} from "./core/traits/core.js";
export type {
  Composite,
  Configurable,
  Field,
  FixedWidth,
  Floating,
  Policy,
  Real,
  Rounded,
  Scalar,
  Scaled,
} from "./core/traits/extended.js";
export type {
  ByteOptions,
  FitOptions,
  FormatOptions,
  Overflow,
  ParseOptions,
  RadixOptions,
  Ratio,
  Rounding,
} from "./core/traits/options.js";
export type { Packable, Packed, Slots } from "./core/traits/packed.js";
export { type GradientBackend, gradient } from "./derivatives/gradient/gradient.js";
export { calc, calcExact } from "./formulas/calc.js";
export { createRegistry } from "./registry/registry.js";
export type { Registry, Resolved } from "./registry/types.js";
export { type Localized, localized } from "./text/localized/localized.js";
export { type Schema, schema, type TextSchema } from "./text/schema.js";
