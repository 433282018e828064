import { checkValue } from "../core/errors/checks.js";
import { DIGIT_LIMIT, tooLong } from "../core/errors/common.js";
import { describe, inCall, shorten } from "../core/errors/explain.js";
import { nearestFunctions } from "../core/recording.js";
import type { Bounded, Numeric, Textual } from "../core/traits/core.js";
import type { Constants, FullElementary } from "../core/traits/elementary.js";
import type { Scaled } from "../core/traits/extended.js";
import { testOf } from "../core/traits/value-tests.js";
import { bitLength, magnitude, powerOfTen } from "../exact/integers.js";
import { rawRange } from "../exact/raw-range.js";
import { fitRange } from "../exact/rounding/integers.js";
import { preciseConstants, preciseFunctions } from "./precise/functions.js";
import type { Grid } from "./precise/nearest.js";
import { withFirstAttempts } from "./quick.js";

/** 2^33,220 is just past 10^10,000. */
const LIMIT_BITS = 33_220;
const SURELY_SHORT = 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffffn;

/** The functions and constants of an integer, fixed-point or decimal backend: each is the nearest value. */
export function scaledElementary<T>(
  N: Numeric<T> & Scaled<T> & Partial<Bounded<T> & Textual<T>>,
): FullElementary<T> & Partial<Constants<T>> {
  const { denominator: unit, toRaw, fromRaw } = N;
  const range = rawRange(N);
  const ceilingBits = range ? bitLength((magnitude(range[0]) | range[1]) / unit) + 1 : LIMIT_BITS;
  const grid: Grid = { unit, unitBits: bitLength(unit), ceilingBits };
  const overflow = N.policy.overflow === "saturate" ? "saturate" : "throw";

  let limit: bigint | undefined;
  const isTooLong = (raw: bigint): boolean => {
    if (range || magnitude(raw) <= SURELY_SHORT) return false;
    limit ??= powerOfTen(DIGIT_LIMIT) * unit;
    return magnitude(raw) >= limit;
  };

  const checked = (what: string, raw: bigint): bigint => {
    if (isTooLong(raw)) throw tooLong(what, DIGIT_LIMIT, "scale the problem down");
    return raw;
  };

  const is = testOf(N);
  const rawOf = (value: T): bigint =>
    BigInt(toRaw(value === N.zero ? value : checkValue({ is }, value, "the argument")));

  const show = (value: T): string =>
    !is(value)
      ? describe(value)
      : isTooLong(BigInt(toRaw(value)))
        ? "a huge value"
        : shorten(N.format?.(value) ?? `raw ${toRaw(value)}`);

  const lift =
    (name: string, compute: (a: bigint, b: bigint) => bigint) =>
    (a: T, b: T): T => {
      const binary = compute.length === 2;
      try {
        const first = checked("the argument", rawOf(a));
        const raw = compute(first, binary ? checked("the argument", rawOf(b)) : first);
        return fromRaw(range ? fitRange(raw, range[0], range[1], overflow) : checked("the result", raw));
      } catch (error) {
        throw inCall(error, `${N.name}.${name}(${(binary ? [a, b] : [a]).map(show).join(", ")})`);
      }
    };

  const precise = Object.entries(preciseFunctions(grid)).map(([name, compute]) => [name, lift(name, compute)]);
  const constants = Object.entries(preciseConstants(grid))
    .filter(([, raw]) => !range || raw <= range[1])
    .map(([name, raw]) => [name, fromRaw(raw)]);
  const functions = withFirstAttempts(N, grid, range, Object.fromEntries(precise));
  for (const run of Object.values(functions)) nearestFunctions.add(run);
  return { ...functions, ...Object.fromEntries(constants) };
}
