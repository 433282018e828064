export type { Constants, Elementary, ExtendedElementary, FullElementary } from "../core/traits/elementary.js";
export { elementary } from "./elementary.js";
export { isqrt } from "./isqrt.js";
export { correctlyRounded } from "./nearest/correctly-rounded.js";
