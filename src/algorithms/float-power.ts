import { isFloating } from "../core/traits/catalog.js";
import type { Exact, Floating } from "../core/traits/extended.js";
import { signOrSpecial } from "../core/traits/floats.js";
import { quickFloatPower } from "../exact/double-power.js";
import { numberToRatio } from "../exact/doubles.js";
import { magnitude } from "../exact/integers.js";
import { fromExact } from "../exact/results.js";
import type { Bounds } from "../reals/bounds/arithmetic.js";
import { roundEachOnce } from "../reals/round-once.js";
import { standIn } from "./rounded-power.js";

/** The float nearest to the exact power. `count` is not zero. */
export function floatPower<T>(N: Exact<T>, value: T, count: bigint): T {
  const x = isFloating(N) ? (value as number) : signOrSpecial(N, value);
  const sign = count % 2n !== 0n && (x < 0 || Object.is(x, -0)) ? -1 : 1;
  if (Number.isNaN(x)) return value;
  if (x === 0 || !Number.isFinite(x)) return N.from(sign * (count > 0n ? Math.abs(x) : 1 / Math.abs(x)));
  if (!isFloating(N)) return roundEachOnce(N, "mul", ({ base, lift }) => [base.raise(lift(value) as Bounds, count)])[0];
  const quick = quickFloatPower(x, Number(count));
  // A narrower float rounds as the double does, unless a tie of its own lies within the double's error.
  const settles =
    (N as Exact<T> & Floating).significandBits === 53 || N.from(quick * (1 + 1e-15)) === N.from(quick * (1 - 1e-15));
  // Zero and infinity go the exact way, so that a backend which counts them sees what was lost.
  if (Number.isFinite(quick) && quick !== 0 && settles) return N.from(quick);

  const { numerator, denominator } = numberToRatio(Math.abs(x));
  const base = count > 0n ? { numerator, denominator } : { numerator: denominator, denominator: numerator };
  // Every float, and every tie between two, is a multiple of 2^−1075 below 2^1025.
  const exact = standIn(base, magnitude(count), 1n << 1075n, 1025) ?? { numerator: 1n << 1025n, denominator: 1n };
  return fromExact(N, { ...exact, numerator: BigInt(sign) * exact.numerator }, "mul");
}
