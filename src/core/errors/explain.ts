import type { Ratio } from "../traits/options.js";
import { NumericError } from "./numeric-error.js";

const SHOWN_LENGTH = 40;

/** The key of the text by which an object is shown in messages. */
export const DESCRIPTION: unique symbol = /* @__PURE__ */ Symbol.for("numeric-traits.description");

/** A short description of any input. It is quick however large the input is. */
export function describe(input: unknown): string {
  if (typeof input === "bigint") return input < 1e40 && input > -1e40 ? `${input}` : "a huge integer";
  if (Array.isArray(input)) return "[…]";
  if (Object(input) === input) {
    const { numerator, denominator, [DESCRIPTION]: description } = input as Partial<Ratio> & { [DESCRIPTION]?: string };
    if (description) return shorten(description);
    if ("raw" in (input as object)) return "a cloned box; call revive";
    return typeof numerator === "bigint" && typeof denominator === "bigint"
      ? `${describe(numerator)}/${describe(denominator)}`
      : "{…}";
  }
  return typeof input === "string" ? JSON.stringify(shorten(input)) : String(input);
}

/** Cuts text down to what fits in a message. */
export function shorten(text: string): string {
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
}

/**
 * Makes a `NumericError` name the call that the user made, in place of any inner one. An engine's refusal of a huge
 * integer becomes `limit`. Other errors pass unchanged.
 */
export function inCall(error: unknown, call: string): unknown {
  if (error instanceof NumericError)
    return new NumericError(error.code, error.reason, { call, position: error.position });
  return /BigInt (size|is too)|of memory/i.test((error as Error)?.message)
    ? new NumericError("limit", "the result is too large to allocate; work in parts", { call })
    : error;
}

/** Wraps an operation so that its errors name it and its inputs, each shown by `show`. */
export function explained<Inputs extends unknown[], Result>(
  operation: string,
  run: (...inputs: Inputs) => Result,
  show: (input: never, index: number) => string = describe,
): (...inputs: Inputs) => Result {
  return (...inputs) => {
    try {
      return run(...inputs);
    } catch (error) {
      throw inCall(error, `${operation}(${inputs.map((input, index) => show(input as never, index)).join(", ")})`);
    }
  };
}

/** For `explained`: shows the first input as `print` prints it, if it can, and the others as they are. */
export function showingFirst<T>(print: (value: T) => string): (input: T, index: number) => string {
  return (input, index) => {
    try {
      return index > 0 ? describe(input) : shorten(print(input));
    } catch {
      return describe(input);
    }
  };
}

/** Runs the body of an algorithm, so that its errors name the algorithm and the backend. */
export function during<Result>(algorithm: string, N: object, body: () => Result): Result {
  try {
    return body();
  } catch (error) {
    throw inCall(error, algorithmCall(algorithm, N));
  }
}

/** How messages show a call to an algorithm. */
export function algorithmCall(algorithm: string, N: object): string {
  return `${algorithm}(${(N as { name?: string } | undefined)?.name ?? "backend"}, …)`;
}
