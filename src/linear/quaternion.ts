import type { Polynomial } from "../algorithms/polynomials.js";
import { checkMember } from "../core/errors/checks.js";
import { realOf, recordable, underGradient } from "../core/recording.js";
import { isComposite, isScaled } from "../core/traits/catalog.js";
import type { Bounded, Convertible, Numeric, Unital } from "../core/traits/core.js";
import type { Real } from "../core/traits/extended.js";
import { leadingSign } from "../core/traits/floats.js";
import { leavesOf, scalarOf } from "../core/traits/wrappers.js";
import { roundOnce } from "../reals/round-once.js";
import { CROSS, DOT2, DOT3, formulaOf } from "./formulas.js";
import { defineSpace, type Parts } from "./space.js";
import type { Components, Vec3 } from "./types.js";
import { vec3 } from "./vec3.js";

/** w + xi + yj + zk. One of length 1 is a rotation. */
export interface Quaternion<in out T> extends Vec3<T> {
  readonly w: T;
}

/** The type of `quaternion(N)`. */
export interface Quaternions<in out T> {
  readonly name: string;
  readonly is: (value: unknown) => value is Quaternion<T>;
  readonly identity: Quaternion<T>;
  readonly of: (x: T, y: T, z: T, w: T) => Quaternion<T>;
  /** The rotation about an axis of any length but zero, by the right-hand rule. */
  readonly fromAxisAngle: (axis: Vec3<T>, angle: T) => Quaternion<T>;
  /** The rotation `b` and then `a`. Each component is rounded once. */
  readonly mul: (a: Quaternion<T>, b: Quaternion<T>) => Quaternion<T>;
  readonly conj: (q: Quaternion<T>) => Quaternion<T>;
  readonly normalize: (q: Quaternion<T>) => Quaternion<T>;
  /** q v q*, each component rounded once. */
  readonly rotate: (q: Quaternion<T>, v: Vec3<T>) => Vec3<T>;
  readonly equals: (a: Quaternion<T>, b: Quaternion<T>) => boolean;
}

/** The type of `quaternion(N)` for a `Real` backend. */
export interface RealQuaternions<in out T> extends Quaternions<T> {
  /** Turns from the rotation `a` toward `b` at a steady rate, the shorter way. It is `a` at t = 0, and the rotation `b` at 1. */
  readonly slerp: (a: Quaternion<T>, b: Quaternion<T>, t: T) => Quaternion<T>;
}

/** Whether a wrapper's value is zero, whatever its derivative. */
const hasZeroValue = /* @__PURE__ */ recordable(
  "quaternion",
  <T>(N: Numeric<T>, x: T): boolean => leadingSign(N, x) === 0,
  () => ({ gives: "truth" }),
);

/** Whether a product is past the ends of a scaled format. */
const leavesRange = /* @__PURE__ */ recordable(
  "quaternion",
  <T>(N: Numeric<T>, a: T, b: T): boolean => {
    const scalar = scalarOf(N) as Real<unknown> & Bounded<unknown>;
    const [left, right] = [a, b].map((value) => scalar.toNumber(leavesOf(N, value)[0]));
    return left * right > scalar.toNumber(scalar.maxValue) || left * right < scalar.toNumber(scalar.minValue);
  },
  (N) => ({ gives: "truth", takes: [N, N] }),
);

/** The cosine and sine of t × `angle`, which a format such as Q2.30 may be unable to hold. */
function turned<T>(N: Components<T> & Real<T>, angle: T, t: T): T[] {
  const scalar = scalarOf(realOf(underGradient(N)) as Numeric<T>);
  if (isScaled(scalar) && "maxValue" in scalar && leavesRange(N, angle, t))
    return (["cos", "sin"] as const).map((name) =>
      roundOnce(N, "nearest", (W, x, y) => W[name](W.mul(x, y)), angle, t),
    );
  const product = N.mul(angle, t);
  return [N.cos(product), N.sin(product)];
}

/** a cos tθ + u sin tθ, where u has length 1 and is square to `a`. Unlike the usual weights, this stays accurate as θ nears zero. */
function slerp<T>(N: Components<T> & Real<T>, a: readonly T[], given: readonly T[], t: T): T[] {
  const { zero, add, sub, mul, neg, hypot } = N;
  const dot2 = formulaOf(N, DOT2);
  const signed = add(dot2(a[0], given[0], a[1], given[1]), dot2(a[2], given[2], a[3], given[3]));
  const [cosine, b] = N.compare(signed, zero) < 0 ? [neg(signed), given.map((part) => neg(part))] : [signed, given];
  const across = b.map((part, at) => sub(part, mul(a[at], cosine)));
  const sine = hypot(hypot(across[0], across[1]), hypot(across[2], across[3]));
  const isParallel = isComposite(realOf(N)) ? hasZeroValue(N, sine) : N.equals(sine, zero);
  if (isParallel) return a.map((part, at) => add(part, mul(across[at], t)));
  const [along, rise] = turned(N, N.atan2(sine, cosine), t);
  const aside = N.div(rise, sine);
  return a.map((part, at) => dot2(part, along, across[at], aside));
}

