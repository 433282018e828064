import type { ScaledMembers } from "./definition.js";

/** The operations of an unbounded format that can neither round nor overflow, with nothing in their way. */
export const EXACT_OPERATIONS: Pick<ScaledMembers<bigint>, "add" | "sub" | "neg"> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  neg: (value) => -value,
};
