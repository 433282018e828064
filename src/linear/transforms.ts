import { checkList } from "../arrays/job.js";
import { checkMember, invalidArgument } from "../core/errors/checks.js";
import { wrongLength } from "../core/errors/common.js";
import { algorithmCall, during } from "../core/errors/explain.js";
import { freezeBackend } from "../core/freeze.js";
import { memo } from "../core/memo.js";
import { inRecording } from "../core/recording.js";
import type { Divisible, Numeric, Unital } from "../core/traits/core.js";
import type { Elementary } from "../core/traits/elementary.js";
import { checkOperand } from "../runtime/check-elements.js";
import { formulaOf } from "./formulas.js";
import type { Layout } from "./layouts.js";
import { application, COMPOSED_IN_PLANE, COMPOSED_IN_SPACE, product } from "./layouts.js";
import type { Quaternion } from "./quaternion.js";
import { inverse } from "./systems.js";
import type { Components, Vec2, Vec3 } from "./types.js";
import { writtenOut } from "./written-out.js";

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

function checkedMatrix<T>(N: Numeric<T>, size: number, m: readonly T[]): readonly T[] {
  checkList(`mat${size}`, N, m, "each matrix");
  if (m.length !== size * size)
    throw wrongLength(
      `mat${size}`,
      N,
      `a matrix has ${size * size} values, not ${m.length}; give its rows in one flat array`,
    );
  for (const value of m) checkOperand(`mat${size}`, N, value, "each element");
  return Array.isArray(m) ? m : [...m];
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

type Member = (a: unknown, b: unknown, c?: unknown) => unknown;

/** A member by the backend's own operations, which a recording can follow. */
function plainly<T>(given: Entries<T>, size: number, { takes, gives, elements }: Layout): Member {
  return (...operands) => {
    const N = inRecording(given);
    const components = takes.map((operand, at) =>
      typeof operand === "number"
        ? checkedMatrix(N, size, operands[at] as T[])
        : componentsOf(N, size, operands[at] as object, operand),
    );
    const { zero, one, mul } = N;
    const results = elements(
      { zero, one, mul, of: (polynomial, values) => formulaOf(N, polynomial)(...values) },
      ...components,
    );
    return gives ? Object.fromEntries(gives.map((key, at) => [key, results[at]])) : results;
  };
}

function build<T>(N: Entries<T>, size: 3 | 4): object {
  const member = (layout: Layout): Member => writtenOut(N, layout, plainly(N, size, layout));
  const compose = member(size === 3 ? COMPOSED_IN_PLANE : COMPOSED_IN_SPACE);
  const composeInPlane = (translation: Vec2<T>, angle: T, scale: Vec2<T>): unknown => {
    const M = inRecording(N) as Entries<T> & Components<T>;
    checkMember("mat3.compose", M, "sin");
    checkOperand("mat3.compose", M, angle, "the angle");
    return compose(translation, { x: M.cos(angle), y: M.sin(angle) }, scale);
  };
  return freezeBackend({
    name: `mat${size}<${N.name}>`,
    identity: Object.freeze(Array.from({ length: size * size }, (_, at) => (at % (size + 1) === 0 ? N.one : N.zero))),
    compose: size === 3 ? composeInPlane : compose,
    mul: member(product(size)),
    transpose: (m: T[]) =>
      Array.from(checkedMatrix(N, size, m), (_, at) => m[(at % size) * size + Math.floor(at / size)]),
    inverse: (m: T[]) => during(`mat${size}.inverse`, N, () => inverse(N, checkedMatrix(N, size, m))),
    transformPoint: member(application(size, true)),
    transformDirection: member(application(size, false)),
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
