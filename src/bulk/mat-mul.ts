import { checkMember, checkWhole } from "../errors/checks.js";
import { wrongLength } from "../errors/common.js";
import { during } from "../errors/explain.js";
import { LANES, load, wholeLanes } from "../loops/blocks.js";
import { defineLoop, kindOf } from "../loops/compile.js";
import type { Kernels } from "../traits/kernels.js";
import type { Packed, Slots } from "../traits/packed.js";
import { accumulatingKernels } from "./accumulating.js";
import { type BulkBackend, checkList, produce } from "./outputs.js";
import type { BulkOperation, Having, MatrixShape } from "./signatures.js";

type Ring<T> = Having<T, "add" | "mul"> & BulkBackend<T>;

function multiplyLists<T>(
  { zero, add, mul }: Ring<T>,
  a: ArrayLike<T>,
  b: ArrayLike<T>,
  { rows, inner, columns }: MatrixShape,
  out: Slots<T>,
): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      let total = zero;
      for (let k = 0; k < inner; k++) total = add(total, mul(a[row * inner + k], b[k * columns + column]));
      out[row * columns + column] = total;
    }
  }
}

const matrixLoop = /* @__PURE__ */ defineLoop(
  multiplyLists,
  `({zero,add,mul},a,b,{rows,inner,columns},out)=>{
for(let row=0;row<rows;row++)for(let column=0;column<columns;column++){
if(inner===0){out[row*columns+column]=zero;continue}
let i=row*inner,j=column,total=add(zero,mul(a[i],b[j]));
for(const end=i+inner;++i<end;)total=add(total,mul(a[i],b[j+=columns]));
out[row*columns+column]=total}}`,
);

const TILE_WIDTH = 256;

/** Keeps one tile of `b` in memory while every row of `a` passes over it. Each total still grows in rising order. */
function multiplyTiles<T>(
  memory: Packed<T>,
  accumulate: NonNullable<Kernels<T>["accumulate"]>,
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

function multiply<T>(N: Ring<T>, a: ArrayLike<T>, b: ArrayLike<T>, shape: MatrixShape, out?: Slots<T>): Slots<T> {
  checkMember("matMul", N, "mul");
  checkList("matMul", N, a);
  checkList("matMul", N, b);
  const sizes = during("matMul", N, () => ({
    rows: checkWhole("rows", shape?.rows),
    inner: checkWhole("inner", shape.inner),
    columns: checkWhole("columns", shape.columns),
  }));
  const { rows, inner, columns } = sizes;
  if (a.length !== rows * inner || b.length !== inner * columns) {
    const needed = `${rows}×${inner} and ${inner}×${columns} matrices have ${rows * inner} and ${inner * columns} values`;
    throw wrongLength("matMul", N, `${needed}, not ${a.length} and ${b.length}`);
  }
  const run = (inputs: readonly ArrayLike<T>[], results: Slots<T>): void => {
    if (results.length === 0) return;
    const left = inputs[0];
    const right = inputs[1];
    const work = results.length * inner;
    // Narrow results leave lanes idle, and short rows spend their time on copies.
    const kernels =
      columns >= LANES / 2
        ? accumulatingKernels(N, Math.min(work, inner * columns * 2), left, right, results)
        : undefined;
    if (kernels?.accumulate) {
      multiplyTiles(kernels.memory, kernels.accumulate, N.zero, left, right, sizes, results as Packed<T>);
    } else matrixLoop(N, work, kindOf(left) + 2 * kindOf(right) + 4 * kindOf(results))(N, left, right, sizes, results);
  };
  return produce({ name: "matMul", N, elementwise: false, beyondRing: false, run }, [a, b], rows * columns, out);
}

/** The product of two row-major matrices. Each element is the left fold over rising `inner` index. */
export const matMul = multiply as BulkOperation<"add" | "mul", "matrix">;
