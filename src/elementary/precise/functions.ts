import { NumericError } from "../../core/errors/numeric-error.js";
import type { Constants, FullElementary } from "../../core/traits/elementary.js";
import { bitLength, magnitude } from "../../exact/integers.js";
import { lowestTerms } from "../../exact/ratios.js";
import { floorSqrt, nearestCbrt, nearestSqrt } from "../../exact/square-root.js";
import { angleAt, ERROR_BITS, ln10At, logAt, reducedExpAt, sineAt } from "../../reals/series/approximations.js";
import { ln2At, piAt } from "../../reals/series/constants.js";
import { type Grid, nearest, powersEqual } from "./nearest.js";

function requireThat(holds: boolean, rule: string): void {
  if (!holds) throw new NumericError("domain", `${rule}; check or clamp it first`);
}

const ROUGH_BITS = 32;

/** e^t. Results far out of range, or far below one step, are answered from a rough value of t. */
function exponential(grid: Grid, exponentAt: (bits: number) => bigint, isTie?: (below: bigint) => boolean): bigint {
  const k = Math.round(Number(exponentAt(ROUGH_BITS)) / (0x1_0000_0000 * Math.LN2));
  if (k > grid.ceilingBits) return grid.unit << BigInt(grid.ceilingBits);
  if (k < -grid.unitBits - 1) return 0n;
  // e^t at `bits` is e^t ÷ 2^k at `bits + k`.
  return nearest(grid, (bits) => reducedExpAt(exponentAt(bits + k), k, bits + k), isTie);
}

function positivePower(grid: Grid, x: bigint, y: bigint): bigint {
  const { unit, unitBits } = grid;
  const extra = bitLength(y / unit) + ERROR_BITS;
  const exponentAt = (bits: number): bigint => ((logAt(x, unit, unitBits, bits + extra) * y) / unit) >> BigInt(extra);
  return exponential(grid, exponentAt, (below) => {
    const base = lowestTerms(y < 0n ? { numerator: unit, denominator: x } : { numerator: x, denominator: unit });
    const tie = lowestTerms({ numerator: 2n * below + 1n, denominator: 2n * unit });
    return (
      powersEqual(base.numerator, magnitude(y), tie.numerator, unit) &&
      powersEqual(base.denominator, magnitude(y), tie.denominator, unit)
    );
  });
}

function power(grid: Grid, x: bigint, y: bigint): bigint {
  const { unit } = grid;
  if (y === 0n) return unit;
  requireThat(x !== 0n || y > 0n, "zero has no negative power");
  requireThat(x >= 0n || y % unit === 0n, "a negative base needs a whole exponent");
  const size = magnitude(x);
  const result = size === 0n || size === unit ? size : positivePower(grid, size, y);
  return x < 0n && (y / unit) % 2n !== 0n ? -result : result;
}

function tangentAt(x: bigint, unit: bigint, bits: number): bigint {
  // Dividing by a cosine near 2^−n magnifies errors by 2^2n, so that many more bits are needed.
  for (let extra = 16; ; ) {
    const cosine = sineAt(x, unit, 1, bits + extra);
    const needed = 2 * (bits + extra - bitLength(cosine)) + 6;
    if (needed <= extra && bitLength(cosine) > ERROR_BITS + 2) {
      return (sineAt(x, unit, 0, bits + extra) << BigInt(bits)) / cosine;
    }
    extra = Math.max(needed, 2 * extra);
  }
}

/** The whole number of times that log 2 goes into a raw value, roughly. */
function doublingsIn({ unit }: Grid, size: bigint): number {
  return Math.round(Number((size << BigInt(ROUGH_BITS)) / unit) / (0x1_0000_0000 * Math.LN2));
}

/** e^x + `sign` × e^−x, halved. */
function hyperbolic(grid: Grid, x: bigint, sign: 1n | -1n): bigint {
  const k = doublingsIn(grid, magnitude(x));
  const size =
    k > grid.ceilingBits + 1
      ? grid.unit << BigInt(grid.ceilingBits)
      : nearest(grid, (bits) => {
          const rising = reducedExpAt((magnitude(x) << BigInt(bits + k)) / grid.unit, k, bits + k);
          return (rising + (sign << BigInt(2 * bits)) / rising) / 2n;
        });
  return sign < 0n && x < 0n ? -size : size;
}

function hyperbolicTangent(grid: Grid, x: bigint): bigint {
  const { unit, unitBits } = grid;
  const k = doublingsIn(grid, 2n * magnitude(x));
  if (k > unitBits + 3) return x < 0n ? -unit : unit;
  const size = nearest(grid, (bits) => {
    const one = 1n << BigInt(bits + 2);
    const falling = reducedExpAt((-2n * magnitude(x) * one) / unit, -k, bits + 2) >> BigInt(k);
    return ((one - falling) << BigInt(bits)) / (one + falling);
  });
  return x < 0n ? -size : size;
}

