import type { TraitsOf, WithTraits } from "./catalog.js";

declare const format: unique symbol;

/** A value that only its own backend can compute with. Values with different tags do not mix, even by widening. */
export interface Opaque<in out Tag> {
  readonly [format]: (tag: Tag) => Tag;
}

/** Gives a backend's values a type of their own, tagged with its name. Nothing changes at run time. */
export function opaque<Backend extends { readonly name: string; readonly zero: unknown }>(
  backend: Backend,
): WithTraits<Opaque<Backend["name"]>, TraitsOf<Backend>> & Pick<Backend, "name"> {
  return backend as never;
}
