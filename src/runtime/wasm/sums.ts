// Wrapping sums, written out so that a bundle with `sumAll` need not hold the compiler.

import type { TwosComplement } from "../../core/traits/hooks.js";
import type { Kernels } from "../../core/traits/kernels.js";
import type { Packed } from "../../core/traits/packed.js";
import { BLOCK_BYTES } from "./blocks.js";
import type { Local } from "./body.js";
import { atOffset, Body, I32, simd, V128 } from "./body.js";
import type { Kernel, Memory } from "./memory.js";
import { arenas, defineKernel, HEADER_BYTES, scratchMemory } from "./memory.js";
import { lowBitsOf, storageFor, storedBits } from "./storage.js";

const LOAD = 0;
const STORE = 11;
const CONSTANT = 12;
const AT_LEAST = 0x4f;
const ADD = 0x6a;

/** The codes that add lanes of 8, 16, 32 and 64 bits. */
const ADD_LANES = { 8: 110, 16: 142, 32: 174, 64: 206 };

/** Sums the lanes of `LANES` elements at a time, between two addresses. It leaves a vector of wrapping sums at address 0. */
function sumKernel(width: keyof typeof ADD_LANES): Kernel {
  return defineKernel(() => {
    const body = new Body([I32, I32]);
    const [address, end] = body.parameters;
    const plus = (a: Local, b: Local): Local => body.value(V128, simd(ADD_LANES[width]), a, b);
    const total = body.value(V128, simd(CONSTANT, ...Array(16).fill(0)));
    body.loop((leaveIf) => {
      leaveIf(body.value(I32, [AT_LEAST], address, end));
      const vectors = Array.from({ length: width / 8 }, (_, at) =>
        body.value(V128, simd(LOAD, ...atOffset(16 * at)), address),
      );
      body.assign(total, plus(total, vectors.reduce(plus)));
      body.assign(address, body.value(I32, [ADD], address, body.int(2 * width)));
    });
    body.write(simd(STORE, ...atOffset(0)), [body.int(0), total]);
    return body.module(end);
  });
}

/**
 * The `kernels` hook for a machine format. It gives `sumAll` a vector loop where sums wrap; other bulk operations get
 * their code from the `machine` hook, so that only their users' bundles hold the generator.
 */
export function machineKernels<T>(format: TwosComplement): () => Kernels<T> | undefined {
  const Storage = storageFor(format);
  const size = Storage.BYTES_PER_ELEMENT;
  const kernel = sumKernel(storedBits(format));
  const sumIn = (memory: Memory, address: number, length: number): T => {
    kernel(memory)?.(address, address + length * size);
    const lanes = new Storage(memory.buffer, 0, 16 / size) as unknown as number[];
    return lowBitsOf(
      format,
      lanes.reduce((a, b) => a + b),
    ) as T;
  };
  let kernels: Kernels<T> | undefined;
  return () => {
    const scratch = format.policy.overflow === "wrap" && scratchMemory();
    if (!scratch || !kernel(scratch)) return undefined;
    kernels ??= {
      memory: new Storage(scratch.buffer, HEADER_BYTES, (2 * BLOCK_BYTES) / size) as Packed<T>,
      sum: (values, length) => sumIn(scratch, HEADER_BYTES + values * size, length),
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
