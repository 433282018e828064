// Quick equals of the plain geometry, in doubles and words. Whatever they cannot settle goes to `plain`.

import type { Convertible } from "../core/traits/core.js";
import type { TwosComplement } from "../core/traits/hooks.js";
import { estimateRoot, provenRoot, SLACK } from "../elementary/estimates.js";
import { powerOfTwo } from "../exact/doubles.js";
import { wordRange, wordRounder } from "../exact/rounding/words.js";
import type { Geometry } from "./types.js";

/**
 * Sums of products that round down and wrap, with up to 19 bits of fraction. Of each left factor, the whole part gives
 * a term that may wrap, and the fraction gives one below 2^51, of which three still sum exactly in a double.
 */
function flooredProducts(format: TwosComplement): Partial<Geometry<number>> {
  const { bits, signed, fractionBits: shift, policy } = format;
  if (bits !== 32 || !signed || shift > 19 || policy.mul !== "floor" || policy.overflow !== "wrap") return {};
  const { floor, imul } = Math;
  const mask = (1 << shift) - 1;
  const step = powerOfTwo(-shift);
  return {
    dot2: (a, b, c, d) =>
      (imul(a >> shift, b) + imul(c >> shift, d) + (floor(((a & mask) * b + (c & mask) * d) * step) | 0)) | 0,
    cross: (a, b, c, d) =>
      (imul(a >> shift, b) - imul(c >> shift, d) + (floor(((a & mask) * b - (c & mask) * d) * step) | 0)) | 0,
    dot3: (a, b, c, d, e, f) => {
      const wholes = imul(a >> shift, b) + imul(c >> shift, d) + imul(e >> shift, f);
      return (wholes + (floor(((a & mask) * b + (c & mask) * d + (e & mask) * f) * step) | 0)) | 0;
    },
  };
}

/** The geometry of a format of up to 32 bits. */
export function wordGeometry(format: TwosComplement, plain: Geometry<number>): Geometry<number> {
  const { imul } = Math;
  const finish = wordRounder(format, format.fractionBits, format.policy.mul);
  const [least, most] = wordRange(format);
  const one = powerOfTwo(format.fractionBits);
  const { signed } = format;
  const word = (raw: number): number => (signed ? raw | 0 : raw >>> 0);
  const slack = SLACK;
  const { abs, floor } = Math;
  // No component passes 2^32, so its estimate is within 2^−16 of a step.
  const settledWithin = 0.5 - one * slack;
  const exactUnit = (component: number, x: number, y: number, z: number, w: number): number =>
    plain.unit(component, plain.measure(x, y, z, w), x, y, z, w);
  // The commoner of these is kept small, since an engine must inline it for each component.
  const unit: Geometry<number>["unit"] =
    signed && one <= most
      ? (component, scale, x, y, z, w) => {
          const estimate = component * (scale as number);
          const raw = floor(estimate + 0.5);
          return abs(estimate - raw) < settledWithin ? raw | 0 : exactUnit(component, x, y, z, w);
        }
      : (component, scale, x, y, z, w) => {
          const estimate = component * (scale as number);
          const raw = floor(estimate + 0.5);
          const isSettled = abs(estimate - raw) < settledWithin && raw >= least && raw <= most;
          return isSettled ? word(raw) : exactUnit(component, x, y, z, w);
        };
  return {
    dot2: (a, b, c, d) => {
      const raw = finish(a * b + c * d, imul(a, b) + imul(c, d));
      return Number.isNaN(raw) ? plain.dot2(a, b, c, d) : raw;
    },
    dot3: (a, b, c, d, e, f) => {
      const raw = finish(a * b + c * d + e * f, imul(a, b) + imul(c, d) + imul(e, f));
      return Number.isNaN(raw) ? plain.dot3(a, b, c, d, e, f) : raw;
    },
    cross: (a, b, c, d) => {
      const raw = finish(a * b - c * d, imul(a, b) - imul(c, d));
      return Number.isNaN(raw) ? plain.cross(a, b, c, d) : raw;
    },
    ...flooredProducts(format),
    length: (x, y, z) => {
      const root = provenRoot(x * x + y * y + z * z, slack / 4);
      return root <= most ? word(root) : plain.length(x, y, z);
    },
    distance: (ax, ay, az, bx, by, bz) => {
      const root = provenRoot((ax - bx) * (ax - bx) + (ay - by) * (ay - by) + (az - bz) * (az - bz), slack / 4);
      return root <= most ? word(root) : plain.distance(ax, ay, az, bx, by, bz);
    },
    closer: (ax, ay, az, bx, by, bz, radius) => {
      const x = ax - bx;
      const y = ay - by;
      const z = az - bz;
      const excess = x * x + y * y + z * z - radius * radius;
      // The estimate is within 2^16, so where that could matter, the excess is its own low word.
      return (
        radius > 0 &&
        (Math.abs(excess) > 1e6 ? excess : (imul(x, x) + imul(y, y) + imul(z, z) - imul(radius, radius)) | 0) < 0
      );
    },
    measure: (x, y, z, w) => {
      const scale = one / estimateRoot(x * x + y * y + z * z + w * w);
      if (scale === Infinity) plain.measure(x, y, z, w);
      return scale;
    },
    unit,
  };
}

