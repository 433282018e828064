// Formats of up to 32 bits in vector lanes, under every rounding mode and policy.

import type { TwosComplement } from "../../../core/traits/hooks.js";
import { powerOfTwo } from "../../../exact/doubles.js";
import { roundingBias } from "../../../exact/rounding/bias.js";
import { wordRange } from "../../../exact/rounding/words.js";
import type { Member } from "../../graph/graph.js";
import type { Body, Local } from "./body.js";
import { anyOf, type Outcome } from "./outcome.js";
import { type Integers, integersOf, type Width } from "./vectors.js";

/** A format, and the lanes that hold it, which may be wider. */
export interface Lanes extends Integers {
  readonly body: Body;
  readonly format: TwosComplement;
  readonly width: Width;
}

/** The operations on a format's lanes. */
export function lanesOf(body: Body, format: TwosComplement, width: Width): Lanes {
  return { ...integersOf(body, width, format.signed), body, format, width };
}

/** Keeps the format's bits of each lane. */
function wrap({ format, width, shiftLeft, shiftRight }: Lanes, value: Local): Local {
  return shiftRight(shiftLeft(value, width - format.bits), width - format.bits);
}

/** Fits a result to the format, given both as wrapped and as saturated in its lane. Only one of them may be needed. */
function fit(lanes: Lanes, wrapped: () => Local, saturated: () => { value: Local; spills: () => Local }): Outcome {
  const { format, width, constant, min, max, or, xor } = lanes;
  const padding = width - format.bits;
  if (format.policy.overflow === "wrap") return { value: wrap(lanes, wrapped()) };
  const [least, most] = wordRange(format);
  const inLane = saturated();
  const value = padding === 0 ? inLane.value : min(max(inLane.value, constant(least)), constant(most));
  return {
    value,
    fails: format.policy.overflow === "throw" ? or(inLane.spills(), xor(value, inLane.value)) : undefined,
  };
}

/** The end of the lane's range on the side that `sign` is on. */
function limitOn({ width, constant, xor, shiftRight }: Lanes, sign: Local): Local {
  return xor(shiftRight(sign, width - 1), constant(powerOfTwo(width - 1) - 1));
}

/** Fits results that were computed in two vectors of lanes twice as wide. Unsigned ones must not be negative. */
export function fitWide(lanes: Lanes, [lower, upper]: readonly Local[]): Outcome {
  const { format, width, narrow, equal, constant, select, not, or, shiftRight } = lanes;
  return fit(
    lanes,
    () => narrow(lower, upper, 0),
    () => {
      const [words, tops] = [narrow(lower, upper, 0), narrow(lower, upper, 1)];
      const fits = equal(tops, format.signed ? shiftRight(words, width - 1) : constant(0));
      const spills = (): Local => not(fits);
      if (!format.signed) return { value: or(words, spills()), spills };
      return {
        value: width < 32 ? lanes.op(width === 8 ? 101 : 133, lower, upper) : select(fits, words, limitOn(lanes, tops)),
        spills,
      };
    },
  );
}

function combine(lanes: Lanes, subtracts: boolean, a: Local, b: Local): Outcome {
  const { format, width, add, sub, min, max, and, xor, not, select, shiftRight } = lanes;
  const wrapped = (): Local => (subtracts ? sub(a, b) : add(a, b));
  const saturated = (): Local => {
    if (width < 32) return subtracts ? lanes.subSaturating(a, b) : lanes.addSaturating(a, b);
    if (!format.signed) return subtracts ? sub(max(a, b), b) : add(min(a, not(b)), b);
    const result = wrapped();
    const overflows = shiftRight(and(xor(a, result), subtracts ? xor(a, b) : xor(b, result)), 31);
    return select(overflows, limitOn(lanes, a), result);
  };
  return fit(lanes, wrapped, () => {
    const value = saturated();
    return { value, spills: () => xor(value, wrapped()) };
  });
}

/** The wrapping product of 32-bit lanes, rounded down. Only the low halves' product reaches below bit 16. */
function multiplyHalves(lanes: Lanes, a: Local, b: Local): Local {
  const { add, mul, and, constant, shiftLeft, shiftRight, shiftRightUnsigned, format } = lanes;
  const known = lanes.body.constants.get(b) ?? Number.NaN;
  const spareBits = 31 - Math.clz32(known & -known) - format.fractionBits;
  // A constant that is a power of two only shifts, a whole one needs one product, and a short one has no high half.
  if (known > 0 && (known & (known - 1)) === 0)
    return spareBits < 0 ? shiftRight(a, -spareBits) : shiftLeft(a, spareBits);
  if (spareBits >= 0) return mul(a, constant(known / powerOfTwo(format.fractionBits)));
  const [aLow, bLow] = [
    and(a, constant(0xffff)),
    Number.isNaN(known) ? and(b, constant(0xffff)) : constant(known & 0xffff),
  ];
  const crossed = mul(shiftRight(a, 16), b);
  const upper = known >= 0 && known <= 0xffff ? crossed : add(crossed, mul(aLow, shiftRight(b, 16)));
  return add(shiftLeft(upper, 16 - format.fractionBits), shiftRightUnsigned(mul(aLow, bLow), format.fractionBits));
}

