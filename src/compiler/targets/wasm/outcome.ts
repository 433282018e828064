import type { Local } from "./body.js";

/** The result of an operation in WebAssembly, which never traps. */
export interface Outcome {
  readonly value: Local;
  /** Not zero where the scalar operation must take over, as it must to throw. The value there is arbitrary. */
  readonly fails?: Local | undefined;
}

/** Where any of these fails. */
export function anyOf(
  or: (a: Local, b: Local) => Local,
  ...failures: (Local | false | undefined)[]
): Local | undefined {
  const present = failures.filter((fails): fails is Local => typeof fails === "number");
  return present.length > 0 ? present.reduce((a, b) => or(a, b)) : undefined;
}
