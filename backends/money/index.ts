// The entry point `numeric-traits/money`.
export { allocate, convert, localized, mixed, NumericError, roundTo, schema, sumAll } from "../../src/index.js";
export { boxed } from "../boxed/boxed.js";
export type { Currency } from "../boxed/types.js";
export { decimal } from "../decimal/decimal.js";
export { unit } from "../unit/unit.js";
export { currency } from "./currency.js";
