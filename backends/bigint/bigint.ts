import type { Bitwise, RadixTextual, Unital } from "../../src/index.js";
import { freezeBackend } from "../../src/toolkit/index.js";
import { bitwise } from "../scaled/bitwise.js";
import { definition, type ScaledFormat } from "../scaled/definition.js";
import { radixText } from "../scaled/radix.js";
import type { ScaledBackend } from "../scaled/types.js";
import { exactOperations } from "../scaled/unbounded.js";
import { INTEGER_ROUNDING, variant } from "../scaled/variants.js";

/** The type of `bigint`. */
export interface BigIntBackend extends ScaledBackend<bigint, bigint>, Unital<bigint>, Bitwise<bigint> {
  readonly name: "bigint";
  readonly parse: RadixTextual<bigint>["parse"];
  readonly tryParse: RadixTextual<bigint>["tryParse"];
  readonly format: RadixTextual<bigint>["format"];
}

/** 2^20 − 1. There is no width to bound a shift, and a huge one would take all memory. */
const MAX_SHIFT = 0xf_ffff;

/** JavaScript's own integers, without bounds. */
export const bigint: BigIntBackend = /* @__PURE__ */ variant("bigint", INTEGER_ROUNDING, {}, (policy, withOptions) => {
  const format: ScaledFormat<bigint> = {
    name: "bigint",
    policy,
    denominator: 1n,
    represent: (raw) => raw,
    ratioOf: (numerator) => ({ numerator, denominator: 1n }),
    print: String,
  };
  const plain = definition(format);
  return freezeBackend({
    ...plain,
    ...bitwise(format, MAX_SHIFT, (raw) => raw),
    ...exactOperations(plain),
    ...radixText(plain),
    mul: (a: bigint, b: bigint) => {
      try {
        return typeof a === "bigint" ? a * b : plain.mul(a, b);
      } catch {
        // `b` is no bigint, or the product is past the engine's limit. The definition says which.
        return plain.mul(a, b);
      }
    },
    toNumber: (value: bigint) => (typeof value === "bigint" ? Number(value) : plain.toNumber(value)),
    with: withOptions,
  }) as BigIntBackend;
});
