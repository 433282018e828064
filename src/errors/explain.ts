import { NumericError } from "./numeric-error.js";

const SHOWN_LENGTH = 40;

/** A short description of any input. It is quick however large the input is. */
export function describe(input: unknown): string {
  if (typeof input === "bigint") return input < 1e40 && input > -1e40 ? `${input}` : "a huge integer";
  if (typeof input === "function") return "a function";
  if (Array.isArray(input) || ArrayBuffer.isView(input)) return "[…]";
  if (input && typeof input === "object") {
    return "denominator" in input && "numerator" in input
      ? `${describe(input.numerator)}/${describe(input.denominator)}`
      : "{…}";
  }
  return typeof input === "string" ? JSON.stringify(shorten(input)) : String(input);
}

/** Cuts text down to what fits in a message. */
export function shorten(text: string): string {
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
}

/** Makes a `NumericError` name the call that the user made, in place of any inner one. Other errors pass unchanged. */
export function inCall(error: unknown, call: string): unknown {
  return error instanceof NumericError
    ? new NumericError(error.code, error.reason, { call, position: error.position })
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
