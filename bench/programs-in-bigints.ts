// The systems of programs.ts in the BigInt idiom. Each step is cut to 64 bits in place, which lets an engine use machine words.
import type { Systems } from "./programs-by-hand.js";

/** The systems in Q32.32. */
export const IN_BIGINTS: Systems<bigint> = {
  lorenz: (start, steps) => {
    let x = start[0];
    let y = start[1];
    let z = start[2];
    for (let step = 0; step < steps; step++) {
      const mx = BigInt.asIntN(
        64,
        x + BigInt.asIntN(64, (8388608n * BigInt.asIntN(64, (42949672960n * BigInt.asIntN(64, y - x)) >> 32n)) >> 32n),
      );
      const my = BigInt.asIntN(
        64,
        y +
          BigInt.asIntN(
            64,
            (8388608n * BigInt.asIntN(64, BigInt.asIntN(64, (x * BigInt.asIntN(64, 120259084288n - z)) >> 32n) - y)) >>
              32n,
          ),
      );
      const mz = BigInt.asIntN(
        64,
        z +
          BigInt.asIntN(
            64,
            (8388608n *
              BigInt.asIntN(64, BigInt.asIntN(64, (x * y) >> 32n) - BigInt.asIntN(64, (11274289152n * z) >> 32n))) >>
              32n,
          ),
      );
      x = BigInt.asIntN(
        64,
        x +
          BigInt.asIntN(64, (16777216n * BigInt.asIntN(64, (42949672960n * BigInt.asIntN(64, my - mx)) >> 32n)) >> 32n),
      );
      y = BigInt.asIntN(
        64,
        y +
          BigInt.asIntN(
            64,
            (16777216n *
              BigInt.asIntN(64, BigInt.asIntN(64, (mx * BigInt.asIntN(64, 120259084288n - mz)) >> 32n) - my)) >>
              32n,
          ),
      );
      z = BigInt.asIntN(
        64,
        z +
          BigInt.asIntN(
            64,
            (16777216n *
              BigInt.asIntN(64, BigInt.asIntN(64, (mx * my) >> 32n) - BigInt.asIntN(64, (11274289152n * mz) >> 32n))) >>
              32n,
          ),
      );
    }
    return [x, y, z];
  },
  tumble: (start, steps) => {
    let x = start[0];
    let y = start[1];
    let z = start[2];
    for (let step = 0; step < steps; step++) {
      const a = BigInt.asIntN(
        64,
        BigInt.asIntN(64, (4160749568n * x) >> 32n) - BigInt.asIntN(64, (1073741824n * y) >> 32n),
      );
      const b = BigInt.asIntN(
        64,
        BigInt.asIntN(64, (1073741824n * x) >> 32n) + BigInt.asIntN(64, (4160749568n * y) >> 32n),
      );
      const c = BigInt.asIntN(
        64,
        BigInt.asIntN(64, (4160749568n * b) >> 32n) - BigInt.asIntN(64, (1073741824n * z) >> 32n),
      );
      const d = BigInt.asIntN(
        64,
        BigInt.asIntN(64, (1073741824n * b) >> 32n) + BigInt.asIntN(64, (4160749568n * z) >> 32n),
      );
      const gain = BigInt.asIntN(
        64,
        6442450944n -
          BigInt.asIntN(
            64,
            (2147483648n *
              BigInt.asIntN(
                64,
                BigInt.asIntN(64, BigInt.asIntN(64, (x * x) >> 32n) + BigInt.asIntN(64, (y * y) >> 32n)) +
                  BigInt.asIntN(64, (z * z) >> 32n),
              )) >>
              32n,
          ),
      );
      x = BigInt.asIntN(64, (gain * a) >> 32n);
      y = BigInt.asIntN(64, (gain * c) >> 32n);
      z = BigInt.asIntN(64, (gain * d) >> 32n);
    }
    return [x, y, z];
  },
  oscillator: (start, steps) => {
    let x = start[0];
    let v = start[1];
    let z = start[2];
    for (let step = 0; step < steps; step++) {
      const square = BigInt.asIntN(64, (x * x) >> 32n);
      const stiffness = BigInt.asIntN(
        64,
        4294967296n +
          BigInt.asIntN(
            64,
            (square *
              BigInt.asIntN(
                64,
                1073741824n +
                  BigInt.asIntN(
                    64,
                    (square * BigInt.asIntN(64, 268435456n + BigInt.asIntN(64, (square * 33554432n) >> 32n))) >> 32n,
                  ),
              )) >>
              32n,
          ),
      );
      const damping = BigInt.asIntN(
        64,
        (BigInt.asIntN(64, square - 4294967296n) *
          BigInt.asIntN(
            64,
            1073741824n + BigInt.asIntN(64, (268435456n * BigInt.asIntN(64, (v * v) >> 32n)) >> 32n),
          )) >>
          32n,
      );
      const speed = BigInt.asIntN(
        64,
        v +
          BigInt.asIntN(
            64,
            (67108864n *
              BigInt.asIntN(
                64,
                BigInt.asIntN(
                  64,
                  BigInt.asIntN(64, (1073741824n * z) >> 32n) - BigInt.asIntN(64, (stiffness * x) >> 32n),
                ) - BigInt.asIntN(64, (damping * v) >> 32n),
              )) >>
              32n,
          ),
      );
      z = BigInt.asIntN(
        64,
        z +
          BigInt.asIntN(
            64,
            (67108864n *
              BigInt.asIntN(64, BigInt.asIntN(64, (x * v) >> 32n) - BigInt.asIntN(64, (1073741824n * z) >> 32n))) >>
              32n,
          ),
      );
      x = BigInt.asIntN(64, x + BigInt.asIntN(64, (67108864n * speed) >> 32n));
      v = speed;
    }
    return [x, v, z];
  },
};
