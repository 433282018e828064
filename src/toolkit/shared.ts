// Helpers that the built-in backends share with the library. They give no ability, so they are no part of the toolkit.

export { divideQuickly, roundQuickly } from "../exact/rounding/modes.js";
export { type FloatFormat, floatMembers } from "../runtime/float-members.js";
export { localeText } from "../text/localized/all-places.js";
