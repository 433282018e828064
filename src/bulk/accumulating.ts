import { kernelsMatching, offerFor } from "../loops/blocks.js";
import { lazyWasm } from "../loops/wasm.js";
import type { Accelerated, Kernels } from "../traits/kernels.js";
import { storageName } from "../traits/packed.js";
import { bytes } from "./floats.generated.js";

const wasm = /* @__PURE__ */ lazyWasm<{ memory: { buffer: ArrayBuffer }; run: (...numbers: number[]) => void }>(bytes);

// Floats get no element-wise kernels: for those, the copies cost as much as the plain loop.
function floatKernels(storage: string | undefined): Kernels<number> | undefined {
  const Storage = [Float32Array, Float64Array].find(({ name }) => name === storage);
  const module = Storage && wasm();
  return (
    module && { memory: new Storage(module.memory.buffer), accumulate: module.run.bind(0, Storage.BYTES_PER_ELEMENT) }
  );
}

/** The kernels for sums of products. Those of floats are kept here, so that only their users' bundles hold them. */
export function accumulatingKernels<T>(
  N: { readonly zero: T } & Partial<Accelerated<T>>,
  work: number,
  ...lists: unknown[]
): Kernels<T> | undefined {
  const storage = storageName(lists[0]);
  const offer = offerFor(N, work, storage);
  return kernelsMatching(offer === "ieee754" ? (floatKernels(storage) as Kernels<T> | undefined) : offer, lists);
}
