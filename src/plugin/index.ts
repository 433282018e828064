export { specialize } from "./bundlers.js";
export type { SpecializeOptions } from "./options.js";
export { type SpecializedSource, specializeSource } from "./transform.js";
