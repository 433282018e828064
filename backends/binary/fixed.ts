import { checkWhole, invalidArgument } from "../../src/toolkit/index.js";
import type { IsUnion, UpTo } from "../scaled/types.js";
import { type Dot, isDot } from "./dot.js";
import { WITH_FRACTION } from "./format.js";
import type { BitsOf, FixedBackend, FractionOf } from "./types.js";

/** `unknown` for one integer type, and otherwise what is wrong with it. */
export type CheckedBase<Base> = [BitsOf<Base>] extends [never]
  ? "the base must be an integer backend of fixed width, such as i32 or uint(24)"
  : IsUnion<Base> extends true
    ? "the base must be one integer backend, not a union"
    : unknown;

type CheckedPoint<Base, Point> = [FractionOf<Point>] extends [never]
  ? "the second argument must be a marker, such as Dot16 or dot(16)"
  : IsUnion<Point> extends true
    ? "the marker must be one marker, not a union"
    : number extends FractionOf<Point>
      ? "the marker must have a literal number of bits"
      : FractionOf<Point> extends UpTo<BitsOf<Base>>
        ? unknown
        : `Dot${FractionOf<Point>} has more fraction bits than the ${BitsOf<Base>} bits of the base`;

/** The argument, or else text that the compiler shows in its place. */
export type Checked<Argument, Verdict> = unknown extends Verdict ? Argument : Verdict;

/** `fixed` for a format that only the program knows. */
export function fixedOf(base: unknown, point: Dot<number>): { readonly name: string; readonly zero: unknown } {
  const { [WITH_FRACTION]: withFraction, bits } = (base ?? {}) as {
    [WITH_FRACTION]?: (bits: number) => never;
    bits: number;
  };
  if (!withFraction) throw invalidArgument("the base", "an integer backend of fixed width, such as i32", base, "fixed");
  if (!isDot(point)) throw invalidArgument("the marker", "made by dot, as Dot16 is", point, "fixed");
  return withFraction(checkWhole("the fraction bits of this base", point.bits, 0, bits, "fixed"));
}

/** Binary fixed-point: an integer `base` whose lowest bits lie after the point. It inherits the base's overflow policy. */
export function fixed<Base extends { readonly zero: unknown }, Point>(
  base: Checked<Base, CheckedBase<Base["zero"]>>,
  point: Checked<Point, CheckedPoint<Base["zero"], Point>>,
): FixedBackend<Base["zero"], Point> {
  return fixedOf(base, point as Dot<number>) as never;
}
