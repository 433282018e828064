// The entry point `numeric-traits/toolkit`: the exports of index.ts, each behind a check of its arguments. The built-in
// backends, whose calls the compiler has checked, import index.ts, so that bundles do not pay for these checks.

import { OVERFLOWS, ROUNDINGS } from "../core/errors/checks.js";
import { isFloat } from "../core/traits/floats.js";
import { type Hooks, isMachine, type Machine } from "../core/traits/hooks.js";
import { DERIVATIVE_RULES } from "../derivatives/rules.js";
import * as toolkit from "./index.js";

export * from "./index.js";

type Kind = readonly [expected: string, holds: (value: never) => boolean];

const optional = ([expected, holds]: Kind): Kind => [expected, (value) => value === undefined || holds(value)];

const withFunctions = (what: string, ...members: string[]): Kind => [
  `${what} with ${members.join(" and ")}`,
  (value: Record<string, unknown> | undefined) => members.every((member) => typeof value?.[member] === "function"),
];

const ANY: Kind = ["", () => true];
const INTEGER: Kind = ["a bigint", (value) => typeof value === "bigint"];
const DOUBLE: Kind = ["a number", (value) => typeof value === "number"];
const TEXT: Kind = ["a string", (value) => typeof value === "string"];
const FUNCTION: Kind = ["a function", (value) => typeof value === "function"];
const OBJECT: Kind = ["an object", (value) => typeof value === "object" && value !== null];
const MODE: Kind = ["a rounding mode", (value) => ROUNDINGS.includes(value)];
const POLICY: Kind = ["an overflow policy", (value) => OVERFLOWS.includes(value)];
const EXPONENT: Kind = [
  "a whole number from -1000000 to 1000000",
  (value) => Number.isInteger(value) && Math.abs(value) <= 1e6,
];
const COUNT: Kind = [
  "a whole number from 0 to 100000000",
  (value: number) => Number.isInteger(value) && value >= 0 && value <= 1e8,
];
const RATIO: Kind = [
  "{ numerator, denominator } in bigints, the second not zero",
  (value: Partial<Record<string, unknown>> | undefined) =>
    typeof value?.numerator === "bigint" && typeof value.denominator === "bigint" && value.denominator !== 0n,
];
const PRODUCT_OR_QUOTIENT: Kind = ["mul or div", (like) => like === "mul" || like === "div"];
const FORMAT: Kind = [
  "{ bits, signed, fractionBits, policy }",
  (format: Machine) => isMachine(format) && !format.ieee754,
];
const HOOKS: Kind = [
  "hooks, whose machine is { bits, signed, fractionBits, policy } or { ieee754 }",
  (hooks: Hooks | null) =>
    typeof hooks === "object" && hooks !== null && (hooks.machine === undefined || isMachine(hooks.machine)),
];
const SPEC: Kind = /* @__PURE__ */ withFunctions("an object", "toRatio", "fromRatio");
const READING: Kind = [
  "what checkReading returns",
  (value: { maxDigits?: unknown } | undefined) => typeof value?.maxDigits === "number",
];
const STORAGE: Kind = [
  "a typed array class",
  (value: { BYTES_PER_ELEMENT?: number } | undefined) => typeof value === "function" && "BYTES_PER_ELEMENT" in value,
];

function withCheckedArguments<Run extends (...inputs: never[]) => unknown>(
  name: string,
  run: Run,
  kinds: () => Kind[],
): Run {
  let wanted: Kind[] | undefined;
  const checked = (...inputs: never[]): unknown => {
    wanted ??= kinds();
    for (let index = 0; index < wanted.length; index++) {
      if (!wanted[index][1](inputs[index]))
        throw toolkit.invalidArgument(`argument ${index + 1}`, wanted[index][0], inputs[index], name);
    }
    return run(...inputs);
  };
  return checked as Run;
}

/** The exact sum, over the least common denominator, so that a running total stays as small as its terms allow. */
export const addRatios: typeof toolkit.addRatios = /* @__PURE__ */ withCheckedArguments(
  "addRatios",
  toolkit.addRatios,
  () => [RATIO, RATIO],
);

/** The exact difference. */
export const subtractRatios: typeof toolkit.subtractRatios = /* @__PURE__ */ withCheckedArguments(
  "subtractRatios",
  toolkit.subtractRatios,
  () => [RATIO, RATIO],
);

/** The exact product, not reduced. */
export const multiplyRatios: typeof toolkit.multiplyRatios = /* @__PURE__ */ withCheckedArguments(
  "multiplyRatios",
  toolkit.multiplyRatios,
  () => [RATIO, RATIO],
);

/** The same value in lowest terms, with a positive denominator. */
export const lowestTerms: typeof toolkit.lowestTerms = /* @__PURE__ */ withCheckedArguments(
  "lowestTerms",
  toolkit.lowestTerms,
  () => [RATIO],
);

/** Returns `value` if the backend knows it. */
export const checkValue: typeof toolkit.checkValue = /* @__PURE__ */ withCheckedArguments(
  "checkValue",
  toolkit.checkValue,
  () => [OBJECT, ANY, optional(TEXT), optional(TEXT)],
);

