import { expect, test } from "vitest";
import { THOROUGH } from "../support/effort.js";
import { backendOf, binary, outcome } from "../support/formats.js";
import { fitted, limits, MODES, POLICIES, round } from "../support/oracle.js";

// An error costs a thousand times what a result does, so the quick run provokes one in this many.
const ERROR_STRIDE = THOROUGH ? 1 : 211;

const EXACT_RESULTS = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  rem: (a, b) => (b === 0n ? "divide-by-zero" : a % b),
  mul: (a, b, unit, mode) => round(a * b, unit, mode),
  div: (a, b, unit, mode) => round(a * unit, b, mode),
};

function mismatches(operation, signed, fraction, rounding) {
  const format = binary(8, signed, fraction);
  const { min, max } = limits(format);
  const operations = POLICIES.map((overflow) => backendOf({ ...format, rounding, overflow })[operation]);
  const fits = new Map();
  const found = [];
  let errors = 0;
  for (let a = min; a <= max; a++) {
    for (let b = min; b <= max; b++) {
      const exact = EXACT_RESULTS[operation](a, b, format.unit, rounding);
      const key = typeof exact === "string" ? exact : Number(exact);
      if (!fits.has(key)) {
        const results = POLICIES.map((overflow) => fitted(exact, format, overflow));
        fits.set(
          key,
          results.map((result) => (typeof result === "string" ? result : Number(result))),
        );
      }
      const [expected, x, y] = [fits.get(key), Number(a), Number(b)];
      for (let policy = 0; policy < 3; policy++) {
        if (typeof expected[policy] === "string" && errors++ % ERROR_STRIDE !== 0) continue;
        const got = outcome(() => operations[policy](x, y));
        if (!Object.is(got, expected[policy]))
          found.push({ fraction, rounding, overflow: POLICIES[policy], a, b, got });
      }
    }
  }
  return found.slice(0, 3);
}

for (const signed of [true, false]) {
  const base = signed ? "i8" : "u8";
  test.each(["add", "sub", "rem"])(`%s on every pair of ${base}, under every policy`, (operation) => {
    for (const fraction of [undefined, 4]) expect(mismatches(operation, signed, fraction, "floor")).toEqual([]);
  });
  test.each(["mul", "div"])(`%s on every pair of ${base}, at every fraction size, mode and policy`, (operation) => {
    for (let fraction = 0; fraction <= 8; fraction++) {
      for (const mode of MODES) expect(mismatches(operation, signed, fraction, mode)).toEqual([]);
    }
  });
}
