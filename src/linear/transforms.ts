import type { Polynomial } from "../algorithms/polynomials.js";
import { sumOfPairs } from "../algorithms/polynomials.js";
import { checkList } from "../arrays/job.js";
import { compiledFunction } from "../compiler/compiled-function.js";
import { generateJavascript } from "../compiler/generate-javascript.js";
import { checkMember, invalidArgument } from "../core/errors/checks.js";
import { wrongLength } from "../core/errors/common.js";
import { algorithmCall, during } from "../core/errors/explain.js";
import { freezeBackend } from "../core/freeze.js";
import { memo } from "../core/memo.js";
import type { Divisible, Numeric, Unital } from "../core/traits/core.js";
import type { Elementary } from "../core/traits/elementary.js";
import { ownMachineOf } from "../core/traits/hooks.js";
import { checkOperand } from "../runtime/check-elements.js";
import { CROSS, DOT2, formulaOf } from "./formulas.js";
import type { Quaternion } from "./quaternion.js";
import { inverse } from "./systems.js";
import type { Components, Vec2, Vec3 } from "./types.js";

/** What the transforms of the plane and of space have. A matrix is its rows in one array, and vectors are columns. */
export interface Transforms<in out T, in out Vector> {
  readonly name: string;
  readonly identity: readonly T[];
  /** The transform `b`, and then `a`. Each element is rounded once. */
  readonly mul: (a: readonly T[], b: readonly T[]) => readonly T[];
  readonly transpose: (m: readonly T[]) => readonly T[];
  /** Computed as `inverse` computes. A singular matrix throws `domain`. */
  readonly inverse: (m: readonly T[]) => readonly T[];
  /** Turns, scales and moves a point. The last row plays no part: nothing is divided by w. */
  readonly transformPoint: (m: readonly T[], point: Vector) => Vector;
  /** Turns and scales a vector, without moving it. */
  readonly transformDirection: (m: readonly T[], direction: Vector) => Vector;
}

/** The type of `mat3(N)`. */
export interface Matrices3<in out T> extends Transforms<T, Vec2<T>> {
  /** Scales, then turns by an angle from the x axis toward the y axis, then moves. */
  readonly compose: (translation: Vec2<T>, rotation: T, scale: Vec2<T>) => readonly T[];
}

/** The type of `mat4(N)`. */
export interface Matrices4<in out T> extends Transforms<T, Vec3<T>> {
  /** Scales, then turns by a quaternion of length 1, then moves. */
  readonly compose: (translation: Vec3<T>, rotation: Quaternion<T>, scale: Vec3<T>) => readonly T[];
}

type Entries<T> = Numeric<T> & Unital<T> & Divisible<T>;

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

function checkedMatrix<T>(N: Numeric<T>, size: number, m: readonly T[]): readonly T[] {
  checkList(`mat${size}`, N, m, "each matrix");
  if (m.length !== size * size)
    throw wrongLength(
      `mat${size}`,
      N,
      `a matrix has ${size * size} values, not ${m.length}; give its rows in one flat array`,
    );
  for (const value of m) checkOperand(`mat${size}`, N, value, "each element");
  return m;
}

function componentsOf<T>(N: Numeric<T>, size: number, vector: object, keys: readonly string[]): T[] {
  return keys.map((key) => {
    const value = (vector as Record<string, T> | undefined)?.[key] as T;
    if (value === undefined)
      throw invalidArgument("each operand", `a record of ${keys.join(", ")}`, vector, algorithmCall(`mat${size}`, N));
    checkOperand(`mat${size}`, N, value, "each component");
    return value;
  });
}

function product<T>(N: Numeric<T>, size: number, a: readonly T[], b: readonly T[]): T[] {
  const sum = formulaOf(N, SUM_OF_PRODUCTS);
  checkedMatrix(N, size, b);
  return Array.from(checkedMatrix(N, size, a), (_, at) => {
    const [rowStart, column] = [at - (at % size), at % size];
    return sum(
      ...Array.from({ length: 2 * size }, (__, k) => (k % 2 === 0 ? a[rowStart + k / 2] : b[(k >> 1) * size + column])),
    );
  });
}

function applied<T>(N: Numeric<T>, size: number, m: readonly T[], vector: object, moves: boolean): object {
  const [sum, keys] = [formulaOf(N, SUM_OF_PRODUCTS), ["x", "y", "z"].slice(0, size - 1)];
  checkedMatrix(N, size, m);
  const components = componentsOf(N, size, vector, keys);
  const rowOf = (row: number): T[] => [
    ...components.flatMap((component, at) => [m[row * size + at], component]),
    ...(moves ? [m[row * size + size - 1]] : []),
  ];
  return Object.fromEntries(keys.map((key, row) => [key, sum(...rowOf(row))]));
}

