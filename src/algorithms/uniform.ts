import { checkMember, invalidArgument } from "../core/errors/checks.js";
import { algorithmCall } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { Scaled } from "../core/traits/extended.js";
import { bitLength } from "../exact/integers.js";
import { checkOperand } from "../runtime/check-elements.js";

/** A fair generator is refused this often in a row less than once in 2^256 calls. */
const MAX_DRAWS = 256;

function draw(N: object, nextUint32: () => number): number {
  const word = nextUint32();
  // Many generators give their 32 bits with a sign.
  if (typeof word === "number" && (word === (word | 0) || word === word >>> 0)) return word >>> 0;
  throw invalidArgument("each result of the generator", "an integer of 32 bits", word, algorithmCall("uniform", N));
}

/**
 * Gives each value from `low` up to but not including `high` the same chance. If the count of possible values, minus
 * one, is k bits long, it joins ⌈k ÷ 32⌉ words, the first highest, and keeps their top k bits. That is added to the raw
 * value of `low`, or drawn again if it is too large. This method never changes.
 */
export function uniform<T>(N: Scaled<T>, nextUint32: () => number, low: NoInfer<T>, high: NoInfer<T>): T {
  if (!N?.toRaw) checkMember("uniform", N, "toRaw");
  const refuse = (reason: string): NumericError =>
    new NumericError("invalid-argument", reason, { call: algorithmCall("uniform", N) });
  if (typeof nextUint32 !== "function") throw refuse("the generator must be a function that returns 32 random bits");
  checkOperand("uniform", N, low, "low");
  checkOperand("uniform", N, high, "high");
  const first = N.toRaw(low);
  const end = N.toRaw(high);
  if (first >= end) throw refuse("low must be below high");

  if (typeof first === "number" && typeof end === "number" && end - first <= 0x1_0000_0000) {
    const last = end - first - 1;
    for (let draws = 0; draws < MAX_DRAWS; draws++) {
      const offset = last === 0 ? 0 : draw(N, nextUint32) >>> Math.clz32(last);
      if (offset <= last) return N.fromRaw(first + offset);
    }
  } else {
    const last = BigInt(end) - BigInt(first) - 1n;
    const bits = bitLength(last);
    for (let draws = 0; draws < MAX_DRAWS; draws++) {
      let offset = 0n;
      for (let drawn = 0; drawn < bits; drawn += 32) offset = (offset << 32n) | BigInt(draw(N, nextUint32));
      offset >>= BigInt(-bits & 31);
      if (offset <= last) return N.fromRaw(BigInt(first) + offset);
    }
  }
  throw refuse(`the generator gave ${MAX_DRAWS} unusable words in a row; check that it advances`);
}
