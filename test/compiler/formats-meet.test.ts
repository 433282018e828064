// Machine code for steps on two formats and on formulas' constants, at any width and policy, against the function itself.
import fc from "fast-check";
import { calc, convert, mixed } from "numeric-traits";
import { dot, f32, fixed, fixedDecimal, int, number, u64, uint } from "numeric-traits/backends";
import { expect, test } from "vitest";
import { compileStrictly as compile } from "../support/counted.js";
import { runs } from "../support/effort.js";
import { outcome } from "../support/formats.js";

const MODES = "floor ceil trunc expand halfFloor halfCeil halfTrunc halfExpand halfEven".split(" ");
const policies = fc.record({
  rounding: fc.constantFrom(...MODES),
  overflow: fc.constantFrom("wrap", "saturate", "throw"),
});
const scaled = fc
  .tuple(
    fc.constantFrom(8, 16, 22, 24, 32, 33, 51, 52, 53, 64),
    fc.boolean(),
    fc.integer({ min: -4, max: 64 }),
    policies,
  )
  .map(([bits, signed, point, policy]) => {
    const base = (signed ? int : uint)(bits);
    return (point < 0 ? fixedDecimal(base, -point) : fixed(base, dot(point % (bits + 1)))).with(policy);
  });
const formats = fc.oneof({ arbitrary: scaled, weight: 3 }, fc.constantFrom(number, f32));

/** Raw values of every length, so that each power of two is crossed. */
const raws = fc.tuple(fc.noBias(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n })), fc.noBias(fc.nat(63)));
function valueIn(N, [bits, shift]) {
  if (!N.fromRaw) return N.from(Number(bits >> BigInt(shift)) / 256);
  return N.fromRatio({ numerator: bits >> BigInt(shift), denominator: N.denominator }, { overflow: "wrap" });
}

const STEPS = [
  ...["add", "sub", "mul", "div"].map((name) => (A, B, x, y) => mixed(A, B)[name](x, y)),
  (A, B, x, y) =>
    mixed(A, B).sumOfProducts(
      [
        [x, y],
        [x, y],
      ],
      [[A.maxValue, y]],
    ),
  (A, B, _, y, policy) => convert(B, A, y, policy),
  (A, B, x, _, policy) => convert(B, A, mixed(A, A, B).div(x, A.maxValue), policy),
  ...["x * 0.98", "7.25 / x", "x % 0.3", "round(x, 1)", "x < 1 / 3 ? x : x / 60"].map(
    (text) => (A, _, x) => calc(A, text, { x }),
  ),
];

test("steps on two formats give what the function gives, one by one and in a loop", () => {
  const pairs = fc.array(fc.tuple(raws, raws), { minLength: 24, maxLength: 24 });
  const property = fc.property(
    formats,
    formats,
    fc.constantFrom(...STEPS),
    policies,
    pairs,
    (A, B, step, policy, drawn) => {
      const operands = drawn.map(([x, y]) => [valueIn(A, x), valueIn(B, y)]);
      const wanted = operands.map(([x, y]) => outcome(() => step(A, B, x, y, policy)));
      const single = compile({ A, B }, (M, x, y) => step(M.A, M.B, x, y, policy));
      const looped = compile({ A, B }, (M, xs, ys) => xs.map((x, at) => step(M.A, M.B, x, ys[at], policy)));
      // The first call is checked against the function, and gives that function's result.
      looped(A.alloc(0), B.alloc(0));
      expect(operands.map(([x, y]) => outcome(() => single(x, y)))).toEqual(wanted);
      expect(operands.map(([x, y]) => outcome(() => looped(A.alloc(16).fill(x), B.alloc(16).fill(y))[3]))).toEqual(
        wanted,
      );
    },
  );
  fc.assert(property, runs(150));
});

test("a float between 2^51 and 2^52 converts to an unsigned format", () => {
  const f = compile({ u64, number }, (M, xs, ys) => xs.map((_, at) => convert(M.number, M.u64, ys[at])));
  f(u64.alloc(0), number.alloc(0));
  expect(f(u64.alloc(1), Float64Array.of(3 * 2 ** 50))[0]).toBe(3n << 50n);
});

test("words keep their bits between signed and unsigned formats", () => {
  const [U, S] = [uint(32), int(32)];
  const wrap = { overflow: "wrap" };
  const f = (M, x, y) => [
    convert(M.U, M.S, x, wrap),
    convert(M.U, M.S, M.U.max(x, y), wrap),
    M.U.min(x, y),
    M.U.shr(x, 0),
  ];
  const compiled = compile({ U, S }, f);
  for (const pair of [
    [1, 2],
    [2 ** 32 - 1, 2 ** 31],
    [2 ** 31, 5],
  ])
    expect(compiled(...pair)).toEqual(f({ U, S }, ...pair));
});
