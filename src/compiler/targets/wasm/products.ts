// Kernels for sums of products that round each product, as `dotProduct`, `matMul` and `convolve` do.
import { memo } from "../../../loops/memo.js";
import type { Machine, TwosComplement } from "../../../traits/hooks.js";
import { Body, I32, simd, V128 } from "./body.js";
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
      body.loop(body.times(count, size), size, (k) => {
        const factor = spread(body.plus(factors, k));
        body.loop(end, bytes, (offset) => {
          const product = apply(machine, "mul", [load(body.plus(rows, offset)), factor]).value;
          const total = body.plus(totals, offset);
          store(total, apply(machine, "add", [load(total), product]).value);
        });
        body.assign(rows, body.plus(rows, stride));
      });
      return body.module(count);
    }),
  );
}
