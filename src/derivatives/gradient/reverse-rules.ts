// How a derivative passes back through each of the library's functions. A rule gets its operands as values of `E`, the
// backend that carries derivatives, and computes only by that backend, so that gradients nest and compile.

import { power } from "../../algorithms/power.js";
import { norm } from "../../algorithms/statistics/norms.js";
import { rankWeights } from "../../algorithms/statistics/ranks.js";
import { mean } from "../../algorithms/statistics/sums.js";
import { NumericError } from "../../core/errors/numeric-error.js";
import { realOf, recording, underGradient } from "../../core/recording.js";
import { scalarOf } from "../../core/traits/wrappers.js";
import type { Under } from "./carrying.js";
import type { Share } from "./tape.js";

/** The call that a rule is about. */
export interface Call {
  readonly E: Under;
  /** Its result, as the function's own backend rounded it. */
  readonly rounded: () => never;
  /** Its result on `E`. */
  readonly y: () => never;
  /** The same function on `E`, for other operands. */
  readonly again: (...operands: unknown[]) => never;
  /** What the function says of itself. */
  readonly parameters: readonly unknown[];
}

/** For a function of one result: the share of `d` that goes to the value at a position among all in its operands. */
export type Rule = (call: Call, ...operands: never[]) => Share;

/** For a function whose result is a list: the shares of all values at once. */
export type ListRule = (call: Call, ds: List, ...operands: never[]) => List;

type List = readonly unknown[];

/** Runs code that branches on values, without making a recording branch. */
export function contained(run: () => unknown): unknown {
  return recording.active ? recording.active.block(run) : run();
}

const listOf = (length: number, at: (index: number) => unknown): List =>
  Array.from({ length }, (_, index) => at(index));
const opposite = ({ zero, sub }: Under, d: unknown): unknown => sub(zero, d);

/** x ÷ y × d. A length has a corner at zero, where every slope is taken as zero. */
function along({ zero, equals, mul, div }: Under, x: unknown, y: unknown, d: unknown): unknown {
  return contained(() => (equals(y, zero) ? zero : mul(div(x, y), d)));
}

/** d ÷ `count`, which a short float may be unable to hold. */
function over(E: Under, d: unknown, count: number): unknown {
  const { maxValue } = scalarOf(realOf(underGradient(E)) as Under) as { readonly maxValue?: unknown };
  const isHeld = typeof maxValue !== "number" || count <= maxValue;
  return isHeld ? E.div(d, E.from(count)) : E.mul(d, E.fromRatio({ numerator: 1n, denominator: BigInt(count) }));
}

function ofSpread(finish: (call: Call, deviation: unknown, d: unknown) => unknown): Rule {
  return (call, xs: List, options?: { readonly population?: boolean }) => {
    const [centre, count] = [mean(call.E, xs), xs.length - (options?.population ? 0 : 1)];
    return (d, at) => over(call.E, finish(call, call.E.sub(xs[at], centre), d), count);
  };
}

function ofRank({ E }: Call, xs: List, p = 0.5): Share {
  const weights = rankWeights(E as never, xs, p);
  return (d, at) => E.mul(weights[at], d);
}

/** The whole number that `multiple` is of `step`. */
function timesIn(E: Under, multiple: unknown, step: unknown): unknown {
  return E.round?.(E.div(multiple, step)) ?? E.div(multiple, step);
}

/** The product of two row-major matrices, which are read through functions. */
function product(
  { zero, add, mul }: Under,
  [rows, inner, columns]: readonly number[],
  left: (row: number, at: number) => unknown,
  right: (at: number, column: number) => unknown,
): List {
  return listOf(rows * columns, (place) => {
    let total = zero;
    for (let at = 0; at < inner; at++)
      total = add(total, mul(left(Math.floor(place / columns), at), right(at, place % columns)));
    return total;
  });
}

const sizeOf = (matrix: List): number => Math.round(Math.sqrt(matrix.length));

function transposed(matrix: List): List {
  const size = sizeOf(matrix);
  return listOf(matrix.length, (at) => matrix[(at % size) * size + Math.floor(at / size)]);
}

/** The slope of a determinant by each element. A singular matrix has no inverse, and needs its minors. */
function cofactors({ E, y, again, parameters }: Call, matrix: List): List {
  const [size, inverse] = [sizeOf(matrix), parameters[0] as (E: Under, matrix: List) => List];
  try {
    return transposed(inverse(E, matrix)).map((element) => E.mul(y(), element));
  } catch (error) {
    if (!(error instanceof NumericError)) throw error;
  }
  return listOf(matrix.length, (at) => {
    const [row, column] = [Math.floor(at / size), at % size];
    const minor = again(matrix.filter((_, place) => Math.floor(place / size) !== row && place % size !== column));
    return (row + column) % 2 === 0 ? minor : opposite(E, minor);
  });
}

