import type { Packed } from "./packed.js";

/**
 * Applies one operation to `length` pairs. `a`, `b` and `out` are element offsets into `memory`, and `out` may be `a`.
 * It returns how many leading results it wrote, and stops before a pair on which the scalar operation would throw.
 */
export type ElementKernel = (a: number, b: number, out: number, length: number) => number;

/**
 * Block routines that a backend offers to bulk operations, which copy data through `memory` and use a loop for
 * whatever is missing. Each must equal the scalar operations bit for bit. Every `length` is a multiple of 16.
 */
export interface Kernels<in out T> {
  /** Scratch space of at least 1,024 elements, in the backend's packed class. */
  readonly memory: Packed<T>;
  readonly add?: ElementKernel | undefined;
  readonly sub?: ElementKernel | undefined;
  readonly mul?: ElementKernel | undefined;
  readonly div?: ElementKernel | undefined;
  /** Sums a block. Offer it only where `add` is associative and never throws. */
  readonly sum?: ((values: number, length: number) => T) | undefined;
  /** Takes the place of `sum` for routines that bring the block to their memory themselves, or need not. */
  readonly sumPacked?: ((block: Packed<T>) => T) | undefined;
  /**
   * For each k below `count`, in order, adds `mul(memory[rows + k * stride + i], memory[factors + k])` to
   * `memory[totals + i]`, for each i below `length` (2,048 at most). Offer it only where `mul` commutes and
   * neither step throws.
   */
  readonly accumulate?:
    | ((totals: number, rows: number, stride: number, factors: number, count: number, length: number) => void)
    | undefined;
}

/** The hook for SIMD and other bulk routines. */
export interface Accelerated<in out T> {
  /**
   * Called for each long packed input. It returns `undefined` where the routines cannot run. A backend whose `add` and
   * `mul` are those of its `Float32Array` or `Float64Array` may return `"ieee754"`, and gets the library's routines.
   */
  readonly kernels: () => Kernels<T> | "ieee754" | undefined;
}
