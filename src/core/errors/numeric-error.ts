/** Why an operation failed. */
export type ErrorCode =
  | "overflow"
  | "divide-by-zero"
  | "inexact"
  | "domain"
  | "syntax"
  | "limit"
  | "empty"
  | "length"
  | "unknown-backend"
  | "invalid-argument";

/** The one error this library throws. */
export class NumericError extends Error {
  override readonly name = "NumericError";
  declare readonly code: ErrorCode;
  /** The message without the call that failed. */
  declare readonly reason: string;
  /** For `syntax`: the index of the offending character. */
  declare readonly position: number | undefined;

  constructor(code: ErrorCode, reason: string, where: { call?: string; position?: number | undefined } = {}) {
    super(where.call ? `${where.call}: ${reason}` : reason);
    Object.assign(this, { code, reason, position: where.position });
  }

  /** Also goes by name, so that errors from another copy of the package match. */
  static override [Symbol.hasInstance](error: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass must match only its own instances
    return super[Symbol.hasInstance](error) || (this === NumericError && (error as Error)?.name === "NumericError");
  }
}

/** What `run` gives, or the `NumericError` that it throws. */
export function orError<Result>(run: () => Result): Result | NumericError {
  try {
    return run();
  } catch (error) {
    if (error instanceof NumericError) return error;
    throw error;
  }
}
