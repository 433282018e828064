import { memo } from "../../../loops/memo.js";
import type { TwosComplement } from "../../../traits/hooks.js";
import { Body, I32, V128 } from "./body.js";
import { lanesOf, roundProducts } from "./integer-lanes.js";
import { defineKernel, type Kernel } from "./memory.js";
import { integersOf } from "./vectors.js";

/** How many results one pass over the taps gives. */
export const FILTER_RESULTS = 32;

const filters = /* @__PURE__ */ new WeakMap<object, Kernel>();

/**
 * A filter on signed 16-bit lanes with 32-bit sums, which the caller must have proved wide enough. Its function takes
 * a count of results, a count of tap pairs, and the addresses of the samples, the reversed taps and the results.
 */
export function filterKernel(format: TwosComplement): Kernel {
  return memo(filters, format, () =>
    defineKernel(() => {
      const body = new Body(Array(5).fill(I32));
      const [count, pairs, samples, taps, out] = [0, 1, 2, 3, 4];
      const lanes = lanesOf(body, format, 16);
      const { add, op, load, spread, shuffle, constant } = integersOf(body, 32, true);
      const tapBytes = body.times(pairs, 4);
      body.loop(body.times(count, 2), 2 * FILTER_RESULTS, (offset) => {
        // One instruction multiplies eight samples by a pair of taps, and so serves every other result. For each
        // eight results there is one sum for the even ones and one for the odd.
        const sums = Array.from({ length: FILTER_RESULTS / 4 }, () => body.local(V128));
        for (const sum of sums) body.assign(sum, constant(0));
        const window = body.plus(samples, offset);
        body.loop(tapBytes, 4, (tap) => {
          const [pair, address] = [spread(body.plus(taps, tap)), body.plus(window, tap)];
          for (const [at, sum] of sums.entries())
            body.assign(sum, add(sum, op(186, load(address, 16 * (at >> 1) + 2 * (at & 1)), pair)));
        });
        for (let at = 0; at < sums.length; at += 2) {
          const inOrder = [0, 8].map((half) =>
            shuffle(sums[at], sums[at + 1], (byte) => half + 4 * (byte >> 3) + (byte & 3) + (byte & 4 ? 16 : 0)),
          );
          lanes.store(body.plus(out, offset), roundProducts(lanes, inOrder).value, 8 * at);
        }
      });
      return body.module(count);
    }),
  );
}
