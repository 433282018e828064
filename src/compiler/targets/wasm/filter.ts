import { memo } from "../../../core/memo.js";
import type { TwosComplement } from "../../../core/traits/hooks.js";
import { Body, I32, type Local, V128 } from "./body.js";
import { lanesOf, roundProducts } from "./integer-lanes.js";
import { defineKernel, type Kernel } from "./memory.js";
import { integersOf } from "./vectors.js";

/** How many results one pass over the taps gives. */
export const FILTER_RESULTS = 32;

/** A sum past this many times 256 is far out of range, and one within it leaves room for a rounding bias. */
const MOST_HIGH = 0x7f_fe00;

/**
 * A 32-bit stand-in for the sum 256 × `high` + `low`, which rounds and fits as that does if a result has at most 15 bits
 * of fraction: saturation needs only its size, and wrapping only its sign and its low 31 bits.
 */
function joinSums(body: Body, { policy }: TwosComplement, high: Local, low: Local): Local {
  const { add, and, or, min, max, select, constant, shiftLeft, shiftRight } = integersOf(body, 32, true);
  const upper = add(high, shiftRight(low, 8));
  const withLowByte = (top: Local): Local => or(shiftLeft(top, 8), and(low, constant(255)));
  return policy.overflow === "wrap"
    ? select(constant(1n << 31n), upper, withLowByte(upper))
    : withLowByte(min(max(upper, constant(-MOST_HIGH)), constant(MOST_HIGH)));
}

function writeFilter(format: TwosComplement, inBytes: boolean): number[] {
  const body = new Body(Array(5).fill(I32));
  const [count, pairs, samples, taps, out] = [0, 1, 2, 3, 4];
  const lanes = lanesOf(body, format, 16);
  const { add, op, load, spread, shuffle, constant } = integersOf(body, 32, true);
  const tapBytes = body.times(pairs, 4);

  // One instruction multiplies eight samples by a pair of taps, and so serves every other result. For each eight
  // results there is one sum for the even ones and one for the odd.
  const sumsOf = (window: Local, factors: Local): Local[] => {
    const sums = Array.from({ length: FILTER_RESULTS / 4 }, () => body.local(V128));
    for (const sum of sums) body.assign(sum, constant(0));
    body.loop(tapBytes, 4, (tap) => {
      const [pair, address] = [spread(body.plus(factors, tap)), body.plus(window, tap)];
      for (const [at, sum] of sums.entries())
        body.assign(sum, add(sum, op(186, load(address, 16 * (at >> 1) + 2 * (at & 1)), pair)));
    });
    return sums;
  };

  body.loop(body.times(count, 2), 2 * FILTER_RESULTS, (offset) => {
    const window = body.plus(samples, offset);
    const first = sumsOf(window, taps);
    const sums = inBytes
      ? sumsOf(window, body.plus(taps, tapBytes)).map((low, at) => joinSums(body, format, first[at], low))
      : first;
    for (let at = 0; at < sums.length; at += 2) {
      const inOrder = [0, 8].map((half) =>
        shuffle(sums[at], sums[at + 1], (byte) => half + 4 * (byte >> 3) + (byte & 3) + (byte & 4 ? 16 : 0)),
      );
      lanes.store(body.plus(out, offset), roundProducts(lanes, inOrder).value, 8 * at);
    }
  });
  return body.module(count);
}

const filters = /* @__PURE__ */ new WeakMap<object, Kernel[]>();

/**
 * A filter on signed 16-bit lanes with 32-bit sums, which the caller must have proved wide enough. Its function takes
 * a count of results, a count of tap pairs, and the addresses of the samples, the reversed taps and the results.
 * With `inBytes`, all the taps' high bytes come first and then their low bytes, and each kind is summed apart.
 */
export function filterKernel(format: TwosComplement, inBytes: boolean): Kernel {
  return memo(filters, format, () => [false, true].map((split) => defineKernel(() => writeFilter(format, split))))[
    +inBytes
  ];
}
