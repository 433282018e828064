// The wrapping sum of the rounded products of two arrays, written out so that `dotProduct` needs no compiler.

import { memo } from "../../core/memo.js";
import type { TwosComplement } from "../../core/traits/hooks.js";
import { roundingBias } from "../../exact/rounding/bias.js";
import type { Local } from "./body.js";
import { atOffset, Body, I32, I64, leb, simd, V128 } from "./body.js";
import { hasWordArithmetic, writeWordOperation } from "./long-words.js";
import type { Kernel } from "./memory.js";
import { defineKernel } from "./memory.js";
import { storedBits } from "./storage.js";

/** The bytes at address 0 in which a kernel leaves its partial sums. */
export const DOT_BYTES = 16;

const AT_LEAST = 0x4f;
const ADD = 0x6a;
const AND = 78;

/** For each width of elements, the vector instructions on lanes twice as wide. `product` is that of the signed low halves. */
const DOUBLE_LANES = {
  8: { splat: 16, shiftRight: 141, add: 142, product: 156 },
  16: { splat: 17, shiftRight: 173, add: 174, product: 188 },
  32: { splat: 18, shiftRight: 205, add: 206, product: 220 },
};

/** How a kernel goes through its arrays. */
interface Pass {
  /** The bytes of each array that one turn of the loop takes. */
  readonly stride: number;
  /** The width of each partial sum. */
  readonly sumBits: number;
  /** Gives the sums after the elements at two addresses. */
  readonly write: (body: Body) => (sums: Local, addresses: readonly Local[]) => Local;
}

/** Binary formats of up to 32 bits. A lane may wrap, since the bits that a result keeps all lie within it. */
function inLanes({ signed, fractionBits, policy }: TwosComplement, width: 8 | 16 | 32): Pass {
  const codes = DOUBLE_LANES[width];
  const { base, ifNegative, ifOdd } = roundingBias(policy.mul, 2 ** fractionBits);
  const write: Pass["write"] = (body) => {
    const vector = (code: number, ...operands: Local[]): Local => body.value(V128, simd(code), ...operands);
    const splat = (value: number): Local =>
      vector(codes.splat, width === 32 ? body.value(I64, [0x42, ...leb(value)]) : body.int(value));
    const [bias, negativeBias, oddBias] = [base, ifNegative, ifOdd].map(splat);
    const shifted = (lanes: Local, count: number): Local => vector(codes.shiftRight, lanes, body.int(count));
    const rounded = (product: Local): Local => {
      let sum = base ? vector(codes.add, product, bias) : product;
      // The instruction before each shift to the right is the one that copies the sign.
      if (signed && ifNegative)
        sum = vector(codes.add, sum, vector(AND, vector(codes.shiftRight - 1, product, body.int(-1)), negativeBias));
      if (ifOdd) sum = vector(codes.add, sum, vector(AND, shifted(product, fractionBits), oddBias));
      return fractionBits > 0 ? shifted(sum, fractionBits) : sum;
    };
    return (sums, addresses) => {
      const factors = addresses.map((address) => body.value(V128, simd(0, ...atOffset(0)), address));
      const [low, high] = [0, 1].map((half) => rounded(vector(codes.product + half + (signed ? 0 : 2), ...factors)));
      return vector(codes.add, sums, vector(codes.add, low, high));
    };
  };
  return { stride: 16, sumBits: 2 * width, write };
}

/** Any other format, one element at a time. */
function inWords(format: TwosComplement, width: number): Pass {
  const load = width === 64 ? 0x29 : 0x30 + 2 * Math.log2(width / 8) + +!format.signed;
  const write: Pass["write"] = (body) => (sums, addresses) => {
    const factors = addresses.map((address) => body.value(I64, [load, ...atOffset(0)], address));
    const product = writeWordOperation(body, format, "mul", factors);
    return body.value(V128, simd(DOUBLE_LANES[32].add), sums, body.value(V128, simd(DOUBLE_LANES[32].splat), product));
  };
  return { stride: width / 8, sumBits: 8 * DOT_BYTES, write };
}

function kernelOf({ stride, write }: Pass): Kernel {
  return defineKernel(() => {
    const body = new Body([I32, I32, I32]);
    const [end, ...addresses] = body.parameters;
    const [sums, step] = [body.value(V128, simd(12, ...Array(16).fill(0))), write(body)];
    body.loop((leaveIf) => {
      leaveIf(body.value(I32, [AT_LEAST], addresses[0], end));
      body.assign(sums, step(sums, addresses));
      for (const address of addresses) body.assign(address, body.value(I32, [ADD], address, body.int(stride)));
    });
    body.write(simd(11, ...atOffset(0)), [body.int(0), sums]);
    return body.module(end);
  });
}

/** A kernel that takes the end of the first array and the starts of both, and leaves sums of `sumBits` bits each. */
export interface DotKernel {
  readonly kernel: Kernel;
  readonly sumBits: number;
}

const made = /* @__PURE__ */ new WeakMap<object, DotKernel>();

/** The kernel of a format, if its sums wrap and its products never throw. */
export function dotKernel(format: TwosComplement): DotKernel | undefined {
  const { overflow, mul } = format.policy;
  const isWhole = !format.fractionBits && !format.decimalPlaces;
  if (overflow !== "wrap" || (mul === "exact" && !isWhole) || !hasWordArithmetic(format)) return undefined;
  return memo(made, format, () => {
    const width = storedBits(format);
    const policy = { ...format.policy, mul: isWhole ? "trunc" : mul } as const;
    const pass = width === 64 || format.decimalPlaces ? inWords({ ...format, policy }, width) : inLanes(format, width);
    return { kernel: kernelOf(pass), sumBits: pass.sumBits };
  });
}