/** x × π ÷ 180, or x × 180 ÷ π. π is taken to as many more bits as the whole part has. */
function convertAngle(grid: Grid, x: bigint, toRadians: boolean): bigint {
  const extra = bitLength(x / grid.unit) + 8;
  return nearest(grid, (bits) => {
    const pi = piAt(bits + extra);
    return toRadians
      ? ((x * pi) / (180n * grid.unit)) >> BigInt(extra)
      : ((180n * x) << BigInt(2 * bits + extra)) / (pi * grid.unit);
  });
}

/**
 * The definition of each function: raw values in, the nearest raw value out, not yet fitted to the range.
 * Only `pow` and `exp2` can tie. The roots are roots of integers, and every other result is either whole or irrational.
 */
export function preciseFunctions(grid: Grid): FullElementary<bigint> {
  const { unit, unitBits } = grid;

  const logarithm = (x: bigint, baseAt?: (bits: number) => bigint): bigint => {
    requireThat(x > 0n, "the argument must be above zero");
    if (!baseAt) return nearest(grid, (bits) => logAt(x, unit, unitBits, bits));
    return nearest(grid, (bits) => (logAt(x, unit, unitBits, bits + 4) << BigInt(bits)) / baseAt(bits + 4));
  };

  const arc = (x: bigint, angleOf: (given: bigint, other: bigint, bits: number) => bigint): bigint => {
    requireThat(magnitude(x) <= unit, "the argument must be from -1 to 1");
    return nearest(grid, (bits) =>
      angleOf(x << BigInt(bits), floorSqrt((unit * unit - x * x) << BigInt(2 * bits)), bits),
    );
  };

  /** log(x + √(x² + `sign`)), for an x that is not negative. */
  const area = (x: bigint, sign: bigint): bigint =>
    nearest(grid, (bits) => {
      const shift = BigInt(bits);
      return logAt(
        (x << shift) + floorSqrt((x * x + sign * unit * unit) << (2n * shift)),
        unit << shift,
        unitBits + bits,
        bits,
      );
    });

  const halfTurns = (x: bigint, quarters: number): bigint =>
    nearest(grid, (bits) => sineAt((x % (2n * unit)) * piAt(bits), unit << BigInt(bits), quarters, bits));

  return {
    expm1: (x) => exponential(grid, (bits) => (x << BigInt(bits)) / unit) - unit,
    log1p: (x) => {
      requireThat(x > -unit, "the argument must be above -1");
      return logarithm(x + unit);
    },
    asinh: (x) => (x < 0n ? -area(-x, 1n) : area(x, 1n)),
    acosh: (x) => {
      requireThat(x >= unit, "the argument must be at least 1");
      return area(x, -1n);
    },
    atanh: (x) => {
      requireThat(magnitude(x) < unit, "the argument must be between -1 and 1");
      return nearest(grid, (bits) => logAt(unit + x, unit - x, bitLength(unit - x), bits) / 2n);
    },
    sinPi: (x) => halfTurns(x, 0),
    cosPi: (x) => halfTurns(x, 1),
    sqrt: (x) => {
      requireThat(x >= 0n, "the argument must not be negative");
      return nearestSqrt(x * unit);
    },
    cbrt: (x) => (x < 0n ? -1n : 1n) * nearestCbrt(magnitude(x) * unit * unit),
    exp2: (x) => power(grid, 2n * unit, x),
    sinh: (x) => hyperbolic(grid, x, -1n),
    cosh: (x) => hyperbolic(grid, x, 1n),
    tanh: (x) => hyperbolicTangent(grid, x),
    toRadians: (x) => convertAngle(grid, x, true),
    toDegrees: (x) => convertAngle(grid, x, false),
    hypot: (x, y) => nearestSqrt(x * x + y * y),
    exp: (x) => exponential(grid, (bits) => (x << BigInt(bits)) / unit),
    log: (x) => logarithm(x),
    log2: (x) => logarithm(x, ln2At),
    log10: (x) => logarithm(x, ln10At),
    pow: (x, y) => power(grid, x, y),
    sin: (x) => nearest(grid, (bits) => sineAt(x, unit, 0, bits)),
    cos: (x) => nearest(grid, (bits) => sineAt(x, unit, 1, bits)),
    tan: (x) => nearest(grid, (bits) => tangentAt(x, unit, bits)),
    asin: (x) => arc(x, angleAt),
    acos: (x) => arc(x, (given, other, bits) => angleAt(other, given, bits)),
    atan: (x) => nearest(grid, (bits) => angleAt(x, unit, bits)),
    atan2: (y, x) => (y === 0n && x === 0n ? 0n : nearest(grid, (bits) => angleAt(y, x, bits))),
  };
}

/** The nearest raw value to each constant. */
export function preciseConstants(grid: Grid): Constants<bigint> {
  return {
    pi: nearest(grid, piAt),
    e: exponential({ ...grid, ceilingBits: 3 }, (bits) => 1n << BigInt(bits)),
    tau: nearest(grid, (bits) => piAt(bits + 1)),
  };
}