function composeInPlane<T>(N: Entries<T>, translation: Vec2<T>, angle: T, scale: Vec2<T>): T[] {
  const { zero, one, mul, sin, cos } = N as Entries<T> & Components<T>;
  checkMember("mat3.compose", N, "sin");
  checkOperand("mat3.compose", N, angle, "the angle");
  const [[x, y], [across, up]] = [translation, scale].map((vector) => componentsOf(N, 3, vector, ["x", "y"]));
  const [cosine, sine] = [cos(angle), sin(angle)];
  return [
    mul(cosine, across),
    formulaOf(N, CROSS)(zero, zero, sine, up),
    x,
    mul(sine, across),
    mul(cosine, up),
    y,
    zero,
    zero,
    one,
  ];
}

function composeInSpace<T>(N: Entries<T>, translation: Vec3<T>, rotation: Quaternion<T>, scale: Vec3<T>): T[] {
  const [moves, scales] = [translation, scale].map((vector) => componentsOf(N, 4, vector, ["x", "y", "z"]));
  const q = componentsOf(N, 4, rotation, ["x", "y", "z", "w"]);
  const elementAt = (row: number, column: number): T => {
    if (row === column) return formulaOf(N, ON_DIAGONAL)(scales[column], q[(row + 1) % 3], q[(row + 2) % 3]);
    const polynomial = column === (row + 1) % 3 ? OFF_DIAGONAL.difference : OFF_DIAGONAL.sum;
    return formulaOf(N, polynomial)(scales[column], q[row], q[column], q[3 - row - column], q[3]);
  };
  return [
    ...moves.flatMap((move, row) => [...[0, 1, 2].map((column) => elementAt(row, column)), move]),
    N.zero,
    N.zero,
    N.zero,
    N.one,
  ];
}

function build<T>(N: Entries<T>, size: 3 | 4): object {
  // Each member is a short generic function, which `compile` writes out flat for the formats that a processor has.
  const member = <Operands extends unknown[]>(
    f: (M: Entries<T>, ...operands: Operands) => unknown,
  ): ((...operands: Operands) => unknown) =>
    ownMachineOf(N) ? compiledFunction(generateJavascript, N, f as never) : (...operands) => f(N, ...operands);
  // The members index their matrices, which a recording can follow only in ordinary arrays.
  const listed = (m: T[]): T[] => (ArrayBuffer.isView(m) ? [...checkedMatrix(N, size, m)] : m);
  const mul = member((M, a: T[], b: T[]) => product(M, size, a, b));
  const onPoint = member((M, m: T[], point: object) => applied(M, size, m, point, true));
  const onDirection = member((M, m: T[], direction: object) => applied(M, size, m, direction, false));
  return freezeBackend({
    name: `mat${size}<${N.name}>`,
    identity: Object.freeze(Array.from({ length: size * size }, (_, at) => (at % (size + 1) === 0 ? N.one : N.zero))),
    compose: member<[never, never, never]>(size === 3 ? composeInPlane : composeInSpace),
    mul: (a: T[], b: T[]) => mul(listed(a), listed(b)),
    transpose: (m: T[]) =>
      Array.from(checkedMatrix(N, size, m), (_, at) => m[(at % size) * size + Math.floor(at / size)]),
    inverse: (m: T[]) => during(`mat${size}.inverse`, N, () => inverse(N, checkedMatrix(N, size, m))),
    transformPoint: (m: T[], point: object) => onPoint(listed(m), point),
    transformDirection: (m: T[], direction: object) => onDirection(listed(m), direction),
  });
}

const made = /* @__PURE__ */ new WeakMap<object, Map<number, object>>();

function transformsOf<T>(N: Entries<T>, size: 3 | 4): never {
  for (const member of ["one", "div"]) checkMember(`mat${size}`, N, member);
  return memo(
    memo(made, N, () => new Map()),
    size,
    () => build(N, size),
  ) as never;
}

/** Transforms of the plane, as 3×3 matrices, over a backend from `elementary`. */
export function mat3<T>(N: Entries<T> & Pick<Elementary<T>, "sin" | "cos">): Matrices3<T>;
/** The same without `compose`, which needs angles. */
export function mat3<T>(N: Entries<T>): Transforms<T, Vec2<T>>;
export function mat3<T>(N: Entries<T>): Matrices3<T> {
  return transformsOf(N, 3);
}

/** Transforms of space, as 4×4 matrices. */
export function mat4<T>(N: Entries<T>): Matrices4<T> {
  return transformsOf(N, 4);
}