/** Returns `value` if it is a whole number from `least` to `most`, and otherwise throws `invalid-argument`. */
export const checkWhole: typeof toolkit.checkWhole = /* @__PURE__ */ withCheckedArguments(
  "checkWhole",
  toolkit.checkWhole,
  () => [TEXT, ANY, optional(DOUBLE), optional(DOUBLE), optional(TEXT)],
);

/** The error for an argument that is not what it must be. */
export const invalidArgument: typeof toolkit.invalidArgument = /* @__PURE__ */ withCheckedArguments(
  "invalidArgument",
  toolkit.invalidArgument,
  () => [TEXT, TEXT, ANY, optional(TEXT)],
);

/** Wraps an operation so that its errors name it and its inputs, each shown by `show`. */
export const explained: typeof toolkit.explained = /* @__PURE__ */ withCheckedArguments(
  "explained",
  toolkit.explained,
  () => [TEXT, FUNCTION, optional(FUNCTION)],
);

/** Cuts text down to what fits in a message. */
export const shorten: typeof toolkit.shorten = /* @__PURE__ */ withCheckedArguments("shorten", toolkit.shorten, () => [
  TEXT,
]);

/** The exact value of a double, in lowest terms. */
export const numberToRatio: typeof toolkit.numberToRatio = /* @__PURE__ */ withCheckedArguments(
  "numberToRatio",
  toolkit.numberToRatio,
  () => [DOUBLE],
);

/** 2^exponent, exactly. */
export const powerOfTwo: typeof toolkit.powerOfTwo = /* @__PURE__ */ withCheckedArguments(
  "powerOfTwo",
  toolkit.powerOfTwo,
  () => [EXPONENT],
);

/** Rounds a ratio with a positive denominator once, to a binary float whose smallest step is 2^`minExponent`. */
export const ratioToNumber: typeof toolkit.ratioToNumber = /* @__PURE__ */ withCheckedArguments(
  "ratioToNumber",
  toolkit.ratioToNumber,
  () => [RATIO, optional(MODE), optional(EXPONENT), optional(EXPONENT)],
);

/** Turns an exact result into a value as the backend's own `mul` or `div` would: rounded once, then fitted once. */
export const fromExact: typeof toolkit.fromExact = /* @__PURE__ */ withCheckedArguments(
  "fromExact",
  toolkit.fromExact,
  () => [withFunctions("a backend", "fromRatio"), RATIO, PRODUCT_OR_QUOTIENT],
);

/** Returns a function that gives the exports of a WebAssembly module without imports, compiling it on the first call.. */
export const lazyWasm: typeof toolkit.lazyWasm = /* @__PURE__ */ withCheckedArguments(
  "lazyWasm",
  toolkit.lazyWasm,
  () => [FUNCTION],
);

/** Divides two integers and rounds once. */
export const divideRounded: typeof toolkit.divideRounded = /* @__PURE__ */ withCheckedArguments(
  "divideRounded",
  toolkit.divideRounded,
  () => [INTEGER, INTEGER, MODE],
);

/** Brings an integer into the range from `min` to `max`. */
export const fitRange: typeof toolkit.fitRange = /* @__PURE__ */ withCheckedArguments(
  "fitRange",
  toolkit.fitRange,
  () => [INTEGER, INTEGER, INTEGER, POLICY],
);

/** The quickest function that rounds doubles by a mode. */
export const rounder: typeof toolkit.rounder = /* @__PURE__ */ withCheckedArguments("rounder", toolkit.rounder, () => [
  MODE,
]);

/** Rounds a double to a whole number. */
export const roundNumber: typeof toolkit.roundNumber = /* @__PURE__ */ withCheckedArguments(
  "roundNumber",
  toolkit.roundNumber,
  () => [DOUBLE, MODE],
);

/** Whether a mode takes a value that lies strictly between two whole numbers up to the higher one. */
export const roundsUp: typeof toolkit.roundsUp = /* @__PURE__ */ withCheckedArguments(
  "roundsUp",
  toolkit.roundsUp,
  () => [MODE, DOUBLE],
);

/** Reads a decimal number, a fraction, or a whole number and a fraction: `0.5`, `1/3`, `1 1/2`. */
export const readFraction: typeof toolkit.readFraction = /* @__PURE__ */ withCheckedArguments(
  "readFraction",
  toolkit.readFraction,
  () => [TEXT, READING, optional(OBJECT)],
);

/** The shortest text that reads back as a double. */
export const printDouble: typeof toolkit.printDouble = /* @__PURE__ */ withCheckedArguments(
  "printDouble",
  toolkit.printDouble,
  () => [DOUBLE],
);

/** Prints `scaled` ÷ 10^`places` with exactly that many places. */
export const printScaled: typeof toolkit.printScaled = /* @__PURE__ */ withCheckedArguments(
  "printScaled",
  toolkit.printScaled,
  () => [INTEGER, COUNT],
);

