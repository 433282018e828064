// Well-known programs as a new user writes them: with index arithmetic, writes and `while`. Each leaves its result in `out`.
import { calc, clamp, type Real, type Scalar, type Slots } from "numeric-traits";

type Backend<T> = Real<T> & Pick<Scalar<T>, "round" | "abs">;

/** What every program gets: two lists of values between 0.5 and 1.5, whole numbers below their length, and room for results. */
export interface Work<T> {
  readonly xs: Slots<T>;
  readonly ys: Slots<T>;
  readonly columns: Int32Array;
  readonly out: Slots<T>;
}

/** The side of each matrix and grid. */
export const SIDE = 64;

export function lu<T>(N: Backend<T>, { xs, out: a }: Work<T>, n: number): void {
  for (let at = 0; at < n * n; at++) a[at] = xs[at];
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (N.compare(N.abs(a[i * n + k]), N.abs(a[pivot * n + k])) > 0) pivot = i;
    for (let j = 0; j < n; j++) {
      const kept = a[k * n + j];
      a[k * n + j] = a[pivot * n + j];
      a[pivot * n + j] = kept;
    }
    for (let i = k + 1; i < n; i++) {
      const factor = N.div(a[i * n + k], a[k * n + k]);
      a[i * n + k] = factor;
      for (let j = k + 1; j < n; j++) a[i * n + j] = N.sub(a[i * n + j], N.mul(factor, a[k * n + j]));
    }
  }
}

export function jacobi<T>(N: Backend<T>, { xs, out }: Work<T>, n: number): void {
  const { add, mul } = N;
  for (let row = 1; row < n - 1; row++)
    for (let at = row * n + 1; at < row * n + n - 1; at++)
      out[at] = mul(add(add(xs[at - 1], xs[at + 1]), add(xs[at - n], xs[at + n])), N.from(0.25));
}

export function sparse<T>(N: Backend<T>, { xs, ys, columns, out }: Work<T>, n: number): void {
  let at = 0;
  for (let row = 0; at < n * n; row++) {
    const end = Math.min(at + 3 + (columns[row] & 7), n * n);
    let sum = N.zero;
    while (at < end) {
      sum = N.add(sum, N.mul(xs[at], ys[columns[at]]));
      at++;
    }
    out[row] = sum;
  }
}

export function deposit<T>(N: Backend<T>, { xs, ys, out }: Work<T>, n: number): void {
  for (let at = 0; at < n; at++) out[at] = N.zero;
  for (let at = 0; at < n * n; at++) {
    const place = clamp(N, N.mul(xs[at], N.from(40)), N.from(25), N.from(55));
    const cell = N.round(place, "floor");
    const index = N.toNumber(cell);
    const share = N.mul(ys[at], N.sub(place, cell));
    out[index] = N.add(out[index], N.sub(ys[at], share));
    out[index + 1] = N.add(out[index + 1], share);
  }
}

function areTouching<T>(N: Backend<T>, dx: T, dy: T): boolean {
  return N.compare(N.add(N.mul(dx, dx), N.mul(dy, dy)), N.from(1 / 4096)) < 0;
}

function cellOf<T>(N: Backend<T>, x: T): number {
  return N.toNumber(N.round(N.mul(N.sub(x, N.from(0.5)), N.from(31)), "floor"));
}

export function circles<T>(N: Backend<T>, { xs, ys, out }: Work<T>, n: number): void {
  const heads = new Int32Array(32 * 32).fill(-1);
  const next = new Int32Array(n * n);
  for (let at = 0; at < n * n; at++) {
    const cell = cellOf(N, xs[at]) * 32 + cellOf(N, ys[at]);
    let push = N.zero;
    let other = heads[cell];
    while (other >= 0) {
      const dx = N.sub(xs[at], xs[other]);
      if (areTouching(N, dx, N.sub(ys[at], ys[other]))) push = N.add(push, dx);
      other = next[other];
    }
    out[at] = push;
    next[at] = heads[cell];
    heads[cell] = at;
  }
}

const entry = <T>(N: Backend<T>, i: number, j: number): T => N.div(N.one, N.from(((i + j) * (i + j + 1)) / 2 + i + 1));

export function spectral<T>(N: Backend<T>, { xs, out }: Work<T>, n: number): void {
  for (let i = 0; i < n; i++) {
    let sum = N.zero;
    for (let j = 0; j < n; j++) sum = N.add(sum, N.mul(entry(N, i, j), xs[j]));
    out[i] = sum;
  }
}

export function pendulums<T>(N: Backend<T>, { xs, ys, out }: Work<T>, n: number): void {
  for (let at = 0; at < n * n; at++) {
    const x = xs[at];
    const v = ys[at];
    const pull = calc(N, "x - x * x * x / 8", { x });
    out[at] = calc(N, "x + (v - pull * 0.25) / 16", { x, v, pull });
  }
}
