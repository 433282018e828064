import { sumsProductsFreely } from "../compiler/graph/operations.js";
import { checkMember } from "../core/errors/checks.js";
import { during } from "../core/errors/explain.js";
import { recordable } from "../core/recording.js";
import type { Exact } from "../core/traits/extended.js";
import { narrowMachineOf, type TwosComplement } from "../core/traits/hooks.js";
import type { Packed, Slots } from "../core/traits/packed.js";
import { partsRounder } from "../exact/rounding/words.js";
import { roundedDot } from "../reals/products.js";
import type { Terms } from "../runtime/exact-products.js";
import { MAX_WORD_TERMS, sumWordProducts } from "../runtime/exact-products.js";
import { LANES, ofOneClass, repaysKernel } from "../runtime/wasm/blocks.js";
import { convolvedLength } from "./convolve.js";
import { type BulkBackend, checkList, type Job, productSpec } from "./job.js";
import { checkShape } from "./mat-mul.js";
import { produce } from "./produce.js";
import { runShortFilter } from "./short-filter.js";
import type { ExactOperation, MatrixShape } from "./signatures.js";
import { WordSums } from "./word-sums.js";

// Values are typed as the raw numbers that the quick paths see. The plain path only passes them on.
type Backend = Exact<number> & BulkBackend<number>;
type List = ArrayLike<number>;

const finisherOf = (format: TwosComplement): ((high: number, low: number) => number) =>
  partsRounder(format, format.fractionBits, format.policy.mul);

/** The fallback: each element by itself. */
function sumEach(name: string, N: Backend, out: Slots<number>, termsOf: (index: number) => Terms<number>): void {
  const format = narrowMachineOf(N);
  const finish = format && finisherOf(format);
  const parts = new Float64Array(2);
  const quickly = (terms: Terms<number>): number => {
    if (!finish || terms.count > MAX_WORD_TERMS) return Number.NaN;
    sumWordProducts(N, terms, parts);
    return finish(parts[0], parts[1]);
  };
  during(name, N, () => {
    for (let index = 0; index < out.length; index++) {
      const terms = termsOf(index);
      const raw = quickly(terms);
      out[index] = Number.isNaN(raw) ? roundedDot(N, terms) : raw;
    }
  });
}

/** The format, if vector kernels may take these lists. They compute out of order, so nothing may throw. */
function kernelFormat(N: Backend, terms: number, lists: readonly List[]): TwosComplement | undefined {
  const format = narrowMachineOf(N);
  const suits = terms <= MAX_WORD_TERMS && ofOneClass(lists) && repaysKernel(terms * lists[2].length, lists[0]);
  return format && suits && sumsProductsFreely(format) ? format : undefined;
}

function convolution(N: Backend, signal: List, taps: List, out?: Slots<number>): Slots<number> {
  const name = "convolveExact";
  checkMember(name, N, "toRatio");
  checkList(name, N, signal);
  checkList(name, N, taps);
  const length = convolvedLength(signal, taps);
  const run: Job<number>["run"] = (inputs, [results]) => {
    // Exact sums have no order, so the shorter list may serve as the taps.
    const [long, short] = inputs[0].length >= inputs[1].length ? inputs : [inputs[1], inputs[0]];
    const format = kernelFormat(N, short.length, [long, short, results]);
    if (format && runShortFilter(format, long, short, results as Packed<number>)) return;
    const sums = format && WordSums.open();
    if (sums) return sums.convolve(long, short, results as Packed<number>, finisherOf(format));
    sumEach(name, N, results, (index) => {
      const first = Math.max(0, index - long.length + 1);
      return {
        a: short,
        aStart: first,
        b: long,
        bStart: index - first,
        bStride: -1,
        count: Math.min(index + 1, short.length) - first,
      };
    });
  };
  return produce(
    { name, N, elementwise: false, mayThrow: true, run },
    [signal, taps],
    length,
    out === undefined ? out : [out],
  )[0];
}

function multiplication(N: Backend, left: List, right: List, shape: MatrixShape, out?: Slots<number>): Slots<number> {
  const name = "matMulExact";
  checkMember(name, N, "toRatio");
  const sizes = checkShape(name, N, left, right, shape);
  const { rows, inner, columns } = sizes;
  const run: Job<number>["run"] = ([a, b], [results]) => {
    // Narrow results leave lanes idle, and short rows spend their time on copies.
    const format = columns >= LANES / 2 && inner * columns >= 256 && kernelFormat(N, inner, [a, b, results]);
    const sums = format && WordSums.open();
    if (format && sums) return sums.multiply(a, b, sizes, results as Packed<number>, finisherOf(format));
    sumEach(name, N, results, (index) => ({
      a,
      aStart: Math.floor(index / columns) * inner,
      b,
      bStart: index % columns,
      bStride: columns,
      count: inner,
    }));
  };
  return produce(
    { name, N, elementwise: false, mayThrow: true, run },
    [left, right],
    rows * columns,
    out === undefined ? out : [out],
  )[0];
}

/** `convolve`, but each element is the `dotProductExact` of its terms: rounded once, with no overflow on the way. */
export const convolveExact = /* @__PURE__ */ recordable("convolveExact", convolution, (_, signal, taps, out) => ({
  ...productSpec(signal, out, () => convolvedLength(signal, taps)),
  outAt: 3,
})) as unknown as ExactOperation<"taps">;

/** `matMul`, but each element is the `dotProductExact` of its terms. */
export const matMulExact = /* @__PURE__ */ recordable("matMulExact", multiplication, (_, left, __, shape, out) => ({
  ...productSpec(left, out, () => shape.rows * shape.columns),
  outAt: 4,
})) as unknown as ExactOperation<"matrix">;
