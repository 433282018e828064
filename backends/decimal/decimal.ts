import type { Policy, Unital } from "../../src/index.js";
import { checkWhole, freezeBackend, lowestTerms, type Opaque, printScaled } from "../../src/toolkit/index.js";
import type { ScaledFormat } from "../scaled/definition.js";
import { definition } from "../scaled/definition.js";
import type { OneOf, ScaledBackend, UpTo } from "../scaled/types.js";
import { exactOperations } from "../scaled/unbounded.js";
import { type DefaultRounding, variant } from "../scaled/variants.js";
import { tunedArithmetic, tunedMakers, tunedText, tunedToNumber } from "./tuned.js";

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

/** Decimals round ties to even in every operation. */
export const DECIMAL_ROUNDING: DefaultRounding = { mul: "halfEven", div: "halfEven", from: "halfEven" };

/** A format with `scale` decimal places, and no bounds. */
export function decimalFormat<Raw extends number | bigint>(
  name: string,
  scale: number,
  policy: Policy,
  represent: (raw: bigint) => Raw,
): ScaledFormat<Raw> {
  const denominator = 10n ** BigInt(scale);
  return {
    ...{ name, policy, denominator, represent, readsAsPrinted: true },
    ratioOf: (numerator) => lowestTerms({ numerator, denominator }),
    print: (raw) => printScaled(BigInt(raw), scale),
  };
}

/** `decimal` for a scale that only the program knows. */
export function decimalOf(given: unknown): ScaledBackend<bigint, bigint> {
  const scale = checkWhole("the scale", given, 0, 512, "decimal");
  const name = `decimal<${scale}>`;
  return variant(name, DECIMAL_ROUNDING, {}, (policy, withOptions) => {
    const plain = definition(decimalFormat(name, scale, policy, (raw) => raw));
    const tuned = {
      ...exactOperations(plain),
      ...tunedArithmetic(plain),
      ...tunedMakers(plain),
      toNumber: tunedToNumber(plain),
      ...tunedText(plain, scale),
    };
    return freezeBackend({ ...plain, ...tuned, scale, with: withOptions });
  });
}

/** Decimals with `scale` places, 0 to 512, and no bound on the digits before the point. */
export function decimal<const Scale extends number>(
  scale: OneOf<Scale, Scales, "a scale must be a whole number from 0 to 512">,
): DecimalBackend<Scale> {
  return decimalOf(scale) as never;
}
