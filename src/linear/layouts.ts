// Which polynomial of which operands each element of a transform is. These know nothing of the values, which may be text.

import type { Polynomial } from "../algorithms/polynomials.js";
import { sumOfPairs } from "../algorithms/polynomials.js";
import { CROSS, DOT2 } from "./formulas.js";

/** What the elements are computed by. */
export interface Sums<T> {
  readonly zero: T;
  readonly one: T;
  readonly mul: (a: T, b: T) => T;
  /** The value of a polynomial, rounded once where the backend can. */
  readonly of: (polynomial: Polynomial, values: readonly T[]) => T;
}

/** The keys of a vector or a quaternion, or the number of rows of a matrix. */
export type Operand = readonly string[] | number;

/** A member of `mat3` or `mat4`, on the components of its operands. */
export interface Layout {
  readonly takes: readonly Operand[];
  /** The keys of the result, unless that is a matrix. */
  readonly gives?: readonly string[];
  readonly elements: <T>(sums: Sums<T>, ...operands: (readonly T[])[]) => T[];
}

const SUM_OF_PRODUCTS = /* @__PURE__ */ sumOfPairs();

/** An element on the diagonal of a rotation, 1 − 2 (a² + b²), times a scale. */
const ON_DIAGONAL: Polynomial = {
  degree: 3,
  evaluate: (ring, [scale, a, b]) => {
    const half = ring.mul(DOT2.evaluate(ring, [a, a, b, b]), scale);
    return ring.sub(ring.raise(ring.raise(scale)), ring.add(half, half));
  },
};

/** Any other element, 2 (ab ± cw), times a scale. */
function offDiagonal(inner: Polynomial): Polynomial {
  return {
    degree: 3,
    evaluate: (ring, [scale, ...terms]) => {
      const half = ring.mul(inner.evaluate(ring, terms), scale);
      return ring.add(half, half);
    },
  };
}

const OFF_DIAGONAL = { sum: /* @__PURE__ */ offDiagonal(DOT2), difference: /* @__PURE__ */ offDiagonal(CROSS) };

const PLANE = ["x", "y"];
const SPACE = ["x", "y", "z"];

/** The product of two matrices. */
export function product(size: number): Layout {
  return {
    takes: [size, size],
    elements: ({ of }, a, b) =>
      a.map((_, at) => {
        const row = a.slice(at - (at % size)).slice(0, size);
        return of(
          SUM_OF_PRODUCTS,
          row.flatMap((element, k) => [element, b[k * size + (at % size)]]),
        );
      }),
  };
}

/** A matrix applied to a vector, which it moves too if `moves` says so. */
export function application(size: number, moves: boolean): Layout {
  const keys = size === 3 ? PLANE : SPACE;
  return {
    takes: [size, keys],
    gives: keys,
    elements: ({ of }, m, vector) =>
      keys.map((_, row) => {
        const pairs = vector.flatMap((component, at) => [m[row * size + at], component]);
        return of(SUM_OF_PRODUCTS, moves ? [...pairs, m[row * size + size - 1]] : pairs);
      }),
  };
}

/** A translation, the point of the unit circle at an angle, and a scale, as one matrix. */
export const COMPOSED_IN_PLANE: Layout = {
  takes: [PLANE, PLANE, PLANE],
  elements: ({ zero, one, mul, of }, [x, y], [cosine, sine], [across, up]) => [
    ...[mul(cosine, across), of(CROSS, [zero, zero, sine, up]), x],
    ...[mul(sine, across), mul(cosine, up), y],
    ...[zero, zero, one],
  ],
};

/** A translation, a quaternion and a scale, as one matrix. */
export const COMPOSED_IN_SPACE: Layout = {
  takes: [SPACE, ["x", "y", "z", "w"], SPACE],
  elements: ({ zero, one, of }, moves, q, scales) => {
    const rows = moves.flatMap((move, row) => [
      ...scales.map((scale, column) => {
        if (row === column) return of(ON_DIAGONAL, [scale, q[(row + 1) % 3], q[(row + 2) % 3]]);
        const polynomial = column === (row + 1) % 3 ? OFF_DIAGONAL.difference : OFF_DIAGONAL.sum;
        return of(polynomial, [scale, q[row], q[column], q[3 - row - column], q[3]]);
      }),
      move,
    ]);
    return [...rows, zero, zero, zero, one];
  },
};
