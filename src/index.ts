export { allocate } from "./algorithms/allocate.js";
export { convert } from "./algorithms/convert.js";
export { dotProduct } from "./algorithms/dot-product.js";
export { cumulativeSum, maxAll, minAll, polynomial, productAll } from "./algorithms/folds.js";
export { clamp, lerp } from "./algorithms/interpolate.js";
export { type Mixed, mixed } from "./algorithms/mixed.js";
export { power } from "./algorithms/power.js";
export { mod, roundTo, sign } from "./algorithms/steps.js";
export { sumAll, sumAllAsync } from "./algorithms/sum.js";
export { uniform } from "./algorithms/uniform.js";
export { type Arena, createArena } from "./bulk/arena.js";
export { convertEach } from "./bulk/convert-each.js";
export { convolve } from "./bulk/convolve.js";
export { addEach, divEach, mulEach, scaleEach, subEach } from "./bulk/each.js";
export { convolveExact, matMulExact } from "./bulk/exact-products.js";
export { fuse } from "./bulk/fuse.js";
export type { Fused, FusedTuple } from "./bulk/fused-types.js";
export { matMul } from "./bulk/mat-mul.js";
export type { BulkOperation, ExactOperation, MatrixShape } from "./bulk/signatures.js";
export { linspace, range } from "./collections/ranges.js";
export type { Sequence } from "./collections/sequence.js";
export { empty, iterate, repeat, sequence } from "./collections/sources.js";
export { compile } from "./compiler/compile.js";
export { type ErrorCode, NumericError } from "./errors/numeric-error.js";
export { calc, calcExact } from "./formulas/calc.js";
export { type Localized, localized } from "./localized/localized.js";
export { configure } from "./loops/configure.js";
export { createRegistry } from "./registry/registry.js";
export type { Registry, Resolved } from "./registry/types.js";
export { norm, rootMeanSquare } from "./statistics/norms.js";
export { median, quantile } from "./statistics/ranks.js";
export { standardDeviation, variance } from "./statistics/spread.js";
export { dotProductExact, mean, sumExact } from "./statistics/sums.js";
export { schema, type TextSchema } from "./text/schema.js";
export { hasTrait, type TraitName, type TraitsOf, type WithTraits } from "./traits/catalog.js";
export type {
  Additive,
  Bitwise,
  Bounded,
  Convertible,
  Divisible,
  Numeric,
  Ordered,
  Textual,
  Unital,
  ValueOf,
} from "./traits/core.js";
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
} from "./traits/extended.js";
export type {
  ByteOptions,
  FitOptions,
  FormatOptions,
  Overflow,
  ParseOptions,
  Ratio,
  Rounding,
} from "./traits/options.js";
export type { Packable, Packed, Slots } from "./traits/packed.js";
