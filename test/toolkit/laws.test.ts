import fc from "fast-check";
import { mean } from "numeric-traits";
import {
  audited,
  bigint,
  complex,
  Dot8,
  Dot15,
  Dot16,
  Dot32,
  decimal,
  dot,
  dual,
  f32,
  fixed,
  i8,
  i16,
  i32,
  i64,
  i128,
  int,
  interval,
  number,
  rational,
  standard,
  u8,
  u16,
  u32,
  u64,
  u128,
  uint,
} from "numeric-traits/backends";
import { laws } from "numeric-traits/laws";
import { defineNumeric } from "numeric-traits/toolkit";
import { expect, test } from "vitest";
import { decimalJs } from "../../examples/decimal-js.js";
import { modPrime } from "../../examples/mod-prime.js";
import { runs } from "../support/effort.js";
import { outcome } from "../support/formats.js";
import { boxed } from "../support/strangers.js";
import { broken, byParts, duals, FIELD, GROUP, matrices, parts, RING, wholeMatrices } from "./subjects.js";

const Q = fixed(i32, Dot16);
const { one } = rational;

const CLAIMED = [
  [FIELD, [bigint, rational, complex(rational), modPrime, dual(rational), dual(dual(rational)), byParts]],
  [
    RING,
    [
      i8,
      i16,
      i32,
      i64,
      i128,
      u8,
      u16,
      u32,
      u64,
      u128,
      int(1),
      uint(24),
      int(40),
      complex(i32),
      boxed,
      i16.with({ overflow: "throw" }),
    ],
  ],
  [
    GROUP,
    [
      Q,
      fixed(i16, Dot15),
      fixed(u8, Dot8),
      fixed(i64, Dot32),
      fixed(i128, dot(90)),
      decimal(0),
      decimal(2),
      decimal(18),
      complex(Q),
    ],
  ],
  [
    GROUP,
    [
      Q.with({ rounding: "exact" }),
      decimal(2).with({ rounding: "floor" }),
      fixed(u64, Dot32).with({ overflow: "throw", rounding: "halfEven" }),
    ],
  ],
  [
    {},
    [
      number,
      f32,
      complex(number),
      dual(number),
      dual(Q),
      interval(number),
      interval(f32),
      interval(decimal(2)),
      interval(rational),
      dual(interval(rational)),
      complex(interval(rational)),
      complex(dual(rational)),
      audited(Q),
      ...[
        "f16",
        "bf16",
        "decimalFloat<7>",
        "binaryFloat<113>",
        "interval<binaryFloat<9>>",
        "complex<decimalFloat<7>>",
      ].map((name) => standard.resolve(name)),
      standard.resolve("binaryFloat<9>").with({ rounding: "floor" }),
      ...[
        "fixedDecimal<i64,2>",
        "fixedDecimal<u8,3>",
        "fixedDecimal<i128,18>",
        "unit<fixed<i32,16>,m>",
        "unit<dual<number>,s>",
      ].map((name) => standard.resolve(name)),
      ...["unit<decimal<2>,USD>", "i32", "number", "rational", "complex<rational>", "interval<decimal<2>>"].map(
        (name) => standard.resolve(`boxed<${name}>`),
      ),
      decimalJs,
      Q.with({ overflow: "saturate", rounding: "halfCeil" }),
      i64.with({ overflow: "saturate" }),
    ],
  ],
];

test.each(CLAIMED.flatMap(([claims, backends]) => backends.map((N) => [N.name, N, claims])))(
  "%s keeps its laws",
  (_, N, claims) => {
    const all = laws(N, { claims });
    expect(all.length).toBeGreaterThan(7);
    for (const law of all) law.check(runs(law.name.includes("packed arrays") ? 8 : 60));
  },
);

test("right backends pass: matrices with values, and values with tags or denominators", () => {
  const tagged = { ...boxed, zero: { n: 0, scale: 0 } };
  for (const name of ["add", "sub", "mul", "createTruncating"])
    tagged[name] = (...inputs) => ({ ...boxed[name](...inputs), scale: 0 });
  expect([broken(matrices, wholeMatrices.claims, wholeMatrices.values), broken(tagged)]).toEqual([[], []]);
});

test("parts give equality, conversions and means", () => {
  const [a, b] = [byParts.join([one, one]), byParts.from(1)];
  expect([
    byParts.equals(a, b),
    byParts.toNumber(b),
    outcome(() => byParts.toRatio(a)),
    mean(byParts, [a, b]).d,
    byParts.is({ v: one }),
  ]).toEqual([false, 1, "domain", rational.parse("1/2"), false]);
  const { equals: _, createTruncating: __, ...ring } = matrices;
  expect(defineNumeric({ ...ring, part: bigint, split: (m) => m, join: (m) => m }).from(3)).toEqual([3n, 0n, 0n, 3n]);
  const wrong = [
    { join: ([v, d]) => ({ v: d, d: v }) },
    { part: number },
    { toRatio: ({ v }) => v },
    { split: undefined },
  ];
  expect(wrong.map((change) => outcome(() => defineNumeric({ ...duals, ...parts, ...change })))).toEqual(
    wrong.map(() => "invalid-argument"),
  );
});

test("false claims are caught", () => {
  expect(broken(number, { associativeAdd: true })).toEqual(["Claim: add associates"]);
  expect(broken(i8.with({ overflow: "saturate" }), { associativeAdd: true })).toEqual(["Claim: add associates"]);
  expect(broken(Q, { distributive: true })).toEqual(["Claim: mul distributes over add"]);
});

test("a counterexample is shrunk, and printed through the backend", () => {
  const D = decimal(2);
  const N = { ...D, add: (a, b) => (a >= 150n ? a + b + 1n : a + b) };
  const law = laws(N, { values: fc.bigInt({ min: 0n, max: 10n ** 9n }) }).find(
    ({ name }) => name === "Additive: zero changes nothing",
  );
  expect(() => law.check()).toThrow(
    /decimal<2> breaks the law.*Counterexample: \[1\.50 \(raw 150\)\].*expected 1\.50 \(raw 150\), but got 1\.51/s,
  );
});

test("claims that cannot be checked are refused", () => {
  const calls = [{ associative: true }, { distributive: "yes" }, { divUndoesMul: true }, { roundsOnce: true }].map(
    (claims) => () => laws(boxed, { claims }),
  );
  expect([...calls, () => laws({})].map(outcome)).toEqual(Array(5).fill("invalid-argument"));
});
