import { checkSameLength } from "../algorithms/pairs.js";
import { checkMember, checkValue } from "../errors/checks.js";
import { during } from "../errors/explain.js";
import { blockLength, kernelsFor, LANES, load, wholeLanes } from "../loops/blocks.js";
import { defineLoop, kindOf } from "../loops/compile.js";
import type { ElementKernel } from "../traits/kernels.js";
import type { Packed, Slots } from "../traits/packed.js";
import { type BulkBackend, checkList, produce } from "./outputs.js";
import type { BulkOperation, Having } from "./signatures.js";

type Operation<T> = (a: T, b: T) => T;
type OperationName = "add" | "sub" | "mul" | "div";

function mapPairs<T>(operation: Operation<T>, a: ArrayLike<T>, b: ArrayLike<T>, out: Slots<T>, start: number): void {
  for (let index = start; index < out.length; index++) out[index] = operation(a[index], b[index]);
}

const pairLoop = /* @__PURE__ */ defineLoop(
  mapPairs,
  "(operation,a,b,out,i)=>{for(const end=out.length;i<end;i++)out[i]=operation(a[i],b[i])}",
);

function mapScaled<T>(mul: Operation<T>, a: ArrayLike<T>, factor: T, out: Slots<T>, start: number): void {
  for (let index = start; index < out.length; index++) out[index] = mul(a[index], factor);
}

const scaleLoop = /* @__PURE__ */ defineLoop(
  mapScaled,
  "(mul,a,factor,out,i)=>{for(const end=out.length;i<end;i++)out[i]=mul(a[i],factor)}",
);

/**
 * Streams blocks through a kernel, and returns how many results it wrote. The loop does the rest, and so throws the
 * scalar error where the kernel stopped. Without `b`, the second operand is already in memory.
 */
function stream<T>(
  kernel: ElementKernel,
  memory: Packed<T>,
  a: ArrayLike<T>,
  b: ArrayLike<T> | undefined,
  out: Slots<T>,
): number {
  const block = blockLength(memory);
  for (let start = 0; start < out.length; start += block) {
    const length = Math.min(block, out.length - start);
    load(memory, 0, a, start, length);
    if (b) load(memory, block, b, start, length);
    // Lanes past the end hold leftovers, whose results are dropped.
    const done = Math.min(length, kernel(0, block, 0, wholeLanes(length + LANES - 1)));
    (out as Packed<T>).set(memory.subarray(0, done), start);
    if (done < length) return start + done;
  }
  return out.length;
}

function eachPair<Name extends OperationName>(member: Name): BulkOperation<Name, "list"> {
  const name = `${member}Each`;
  const operate = <T>(
    N: Having<T, Name> & BulkBackend<T>,
    a: ArrayLike<T>,
    b: ArrayLike<T>,
    out?: Slots<T>,
  ): Slots<T> => {
    const operation: Operation<T> = N?.[member];
    if (!operation) checkMember(name, N, member);
    checkList(name, N, a);
    checkList(name, N, b);
    const length = checkSameLength(name, N, a, b);
    const run = (inputs: readonly ArrayLike<T>[], results: Slots<T>): void => {
      const left = inputs[0];
      const right = inputs[1];
      const kernels = kernelsFor(N, length, left, right, results);
      const kernel = kernels?.[member];
      const done = kernel ? stream(kernel, kernels.memory, left, right, results) : 0;
      const kind = kindOf(left) + 2 * kindOf(right) + 4 * kindOf(results);
      pairLoop(operation, length - done, kind)(operation, left, right, results, done);
    };
    return produce({ name, N, elementwise: true, beyondRing: member === "div", run }, [a, b], length, out);
  };
  return operate as BulkOperation<Name, "list">;
}

/** `out[i] = add(a[i], b[i])`. */
export const addEach: BulkOperation<"add", "list"> = /* @__PURE__ */ eachPair("add");

/** `out[i] = sub(a[i], b[i])`. */
export const subEach: BulkOperation<"sub", "list"> = /* @__PURE__ */ eachPair("sub");

/** `out[i] = mul(a[i], b[i])`. */
export const mulEach: BulkOperation<"mul", "list"> = /* @__PURE__ */ eachPair("mul");

/** `out[i] = div(a[i], b[i])`. */
export const divEach: BulkOperation<"div", "list"> = /* @__PURE__ */ eachPair("div");

function scale<T>(N: Having<T, "mul"> & BulkBackend<T>, a: ArrayLike<T>, factor: T, out?: Slots<T>): Slots<T> {
  checkMember("scaleEach", N, "mul");
  checkList("scaleEach", N, a);
  // Storing a wrong factor for a kernel would truncate it in silence.
  during("scaleEach", N, () => checkValue(N, factor, "the factor"));
  const run = (inputs: readonly ArrayLike<T>[], results: Slots<T>): void => {
    const values = inputs[0];
    const kernels = kernelsFor(N, results.length, values, results);
    let done = 0;
    if (kernels?.mul) {
      const block = blockLength(kernels.memory);
      kernels.memory.fill(factor, block, block + Math.min(block, results.length));
      done = stream(kernels.mul, kernels.memory, values, undefined, results);
    }
    scaleLoop(N, results.length - done, kindOf(values) + 2 * kindOf(results))(N.mul, values, factor, results, done);
  };
  return produce({ name: "scaleEach", N, elementwise: true, beyondRing: false, run }, [a], a.length, out);
}

/** `out[i] = mul(a[i], factor)`. */
export const scaleEach = scale as BulkOperation<"mul", "factor">;
