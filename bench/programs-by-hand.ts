// The programs of programs.ts as an expert would write them for one format: state in local variables, constants folded.

/** The Q16.16 product from 16-bit halves. It stands here, since engines inline an imported function less well. */
const mul = (a: number, b: number): number =>
  (Math.imul(a, b >> 16) + Math.imul(a >> 16, b & 0xffff) + (Math.imul(a & 0xffff, b & 0xffff) >>> 16)) | 0;

/** Each system, run for some steps. */
export type Systems<T> = Record<"lorenz" | "tumble" | "oscillator", (start: readonly T[], steps: number) => T[]>;

/** The systems in Q16.16. */
export const IN_WORDS: Systems<number> = {
  lorenz: (start, steps) => {
    let x = start[0] | 0;
    let y = start[1] | 0;
    let z = start[2] | 0;
    for (let step = 0; step < steps; step++) {
      const mx = (x + mul(128, mul(655360, (y - x) | 0))) | 0;
      const my = (y + mul(128, (mul(x, (1835008 - z) | 0) - y) | 0)) | 0;
      const mz = (z + mul(128, (mul(x, y) - mul(172032, z)) | 0)) | 0;
      x = (x + mul(256, mul(655360, (my - mx) | 0))) | 0;
      y = (y + mul(256, (mul(mx, (1835008 - mz) | 0) - my) | 0)) | 0;
      z = (z + mul(256, (mul(mx, my) - mul(172032, mz)) | 0)) | 0;
    }
    return [x, y, z];
  },
  tumble: (start, steps) => {
    let x = start[0] | 0;
    let y = start[1] | 0;
    let z = start[2] | 0;
    for (let step = 0; step < steps; step++) {
      const a = (mul(63488, x) - mul(16384, y)) | 0;
      const b = (mul(16384, x) + mul(63488, y)) | 0;
      const c = (mul(63488, b) - mul(16384, z)) | 0;
      const d = (mul(16384, b) + mul(63488, z)) | 0;
      const gain = (98304 - mul(32768, (((mul(x, x) + mul(y, y)) | 0) + mul(z, z)) | 0)) | 0;
      x = mul(gain, a);
      y = mul(gain, c);
      z = mul(gain, d);
    }
    return [x, y, z];
  },
  oscillator: (start, steps) => {
    let x = start[0] | 0;
    let v = start[1] | 0;
    let z = start[2] | 0;
    for (let step = 0; step < steps; step++) {
      const square = mul(x, x);
      const stiffness = (65536 + mul(square, (16384 + mul(square, (4096 + mul(square, 512)) | 0)) | 0)) | 0;
      const damping = mul((square - 65536) | 0, (16384 + mul(4096, mul(v, v))) | 0);
      const speed = (v + mul(1024, (((mul(16384, z) - mul(stiffness, x)) | 0) - mul(damping, v)) | 0)) | 0;
      z = (z + mul(1024, (mul(x, v) - mul(16384, z)) | 0)) | 0;
      x = (x + mul(1024, speed)) | 0;
      v = speed;
    }
    return [x, v, z];
  },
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
  falling: ([xs, ys, vxs, vys], [outX, outY, outVx, outVy]) => {
    for (let i = 0; i < xs.length; i++) {
      const across = mul(vxs[i], 64_512);
      const up = (mul(vys[i], 64_512) - 10_240) | 0;
      const y = (ys[i] + (up >> 6)) | 0;
      outX[i] = xs[i] + (across >> 6);
      outVx[i] = across;
      outY[i] = y < 0 ? -y : y;
      outVy[i] = y < 0 ? -mul(up, 49_152) : up;
    }
  },
  boxed: ([xs, ys, vxs, vys], [outX, outY, outVx, outVy]) => {
    for (const [positions, speeds, moved, turned] of [
      [xs, vxs, outX, outVx],
      [ys, vys, outY, outVy],
    ]) {
      for (let i = 0; i < positions.length; i++) {
        const slowed = mul(speeds[i], 65_280);
        const next = (positions[i] + (slowed >> 5)) | 0;
        moved[i] = next < 0 ? -next : next > 6_553_600 ? 13_107_200 - next : next;
        turned[i] = next < 0 || next > 6_553_600 ? -slowed : slowed;
      }
    }
  },
  tethered: ([xs, ys, vxs, vys], [outX, outY, outVx, outVy]) => {
    for (let i = 0; i < xs.length; i++) {
      const x = xs[i];
      const y = ys[i];
      const vx = vxs[i];
      const vy = vys[i];
      const drag = ((mul(vx, vx) + mul(vy, vy)) | 0) > 58_982_400 ? 57_344 : 65_280;
      const across = (mul(vx, drag) - (x >> 7)) | 0;
      const up = (mul(vy, drag) - (y >> 7)) | 0;
      outX[i] = x + (across >> 6);
      outY[i] = y + (up >> 6);
      outVx[i] = across;
      outVy[i] = up;
    }
  },
};
