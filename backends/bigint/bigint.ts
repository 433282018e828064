import type { Bitwise, Unital } from "../../src/index.js";
import { freezeBackend } from "../../src/toolkit/index.js";
import { bitwise } from "../scaled/bitwise.js";
import { definition, type ScaledFormat } from "../scaled/definition.js";
import type { ScaledBackend } from "../scaled/types.js";
import { EXACT_OPERATIONS } from "../scaled/unbounded.js";
import { INTEGER_ROUNDING, variant } from "../scaled/variants.js";

/** The type of `bigint`. */
export interface BigIntBackend extends ScaledBackend<bigint, bigint>, Unital<bigint>, Bitwise<bigint> {
  readonly name: "bigint";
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
  return freezeBackend({
    ...definition(format),
    ...bitwise(format, MAX_SHIFT, (raw) => raw),
    ...EXACT_OPERATIONS,
    mul: (a: bigint, b: bigint) => a * b,
    toNumber: (value: bigint) => Number(value),
    with: withOptions,
  }) as BigIntBackend;
});
