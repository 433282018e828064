// The programs of programs.ts as an expert would write them for one format: state in local variables, constants folded.

import { inlined } from "./inline.js";

/** Each system, run for some steps. */
export type Systems<T> = Record<"lorenz" | "tumble" | "oscillator", (start: readonly T[], steps: number) => T[]>;

const system = (step: string): Systems<number>["lorenz"] =>
  inlined(`(start, steps) => {
    let x = start[0] | 0, y = start[1] | 0, z = start[2] | 0;
    for (let step = 0; step < steps; step++) { ${step} }
    return [x, y, z];
  }`);

/** The systems in Q16.16. */
export const IN_WORDS: Systems<number> = {
  lorenz: system(`
    const rest = (1835008 - z) | 0;
    const mx = (x + (mul(y - x, 655360) >> 9)) | 0;
    const my = (y + ((mul(x, rest) - y) >> 9)) | 0;
    const mz = (z + ((mul(x, y) - mul(z, 172032)) >> 9)) | 0;
    const later = (1835008 - mz) | 0;
    x = (x + (mul(my - mx, 655360) >> 8)) | 0;
    y = (y + ((mul(mx, later) - my) >> 8)) | 0;
    z = (z + ((mul(mx, my) - mul(mz, 172032)) >> 8)) | 0;`),
  tumble: system(`
    const a = (mul(x, 63488) - (y >> 2)) | 0, b = ((x >> 2) + mul(y, 63488)) | 0;
    const c = (mul(b, 63488) - (z >> 2)) | 0, d = ((b >> 2) + mul(z, 63488)) | 0;
    const gain = (98304 - ((mul(x, x) + mul(y, y) + mul(z, z)) >> 1)) | 0;
    x = mul(gain, a); y = mul(gain, c); z = mul(gain, d);`),
  oscillator: system(`
    const square = mul(x, x);
    const inner = (4096 + (square >> 7)) | 0, outer = (16384 + mul(square, inner)) | 0;
    const stiffness = (65536 + mul(square, outer)) | 0;
    const excess = (square - 65536) | 0, drag = (16384 + (mul(y, y) >> 4)) | 0, damping = mul(excess, drag);
    const speed = (y + (((z >> 2) - mul(stiffness, x) - mul(damping, y)) >> 6)) | 0;
    z = (z + ((mul(x, y) - (z >> 2)) >> 6)) | 0;
    x = (x + (speed >> 6)) | 0;
    y = speed;`),
};

/** The systems in doubles. */
export const IN_FLOATS: Systems<number> = {
  lorenz: (start, steps) => {
    let x = +start[0];
    let y = +start[1];
    let z = +start[2];
    for (let step = 0; step < steps; step++) {
      const mx = x + 0.001953125 * (10 * (y - x));
      const my = y + 0.001953125 * (x * (28 - z) - y);
      const mz = z + 0.001953125 * (x * y - 2.625 * z);
      x = x + 0.00390625 * (10 * (my - mx));
      y = y + 0.00390625 * (mx * (28 - mz) - my);
      z = z + 0.00390625 * (mx * my - 2.625 * mz);
    }
    return [x, y, z];
  },
  tumble: (start, steps) => {
    let x = +start[0];
    let y = +start[1];
    let z = +start[2];
    for (let step = 0; step < steps; step++) {
      const a = 0.96875 * x - 0.25 * y;
      const b = 0.25 * x + 0.96875 * y;
      const c = 0.96875 * b - 0.25 * z;
      const d = 0.25 * b + 0.96875 * z;
      const gain = 1.5 - 0.5 * (x * x + y * y + z * z);
      x = gain * a;
      y = gain * c;
      z = gain * d;
    }
    return [x, y, z];
  },
  oscillator: (start, steps) => {
    let x = +start[0];
    let v = +start[1];
    let z = +start[2];
    for (let step = 0; step < steps; step++) {
      const square = x * x;
      const stiffness = 1 + square * (0.25 + square * (0.0625 + square * 0.0078125));
      const damping = (square - 1) * (0.25 + 0.0625 * (v * v));
      const speed = v + 0.015625 * (0.25 * z - stiffness * x - damping * v);
      z = z + 0.015625 * (x * v - 0.25 * z);
      x = x + 0.015625 * speed;
      v = speed;
    }
    return [x, v, z];
  },
};

type Particles = (from: readonly Int32Array[], to: readonly Int32Array[]) => void;

/** The particle steps in Q16.16. */
export const PARTICLES: Record<"falling" | "boxed" | "tethered", Particles> = {
  falling: inlined(`([xs, ys, vxs, vys], [outX, outY, outVx, outVy]) => {
    for (let i = 0; i < xs.length; i++) {
      const vx = vxs[i], vy = vys[i];
      const across = mul(vx, 64512);
      const up = (mul(vy, 64512) - 10240) | 0;
      const y = (ys[i] + (up >> 6)) | 0;
      outX[i] = xs[i] + (across >> 6);
      outVx[i] = across;
      outY[i] = y < 0 ? -y : y;
      outVy[i] = y < 0 ? -mul(up, 49152) : up;
    }
  }`),
  boxed: inlined(`([xs, ys, vxs, vys], [outX, outY, outVx, outVy]) => {
    for (const [positions, speeds, moved, turned] of [
      [xs, vxs, outX, outVx],
      [ys, vys, outY, outVy],
    ]) {
      for (let i = 0; i < positions.length; i++) {
        const speed = speeds[i], slowed = mul(speed, 65280);
        const next = (positions[i] + (slowed >> 5)) | 0;
        moved[i] = next < 0 ? -next : next > 6553600 ? 13107200 - next : next;
        turned[i] = next < 0 || next > 6553600 ? -slowed : slowed;
      }
    }
  }`),
  tethered: inlined(`([xs, ys, vxs, vys], [outX, outY, outVx, outVy]) => {
    for (let i = 0; i < xs.length; i++) {
      const x = xs[i];
      const y = ys[i];
      const vx = vxs[i];
      const vy = vys[i];
      const drag = ((mul(vx, vx) + mul(vy, vy)) | 0) > 58982400 ? 57344 : 65280;
      const across = (mul(vx, drag) - (x >> 7)) | 0;
      const up = (mul(vy, drag) - (y >> 7)) | 0;
      outX[i] = x + (across >> 6);
      outY[i] = y + (up >> 6);
      outVx[i] = across;
      outVy[i] = up;
    }
  }`),
};
