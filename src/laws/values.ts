import * as fc from "fast-check";
import { checkMember } from "../core/errors/checks.js";
import { hasTrait, isComposite, isScaled } from "../core/traits/catalog.js";
import type { Numeric, Ordered } from "../core/traits/core.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import { isAllFinite, isFloat } from "../core/traits/floats.js";
import type { Hooked } from "../core/traits/hooks.js";
import { bitLength } from "../exact/integers.js";
import { rawRange } from "../exact/raw-range.js";

const UNBOUNDED_RAW = 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffffn;

function scaledValues<T>(N: Numeric<T> & Scaled<T>): fc.Arbitrary<T> {
  const reach = UNBOUNDED_RAW * N.denominator;
  const [min, max] = rawRange(N) ?? [-reach, reach];
  const clamp = (raw: bigint): bigint => (raw < min ? min : raw > max ? max : raw);
  // Full-range operands nearly always overflow, so most are cut short, or are whole numbers, or halves.
  return fc
    .oneof(
      fc.bigInt({ min, max }),
      fc.tuple(fc.bigInt({ min, max }), fc.nat(bitLength(max))).map(([raw, dropped]) => raw >> BigInt(dropped)),
      fc.bigInt({ min: -8n, max: 8n }).map((halves) => clamp((halves * N.denominator) / 2n)),
      fc.constantFrom(0n, 1n, -1n, min, min + 1n, max - 1n, max).map(clamp),
    )
    .map((raw) => N.fromRaw(raw));
}

function convertibleValues<T>(N: Exact<T>): fc.Arbitrary<T> {
  const numerators = fc.oneof(
    fc.bigInt({ min: -20n, max: 20n }),
    fc.bigInt({ min: -UNBOUNDED_RAW, max: UNBOUNDED_RAW }),
  );
  const denominators = fc.oneof(fc.constantFrom(1n, 2n, 10n), fc.bigInt({ min: 1n, max: 1_000_000n }));
  const made = fc.tuple(numerators, denominators).map(([numerator, denominator]) => {
    try {
      return N.fromRatio({ numerator, denominator }, { rounding: "trunc", overflow: "wrap" });
    } catch {
      // A backend may refuse any ratio that it cannot hold. Small whole numbers are the likeliest to be taken.
      return N.createTruncating(numerator & 1n);
    }
  });
  return hasTrait(N, "Bounded")
    ? fc.oneof({ arbitrary: made, weight: 7 }, fc.constantFrom(N.minValue, N.maxValue))
    : made;
}

/** A fast-check arbitrary of a backend's finite values: small ones, full-range ones and the ends of the range. */
export function arbitraryValues<T>(N: Numeric<T>): fc.Arbitrary<T> {
  checkMember("arbitraryValues", N, "createTruncating");
  if ((N as Hooked).hooks?.enclosure) {
    const { part, of } = N as Numeric<T> & { part: Numeric<unknown> & Ordered<unknown>; of: (...ends: unknown[]) => T };
    return fc.tuple(arbitraryValues(part), arbitraryValues(part)).map((ends) => of(...[...ends].sort(part.compare)));
  }
  if (isComposite(N))
    return fc.tuple(...N.split(N.zero).map(() => arbitraryValues(N.part))).map((parts) => N.join(parts));
  if (isScaled(N)) return scaledValues(N);
  if (isFloat(N)) {
    const sevenths = fc.integer({ min: -1000, max: 1000 }).map((count) => count / 7);
    const doubles = fc.oneof(sevenths, fc.float({ noNaN: true }), fc.double({ noNaN: true }));
    return doubles.map((double) => N.createTruncating(double)).filter((value) => isAllFinite(N, value));
  }
  if (hasTrait(N, "Convertible")) return convertibleValues(N);
  return fc.oneof(fc.integer({ min: -20, max: 20 }), fc.integer()).map((whole) => N.createTruncating(whole));
}
