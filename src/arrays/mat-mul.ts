import { checkMember, checkWhole } from "../core/errors/checks.js";
import { wrongLength } from "../core/errors/common.js";
import { during } from "../core/errors/explain.js";
import { kindOf } from "../core/lists.js";
import { recordable } from "../core/recording.js";
import type { Packed, Slots } from "../core/traits/packed.js";
import { multiplyListsLoop } from "../runtime/loops.generated.js";
import { LANES, load, wholeLanes } from "../runtime/wasm/blocks.js";
import { type Accumulating, accumulating, offsetOf } from "./accumulating.js";
import { type BulkBackend, checkList, type Job, productSpec } from "./job.js";
import { produce } from "./produce.js";
import type { BulkOperation, Having, MatrixShape } from "./signatures.js";

type Ring<T> = Having<T, "add" | "mul"> & BulkBackend<T>;

const TILE_WIDTH = 256;

/** Keeps one tile of `b` in memory while every row of `a` passes over it. Each total still grows in rising order. */
function multiplyTiles<T>(
  { memory, accumulate }: Accumulating<T>,
  zero: T,
  a: ArrayLike<T>,
  b: ArrayLike<T>,
  { rows, inner, columns }: MatrixShape,
  out: Packed<T>,
): void {
  const width = wholeLanes(Math.min(columns + LANES - 1, TILE_WIDTH, memory.length / 8));
  const height = Math.min(inner, Math.floor((memory.length - width) / (width + 1)));
  const tile = width;
  const factors = tile + width * height;
  for (let column = 0; column < columns; column += width) {
    const span = Math.min(width, columns - column);
    const totals = memory.subarray(0, span);
    for (let first = 0; first < inner; first += height) {
      const count = Math.min(height, inner - first);
      for (let k = 0; k < count; k++) load(memory, tile + k * width, b, (first + k) * columns + column, span);
      for (let row = 0; row < rows; row++) {
        if (first === 0) totals.fill(zero);
        else load(memory, 0, out, row * columns + column, span);
        load(memory, factors, a, row * inner + first, count);
        accumulate(0, tile, width, factors, count, wholeLanes(span + LANES - 1));
        out.set(totals, row * columns + column);
      }
    }
  }
}

/** Checks two matrices against their shape, and returns a copy of that. */
export function checkShape(
  name: string,
  N: object,
  a: ArrayLike<unknown>,
  b: ArrayLike<unknown>,
  shape: MatrixShape,
): MatrixShape {
  checkList(name, N, a);
  checkList(name, N, b);
  const sizes = during(name, N, () => ({
    rows: checkWhole("rows", shape?.rows),
    inner: checkWhole("inner", shape.inner),
    columns: checkWhole("columns", shape.columns),
  }));
  const { rows, inner, columns } = sizes;
  if (a.length !== rows * inner || b.length !== inner * columns) {
    const needed = `${rows}×${inner} and ${inner}×${columns} matrices have ${rows * inner} and ${inner * columns} values`;
    throw wrongLength(name, N, `${needed}, not ${a.length} and ${b.length}`);
  }
  return sizes;
}

function multiply<T>(N: Ring<T>, a: ArrayLike<T>, b: ArrayLike<T>, shape: MatrixShape, out?: Slots<T>): Slots<T> {
  checkMember("matMul", N, "mul");
  const sizes = checkShape("matMul", N, a, b, shape);
  const { rows, inner, columns } = sizes;
  const run: Job<T>["run"] = ([left, right], [results], length) => {
    const work = length * inner;
    // Narrow results leave lanes idle, and short rows spend their time on copies.
    const routine =
      columns >= LANES / 2 ? accumulating(N, Math.min(work, inner * columns * 2), left, right, results) : undefined;
    if (routine && !routine.inPlace) return multiplyTiles(routine, N.zero, left, right, sizes, results as Packed<T>);
    const done = routine ? wholeLanes(columns) : 0;
    if (routine && done > 0) {
      (results as Packed<T>).fill(N.zero);
      for (let row = 0; row < rows; row++) {
        routine.accumulate(
          offsetOf(results) + row * columns,
          offsetOf(right),
          columns,
          offsetOf(left) + row * inner,
          inner,
          done,
        );
      }
    }
    multiplyListsLoop(N, { length: work }, kindOf(left) + 2 * kindOf(right) + 4 * kindOf(results))(
      N,
      left,
      right,
      sizes,
      results,
      done,
    );
  };
  const job = { name: "matMul", N, elementwise: false, mayThrow: true, run };
  return produce(job, [a, b], rows * columns, out === undefined ? out : [out])[0];
}

/** The product of two row-major matrices. Each element adds up its rounded products, in the order of the `inner` index. */
export const matMul = /* @__PURE__ */ recordable("matMul", multiply, (_, a, __, ___, out) =>
  productSpec(a, out),
) as BulkOperation<"add" | "mul", "matrix">;
