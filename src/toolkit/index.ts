export { checkOptions, checkValue, checkWhole, invalidArgument } from "../core/errors/checks.js";
export { divisionByZero, outOfRange } from "../core/errors/common.js";
export { DESCRIPTION, describe, explained, shorten } from "../core/errors/explain.js";
export { freezeBackend } from "../core/freeze.js";
export { inRecording } from "../core/recording.js";
export type { Constants, ElementaryOf, Extensible, FullElementary, Lift } from "../core/traits/elementary.js";
export type { FloatHook, Hooks, Machine } from "../core/traits/hooks.js";
export type { Accelerated, ElementKernel, Kernels } from "../core/traits/kernels.js";
export { type Opaque, opaque } from "../core/traits/opaque.js";
export type { InUnit, UnitOf } from "../core/traits/units.js";
export { chainRule } from "../derivatives/chain-rule.js";
export { nearestElementary } from "../elementary/nearest/floats.js";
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
export { roundingBias } from "../exact/rounding/bias.js";
export { divideRounded, fitRange } from "../exact/rounding/integers.js";
export { rounder, roundNumber, roundsUp } from "../exact/rounding/modes.js";
export { roundOnce } from "../reals/round-once.js";
export type { Family, FamilyType, Lookup } from "../registry/types.js";
export { lazyWasm } from "../runtime/wasm/lazy-module.js";
export { machineOperation } from "../runtime/wasm/long-words.js";
export { machineKernels } from "../runtime/wasm/sums.js";
export { conversions } from "../text/conversions.js";
export { readFraction } from "../text/fraction.js";
export { printDouble } from "../text/literal.js";
export { printScaled } from "../text/print.js";
export { checkReading, completeTextual, textual } from "../text/textual.js";
export { defineNumeric } from "./define-numeric.js";
export type { CompositeDefinition, Defined, DefinedComposite, Definition } from "./definitions.js";
export { packable } from "./packable.js";