/** Rounds and fits products, or sums of them, that are held in two vectors of lanes twice as wide, adding `c`. */
export function roundProducts(lanes: Lanes, products: readonly Local[], c?: Local): Outcome {
  const { body, format, width } = lanes;
  const { fractionBits, signed, policy } = format;
  const wide = integersOf(body, (2 * width) as Width, signed);
  const { add, and, constant, shiftRight, shiftRightUnsigned } = wide;
  const unit = powerOfTwo(fractionBits);
  const { base, ifNegative, ifOdd } = roundingBias(policy.mul, unit);
  const remainderOf = (product: Local): Local => and(product, constant(unit - 1));

  // An arithmetic shift of 64-bit lanes is slow. With 2^63 added, a logical one will do, and the excess is taken off.
  const shiftDown = (value: Local): Local =>
    width < 32 || !signed || fractionBits === 0
      ? shiftRight(value, fractionBits)
      : wide.sub(
          shiftRightUnsigned(wide.xor(value, constant(1n << 63n)), fractionBits),
          constant(1n << BigInt(63 - fractionBits)),
        );

  const results = products.map((product, half) => {
    const floor = c === undefined ? undefined : add(shiftDown(product), lanes.widen(c, half));
    let biased = floor === undefined ? product : remainderOf(product);
    if (base !== 0) biased = add(biased, constant(base));
    if (ifOdd !== 0) biased = add(biased, and(floor ?? shiftRightUnsigned(product, fractionBits), constant(1)));
    if (ifNegative !== 0 && signed) {
      const negative = wide.neg(shiftRightUnsigned(floor ?? product, 2 * width - 1));
      biased = add(biased, and(negative, constant(ifNegative)));
    }
    return floor === undefined ? shiftDown(biased) : add(floor, shiftRightUnsigned(biased, fractionBits));
  });
  const { value, fails } = fitWide(lanes, results);
  const inexact =
    policy.mul === "exact" && fractionBits > 0 && lanes.narrow(remainderOf(products[0]), remainderOf(products[1]), 0);
  return { value, fails: anyOf(lanes.or, fails, inexact) };
}

function multiply(lanes: Lanes, a: Local, b: Local, c: Local | undefined): Outcome {
  const { width, format } = lanes;
  const { bits, signed, fractionBits, policy } = format;
  const plus = (product: Local): Outcome => ({ value: wrap(lanes, c === undefined ? product : lanes.add(product, c)) });
  if (policy.overflow === "wrap") {
    if (fractionBits === 0 && width > 8) return plus(lanes.mul(a, b));
    if (width === 32 && fractionBits <= 16 && policy.mul === "floor") {
      return plus(lanes.body.constants.has(a) ? multiplyHalves(lanes, b, a) : multiplyHalves(lanes, a, b));
    }
  }
  const isRoundedQ15 = width === 16 && bits === 16 && signed && fractionBits === 15 && policy.mul === "halfCeil";
  if (isRoundedQ15 && policy.overflow === "saturate" && c === undefined) return { value: lanes.op(130, a, b) };
  return roundProducts(
    lanes,
    [0, 1].map((half) => lanes.widenProduct(a, b, half)),
    c,
  );
}

/** Any operation but `div` and `sqrt`. */
export function laneOperation(lanes: Lanes, member: Member, [a, b, c]: readonly Local[]): Outcome {
  const { format, constant, less, equal, min, max } = lanes;
  switch (member) {
    case "add":
    case "sub":
      return combine(lanes, member === "sub", a, b);
    case "neg":
      return combine(lanes, true, constant(0), a);
    case "abs": {
      if (!format.signed) return { value: a };
      // Only the least value has no negation, so that fails only where `abs` does.
      const { value, fails } = combine(lanes, true, constant(0), a);
      return { value: max(a, value), fails };
    }
    case "min":
    case "max":
      return { value: lanes[member](a, b) };
    case "clamp":
      return { value: min(max(a, b), c), fails: less(c, b) };
    case "less":
      return { value: less(a, b) };
    case "tie":
    case "equals":
      return { value: equal(a, b) };
    default:
      return multiply(lanes, a, b, c);
  }
}
