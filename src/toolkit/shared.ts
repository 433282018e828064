// Helpers that the built-in backends share with the library. They give no ability, so they are no part of the toolkit.
export { localeText } from "../text/localized/all-places.js";
