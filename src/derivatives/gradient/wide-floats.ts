// The numbers in which the derivatives of scaled values are carried. Every operation has the same bits on every engine.

import { divisionByZero } from "../../core/errors/common.js";
import { freezeBackend } from "../../core/freeze.js";
import { memo } from "../../core/memo.js";
import type { Hooks } from "../../core/traits/hooks.js";
import type { Ratio, Rounding } from "../../core/traits/options.js";
import { nearestElementary } from "../../elementary/nearest/floats.js";
import { bitLength, magnitude } from "../../exact/integers.js";
import { divideRounded } from "../../exact/rounding/integers.js";
import { floatMembers } from "../../runtime/float-members.js";
import { conversions } from "../../text/conversions.js";
import type { Under } from "./carrying.js";

/** A fraction with a positive bottom, which need not be in lowest terms. */
interface Long {
  readonly top: bigint;
  readonly bottom: bigint;
}

function withFunctions(members: object, hooks: Hooks): Under {
  const functions = nearestElementary(freezeBackend({ ...members }, undefined, hooks) as never);
  return freezeBackend({ ...members, ...functions }, undefined, { ...hooks, elementary: () => ({}) }) as never;
}

function buildDoubles(): Under {
  const format = { name: "double", significandBits: 53, minExponent: -1074, maxValue: Number.MAX_VALUE };
  return withFunctions(floatMembers({ ...format, narrow: (value) => value }), { machine: { ieee754: 64 } });
}

/** Fractions that are exact while their bottom is short, and are then rounded to `bits` significant bits. */
function buildLong(bits: number): Under {
  const longest = 1n << BigInt(2 * bits);
  const of = (top: bigint, bottom: bigint): Long => {
    if (top === 0n || bottom < longest) return { top, bottom: top === 0n ? 1n : bottom };
    const places = BigInt(Math.max(bits + bitLength(bottom) - bitLength(magnitude(top)), 0));
    return { top: divideRounded(top << places, bottom, "halfEven"), bottom: 1n << places };
  };
  const add = (a: Long, b: Long): Long =>
    a.bottom === b.bottom ? of(a.top + b.top, a.bottom) : of(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom);
  const neg = ({ top, bottom }: Long): Long => ({ top: -top, bottom });
  const mul = (a: Long, b: Long): Long => of(a.top * b.top, a.bottom * b.bottom);
  const div = (a: Long, b: Long): Long => {
    if (b.top === 0n) throw divisionByZero();
    return of((b.top < 0n ? -a.top : a.top) * b.bottom, a.bottom * magnitude(b.top));
  };
  const signOf = (whole: bigint): -1 | 0 | 1 => (whole < 0n ? -1 : whole > 0n ? 1 : 0);
  const compare = (a: Long, b: Long): -1 | 0 | 1 => signOf(a.top * b.bottom - b.top * a.bottom);
  const round = ({ top, bottom }: Long, mode: Rounding = "halfEven"): Long => of(divideRounded(top, bottom, mode), 1n);
  const name = `wide<${bits}>`;
  const members = {
    ...{ name, zero: of(0n, 1n), one: of(1n, 1n), add, mul, div, neg, compare, round },
    policy: { mul: "halfEven", div: "halfEven", from: "halfEven", overflow: "throw" },
    sub: (a: Long, b: Long) => add(a, neg(b)),
    rem: (a: Long, b: Long) => add(a, neg(mul(round(div(a, b), "trunc"), b))),
    abs: (a: Long) => (a.top < 0n ? neg(a) : a),
    min: (a: Long, b: Long) => (compare(b, a) < 0 ? b : a),
    max: (a: Long, b: Long) => (compare(b, a) > 0 ? b : a),
    equals: (a: Long, b: Long) => compare(a, b) === 0,
    is: (value: Long | undefined) => typeof value?.top === "bigint",
    ...conversions<Long>({
      name,
      rounding: "halfEven",
      toRatio: ({ top, bottom }): Ratio => ({ numerator: top, denominator: bottom }),
      fromRatio: ({ numerator, denominator }) => of(numerator, denominator),
    }),
  };
  return withFunctions(members, { float: { bits, classify: ({ top }: Long) => signOf(top) } });
}

const made = /* @__PURE__ */ new Map<number, Under>();

/** Floats with every function, each the nearest value: doubles for 53 bits, and for more, ones without a range. */
export function wideFloats(bits: number): Under {
  return memo(made, bits, () => (bits === 53 ? buildDoubles() : buildLong(bits)));
}
