export { elementary } from "./elementary.js";
export { isqrt } from "./isqrt.js";
export type { Constants, Elementary, ExtendedElementary } from "./types.js";
