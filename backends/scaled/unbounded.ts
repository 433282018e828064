import type { ScaledMembers } from "./definition.js";

type Members = ScaledMembers<bigint>;

/** The operations of an unbounded format that can neither round nor overflow. The definition words any error. */
export function exactOperations(plain: Members): Pick<Members, "add" | "sub" | "neg"> {
  return {
    add: (a, b) => (typeof a === "bigint" && typeof b === "bigint" ? a + b : plain.add(a, b)),
    sub: (a, b) => (typeof a === "bigint" && typeof b === "bigint" ? a - b : plain.sub(a, b)),
    neg: (value) => (typeof value === "bigint" ? -value : plain.neg(value)),
  };
}