/** The geometry of floats. Lengths are computed in doubles, and exactly where a square would overflow or vanish. */
export function floatGeometry(
  { from }: Convertible<number>,
  areDoubles: boolean,
  plain: Geometry<number>,
): Geometry<number> {
  const narrow = areDoubles ? (value: number): number => value : from;
  const isOrdinary = (square: number): boolean => square > 1e-280 && square < 1e300;
  const hasRatios = (...components: number[]): boolean =>
    components.every(Number.isFinite) && components.some((part) => part !== 0);
  const distance: Geometry<number>["distance"] = (ax, ay, az, bx, by, bz) => {
    const square = (ax - bx) * (ax - bx) + (ay - by) * (ay - by) + (az - bz) * (az - bz);
    return isOrdinary(square) || !hasRatios(ax - bx, ay - by, az - bz)
      ? narrow(Math.sqrt(square))
      : plain.distance(ax, ay, az, bx, by, bz);
  };
  return {
    ...plain,
    ...(areDoubles && {
      dot2: (a: number, b: number, c: number, d: number) => a * b + c * d,
      dot3: (a: number, b: number, c: number, d: number, e: number, f: number) => a * b + c * d + e * f,
      cross: (a: number, b: number, c: number, d: number) => a * b - c * d,
    }),
    distance,
    length: (x, y, z) => {
      const square = x * x + y * y + z * z;
      return isOrdinary(square) ? narrow(Math.sqrt(square)) : distance(x, y, z, 0, 0, 0);
    },
    closer: (ax, ay, az, bx, by, bz, radius) => {
      const square = (ax - bx) * (ax - bx) + (ay - by) * (ay - by) + (az - bz) * (az - bz);
      if (isOrdinary(square) && Math.abs(square - radius * radius) > square * 1e-14)
        return radius > 0 && square < radius * radius;
      if ([ax, ay, az, bx, by, bz, radius].every(Number.isFinite)) return plain.closer(ax, ay, az, bx, by, bz, radius);
      return radius === Infinity && [ax, ay, az, bx, by, bz].every(Number.isFinite);
    },
    measure: (x, y, z, w) => {
      const square = x * x + y * y + z * z + w * w;
      if (isOrdinary(square)) return Math.sqrt(square);
      if (![x, y, z, w].every(Number.isFinite)) return square;
      // Zero stands for a length that `unit` must find exactly. The zero vector itself throws here.
      plain.measure(x, y, z, w);
      return 0;
    },
    unit: (component, size, x, y, z, w) =>
      size !== 0 ? narrow(component / (size as number)) : plain.unit(component, plain.measure(x, y, z, w), x, y, z, w),
  };
}
