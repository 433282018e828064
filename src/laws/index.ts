export type { Law } from "./law.js";
export { type Claims, type LawOptions, laws } from "./laws.js";
export { arbitraryValues } from "./values.js";
