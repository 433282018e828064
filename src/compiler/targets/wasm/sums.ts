import type { TwosComplement } from "../../../core/traits/hooks.js";
import type { Kernels } from "../../../core/traits/kernels.js";
import type { Packed } from "../../../core/traits/packed.js";
import { BLOCK_BYTES } from "./blocks.js";
import { Body, I32, type Local, V128 } from "./body.js";
import { arenas, defineKernel, HEADER_BYTES, type Kernel, type Memory, scratchMemory } from "./memory.js";
import { storageFor, widthOf } from "./storage.js";
import { integersOf } from "./vectors.js";

/**
 * The wrapping sum of terms, which `term` computes from vectors of `arrays` arrays. Its function takes a count of elements,
 * a multiple of 16 above zero, and the arrays' addresses. It leaves the sum at address 0.
 */
export function sumKernel(
  format: TwosComplement,
  arrays: number,
  term: (body: Body, addresses: Local[], offset: number) => Local,
): Kernel {
  return defineKernel(() => {
    const width = widthOf(format);
    const body = new Body(Array(1 + arrays).fill(I32));
    const { add, shuffle, shiftLeft, shiftRight, store } = integersOf(body, width, format.signed);
    let total = body.local(V128);
    body.loop(body.times(0, width / 8), 2 * width, (counter) => {
      const addresses = Array.from({ length: arrays }, (_, at) => body.plus(1 + at, counter));
      const terms = Array.from({ length: width / 8 }, (_, vector) => term(body, addresses, 16 * vector));
      body.assign(
        total,
        add(
          total,
          terms.reduce((a, b) => add(a, b)),
        ),
      );
    });
    for (let bytes = 8; bytes >= width / 8; bytes /= 2)
      total = add(
        total,
        shuffle(total, total, (byte) => byte + bytes),
      );
    store(body.int(0), shiftRight(shiftLeft(total, width - format.bits), width - format.bits));
    return body.module(0);
  });
}

/**
 * The `kernels` hook for a machine format. It gives `sumAll` a vector loop where sums wrap; other bulk operations get
 * their code from the `machine` hook, so that only their users' bundles hold the generator.
 */
export function machineKernels<T>(format: TwosComplement): () => Kernels<T> | undefined {
  const Storage = storageFor(format);
  const kernel = sumKernel(format, 1, (body, [address], offset) => integersOf(body, 8, true).load(address, offset));
  const sumIn = (memory: Memory, address: number, length: number): T => {
    kernel(memory)?.(length, address);
    return new Storage(memory.buffer, 0, 1)[0] as T;
  };
  let kernels: Kernels<T> | undefined;
  return () => {
    const scratch = format.policy.overflow === "wrap" && scratchMemory();
    if (!scratch || !kernel(scratch)) return undefined;
    kernels ??= {
      memory: new Storage(scratch.buffer, HEADER_BYTES, (2 * BLOCK_BYTES) / Storage.BYTES_PER_ELEMENT) as Packed<T>,
      sum: (values, length) => sumIn(scratch, HEADER_BYTES + values * Storage.BYTES_PER_ELEMENT, length),
      sumPacked: (block) => {
        const arena = arenas.get(block.buffer);
        if (arena) return sumIn(arena, block.byteOffset, block.length);
        kernels?.memory.set(block);
        return sumIn(scratch, HEADER_BYTES, block.length);
      },
    };
    return kernels;
  };
}
