import { lerp } from "../algorithms/interpolate.js";
import { formulaOf, REFLECTION } from "./formulas.js";
import { defineSpace, type Parts } from "./space.js";
import type { Components, Vec2, Vectors2 } from "./types.js";

function build<T>({
  N,
  name,
  is,
  neg,
  component,
  refuse,
  dot2,
  cross,
  length,
  distance,
  closer,
  measure,
  unit,
}: Parts<T, Vec2<T>>): Vectors2<T> {
  const { zero, add, sub, mul, equals } = N;
  const reflected = formulaOf(N, REFLECTION);
  const own = (v: Vec2<T>): Vec2<T> => (v?.y === undefined ? refuse(v) : v);
  return {
    name,
    is,
    zero: Object.freeze({ x: zero, y: zero }),
    of: (x, y) => ({ x: component(x), y: component(y) }),
    add: (a, b) => ({ x: add(own(a).x, own(b).x), y: add(a.y, b.y) }),
    sub: (a, b) => ({ x: sub(own(a).x, own(b).x), y: sub(a.y, b.y) }),
    neg: (v) => ({ x: neg(own(v).x), y: neg(v.y) }),
    scale: (v, factor) => ({ x: mul(own(v).x, component(factor)), y: mul(v.y, factor) }),
    dot: (a, b) => dot2(own(a).x, own(b).x, a.y, b.y),
    cross: (a, b) => cross(own(a).x, own(b).y, a.y, b.x),
    length: (v) => length(own(v).x, v.y, zero),
    distance: (a, b) => distance(own(a).x, a.y, zero, own(b).x, b.y, zero),
    closerThan: (a, b, radius) => closer(own(a).x, a.y, zero, own(b).x, b.y, zero, component(radius)),
    normalize: (v) => {
      const { x, y } = own(v);
      const size = measure(x, y, zero, zero);
      return { x: unit(x, size, x, y, zero, zero), y: unit(y, size, x, y, zero, zero) };
    },
    lerp: (a, b, t) => ({ x: lerp(N, own(a).x, own(b).x, t), y: lerp(N, a.y, b.y, t) }),
    reflect: (v, normal) => {
      const terms = [own(v).x, own(normal).x, v.y, normal.y];
      return { x: reflected(v.x, normal.x, ...terms), y: reflected(v.y, normal.y, ...terms) };
    },
    rotate: (v, angle) => {
      const [cosine, sine] = [N.cos(component(angle)), N.sin(angle)];
      return { x: cross(own(v).x, cosine, v.y, sine), y: dot2(v.x, sine, v.y, cosine) };
    },
    angle: (v) => N.atan2(own(v).y, v.x),
    equals: (a, b) => equals(own(a).x, own(b).x) && equals(a.y, b.y),
  };
}

const space = /* @__PURE__ */ defineSpace("vec2", ["x", "y"], build);

/** Vectors `{ x, y }` over a backend from `elementary`. */
export function vec2<T>(N: Components<T>): Vectors2<T> {
  return space(N as never);
}