/** The real part of a product. */
const REAL: Polynomial = {
  degree: 2,
  evaluate: (ring, [aw, bw, ...terms]) => ring.sub(ring.mul(aw, bw), DOT3.evaluate(ring, terms)),
};

/** Its x part, and with the axes turned, the other two. */
const IMAGINARY: Polynomial = {
  degree: 2,
  evaluate: (ring, [ax, ay, az, aw, bx, by, bz, bw]) =>
    ring.sub(DOT3.evaluate(ring, [aw, bx, ax, bw, ay, bz]), ring.mul(az, by)),
};

/** The x part of (w² − u · u) v + 2 (u · v) u + 2 w (u × v). */
const ROTATION: Polynomial = {
  degree: 3,
  evaluate: (ring, [x, y, z, w, vx, vy, vz]) => {
    const { add, mul } = ring;
    const half = add(mul(DOT3.evaluate(ring, [x, vx, y, vy, z, vz]), x), mul(w, CROSS.evaluate(ring, [y, vz, z, vy])));
    return add(mul(REAL.evaluate(ring, [w, w, x, x, y, y, z, z]), vx), add(half, half));
  },
};

function build<T>({ N, name, is, neg, component, refuse, measure, unit }: Parts<T, Quaternion<T>>): Quaternions<T> {
  checkMember("quaternion", N, "one");
  const { zero, one, from, equals } = N as Components<T> & Unital<T> & Convertible<T>;
  const V = vec3(N);
  const [real, imaginary, rotated] = [REAL, IMAGINARY, ROTATION].map((polynomial) => formulaOf(N, polynomial));
  const own = (q: Quaternion<T>): Quaternion<T> => (q?.w === undefined ? refuse(q) : q);
  const partsOf = (q: Quaternion<T>): T[] => [own(q).x, q.y, q.z, q.w].map((part) => component(part));
  const between: RealQuaternions<T>["slerp"] = (a, b, t) => {
    const [x, y, z, w] = slerp(N as Components<T> & Real<T>, partsOf(a), partsOf(b), component(t));
    return { x, y, z, w };
  };
  return {
    ...("compare" in N && "neg" in N && "div" in N && { slerp: between }),
    name,
    is,
    identity: Object.freeze({ x: zero, y: zero, z: zero, w: one }),
    of: (x, y, z, w) => ({ x: component(x), y: component(y), z: component(z), w: component(w) }),
    fromAxisAngle: (axis, angle) => {
      const half = N.mul(component(angle), from(0.5));
      const { x, y, z } = V.scale(V.normalize(axis), N.sin(half));
      return { x, y, z, w: N.cos(half) };
    },
    mul: (a, b) => ({
      x: imaginary(own(a).x, a.y, a.z, a.w, own(b).x, b.y, b.z, b.w),
      y: imaginary(a.y, a.z, a.x, a.w, b.y, b.z, b.x, b.w),
      z: imaginary(a.z, a.x, a.y, a.w, b.z, b.x, b.y, b.w),
      w: real(a.w, b.w, a.x, b.x, a.y, b.y, a.z, b.z),
    }),
    conj: (q) => ({ x: neg(own(q).x), y: neg(q.y), z: neg(q.z), w: q.w }),
    normalize: (q) => {
      const { x, y, z, w } = own(q);
      const size = measure(x, y, z, w);
      const unitOf = (part: T): T => unit(part, size, x, y, z, w);
      return { x: unitOf(x), y: unitOf(y), z: unitOf(z), w: unitOf(w) };
    },
    rotate: (q, given) => {
      const v = V.of(given?.x, given?.y, given?.z);
      return {
        x: rotated(own(q).x, q.y, q.z, q.w, v.x, v.y, v.z),
        y: rotated(q.y, q.z, q.x, q.w, v.y, v.z, v.x),
        z: rotated(q.z, q.x, q.y, q.w, v.z, v.x, v.y),
      };
    },
    equals: (a, b) => V.equals(own(a), own(b)) && equals(a.w, b.w),
  };
}

const space = /* @__PURE__ */ defineSpace("quaternion", ["x", "y", "z", "w"], build);

/** Quaternions `{ x, y, z, w }` over a backend from `elementary` that can hold 1. */
export function quaternion<T>(N: Components<T> & Real<T>): RealQuaternions<T>;
/** The same without `slerp`, for a backend that has no order, such as intervals. */
export function quaternion<T>(N: Components<T> & Unital<T> & Convertible<T>): Quaternions<T>;
export function quaternion<T>(N: Components<T> & Unital<T> & Convertible<T>): Quaternions<T> {
  return space(N as never);
}
