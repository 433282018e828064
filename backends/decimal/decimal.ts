import type { Unital } from "../../src/index.js";
import { checkWhole, freezeBackend, lowestTerms, type Opaque, printScaled } from "../../src/toolkit/index.js";
import { definition } from "../scaled/definition.js";
import type { OneOf, ScaledBackend, UpTo } from "../scaled/types.js";
import { exactOperations } from "../scaled/unbounded.js";
import { type DefaultRounding, variant } from "../scaled/variants.js";
import { tunedArithmetic, tunedText } from "./tuned.js";

/** A value with `Scale` decimal places. */
export interface Decimal<in out Scale extends number> extends Opaque<["decimal", Scale]> {}

/** The type of `decimal(scale)`. */
export interface DecimalBackend<Scale extends number>
  extends ScaledBackend<Decimal<Scale>, bigint>,
    Unital<Decimal<Scale>> {
  readonly name: `decimal<${Scale}>`;
  readonly scale: Scale;
}

/** The scales that `decimal` takes. */
export type Scales = UpTo<512>;

const DECIMAL_ROUNDING: DefaultRounding = { mul: "halfEven", div: "halfEven", from: "halfEven" };

/** `decimal` for a scale that only the program knows. */
export function decimalOf(given: unknown): ScaledBackend<bigint, bigint> {
  const scale = checkWhole("the scale", given, 0, 512, "decimal");
  const name = `decimal<${scale}>`;
  return variant(name, DECIMAL_ROUNDING, {}, (policy, withOptions) => {
    const denominator = 10n ** BigInt(scale);
    const plain = definition<bigint>({
      name,
      policy,
      denominator,
      represent: (raw) => raw,
      ratioOf: (numerator) => lowestTerms({ numerator, denominator }),
      print: (raw) => printScaled(raw, scale),
      readsAsPrinted: true,
    });
    const tuned = { ...exactOperations(plain), ...tunedArithmetic(plain), ...tunedText(plain, scale) };
    return freezeBackend({ ...plain, ...tuned, scale, with: withOptions });
  });
}

/** Decimals with `scale` places, 0 to 512, and no bound on the digits before the point. */
export function decimal<const Scale extends number>(
  scale: OneOf<Scale, Scales, "a scale must be a whole number from 0 to 512">,
): DecimalBackend<Scale> {
  return decimalOf(scale) as never;
}
