import { lerp } from "../algorithms/interpolate.js";
import { formulaOf, REFLECTION } from "./formulas.js";
import { defineSpace, type Parts } from "./space.js";
import type { Components, Vec3, Vectors3 } from "./types.js";

function build<T>({
  N,
  name,
  is,
  neg,
  component,
  refuse,
  dot3,
  cross,
  length,
  distance,
  closer,
  measure,
  unit,
}: Parts<T, Vec3<T>>): Vectors3<T> {
  const { zero, add, sub, mul, equals } = N;
  const reflected = formulaOf(N, REFLECTION);
  const own = (v: Vec3<T>): Vec3<T> => (v?.z === undefined ? refuse(v) : v);
  return {
    name,
    is,
    zero: Object.freeze({ x: zero, y: zero, z: zero }),
    of: (x, y, z) => ({ x: component(x), y: component(y), z: component(z) }),
    add: (a, b) => ({ x: add(own(a).x, own(b).x), y: add(a.y, b.y), z: add(a.z, b.z) }),
    sub: (a, b) => ({ x: sub(own(a).x, own(b).x), y: sub(a.y, b.y), z: sub(a.z, b.z) }),
    neg: (v) => ({ x: neg(own(v).x), y: neg(v.y), z: neg(v.z) }),
    scale: (v, factor) => ({ x: mul(own(v).x, component(factor)), y: mul(v.y, factor), z: mul(v.z, factor) }),
    dot: (a, b) => dot3(own(a).x, own(b).x, a.y, b.y, a.z, b.z),
    cross: (a, b) => ({
      x: cross(own(a).y, own(b).z, a.z, b.y),
      y: cross(a.z, b.x, a.x, b.z),
      z: cross(a.x, b.y, a.y, b.x),
    }),
    length: (v) => length(own(v).x, v.y, v.z),
    distance: (a, b) => distance(own(a).x, a.y, a.z, own(b).x, b.y, b.z),
    closerThan: (a, b, radius) => closer(own(a).x, a.y, a.z, own(b).x, b.y, b.z, component(radius)),
    normalize: (v) => {
      const { x, y, z } = own(v);
      const size = measure(x, y, z, zero);
      return { x: unit(x, size, x, y, z, zero), y: unit(y, size, x, y, z, zero), z: unit(z, size, x, y, z, zero) };
    },
    lerp: (a, b, t) => ({ x: lerp(N, own(a).x, own(b).x, t), y: lerp(N, a.y, b.y, t), z: lerp(N, a.z, b.z, t) }),
    reflect: (v, normal) => {
      const terms = [own(v).x, own(normal).x, v.y, normal.y, v.z, normal.z];
      return {
        x: reflected(v.x, normal.x, ...terms),
        y: reflected(v.y, normal.y, ...terms),
        z: reflected(v.z, normal.z, ...terms),
      };
    },
    equals: (a, b) => equals(own(a).x, own(b).x) && equals(a.y, b.y) && equals(a.z, b.z),
  };
}

const space = /* @__PURE__ */ defineSpace("vec3", ["x", "y", "z"], build);

/** Vectors `{ x, y, z }` over a backend from `elementary`. */
export function vec3<T>(N: Components<T>): Vectors3<T> {
  return space(N as never);
}
