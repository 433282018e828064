import { type ElementKernel, type Kernels, lazyWasm, powerOfTwo } from "../../src/toolkit/index.js";
import type { Layout } from "./format.js";
import { bytes } from "./lanes.generated.js";
import { roundingBias } from "./rounding-table.js";

/** The exports of `assembly/lanes.ts`, which also documents the numbers passed here. */
interface Lanes {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly each: (format: number, bias: number, operation: number, ...block: Parameters<ElementKernel>) => number;
  readonly sum: (format: number, values: number, length: number) => number;
  readonly accumulate: (format: number, bias: number, ...block: number[]) => void;
}

interface NarrowStorage {
  new (source: number | ArrayBuffer): Int32Array;
  readonly BYTES_PER_ELEMENT: number;
}

const wasm = /* @__PURE__ */ lazyWasm<Lanes>(bytes);

/** The smallest typed array class that holds a format of up to 32 bits. */
export function narrowStorage({ bits, signed }: Layout): NarrowStorage {
  const classes = signed ? [Int8Array, Int16Array, Int32Array] : [Uint8Array, Uint16Array, Uint32Array];
  return classes[bits > 16 ? 2 : bits > 8 ? 1 : 0] as NarrowStorage;
}

/** SIMD kernels for formats that fill their lanes and never throw. */
export function laneKernels(layout: Layout): (() => Kernels<number> | undefined) | undefined {
  const { bits, signed, fractionBits, policy } = layout;
  if (![8, 16, 32].includes(bits) || policy.overflow === "throw") return undefined;
  const saturates = policy.overflow === "saturate";
  const format = (bits >> 4) | (+signed << 2) | (+saturates << 3) | (fractionBits << 4);
  const bias = roundingBias(policy.mul, powerOfTwo(fractionBits));
  let kernels: Kernels<number> | undefined;
  return () => {
    const lanes = wasm();
    if (!lanes) return undefined;
    const each = (operation: number): ElementKernel => lanes.each.bind(0, format, bias ?? 0, operation);
    kernels ??= {
      memory: new (narrowStorage(layout))(lanes.memory.buffer),
      add: each(0),
      sub: each(1),
      ...(bias !== undefined && { mul: each(2), accumulate: lanes.accumulate.bind(0, format, bias) }),
      ...(!saturates && {
        sum: (values: number, length: number) => {
          const { memory } = kernels as Kernels<number>;
          // Storing the total cuts it to the lane's width and sign.
          memory[values] = lanes.sum(format, values, length);
          return memory[values];
        },
      }),
    };
    return kernels;
  };
}
