import { type ElementKernel, type Kernels, lazyWasm, packable } from "../../src/toolkit/index.js";
import type { BinaryMembers, Engine, Layout } from "./format.js";
import { bytes } from "./long.generated.js";
import { roundingTable } from "./rounding-table.js";
import { bigintShortcuts } from "./wide.js";
import { wordMultiply } from "./word-multiply.js";

type Members = BinaryMembers<bigint>;

/** The exports of `assembly/long.ts`, which also documents the numbers passed here. Results come back signed. */
interface Limbs {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly multiplyShift: (a: bigint, b: bigint, format: number) => bigint;
  readonly multiply: (a: bigint, b: bigint, format: number, table: number) => bigint;
  readonly divide: (a: bigint, b: bigint, format: number, table: number) => bigint;
  readonly each: (format: number, table: number, operation: number, ...block: Parameters<ElementKernel>) => number;
  readonly sum: (format: number, values: number, length: number) => bigint;
  readonly accumulate: (format: number, table: number, operation: number, ...block: number[]) => void;
}

const REFUSED = 0x5555_5555_0000_0000n;
const ADD = 0;
const SUBTRACT = 1;
const MULTIPLY = 2;
const DIVIDE = 3;
const MULTIPLY_SHIFT = 4;

const wasm = /* @__PURE__ */ lazyWasm<Limbs>(bytes);

function formatWord({ bits, signed, fractionBits, policy: { overflow } }: Layout): number {
  const flags = +signed | (+(overflow === "saturate") << 1) | (+(overflow === "throw") << 2);
  return fractionBits | ((64 - bits) << 8) | (flags << 16);
}

function multiplyIsShift({ fractionBits, policy }: Layout): boolean {
  return policy.overflow === "wrap" && fractionBits <= 32 && (policy.mul === "floor" || fractionBits === 0);
}

function storageOf({ signed }: Layout): new (source: number | ArrayBuffer) => BigInt64Array {
  return (signed ? BigInt64Array : BigUint64Array) as BigInt64ArrayConstructor;
}

/** `mul` and `div` on 32-bit limbs. Their bigint twins run where there is no WebAssembly, and word the errors. */
function limbArithmetic(layout: Layout, twin: Members): Partial<Members> {
  const { bits, signed, fractionBits, policy } = layout;
  const format = formatWord(layout);
  const mulTable = roundingTable(policy.mul);
  const divTable = roundingTable(policy.div);
  const fromWord = (word: bigint): bigint => (signed ? word : BigInt.asUintN(64, word));

  const multiplyShift = (a: bigint, b: bigint): bigint => {
    const limbs = wasm();
    return limbs ? fromWord(limbs.multiplyShift(a, b, format)) : twin.mul(a, b);
  };
  const multiply = (a: bigint, b: bigint): bigint => {
    const word = wasm()?.multiply(a, b, format, mulTable) ?? REFUSED;
    return word === REFUSED ? twin.mul(a, b) : fromWord(word);
  };
  return {
    mul: multiplyIsShift(layout) ? (signed && bits === 64 && wordMultiply(fractionBits)) || multiplyShift : multiply,
    div: (a, b) => {
      const word = wasm()?.divide(a, b, format, divTable) ?? REFUSED;
      return word === REFUSED ? twin.div(a, b) : fromWord(word);
    },
  };
}

function limbKernels(layout: Layout): () => Kernels<bigint> | undefined {
  const { signed, fractionBits, policy } = layout;
  const format = formatWord(layout);
  const mulTable = roundingTable(policy.mul);
  const multiplication = multiplyIsShift(layout) ? MULTIPLY_SHIFT : MULTIPLY;
  const neverThrows = policy.overflow !== "throw" && (policy.mul !== "exact" || fractionBits === 0);
  let kernels: Kernels<bigint> | undefined;
  return () => {
    const limbs = wasm();
    if (!limbs) return undefined;
    const sum = (values: number, length: number): bigint => {
      const word = limbs.sum(format, values, length);
      return signed ? word : BigInt.asUintN(64, word);
    };
    kernels ??= {
      memory: new (storageOf(layout))(limbs.memory.buffer),
      add: limbs.each.bind(0, format, 0, ADD),
      sub: limbs.each.bind(0, format, 0, SUBTRACT),
      mul: limbs.each.bind(0, format, mulTable, multiplication),
      div: limbs.each.bind(0, format, roundingTable(policy.div), DIVIDE),
      sum: policy.overflow === "wrap" ? sum : undefined,
      accumulate: neverThrows ? limbs.accumulate.bind(0, format, mulTable, multiplication) : undefined,
    };
    return kernels;
  };
}

/** Formats of 33 to 64 bits, whose values are bigints that fit a machine word. */
export const longEngine: Engine<bigint> = {
  represent: (raw) => raw,
  tune: (layout, plain) => {
    const twin = { ...plain, ...bigintShortcuts(layout, plain) };
    return {
      ...twin,
      ...limbArithmetic(layout, twin),
      ...packable(plain.name, storageOf(layout), plain.is, layout.bits === 64),
    };
  },
  kernels: limbKernels,
};
