export type { Constants, Elementary, ExtendedElementary } from "../core/traits/elementary.js";
export { elementary } from "./elementary.js";
export { isqrt } from "./isqrt.js";
