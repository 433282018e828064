// 32-bit lanes held as doubles, which have the clamp and the rounding that 64-bit integer lanes lack.
import { powerOfTwo } from "../../../exact/doubles.js";
import { roundingBias } from "../../../exact/rounding/bias.js";
import { ROUNDING_SHIFT } from "../../../exact/rounding/modes.js";
import { wordRange } from "../../../exact/rounding/words.js";
import type { Local } from "./body.js";
import { floatsOf } from "./float-lanes.js";
import type { Lanes } from "./integer-lanes.js";
import type { Outcome } from "./outcome.js";

/** Two of four 32-bit lanes, as doubles. */
export function toDoubles({ op, shuffle, format }: Lanes, value: Local, half: number): Local {
  return op(format.signed ? 254 : 255, half === 0 ? value : shuffle(value, value, (byte) => 8 + (byte % 8)));
}

/**
 * A saturating product, where doubles are the shorter way. One that fits the format is exact in a double, with a bit to
 * spare, and any other is clamped. Adding a large constant then rounds it to even into the double's low word. Another mode
 * first moves it so that its own result is the nearest, with no tie.
 */
export function saturatedProduct(lanes: Lanes, [a, b]: readonly Local[]): Outcome | undefined {
  const { body, format, width } = lanes;
  const { bits, signed, fractionBits, policy } = format;
  const unit = powerOfTwo(fractionBits);
  const { base, ifNegative } = roundingBias(policy.mul, unit);
  const suits = width === 32 && signed && bits + fractionBits <= 52 && ifNegative === 0;
  if (!suits || policy.overflow !== "saturate" || policy.mul === "exact") return undefined;
  const { add, mul, clamp, constant } = floatsOf(body, 64);
  const [least, most] = wordRange(format);
  const [lower, upper] = [0, 1].map((half) => {
    const product = clamp(mul(toDoubles(lanes, a, half), toDoubles(lanes, b, half)), least * unit, most * unit);
    const moved = policy.mul === "halfEven" ? product : add(product, constant(base - (unit - 1) / 2));
    return add(moved, constant(ROUNDING_SHIFT * unit));
  });
  return { value: lanes.narrow(lower, upper, 0) };
}
