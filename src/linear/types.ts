import type { Additive, Numeric } from "../core/traits/core.js";
import type { Elementary } from "../core/traits/elementary.js";

/** What vectors need of their components: a backend from `elementary`. */
export type Components<T> = Numeric<T> & Pick<Elementary<T>, "sqrt" | "hypot" | "sin" | "cos" | "atan2">;

/** A vector in the plane. */
export interface Vec2<in out T> {
  readonly x: T;
  readonly y: T;
}

/** A vector in space. */
export interface Vec3<in out T> {
  readonly x: T;
  readonly y: T;
  readonly z: T;
}

/** What vectors of either size have. On integers, fixed-point and decimals nothing rounds or overflows on the way. */
export interface Vectors<in out V, in out T> extends Additive<V> {
  readonly name: string;
  readonly is: (value: unknown) => value is V;
  readonly sub: (a: V, b: V) => V;
  readonly neg: (v: V) => V;
  readonly scale: (v: V, factor: T) => V;
  /** Rounded once, as `mul` rounds. */
  readonly dot: (a: V, b: V) => T;
  /** The nearest value. */
  readonly length: (v: V) => T;
  /** The nearest value. */
  readonly distance: (a: V, b: V) => T;
  /** Whether the exact distance is below `radius`. */
  readonly closerThan: (a: V, b: V, radius: T) => boolean;
  /** The nearest vector to the one of length 1. Zero throws `domain`. */
  readonly normalize: (v: V) => V;
  readonly lerp: (a: V, b: V, t: T) => V;
  /** v − 2 (v · n) n, each component rounded once. */
  readonly reflect: (v: V, unitNormal: V) => V;
  readonly equals: (a: V, b: V) => boolean;
}

/** The type of `vec2(N)`. */
export interface Vectors2<in out T> extends Vectors<Vec2<T>, T> {
  readonly of: (x: T, y: T) => Vec2<T>;
  /** The signed area a.x × b.y − a.y × b.x, rounded once. */
  readonly cross: (a: Vec2<T>, b: Vec2<T>) => T;
  /** Turns from the x axis toward the y axis, by the backend's own `sin` and `cos`. */
  readonly rotate: (v: Vec2<T>, angle: T) => Vec2<T>;
  /** `atan2(y, x)`. */
  readonly angle: (v: Vec2<T>) => T;
}

/** The type of `vec3(N)`. */
export interface Vectors3<in out T> extends Vectors<Vec3<T>, T> {
  readonly of: (x: T, y: T, z: T) => Vec3<T>;
  /** Each component is rounded once. */
  readonly cross: (a: Vec3<T>, b: Vec3<T>) => Vec3<T>;
}

/** Sums of products and lengths. Vectors with fewer components pass zeros. */
export interface Geometry<T> {
  readonly dot2: (a: T, b: T, c: T, d: T) => T;
  readonly dot3: (a: T, b: T, c: T, d: T, e: T, f: T) => T;
  /** a × b − c × d. */
  readonly cross: (a: T, b: T, c: T, d: T) => T;
  readonly distance: (ax: T, ay: T, az: T, bx: T, by: T, bz: T) => T;
  readonly length: (x: T, y: T, z: T) => T;
  readonly closer: (ax: T, ay: T, az: T, bx: T, by: T, bz: T, radius: T) => boolean;
  /** What `unit` needs to know of a vector, computed once for all its components. Zero throws `domain`. */
  readonly measure: (x: T, y: T, z: T, w: T) => unknown;
  /** One component of the vector of length 1. */
  readonly unit: (component: T, measure: unknown, x: T, y: T, z: T, w: T) => T;
}
