import { NumericError } from "../errors/numeric-error.js";
import { realOf } from "../recording.js";
import type { Hooked } from "./hooks.js";

declare const label: unique symbol;

/** Tells the compiler the unit of a backend or a box. At run time, the `unit` hook does. */
export interface InUnit<out Label> {
  readonly [label]?: Label;
}

/** The unit of a type, as a type to join to another. */
export type UnitOf<Backend> = Pick<Backend, keyof Backend & typeof label>;

/** Whether two labels are both known, and differ. */
export type Clash<A, B> = string extends A | B ? false : [A, B] extends [B, A] ? false : true;

/** The unit of a backend, or of the one that it wraps. */
export function unitIn(N: object): string | undefined {
  const { hooks, part } = N as Hooked & { readonly part?: object };
  return hooks?.unit ?? (typeof part === "object" ? unitIn(part) : undefined);
}

/** The error for backends of which two have different units, if they have. */
export function unitClash(call: string, ...backends: object[]): NumericError | undefined {
  const [first, second] = new Set(backends.flatMap((N) => unitIn(realOf(N)) ?? []));
  if (second === undefined) return undefined;
  const wayOut = "to exchange one for the other, multiply by a rate with mixed(From, Rate, To).mul";
  return new NumericError("invalid-argument", `${first} and ${second} are different units; ${wayOut}`, { call });
}
