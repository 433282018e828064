// Generic functions as a user would write them.
import type { Field, Ordered, Scalar } from "numeric-traits";

type Step<T> = [T, T, T];

/** Takes one step of a system with three variables. The constants `k` are made once, by the caller. */
export type System = <T>(N: Field<T>, k: readonly T[], x: T, y: T, z: T) => Step<T>;

/** A midpoint step of the Lorenz system: 14 products. */
export const lorenz: System = (N, k, x, y, z) => {
  const mx = N.add(x, N.mul(k[0], N.mul(k[2], N.sub(y, x))));
  const my = N.add(y, N.mul(k[0], N.sub(N.mul(x, N.sub(k[3], z)), y)));
  const mz = N.add(z, N.mul(k[0], N.sub(N.mul(x, y), N.mul(k[4], z))));
  return [
    N.add(x, N.mul(k[1], N.mul(k[2], N.sub(my, mx)))),
    N.add(y, N.mul(k[1], N.sub(N.mul(mx, N.sub(k[3], mz)), my))),
    N.add(z, N.mul(k[1], N.sub(N.mul(mx, my), N.mul(k[4], mz)))),
  ];
};

/** Three plane rotations, and a pull toward the unit sphere: 15 products. */
export const tumble: System = (N, k, x, y, z) => {
  const a = N.sub(N.mul(k[0], x), N.mul(k[1], y));
  const b = N.add(N.mul(k[1], x), N.mul(k[0], y));
  const c = N.sub(N.mul(k[0], b), N.mul(k[1], z));
  const d = N.add(N.mul(k[1], b), N.mul(k[0], z));
  const size = N.add(N.add(N.mul(x, x), N.mul(y, y)), N.mul(z, z));
  const gain = N.sub(k[2], N.mul(k[3], size));
  return [N.mul(gain, a), N.mul(gain, c), N.mul(gain, d)];
};

/** A driven oscillator with a polynomial spring and damper, by Horner's rule: 15 products. */
export const oscillator: System = (N, k, x, v, z) => {
  const square = N.mul(x, x);
  const stiffness = N.add(k[2], N.mul(square, N.add(k[3], N.mul(square, N.add(k[4], N.mul(square, k[0]))))));
  const damping = N.mul(N.sub(square, k[2]), N.add(k[3], N.mul(k[4], N.mul(v, v))));
  const force = N.sub(N.sub(N.mul(k[3], z), N.mul(stiffness, x)), N.mul(damping, v));
  const speed = N.add(v, N.mul(k[1], force));
  return [N.add(x, N.mul(k[1], speed)), speed, N.add(z, N.mul(k[1], N.sub(N.mul(x, v), N.mul(k[3], z))))];
};

/** Each system's constants. */
export const CONSTANTS = {
  lorenz: [1 / 512, 1 / 256, 10, 28, 2.625],
  tumble: [0.96875, 0.25, 1.5, 0.5],
  oscillator: [1 / 128, 1 / 64, 1, 0.25, 0.0625],
};

/** Runs a system for some steps. */
export function iterate<T>(system: System, N: Field<T>, k: readonly T[], start: Step<T>, steps: number): Step<T> {
  let state = start;
  for (let step = 0; step < steps; step++) state = system(N, k, state[0], state[1], state[2]);
  return state;
}

type Physical<T> = Field<T> & Ordered<T> & Scalar<T>;

/** Drag, gravity, movement and a bounce: five products and a branch. */
export function falling<T>(N: Physical<T>, x: T, y: T, vx: T, vy: T): [T, T, T, T] {
  const [drag, dt] = [N.from(0.984375), N.from(1 / 64)];
  const across = N.mul(vx, drag);
  const up = N.sub(N.mul(vy, drag), N.from(0.15625));
  const [nextX, nextY] = [N.add(x, N.mul(across, dt)), N.add(y, N.mul(up, dt))];
  if (N.compare(nextY, N.zero) < 0) return [nextX, N.neg(nextY), across, N.neg(N.mul(up, N.from(0.75)))];
  return [nextX, nextY, across, up];
}

/** Movement in a box, with a bounce off each of four walls. */
export function boxed<T>(N: Physical<T>, x: T, y: T, vx: T, vy: T): [T, T, T, T] {
  const axis = (position: T, speed: T): [T, T] => {
    const slowed = N.mul(speed, N.from(0.99609375));
    const next = N.add(position, N.mul(slowed, N.from(1 / 32)));
    if (N.compare(next, N.zero) < 0) return [N.neg(next), N.neg(slowed)];
    return N.compare(next, N.from(100)) > 0 ? [N.sub(N.from(200), next), N.neg(slowed)] : [next, slowed];
  };
  const [[nextX, across], [nextY, up]] = [axis(x, vx), axis(y, vy)];
  return [nextX, nextY, across, up];
}

/** A spring toward the origin, with more drag above a speed limit: eight products and a branch. */
export function tethered<T>(N: Physical<T>, x: T, y: T, vx: T, vy: T): [T, T, T, T] {
  const [pull, dt] = [N.from(1 / 128), N.from(1 / 64)];
  const fast = N.compare(N.add(N.mul(vx, vx), N.mul(vy, vy)), N.from(900)) > 0;
  const drag = N.from(fast ? 0.875 : 0.99609375);
  const [across, up] = [N.sub(N.mul(vx, drag), N.mul(x, pull)), N.sub(N.mul(vy, drag), N.mul(y, pull))];
  return [N.add(x, N.mul(across, dt)), N.add(y, N.mul(up, dt)), across, up];
}
