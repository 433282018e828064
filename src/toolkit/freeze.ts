import type { Accelerated } from "../traits/kernels.js";

/**
 * Freezes a trait object, with its kernels if it has any. They are not enumerable, so a copy such as
 * `{ ...N, add }` does not inherit routines that no longer match its operations.
 */
export function freezeBackend<Members extends object, T>(
  members: Members,
  kernels?: Accelerated<T>["kernels"],
): Readonly<Members> {
  return Object.freeze(kernels ? Object.defineProperty(members, "kernels", { value: kernels }) : members);
}
