export { machineOperation } from "../compiler/targets/wasm/scalar.js";
export { machineKernels } from "../compiler/targets/wasm/sums.js";
export type { ElementaryOf, Extensible, Lift } from "../elementary/types.js";
export { checkOptions, checkValue, checkWhole, invalidArgument } from "../errors/checks.js";
export { divisionByZero, outOfRange } from "../errors/common.js";
export { describe, explained, shorten } from "../errors/explain.js";
export { numberToRatio, powerOfTwo, productError, ratioToNumber } from "../exact/doubles.js";
export {
  addRatios,
  compareRatios,
  divideRatios,
  lowestTerms,
  multiplyRatios,
  subtractRatios,
} from "../exact/ratios.js";
export { fromExact } from "../exact/results.js";
export { lazyWasm } from "../loops/wasm.js";
export type { Family, FamilyType, Lookup } from "../registry/types.js";
export { roundingBias } from "../rounding/bias.js";
export { divideRounded, fitRange } from "../rounding/integers.js";
export { rounder, roundNumber, roundsUp } from "../rounding/modes.js";
export { readFraction } from "../text/fraction.js";
export { printDouble } from "../text/literal.js";
export { printScaled } from "../text/print.js";
export { checkReading, completeTextual, textual } from "../text/textual.js";
export type { Hooks, Machine } from "../traits/hooks.js";
export type { Accelerated, ElementKernel, Kernels } from "../traits/kernels.js";
export { type Opaque, opaque } from "../traits/opaque.js";
export { conversions } from "./conversions.js";
export { defineNumeric } from "./define-numeric.js";
export type { CompositeDefinition, Defined, DefinedComposite, Definition } from "./definitions.js";
export { freezeBackend } from "./freeze.js";
export { packable } from "./packable.js";
