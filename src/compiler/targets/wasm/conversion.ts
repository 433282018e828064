// Conversions between floats and formats of up to 32 bits, 16 elements at a time, as four vectors of 32-bit lanes.

import type { Machine, TwosComplement } from "../../../core/traits/hooks.js";
import type { Overflow, Rounding } from "../../../core/traits/options.js";
import { powerOfTwo } from "../../../exact/doubles.js";
import { ROUNDING_SHIFT } from "../../../exact/rounding/modes.js";
import { wordRange } from "../../../exact/rounding/words.js";
import { Body, I32, type Local } from "./body.js";
import { toDoubles } from "./double-lanes.js";
import { floatsOf, roundLanes } from "./float-lanes.js";
import { lanesOf } from "./integer-lanes.js";
import { defineKernel, type Kernel } from "./memory.js";
import { anyOf, type Outcome } from "./outcome.js";
import { widthOf } from "./storage.js";
import { bitsOf, integersOf, type Width } from "./vectors.js";

/** How a conversion rounds and fits. */
export interface Fit {
  readonly rounding: Rounding;
  readonly overflow: Overflow;
}

/** 1.5 × 2^23, which does for singles what `ROUNDING_SHIFT` does for doubles. */
const SINGLE_SHIFT = 0xc0_0000;

/** Singles hold every raw value of a format this wide, with room for the shift. */
const SINGLE_BITS = 22;

const inPairs = <Item, Joined>(list: readonly Item[], join: (lower: Item, upper: Item) => Joined): Joined[] =>
  list.filter((_, at) => at % 2 === 0).map((lower, at) => join(lower, list[2 * at + 1]));

/** Float lanes as raw integers in lanes of the same width. Wrapping is left to the scalar conversion, as throwing is. */
function toRaws(
  body: Body,
  width: 32 | 64,
  format: TwosComplement,
  { rounding, overflow }: Fit,
  value: Local,
): Outcome {
  const floats = floatsOf(body, width);
  const { add, mul, equal, not, or, clamp, constant } = floats;
  const scaled = mul(value, constant(powerOfTwo(format.fractionBits)));
  const rounded = roundLanes(floats, scaled, rounding);
  const [least, most] = wordRange(format);
  const clamped = clamp(rounded, least, most);
  const shift = constant(width === 32 ? SINGLE_SHIFT : ROUNDING_SHIFT);
  return {
    value: integersOf(body, width, true).sub(add(clamped, shift), shift),
    fails: anyOf(
      or,
      not(equal(rounded, overflow === "saturate" ? rounded : clamped)),
      rounding === "exact" && not(equal(rounded, scaled)),
    ),
  };
}

function fromFloats(
  body: Body,
  bits: 32 | 64,
  format: TwosComplement,
  fit: Fit,
  vectors: Local[],
): { values: Local[]; fails: Local | undefined } {
  const { op, or, shuffle } = bitsOf(body);
  const widens = bits === 32 && format.bits > SINGLE_BITS;
  const floats = widens
    ? vectors.flatMap((vector) => [
        op(95, vector),
        op(
          95,
          shuffle(vector, vector, (byte) => 8 + (byte % 8)),
        ),
      ])
    : vectors;
  let width: number = widens ? 64 : bits;
  const outcomes = floats.map((vector) => toRaws(body, width as 32 | 64, format, fit, vector));
  let values = outcomes.map(({ value }) => value);
  for (; width > widthOf(format); width /= 2) {
    const { narrow } = integersOf(body, (width / 2) as Width, true);
    const isOneStep = width <= 32 && format.signed;
    const code = width === 32 ? 133 : 101;
    values = inPairs(values, (lower, upper) => (isOneStep ? op(code, lower, upper) : narrow(lower, upper, 0)));
  }
  return { values, fails: anyOf(or, ...outcomes.map(({ fails }) => fails)) };
}

function toFloats(body: Body, format: TwosComplement, bits: 32 | 64, vectors: Local[]): Local[] {
  let words = vectors;
  for (let width: number = widthOf(format); width < 32; width *= 2) {
    const { widen } = integersOf(body, width as Width, format.signed);
    words = words.flatMap((vector) => [widen(vector, 0), widen(vector, 1)]);
  }
  const step = powerOfTwo(-format.fractionBits);
  const { mul, op, constant } = floatsOf(body, bits);
  if (bits === 32)
    return words.map((vector) => mul(op(format.signed || format.bits < 32 ? 250 : 251, vector), constant(step)));
  const lanes = lanesOf(body, format, 32);
  return words.flatMap((vector) => [0, 1].map((half) => mul(toDoubles(lanes, vector, half), constant(step))));
}

/** A conversion as a kernel that is called as an `elementKernel` is, if one side is a float and the other is narrow. */
export function conversionKernel(source: Machine, target: Machine, fit: Fit): Kernel | undefined {
  const format = (source.ieee754 ? target : source) as TwosComplement;
  const bits = source.ieee754 ?? target.ieee754;
  if (!bits || format.ieee754 || format.bits > 32) return undefined;
  // Machines round an integer to a single by `halfEven` alone.
  if (target.ieee754 === 32 && format.bits > 24 && fit.rounding !== "halfEven") return undefined;
  return defineKernel(() => {
    const body = new Body([I32, I32, I32]);
    const { load, store, any } = bitsOf(body);
    const [count, input, output] = [0, 1, 2];
    const [inputSize, outputSize] = [source, target].map((machine) => widthOf(machine) / 8);
    body.loop(count, 16, (index) => {
      const [from, to] = [
        body.plus(input, body.times(index, inputSize)),
        body.plus(output, body.times(index, outputSize)),
      ];
      const vectors = Array.from({ length: inputSize }, (_, at) => load(from, 16 * at));
      const { values, fails } = source.ieee754
        ? fromFloats(body, bits, format, fit, vectors)
        : { values: toFloats(body, format, bits, vectors), fails: undefined };
      if (fails !== undefined) body.returnIf(any(fails), () => index);
      for (const [at, value] of values.entries()) store(to, value, 16 * at);
    });
    return body.module(count);
  });
}
