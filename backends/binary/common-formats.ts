import type { BinaryMembers, Layout } from "./format.js";

type Members = Partial<BinaryMembers<number>>;

/**
 * The hottest members of the commonest formats, with their constants written in and no helper to call. An engine
 * inlines only so much code into one function, and these are small enough for a dozen or two of each.
 */
export function commonArithmetic({ bits, signed, fractionBits, policy }: Layout): Members {
  if (bits !== 32 || !signed || policy.overflow !== "wrap") return {};
  const { imul } = Math;
  const members: Members = {
    add: (a, b) => (a + b) | 0,
    sub: (a, b) => (a - b) | 0,
    neg: (value) => (0 - value) | 0,
  };
  if (fractionBits === 0) return { ...members, mul: (a, b) => imul(a, b) };
  if (fractionBits !== 16 || policy.mul !== "floor") return members;
  return {
    ...members,
    mul: (a, b) => (imul(a, b >> 16) + imul(a >> 16, b & 0xffff) + (imul(a & 0xffff, b & 0xffff) >>> 16)) | 0,
  };
}
