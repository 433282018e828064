// Exact sums of products of up to 32 bits, on vectors. Each is computed twice, in doubles and in wrapping words, by the
// kernels of `matMul`; `highPart` then joins the two. Together they hold 85 bits, which no million terms can overflow.

import { DOUBLE, WORD_MACHINE } from "../compiler/graph/operations.js";
import { accumulateKernel } from "../compiler/targets/wasm/products.js";
import type { Packed } from "../core/traits/packed.js";
import { highPart, WORD } from "../exact/rounding/words.js";
import { WORD_TERMS } from "../runtime/exact-products.js";
import { LANES, load, wholeLanes } from "../runtime/wasm/blocks.js";
import { HEADER_BYTES, type Run, scratchMemory } from "../runtime/wasm/memory.js";
import type { MatrixShape } from "./signatures.js";

/** How many elements the scratch memory holds of each kind. */
const CAPACITY = 10_240;

/** Rounds a sum, from its high part and low word. */
type Finish = (high: number, low: number) => number;

/** The scratch memory as two mirrored halves, so that one offset names an element in both. */
export class WordSums {
  private readonly doubles: Float64Array;
  private readonly words: Int32Array;
  private readonly kernels: readonly Run[];

  private constructor(buffer: ArrayBuffer, kernels: readonly Run[]) {
    this.doubles = new Float64Array(buffer, HEADER_BYTES, CAPACITY);
    this.words = new Int32Array(buffer, HEADER_BYTES + 8 * CAPACITY, CAPACITY);
    this.kernels = kernels;
  }

  /** The sums, where WebAssembly may run. */
  static open(): WordSums | undefined {
    const memory = scratchMemory();
    const kernels = [DOUBLE, WORD_MACHINE].flatMap((machine) => (memory && accumulateKernel(machine)(memory)) ?? []);
    return memory && kernels.length === 2 ? new WordSums(memory.buffer, kernels) : undefined;
  }

  private load(offset: number, list: ArrayLike<number>, start: number, length: number): void {
    load(this.doubles, offset, list, start, length);
    load(this.words, offset, list, start, length);
  }

  private clear(start: number, end: number): void {
    this.doubles.fill(0, start, end);
    this.words.fill(0, start, end);
  }

  /** `Kernels.accumulate` from zero, with the totals then added to `highs` and `lows` from `at` on. */
  private accumulate(
    rows: number,
    stride: number,
    factors: number,
    count: number,
    span: number,
    [highs, lows]: Float64Array[],
    at: number,
  ): void {
    const { doubles, words, kernels } = this;
    const length = wholeLanes(span + LANES - 1);
    this.clear(0, length);
    for (const [kind, { byteOffset, BYTES_PER_ELEMENT: size }] of [doubles, words].entries()) {
      kernels[kind](
        byteOffset,
        byteOffset + rows * size,
        stride,
        byteOffset + factors * size,
        count,
        length,
        byteOffset,
      );
    }
    for (let index = 0; index < span; index++) {
      highs[at + index] += highPart(doubles[index], words[index]);
      lows[at + index] += words[index] >>> 0;
    }
  }

  /** The full convolution, a block of results at a time. */
  convolve(signal: ArrayLike<number>, taps: ArrayLike<number>, out: Packed<number>, finish: Finish): void {
    const width = 1024;
    const [factors, window] = [width, width + WORD_TERMS];
    const totals = [0, 1].map(() => new Float64Array(width));
    for (let start = 0; start < out.length; start += width) {
      const span = Math.min(width, out.length - start);
      const end = Math.min(taps.length, start + span);
      for (let first = Math.max(0, start - signal.length + 1); first < end; first += WORD_TERMS) {
        const count = Math.min(WORD_TERMS, end - first);
        const earliest = start - first - count + 1;
        const from = Math.max(0, earliest);
        this.clear(window, window + count + span);
        this.load(window + from - earliest, signal, from, Math.min(signal.length, start - first + span) - from);
        this.load(factors, taps, first, count);
        this.accumulate(window + count - 1, -1, factors, count, span, totals, 0);
      }
      drain(totals, 0, span, finish, out, start);
    }
  }

  /** The matrix product. One tile of `b` stays in memory while a band of the rows of `a` passes over it. */
  multiply(
    a: ArrayLike<number>,
    b: ArrayLike<number>,
    { rows, inner, columns }: MatrixShape,
    out: Packed<number>,
    finish: Finish,
  ): void {
    const width = Math.min(wholeLanes(columns + LANES - 1), 64);
    const height = Math.min(Math.floor((CAPACITY - width) / (width + 1)), 128);
    const band = Math.min(rows, 256);
    const totals = [0, 1].map(() => new Float64Array(band * width));
    const factors = width + width * height;
    for (let top = 0; top < rows; top += band) {
      const bandRows = Math.min(band, rows - top);
      for (let column = 0; column < columns; column += width) {
        const span = Math.min(width, columns - column);
        for (let first = 0; first < inner; first += height) {
          const count = Math.min(height, inner - first);
          for (let k = 0; k < count; k++) this.load(width + k * width, b, (first + k) * columns + column, span);
          for (let row = 0; row < bandRows; row++) {
            this.load(factors, a, (top + row) * inner + first, count);
            this.accumulate(width, width, factors, count, span, totals, row * width);
          }
        }
        for (let row = 0; row < bandRows; row++)
          drain(totals, row * width, span, finish, out, (top + row) * columns + column);
      }
    }
  }
}

/** Rounds finished totals into `out`, and clears them. */
function drain(
  [highs, lows]: Float64Array[],
  at: number,
  span: number,
  finish: Finish,
  out: Packed<number>,
  start: number,
): void {
  for (let index = at; index < at + span; index++)
    lows[index] = finish(highs[index] + Math.floor(lows[index] / WORD), lows[index] >>> 0);
  out.set(lows.subarray(at, at + span), start);
  highs.fill(0, at, at + span);
  lows.fill(0, at, at + span);
}
