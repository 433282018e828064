// Helpers that the built-in backends share with the library. They give no ability, so they are no part of the toolkit.

export { mixedOperation } from "../algorithms/mixed/operations.js";
export { checkMember } from "../core/errors/checks.js";
export { showingFirst } from "../core/errors/explain.js";
export { memo } from "../core/memo.js";
export { recordable } from "../core/recording.js";
export { BINARY_FUNCTIONS, type FunctionName, UNARY_FUNCTIONS } from "../core/traits/function-names.js";
export { unitIn } from "../core/traits/units.js";
export { wrapsScaled } from "../core/traits/wrappers.js";
export { divideQuickly, roundQuickly } from "../exact/rounding/modes.js";
export { productByHalves, wordWrapper } from "../exact/rounding/words.js";
export { type FloatFormat, floatMembers } from "../runtime/float-members.js";
export { localeText } from "../text/localized/all-places.js";
