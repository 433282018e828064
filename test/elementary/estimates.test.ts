// A wrong bound would spoil only the rare result near a boundary, so the bounds are tested directly. Node's `Math` is
// good to about one rounding, and each bound is at least 32.
import { expect, test } from "vitest";
import {
  estimateAngle,
  estimateExp,
  estimateLog,
  estimateSine,
  LOG_SLACK,
  SLACK,
  TICKS_PER_RADIAN,
} from "../../build/modules/src/elementary/estimates.js";
import { sharedTables } from "../../build/modules/src/elementary/tables.js";
import { THOROUGH } from "../support/effort.js";

const { sines, exponentials, logarithms, angles, scales } = sharedTables();
for (const table of [sines, exponentials, logarithms, angles]) table.fill();

/** Each takes two numbers from −1 to 1, and gives the error as a share of the stated bound. */
const SHARES = {
  sine: (u, v) => {
    const x = u * 2 ** (20 * v + 10);
    return (estimateSine(sines.entries, x * TICKS_PER_RADIAN, 0) - Math.sin(x)) / (SLACK * (1 + Math.abs(x)));
  },
  exp: (u, v) => {
    const x = 40 * u * v ** 4;
    return (estimateExp(exponentials.entries, x) / Math.exp(x) - 1) / (SLACK * (1 + Math.abs(x)));
  },
  log: (u) => {
    const n = Math.floor(2 ** (31.9 * (u + 1)));
    return (estimateLog(logarithms.entries, scales, n) - Math.log(n)) / (LOG_SLACK / 2);
  },
  angle: (u, v) => (estimateAngle(angles.entries, u, v) - Math.atan2(u, v)) / SLACK,
};

test.each(Object.keys(SHARES))("the %s estimate uses under half of its bound", (name) => {
  let worst = 0;
  for (let index = 1; index < (THOROUGH ? 2e7 : 4e5); index++) {
    const [u, v] = [Math.SQRT2, Math.E].map((irrational) => 2 * ((index * irrational) % 1) - 1);
    worst = Math.max(worst, Math.abs(SHARES[name](u, v)));
  }
  expect(worst).toBeGreaterThan(0);
  expect(worst).toBeLessThan(0.5);
});