/** Completes `Textual` from its two halves: errors name the call, and `tryParse` is derived. */
export const completeTextual: typeof toolkit.completeTextual = /* @__PURE__ */ withCheckedArguments(
  "completeTextual",
  toolkit.completeTextual,
  () => [TEXT, FUNCTION, FUNCTION],
);

/** Derives `parse`, `tryParse` and `format`. */
export const textual: typeof toolkit.textual = /* @__PURE__ */ withCheckedArguments("textual", toolkit.textual, () => [
  SPEC,
  optional(FUNCTION),
]);

/** Derives every conversion from `toRatio` and `fromRatio`, with checked input and explained errors. */
export const conversions: typeof toolkit.conversions = /* @__PURE__ */ withCheckedArguments(
  "conversions",
  toolkit.conversions,
  () => [SPEC],
);

/** Freezes a trait object, with its kernels and hooks if it has any. */
export const freezeBackend: typeof toolkit.freezeBackend = /* @__PURE__ */ withCheckedArguments(
  "freezeBackend",
  toolkit.freezeBackend,
  () => [OBJECT, optional(FUNCTION), optional(HOOKS)],
);

/** Derives `Packable` for a backend whose values are the elements of a typed array class. */
export const packable: typeof toolkit.packable = /* @__PURE__ */ withCheckedArguments(
  "packable",
  toolkit.packable,
  () => [TEXT, STORAGE, FUNCTION],
);

/** A mode as arithmetic, so that rounding needs no branch on the data. */
export const roundingBias: typeof toolkit.roundingBias = /* @__PURE__ */ withCheckedArguments(
  "roundingBias",
  toolkit.roundingBias,
  () => [MODE, DOUBLE],
);

/** The `kernels` hook for a machine format, which gives `sumAll` a vector loop. */
export const machineKernels: typeof toolkit.machineKernels = /* @__PURE__ */ withCheckedArguments(
  "machineKernels",
  toolkit.machineKernels,
  () => [FORMAT],
);

/** `mul` or `div` of a machine format of 33 to 64 bits, as one call to WebAssembly. */
export const machineOperation: typeof toolkit.machineOperation = /* @__PURE__ */ withCheckedArguments(
  "machineOperation",
  toolkit.machineOperation,
  () => [FORMAT, PRODUCT_OR_QUOTIENT, FUNCTION],
);

/** What the rounded product of two doubles lacks of the true one, or NaN at extreme sizes. */
export const productError: typeof toolkit.productError = /* @__PURE__ */ withCheckedArguments(
  "productError",
  toolkit.productError,
  () => [DOUBLE, DOUBLE],
);

/** Orders two ratios whose denominators are positive. */
export const compareRatios: typeof toolkit.compareRatios = /* @__PURE__ */ withCheckedArguments(
  "compareRatios",
  toolkit.compareRatios,
  () => [RATIO, RATIO],
);

/** The exact quotient, not reduced. It throws `divide-by-zero`. */
export const divideRatios: typeof toolkit.divideRatios = /* @__PURE__ */ withCheckedArguments(
  "divideRatios",
  toolkit.divideRatios,
  () => [RATIO, RATIO],
);

/** Throws unless `options` is absent, or an object with only the known keys and valid modes and policies. */
export const checkOptions: typeof toolkit.checkOptions = (options, ...known) => {
  for (const key of known)
    if (typeof key !== "string") throw toolkit.invalidArgument("each known key", "a string", key);
  return toolkit.checkOptions(options, ...known);
};

/** Runs a generic function on exact real numbers, and rounds each part of its result once, as `like` rounds. */
export const roundOnce: typeof toolkit.roundOnce = /* @__PURE__ */ withCheckedArguments(
  "roundOnce",
  toolkit.roundOnce,
  () => [
    withFunctions("a backend", "add", "fromRatio"),
    ["mul, div, from or nearest", (like) => ["mul", "div", "from", "nearest"].includes(like)],
    FUNCTION,
  ],
);

/** The chain rule for one operation of a backend: `(result, a, da, b, db)` gives the derivative of the result. */
export const chainRule: typeof toolkit.chainRule = /* @__PURE__ */ withCheckedArguments(
  "chainRule",
  toolkit.chainRule,
  () => [
    withFunctions("a backend", "add", "mul"),
    ["mul, div, rem or the name of an elementary function", (name) => Object.hasOwn(DERIVATIVE_RULES, name)],
  ],
);

/** The backend to compute with here: inside `compile` and `fuse` the one that notes its operations, and elsewhere `N`. */
export const inRecording: typeof toolkit.inRecording = /* @__PURE__ */ withCheckedArguments(
  "inRecording",
  toolkit.inRecording,
  () => [OBJECT],
);

/** The elementary functions and constants of a float of any precision, each the nearest value: its `elementary` hook. */
export const nearestElementary: typeof toolkit.nearestElementary = /* @__PURE__ */ withCheckedArguments(
  "nearestElementary",
  toolkit.nearestElementary,
  () => [["a float", (N) => typeof N === "object" && N !== null && isFloat(N)]],
);
