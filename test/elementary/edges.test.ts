import fc from "fast-check";
import { mulEach } from "numeric-traits";
import {
  bigint,
  Dot1,
  Dot4,
  Dot15,
  Dot16,
  Dot32,
  decimal,
  dot,
  f32,
  fixed,
  i8,
  i16,
  i32,
  i64,
  number,
  rational,
  u8,
  u32,
  u64,
  u128,
} from "numeric-traits/backends";
import { elementary, isqrt } from "numeric-traits/elementary";
import { afterEach, expect, test, vi } from "vitest";
import { backendOf, binary, outcome, rawStream } from "../support/formats.js";
import { BINARY, ROUGHLY, UNARY } from "../support/reference.js";

const Q = elementary(fixed(i32, Dot16));
const D = elementary(decimal(2));
const call = (E, name, ...inputs) => outcome(() => E.format(E[name](...inputs.map((text) => E.parse(text)))));

afterEach(() => vi.restoreAllMocks());

test.each([
  [Q, "pow", ["0.5", "17"], "0"],
  [Q, "pow", ["0.25", "8.5"], "0"],
  [Q, "pow", ["1.5", "17"], "985.261260986328125"],
  [elementary(fixed(i8, Dot1)), "pow", ["2", "-2"], "0"],
  [elementary(fixed(i16, Dot4)), "pow", ["2.25", "2.5"], "7.625"],
  [D, "pow", ["0.25", "1.5"], "0.12"],
  [D, "pow", ["-1.5", "3"], "-3.38"],
  [D, "pow", ["40", "-1"], "0.02"],
  [D, "pow", ["1024", "-0.3"], "0.12"],
  [D, "pow", ["0", "0"], "1.00"],
  [D, "pow", ["0", "0.01"], "0.00"],
  [D, "pow", ["10", "30"], `1${"0".repeat(30)}.00`],
  [D, "pow", ["-1", "1e40"], "1.00"],
  [D, "pow", ["-8", "0.5"], "domain"],
  [D, "pow", ["0", "-1"], "domain"],
  [D, "log10", ["0.01"], "-2.00"],
  [D, "log2", ["1024"], "10.00"],
  [D, "hypot", ["-3", "4"], "5.00"],
  [D, "atan2", ["0", "0"], "0.00"],
  [D, "atan2", ["0", "-1"], "3.14"],
  [D, "sin", ["1e22"], "-0.85"],
  [D, "exp", ["23026"], "limit"],
  [D, "exp", ["-1e400"], "0.00"],
  [Q, "hypot", ["20000", "21000"], "29000"],
  [Q, "exp", ["11"], "overflow"],
  [Q.with({ overflow: "saturate" }), "exp", ["11"], Q.format(Q.maxValue)],
  [Q.with({ overflow: "saturate" }), "pow", ["-2", "30001"], "-32768"],
  [elementary(fixed(i16, Dot15)), "cos", ["0"], "overflow"],
  [elementary(fixed(u8, Dot4)), "sin", ["4"], "overflow"],
])("exact results, ties to even, and ends of the range: %#", (E, name, inputs, expected) => {
  expect(call(E, name, ...inputs)).toBe(expected);
});

test("errors name the call", () => {
  expect(() => Q.log(Q.from(-1.5))).toThrow(
    "fixed<i32,16>.log(-1.5): the argument must be above zero; check or clamp it first",
  );
  expect([rational, undefined, {}].map((N) => outcome(() => elementary(N)))).toEqual(Array(3).fill("invalid-argument"));
});

test("constants are the nearest values, and absent where they do not fit", () => {
  const E = elementary(decimal(30));
  expect([E.pi, E.e, E.tau].map((value) => E.format(value))).toEqual([
    "3.141592653589793238462643383280",
    "2.718281828459045235360287471353",
    "6.283185307179586476925286766559",
  ]);
  const present = (fraction) => ["pi", "e", "tau"].filter((name) => name in elementary(fixed(i32, dot(fraction))));
  expect([28, 29, 30].map(present)).toEqual([["pi", "e", "tau"], ["pi", "e"], []]);
});

test("the result is one frozen backend that keeps the rest, kernels too", () => {
  expect(elementary(fixed(i32, Dot16))).toBe(Q);
  expect([Object.isFrozen(Q), elementary(Q) === Q, Q.kernels === fixed(i32, Dot16).kernels]).toEqual([
    true,
    true,
    true,
  ]);
  expect(mulEach(Q, [Q.pi], [Q.from(2)])).toEqual([411_774]);
});

test("floats use Math", () => {
  const [E, F] = [elementary(number), elementary(f32)];
  const property = fc.property(fc.constantFrom(...UNARY, ...BINARY), fc.float(), fc.float(), (name, x, y) => {
    const expected = (ROUGHLY[name] ?? Math[name])(...(BINARY.includes(name) ? [x, y] : [x]));
    expect([E[name](x, y), F[name](x, y)]).toEqual([expected, Math.fround(expected)]);
  });
  fc.assert(property);
  expect([E.tau, F.pi]).toEqual([2 * Math.PI, Math.fround(Math.PI)]);
});

test("results do not depend on the engine's Math", () => {
  const results = () =>
    [binary(32, true, 16), binary(64, true, 32)].flatMap((format) => {
      const E = elementary(backendOf(format));
      const next = rawStream(format, 5, format.bits / 2 - 2);
      return [...UNARY, ...BINARY].map((name) =>
        Array.from({ length: 30 }, () => outcome(() => E[name](E.fromRaw(next()), E.fromRaw(next())))),
      );
    });
  const honest = results();
  for (const name of [...UNARY, ...BINARY, "expm1", "log1p"].filter((known) => known in Math)) {
    const real = Math[name];
    vi.spyOn(Math, name).mockImplementation((...inputs) => real(...inputs) * 1.0003);
  }
  expect(results()).toEqual(honest);
  expect([isqrt(u32, 4_294_836_224), elementary(fixed(i64, Dot32)).sqrt(4n << 32n)]).toEqual([65_534, 2n << 32n]);
});

test("isqrt is the floor of the root", () => {
  const roots = fc
    .tuple(fc.bigInt({ min: 1n, max: 2n ** 700n }), fc.nat(699))
    .map(([root, shift]) => (root >> BigInt(shift)) + 1n);
  fc.assert(
    fc.property(
      roots,
      (root) =>
        void expect([-1n, 0n, 2n * root].map((offset) => isqrt(bigint, root * root + offset))).toEqual([
          root - 1n,
          root,
          root,
        ]),
    ),
  );
  for (let value = 0; value < 256; value++) expect(isqrt(u8, value)).toBe(Math.floor(Math.sqrt(value)));
  expect([u32, u64, u128].map((N) => isqrt(N, N.maxValue))).toEqual([65_535, 2n ** 32n - 1n, 2n ** 64n - 1n]);
  expect([outcome(() => isqrt(i32, -1)), outcome(() => isqrt(Q, Q.one))]).toEqual(["domain", "invalid-argument"]);
});
