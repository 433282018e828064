import { checkWhole } from "../../src/toolkit/index.js";
import type { OneOf, UpTo } from "../scaled/types.js";

/** The private member keeps object literals and spreads from passing as markers. No such class exists at run time. */
declare class Dot<in out Bits extends number> {
  private constructor();
  private readonly madeByDot: Bits;
  /** How many bits lie after the point. */
  readonly bits: Bits;
}

export type { Dot };

const markers: object[] = [];

/** Under this key a marker holds itself, which no copy, heir or proxy of it does. Other copies of the package agree. */
const SELF: unique symbol = /* @__PURE__ */ Symbol.for("numeric-traits/dot");

function createMarker(bits: number): object {
  // With no prototype there is no constructor to call, and nothing shared to change.
  const marker = Object.create(null, {
    bits: { value: bits, enumerable: true },
    [Symbol.toPrimitive]: { value: () => `Dot${bits}` },
  });
  return Object.freeze(Object.defineProperty(marker, SELF, { value: marker }));
}

/** `dot` for a count that only the program knows. */
export function dotOf(given: unknown): Dot<number> {
  const bits = checkWhole("the number of fraction bits", given, 0, 512, "dot");
  markers[bits] ??= createMarker(bits);
  return markers[bits] as Dot<number>;
}

/** Whether a value is a marker itself, not a copy or an heir of one. */
export function isDot(value: unknown): value is Dot<number> {
  return value !== undefined && (value as { [SELF]?: unknown } | null)?.[SELF] === value;
}

/** The marker for `bits` fraction bits, 0 to 512. `dot(16)` is `Dot16`. */
export function dot<const Bits extends number>(
  bits: OneOf<Bits, UpTo<512>, "fraction bits must be a whole number from 0 to 512">,
): Dot<Bits> {
  return dotOf(bits) as never;
}
