import { recording } from "./recording.js";
import type { Hooks } from "./traits/hooks.js";
import type { Accelerated } from "./traits/kernels.js";

/**
 * Freezes a trait object, with its kernels and hooks if it has any. They are not enumerable, so a copy such as
 * `{ ...N, add }` does not inherit claims that no longer match its operations.
 */
export function freezeBackend<Members extends object, T>(
  members: Members,
  kernels?: Accelerated<T>["kernels"],
): Readonly<Members>;
/** The same with hooks, whose type `elementary` reads. */
export function freezeBackend<Members extends object, T, Given extends Hooks>(
  members: Members,
  kernels: Accelerated<T>["kernels"] | undefined,
  hooks: Given,
): Readonly<Members> & { readonly hooks: Given };
export function freezeBackend(members: object, kernels?: () => unknown, hooks?: Hooks): object {
  // Engines treat a property as a constant only if no object of its shape ever had it overwritten, as spreading does.
  // A copy whose properties are read-only from the start has a shape of its own.
  return Object.freeze(
    Object.create(Object.prototype, {
      ...Object.getOwnPropertyDescriptors(Object.freeze(members)),
      ...Object.getOwnPropertyDescriptors((hooks && recording.active?.standInsFor(members, hooks)) ?? {}),
      ...(kernels && { kernels: { value: kernels } }),
      ...(hooks && { hooks: { value: hooks } }),
    }),
  );
}
