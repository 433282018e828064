// Kernels for sums of products that round each product, as `dotProduct`, `matMul` and `convolve` do.
import { memo } from "../../../core/memo.js";
import type { Machine, TwosComplement } from "../../../core/traits/hooks.js";
import { Body, I32, type Local, simd, V128 } from "./body.js";
import { defineKernel, type Kernel } from "./memory.js";
import { registersOf } from "./registers.js";
import { widthOf } from "./storage.js";
import { sumKernel } from "./sums.js";

const dots = /* @__PURE__ */ new WeakMap<object, Kernel>();
const accumulators = /* @__PURE__ */ new WeakMap<object, Kernel>();

/** The wrapping sum of the products of two arrays, called as `sumKernel` is. `mul` must not throw. */
export function dotKernel(format: TwosComplement): Kernel {
  return memo(dots, format, () =>
    sumKernel(format, 2, (body, addresses, offset) => {
      const { load, apply, bytes } = registersOf(body, format);
      const productAt = (extra: number): number =>
        apply(
          format,
          "mul",
          addresses.map((address) => load(address, offset + extra)),
        ).value;
      if (bytes === 16) return productAt(0);
      return body.value(V128, simd(30, 1), body.value(V128, simd(18), productAt(0)), productAt(8));
    }),
  );
}

/** `Kernels.accumulate`, with addresses and a stride in bytes. Lanes run across totals, so each keeps the scalar order. */
export function accumulateKernel(machine: Machine): Kernel {
  return memo(accumulators, machine, () =>
    defineKernel(() => {
      const size = widthOf(machine) / 8;
      const body = new Body(Array(6).fill(I32));
      const { load, spread, store, apply, bytes } = registersOf(body, machine);
      const [totals, rows, stride, factors, count, length] = [0, 1, 2, 3, 4, 5];
      const end = body.times(length, size);
      const addRows = (taken: Local, atOnce: number): void =>
        body.loop(taken, atOnce, () => {
          const terms = Array.from({ length: atOnce }, () => {
            const term = { row: body.plus(rows, body.int(0)), factor: spread(factors) };
            body.assign(rows, body.plus(rows, stride));
            body.assign(factors, body.plus(factors, body.int(size)));
            return term;
          });
          body.loop(end, bytes, (offset) => {
            const address = body.plus(totals, offset);
            let total = load(address);
            for (const { row, factor } of terms) {
              const product = apply(machine, "mul", [load(body.plus(row, offset)), factor]).value;
              total = apply(machine, "add", [total, product]).value;
            }
            store(address, total);
          });
        });
      // Four rows at once share one load and one store of each total.
      const [inFours, left] = [body.masked(count, ~3), body.masked(count, 3)];
      body.when(inFours, () => addRows(inFours, 4));
      body.when(left, () => addRows(left, 1));
      return body.module(count);
    }),
  );
}
