// `div` and `sqrt` on lanes. No vector instruction divides integers, so they go through doubles where that is exact.
import { powerOfTwo } from "../../../exact/doubles.js";
import { ROUNDING_SHIFT } from "../../../exact/rounding/modes.js";
import { I32, I64, type Local, simd, V128 } from "./body.js";
import { toDoubles } from "./double-lanes.js";
import { floatsOf, roundLanes } from "./float-lanes.js";
import { fitWide, type Lanes, lanesOf } from "./integer-lanes.js";
import { anyOf, type Outcome } from "./outcome.js";
import { integersOf, type Width } from "./vectors.js";
import { wordOperation } from "./word-operations.js";

/** Fits two vectors of whole doubles below 2^51 to 32-bit lanes. Adding 1.5 × 2^52 puts each into a double's low bits. */
function fromDoubles(lanes: Lanes, halves: readonly Local[]): Outcome {
  const { add, constant } = floatsOf(lanes.body, 64);
  const { sub } = integersOf(lanes.body, 64, true);
  return fitWide(
    lanes,
    halves.map((whole) => sub(add(whole, constant(ROUNDING_SHIFT)), constant(ROUNDING_SHIFT))),
  );
}

/** The dividend, or the root's argument, is below 2^50. The double's error then moves no result onto or across a half. */
function throughDoubles(lanes: Lanes, member: "div" | "sqrt", [a, b]: readonly Local[]): Outcome {
  const { format, body, or, not, narrow, constant } = lanes;
  const floats = floatsOf(body, 64);
  const mode = member === "div" ? format.policy.div : "halfEven";
  const exact = [0, 1].map((half) => {
    const scaled = floats.mul(toDoubles(lanes, a, half), floats.constant(powerOfTwo(format.fractionBits)));
    return member === "div" ? floats.div(scaled, toDoubles(lanes, b, half)) : floats.sqrt(scaled);
  });
  const rounded = exact.map((value) => roundLanes(floats, value, mode));
  const { value, fails } = fromDoubles(lanes, rounded);
  const undefinedAt = member === "div" ? lanes.equal(b, constant(0)) : lanes.less(a, constant(0));
  const inexact =
    mode === "exact" && not(narrow(floats.equal(exact[0], rounded[0]), floats.equal(exact[1], rounded[1]), 0));
  return { value, fails: anyOf(or, fails, undefinedAt, inexact) };
}

/** Formats with more fraction bits take each lane in turn, as a 64-bit word. */
function laneByLane({ body, format }: Lanes, member: "div" | "sqrt", operands: readonly Local[]): Outcome {
  const replace = (vector: Local, lane: number, word: Local): Local =>
    body.value(V128, simd(28, lane), vector, body.value(I32, [0xa7], word));
  let [value, fails] = [operands[0], operands[0]];
  for (let lane = 0; lane < 4; lane++) {
    const words = operands.map((vector) => body.value(I64, [...simd(27, lane), format.signed ? 0xac : 0xad], vector));
    const outcome = wordOperation(body, format, member, words);
    value = replace(value, lane, outcome.value);
    fails = replace(fails, lane, outcome.fails as Local);
  }
  return { value, fails };
}

/** The quotient by the format's policy, or the nearest root, which clamps or fails but never wraps. */
export function quotientOperation(lanes: Lanes, member: "div" | "sqrt", operands: readonly Local[]): Outcome {
  const { body, width, format } = lanes;
  if (width < 32) {
    const wider = lanesOf(body, format, (2 * width) as Width);
    const [lower, upper] = [0, 1].map((half) =>
      quotientOperation(
        wider,
        member,
        operands.map((operand) => lanes.widen(operand, half)),
      ),
    );
    const holds = [lower, upper].map(({ fails }) => wider.equal(fails as Local, wider.constant(0)));
    return { value: lanes.narrow(lower.value, upper.value, 0), fails: lanes.not(lanes.narrow(holds[0], holds[1], 0)) };
  }
  if (format.bits + format.fractionBits > 50) return laneByLane(lanes, member, operands);
  const overflow = member === "sqrt" && format.policy.overflow === "wrap" ? "throw" : format.policy.overflow;
  return throughDoubles(lanesOf(body, { ...format, policy: { ...format.policy, overflow } }, 32), member, operands);
}
