import type { BinaryMembers, Layout } from "./format.js";

type Members = Partial<BinaryMembers<number>>;

/**
 * The hottest members of the commonest formats, with their constants written in and no helper to call. An engine
 * inlines only so much code into one function, and these are small enough for a dozen or two of each.
 */
export function commonArithmetic({ bits, signed, fractionBits, policy }: Layout): Members {
  if (bits !== 32 || !signed || policy.overflow !== "wrap") return {};
  const members: Members = {
    add: (a, b) => (a + b) | 0,
    sub: (a, b) => (a - b) | 0,
    neg: (value) => (0 - value) | 0,
  };
  if (fractionBits === 0) return { ...members, mul: (a, b) => Math.imul(a, b) };
  if (fractionBits !== 16 || policy.mul !== "floor") return members;
  // `productByHalves`, written out. Each product is exact in a double, and engines turn it into one integer instruction;
  // `*` takes a third less code than `imul`.
  const mul = (a: number, b: number): number => {
    const low = a & 0xffff;
    return ((((b & 0xffff) * low) >>> 16) + (b >> 16) * low + (b | 0) * (a >> 16)) | 0;
  };
  return { ...members, mul };
}