/** The rules that hold for real numbers only. Complex numbers take a forward pass for each value. */
export const REAL_RULES: Readonly<Record<string, Rule>> = {
  sumExact: () => (d) => d,
  mean:
    ({ E }, xs: List) =>
    (d) =>
      over(E, d, xs.length),
  dotProductExact:
    ({ E }, xs: List, ys: List) =>
    (d, at) =>
      E.mul(at < xs.length ? ys[at] : xs[at - xs.length], d),
  norm:
    ({ E, y }, xs: List) =>
    (d, at) =>
      along(E, xs[at], y(), d),
  rootMeanSquare:
    ({ E, y }, xs: List) =>
    (d, at) =>
      over(E, along(E, xs[at], y(), d), xs.length),
  variance: /* @__PURE__ */ ofSpread(({ E }, deviation, d) => E.mul(E.add(deviation, deviation), d)),
  standardDeviation: /* @__PURE__ */ ofSpread(({ E, y }, deviation, d) => along(E, deviation, y(), d)),
  median: ofRank,
  quantile: ofRank,
  lerp:
    ({ E }, a, b, t) =>
    (d, at) =>
      E.mul(at === 0 ? E.sub(E.one, t) : at === 1 ? t : E.sub(b, a), d),
  power:
    ({ E }, x, count: number | bigint) =>
    (d) =>
      BigInt(count) === 0n
        ? E.zero
        : E.mul(E.mul(E.from(count), BigInt(count) === 2n ? x : power(E, x, BigInt(count) - 1n)), d),
  mod:
    ({ E, rounded }, a, b) =>
    (d, at) =>
      at === 0 ? d : E.mul(timesIn(E, E.sub(rounded(), a), b), d),
  roundTo:
    ({ E, rounded }, _, step) =>
    (d, at) =>
      at === 0 ? E.zero : E.mul(timesIn(E, rounded(), step), d),
  copySign:
    ({ E, again }, x, source) =>
    (d, at) =>
      at === 1 ? E.zero : E.mul(E.mul(again(E.one, x), again(E.one, source)), d),
  convert: () => (d) => d,
  nextUp: () => (d) => d,
  nextDown: () => (d) => d,
  length:
    ({ E, y }, xs: List) =>
    (d, at) =>
      along(E, xs[at], y(), d),
  distance:
    ({ E, y }, ends: List) =>
    (d, at) =>
      along(E, E.sub(ends[at], ends[(at + 3) % 6]), y(), d),
  direction: ({ E }, [part, ...xs]: List) => {
    const size = norm(E, xs);
    return (d, at) =>
      E.div(at === 0 ? d : opposite(E, E.mul(E.div(xs[at - 1], size), E.mul(E.div(part, size), d))), size);
  },
};

/** The rules that hold in any field. */
export const RULES: Readonly<Record<string, Rule>> = {
  determinant: (call, matrix: List) => {
    const slopes = cofactors(call, matrix);
    return (d, at) => call.E.mul(slopes[at], d);
  },
};

/** The norm with which a transform in the other direction has the same scale. */
const ADJOINT_NORMS = { backward: "forward", ortho: "ortho", forward: "backward" };

/** The rules of the functions that give lists. */
export const LIST_RULES: Readonly<Record<string, ListRule>> = {
  fft: ({ again }, ds, isInverse: boolean, re: List, _, options?: { readonly norm?: "ortho" }) =>
    again(!isInverse, ds.slice(0, re.length), ds.slice(re.length), {
      norm: ADJOINT_NORMS[options?.norm ?? "backward"],
    }),
  solve: ({ E, y, again }, ds, matrix: List) => {
    const [byRightSide, xs]: List[] = [again(transposed(matrix), ds), y()];
    return [...byRightSide.flatMap((share) => xs.map((x) => opposite(E, E.mul(share, x)))), ...byRightSide];
  },
  inverse: ({ E, y }, ds) => {
    const [size, turned] = [sizeOf(ds), transposed(y())];
    const times = (a: List, b: List): List =>
      product(
        E,
        [size, size, size],
        (row, at) => a[row * size + at],
        (at, column) => b[at * size + column],
      );
    return times(times(turned, ds), turned).map((share) => opposite(E, share));
  },
  matMulExact: ({ E }, ds, a: List, b: List, { rows, inner, columns }: Record<string, number>) => [
    ...product(
      E,
      [rows, columns, inner],
      (row, at) => ds[row * columns + at],
      (at, k) => b[k * columns + at],
    ),
    ...product(
      E,
      [inner, rows, columns],
      (k, at) => a[at * inner + k],
      (at, column) => ds[at * columns + column],
    ),
  ],
  convolveExact: ({ E }, ds, signal: List, taps: List) =>
    [
      [signal, taps],
      [taps, signal],
    ].flatMap(([own, other]) =>
      product(
        E,
        [own.length, other.length, 1],
        (place, at) => ds[place + at],
        (at) => other[at],
      ),
    ),
  range: ({ E }, ds) =>
    product(
      E,
      [2, ds.length, 1],
      (row, at) => E.from(row === 0 ? 1 : at),
      (at) => ds[at],
    ),
  linspace: ({ E }, ds) => {
    const gaps = Math.max(ds.length - 1, 1);
    const weight = (row: number, at: number): unknown =>
      E.fromRatio({ numerator: BigInt(row === 0 ? gaps - at : at), denominator: BigInt(gaps) });
    return product(E, [2, ds.length, 1], weight, (at) => ds[at]);
  },
};
