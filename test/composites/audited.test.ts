import fc from "fast-check";
import * as core from "numeric-traits";
import { audited, complex, Dot16, dual, f32, fixed, i8, i32, interval } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { solve, vec2 } from "numeric-traits/linear";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, narrowFormats, outcome, withRaws } from "../support/formats.js";
import { abs, limits } from "../support/oracle.js";
import { minus, order, over, plus, times } from "../support/ratios.js";
import { boxed } from "../support/strangers.js";

const Q = fixed(i32, Dot16);

test("results are the backend's own, and the report is the oracle's", () => {
  const EXACT = { add: plus, sub: minus, mul: times, div: over };
  const property = fc.property(
    withRaws(narrowFormats, 2, fc.constantFrom(...Object.keys(EXACT))),
    ([format, a, b, name]) => {
      fc.pre(b !== 0n && format.rounding !== "exact");
      const N = backendOf(format);
      const A = audited(N);
      const [result, { min, max }] = [outcome(() => N[name](Number(a), Number(b))), limits(format)];
      expect(outcome(() => A[name](Number(a), Number(b)))).toBe(result);
      const [n, d] = EXACT[name]([a, format.unit], [b, format.unit]);
      const outside = order([n, d], [min, format.unit]) < 0 || order([n, d], [max, format.unit]) > 0;
      const overflows = +outside;
      const whole = [abs(n) / d, abs(a) / format.unit, abs(b) / format.unit].reduce((x, y) => x | y);
      expect(A.report()).toMatchObject({
        operations: 1,
        overflows,
        underflows: +(!overflows && n !== 0n && result === 0),
        integerBits: whole ? whole.toString(2).length : 0,
      });
    },
  );
  fc.assert(property, runs(1000));
});

test("the report names the first overflow, and resets", () => {
  const A = audited(Q);
  A.mul(A.from(200), A.from(200));
  A.with({ overflow: "saturate" }).add(Q.maxValue, Q.one);
  A.mul(1, 1);
  expect(A.report()).toEqual({
    operations: 3,
    overflows: 2,
    underflows: 1,
    firstOverflow: "mul(200, 200)",
    largest: 40_000,
    integerBits: 16,
  });
  A.reset();
  expect([A.report(), A === audited(Q)]).toEqual([
    { operations: 0, overflows: 0, underflows: 0, firstOverflow: undefined, largest: 0, integerBits: 0 },
    false,
  ]);
});

const big = Q.alloc(5000).fill(Q.from(200));
const twice = (M, x) => M.sub(M.mul(x, x), M.mul(x, x));

test.each([
  ["sumAll", (A) => core.sumAll(A, big.subarray(0, 400)), 400, 1],
  ["mulEach", (A) => core.mulEach(A, big, big), 5000, 5000],
  ["divEach in place", (A, copy = big.slice()) => core.divEach(A, copy, copy, copy), 5000, 0],
  [
    "matMul",
    (A) => core.matMul(A, big.subarray(0, 40), big.subarray(0, 1600), { rows: 1, inner: 40, columns: 40 }),
    3200,
  ],
  ["fuse", (A) => core.fuse(A, twice)(big), 15_000, 10_000],
  ["compile", (A) => core.compile(A, twice)(big[0]), 3, 2],
  ["compile on duals", (A) => core.compile(dual(A), twice)(dual(A).from(200)), 10, 2],
  ["calc", (A) => core.calc(A, "x * x + 1", { x: big[0] }), 3, 1],
  ["mixed", (A) => core.mixed(A, i32).mul(big[0], 200), 1, 1],
  ["convolveExact", (A) => core.convolveExact(A, big.subarray(0, 500), big.subarray(0, 1)), 500, 500],
  ["vec2", (A) => vec2(elementary(A)).dot({ x: big[0], y: 0 }, { x: big[0], y: 0 }), 1, 1],
  ["solve", (A) => solve(A, [1], [big[0]]), 1, 1],
  ["elementary", (A) => elementary(A.with({ overflow: "saturate" })).exp(big[0]), 1, 1],
])("it sees %s", (_, work, operations, overflows) => {
  const A = audited(Q);
  expect(work(A)).toEqual(work(Q));
  expect(A.report()).toMatchObject({
    operations,
    overflows: overflows ?? expect.toSatisfy((count) => count > 0),
  });
});

test("it takes floats, composites, intervals and plain objects", () => {
  const [F, C, I, B] = [audited(f32), audited(complex(i8)), audited(interval(i8)), audited(boxed)];
  F.add(F.mul(F.maxValue, 2), F.mul(2 ** -100, 2 ** -100));
  C.mul(C.parse("100i"), C.parse("2i"));
  outcome(() => I.add(I.parse("[1, 100]"), I.parse("[1, 100]")));
  B.add(B.zero, B.zero);
  expect([F, C, I, B].map((A) => A.report())).toMatchObject([
    { overflows: 1, underflows: 1 },
    { overflows: 1, largest: 200 },
    { overflows: 1 },
    { operations: 1 },
  ]);
});
