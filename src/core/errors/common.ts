import { algorithmCall } from "./explain.js";
import { NumericError } from "./numeric-error.js";

/** The most digits that text, or an unbounded result, has unless `maxDigits` says otherwise. */
export const DIGIT_LIMIT = 10_000;

/** The error for a result that does not fit. */
export function outOfRange(): NumericError {
  return new NumericError(
    "overflow",
    "the result is out of range; use a wider format, or saturate (as createSaturating does)",
  );
}

/** The error for a zero divisor. */
export function divisionByZero(): NumericError {
  return new NumericError("divide-by-zero", "the divisor is zero; check it first");
}

/** The error for text, or a result, with too many digits. */
export function tooLong(what: string, maxDigits: number, wayOut = "raise maxDigits to allow it"): NumericError {
  return new NumericError("limit", `${what} is longer than ${maxDigits} digits; ${wayOut}`);
}

/** The error for an algorithm that was given too few values. */
export function tooFewValues(algorithm: string, N: object, least = "one value"): NumericError {
  return new NumericError("empty", `it needs at least ${least}; check for that first`, {
    call: algorithmCall(algorithm, N),
  });
}

/** The error for lists whose lengths do not agree. */
export function wrongLength(algorithm: string, N: object, problem: string): NumericError {
  return new NumericError("length", problem, { call: algorithmCall(algorithm, N) });
}
