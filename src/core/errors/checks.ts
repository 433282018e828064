import type { Overflow, Rounding } from "../traits/options.js";
import { algorithmCall, describe } from "./explain.js";
import { NumericError } from "./numeric-error.js";

/** The error for an argument that is not what it must be. */
export function invalidArgument(what: string, expected: string, got: unknown, call = ""): NumericError {
  return new NumericError("invalid-argument", `${what} must be ${expected}, not ${describe(got)}`, { call });
}

/** Returns `value` if it is a whole number from `least` to `most`, and otherwise throws `invalid-argument`. */
export function checkWhole(what: string, value: unknown, least = 0, most = Number.MAX_SAFE_INTEGER, call = ""): number {
  if (Number.isInteger(value) && (value as number) >= least && (value as number) <= most) return (value as number) + 0;
  throw invalidArgument(what, `a whole number from ${least} to ${most}`, value, call);
}

/** Throws `invalid-argument` unless `value` is one of `choices`. */
export function checkChoice(what: string, value: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(value)) throw invalidArgument(what, `one of ${choices.join(", ")}`, value);
}

/** Every rounding mode. */
export const ROUNDINGS: readonly Rounding[] = [
  "ceil",
  "floor",
  "expand",
  "trunc",
  "halfCeil",
  "halfFloor",
  "halfExpand",
  "halfTrunc",
  "halfEven",
  "exact",
];

/** Every overflow policy. */
export const OVERFLOWS: readonly Overflow[] = ["wrap", "saturate", "throw"];

const CHOICES: Readonly<Record<string, readonly unknown[] | undefined>> = {
  rounding: ROUNDINGS,
  overflow: OVERFLOWS,
  endian: ["little", "big"],
};

/** Refuses options with a key outside `known`, so that a typo is not ignored, or with an unknown mode or policy. */
export function checkOptions<Options extends object>(
  options: Options | undefined,
  ...known: (keyof Options)[]
): Partial<Options> {
  if (options === undefined) return {};
  if (!options || typeof options !== "object") throw invalidArgument("options", "an object", options);
  for (const key in options) {
    checkChoice("an option", key, known);
    const choices = CHOICES[key];
    if (choices && options[key] !== undefined) checkChoice(key, options[key], choices);
  }
  return options;
}

/** Throws unless `values` can be iterated. Text is refused too: its characters are not values. */
export function checkIterable(values: unknown, call = ""): void {
  if (typeof values !== "object" || !(values as Partial<Iterable<unknown>> | null)?.[Symbol.iterator]) {
    throw invalidArgument("values", "an array or an iterable", values, call);
  }
}

/** Throws unless the backend has a member. It serves JavaScript callers, whom no compiler tells. */
export function checkMember(algorithm: string, N: object, member: string): void {
  if ((N as Record<string, unknown> | undefined)?.[member] === undefined) {
    throw new NumericError("invalid-argument", `it needs a backend that has "${member}"`, {
      call: algorithmCall(algorithm, N),
    });
  }
}

/** Returns `value` if the backend knows it. A plain number in its place would be read as a raw value, in silence. */
export function checkValue<T>(
  N: { readonly is?: (value: unknown) => boolean },
  value: T,
  what = "the value",
  call = "",
): T {
  if (N.is?.(value) === false) throw invalidArgument(what, "a value of this backend, as from makes them", value, call);
  return value;
}
