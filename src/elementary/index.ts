export { elementary } from "./elementary.js";
export { isqrt } from "./isqrt.js";
export type { Constants, Elementary } from "./types.js";
