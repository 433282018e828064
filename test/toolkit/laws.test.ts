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
  u8,
  u16,
  u32,
  u64,
  u128,
  uint,
} from "numeric-traits/backends";
import { arbitraryValues, laws } from "numeric-traits/laws";
import { defineNumeric, freezeBackend } from "numeric-traits/toolkit";
import { expect, test } from "vitest";
import { decimalJs } from "../../examples/decimal-js.js";
import { modPrime } from "../../examples/mod-prime.js";
import { runs } from "../support/effort.js";
import { outcome } from "../support/formats.js";
import { boxed } from "../support/strangers.js";

const Q = fixed(i32, Dot16);
const GROUP = { associativeAdd: true, subUndoesAdd: true };
const RING = { ...GROUP, associativeMul: true, distributive: true };
const FIELD = { ...RING, divUndoesMul: true };

const { add, sub, mul, div, zero, one } = rational;
const duals = {
  zero: { v: zero, d: zero },
  one: { v: one, d: zero },
  add: (a, b) => ({ v: add(a.v, b.v), d: add(a.d, b.d) }),
  sub: (a, b) => ({ v: sub(a.v, b.v), d: sub(a.d, b.d) }),
  mul: (a, b) => ({ v: mul(a.v, b.v), d: add(mul(a.d, b.v), mul(a.v, b.d)) }),
  div: (a, b) => ({ v: div(a.v, b.v), d: div(sub(mul(a.d, b.v), mul(a.v, b.d)), mul(b.v, b.v)) }),
};
const parts = { name: "duals", part: rational, split: ({ v, d }) => [v, d], join: ([v, d]) => ({ v, d }) };
const byParts = defineNumeric({ ...duals, ...parts });
const lossy = defineNumeric({
  ...duals,
  name: "lossy",
  toRatio: ({ v }) => v,
  fromRatio: (ratio) => ({ v: rational.fromRatio(ratio), d: zero }),
});

const matrices = {
  name: "matrices",
  zero: [0n, 0n, 0n, 0n],
  one: [1n, 0n, 0n, 1n],
  add: (a, b) => a.map((x, at) => x + b[at]),
  sub: (a, b) => a.map((x, at) => x - b[at]),
  mul: ([a, b, c, d], [e, f, g, h]) => [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h],
  equals: (a, b) => a.every((x, at) => x === b[at]),
  createTruncating: (x) => [BigInt(x), 0n, 0n, BigInt(x)],
};
const wholeMatrices = {
  values: fc.array(fc.bigInt(-9n, 9n), { minLength: 4, maxLength: 4 }),
  claims: { ...RING, commutativeMul: false },
};
const wrongIndex = ([a, b, c, d], [e, f, g, h]) => [a * e + b * f, a * f + b * h, c * e + d * g, c * f + d * h];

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

const broken = (N, claims?, values?) =>
  laws(N, { claims, values })
    .filter((law) => fc.check(law.property, { numRuns: 200, endOnFailure: true }).failed)
    .map((law) => law.name);

test.each([
  ["add that saturates in secret", { ...i8, add: i8.with({ overflow: "saturate" }).add }, "Shadow: add"],
  ["mul that rounds the wrong way", { ...Q, mul: Q.with({ rounding: "trunc" }).mul }, "Shadow: mul"],
  ["mul that loses low bits in a double", { ...i32, mul: (a, b) => (a * b) | 0 }, "Shadow: mul"],
  ["overflow that is not thrown", { ...i8.with({ overflow: "throw" }), sub: i8.sub }, "Shadow: sub"],
  ["overflow that is always thrown", { ...i8.with({ overflow: "throw" }), add: () => i8.from(999) }, "Additive: zero"],
  [
    "div that returns zero for zero",
    { ...i32, div: (a, b) => (b === 0 ? 0 : i32.div(a, b)) },
    "Divisible: dividing by zero",
  ],
  ["rem with the divisor's sign", { ...bigint, rem: (a, b) => bigint.rem(bigint.rem(a, b) + b, b) }, "Shadow: rem"],
  ["compare that returns a difference", { ...i32, compare: (a, b) => a - b }, "Ordered: compare is"],
  ["format that drops digits", { ...Q, format: (x) => Q.format(x, { digits: 3 }) }, "Textual: a value survives"],
  ["the wrong one", { ...Q, one: 1 }, "Unital"],
  ["bounds that are too narrow", { ...number, maxValue: 1 }, "Bounded"],
  [
    "fromRatio that ignores its mode",
    { ...f32, fromRatio: (ratio) => f32.fromRatio(ratio, { overflow: "wrap" }) },
    "Shadow: floor and ceil",
  ],
  [
    "a kernel that does nothing",
    freezeBackend({ ...i32 }, () => ({ memory: new Int32Array(1024), add: (_, __, ___, length) => length })),
    "Packable: addEach",
  ],
  ["a plain object whose sub adds", { ...boxed, sub: boxed.add }, "Numeric: a value less itself"],
])("the laws catch %s", (_, N, law) => {
  expect(broken(N)).toContainEqual(expect.stringContaining(law));
});

const I = interval(decimal(2));
const machine = { bits: 32, signed: true, fractionBits: 0, policy: i32.policy };

test.each([
  ["matrices drawn from numbers alone", matrices, {}, /reach every component.*has 0 at \.1.*\{ values \}/s],
  ["a wrong index, drawn from numbers alone", { ...matrices, mul: wrongIndex }, {}, /\{ values \}/],
  [
    "pairs that are always equal",
    { ...matrices, createTruncating: (x) => Array(4).fill(BigInt(x)) },
    {},
    /the same at \.0 and \.1/,
  ],
  ["duals drawn from numbers alone", lossy, {}, /has 0 at \.d.*\{ values \}/s],
  [
    "a toRatio that drops the derivative",
    lossy,
    { values: arbitraryValues(byParts) },
    /toRatio must lose nothing, but drops \.d/,
  ],
  ["a wrong index in a matrix product", { ...matrices, mul: wrongIndex }, wholeMatrices, /mul associates/],
  ["matrices that are claimed to commute", matrices, { values: wholeMatrices.values }, /mul commutes/],
  [
    "a product that transposes",
    { ...matrices, mul: (a, [e, f, g, h]) => matrices.mul(a, [e, g, f, h]) },
    wholeMatrices,
    /one changes nothing from the left/,
  ],
  [
    "a wrong product rule",
    { ...byParts, mul: (a, b) => ({ v: mul(a.v, b.v), d: mul(a.d, b.d) }) },
    {},
    /one changes nothing/,
  ],
  ["half a product rule", { ...byParts, mul: (a, b) => ({ v: mul(a.v, b.v), d: mul(a.d, b.v) }) }, {}, /mul commutes/],
  [
    "a wrong quotient rule",
    { ...byParts, div: (a, b) => ({ v: div(a.v, b.v), d: div(a.d, b.v) }) },
    { claims: FIELD },
    /div undoes mul/,
  ],
  [
    "an equals that skips a part",
    defineNumeric({ ...duals, ...parts, equals: (a, b) => rational.equals(a.v, b.v) }),
    {},
    /equals sees every part/,
  ],
  [
    "a sum that drops a part",
    { ...byParts, add: (a, b) => ({ v: add(a.v, b.v), d: a.d }) },
    {},
    /add goes part by part/,
  ],
  [
    "an interval product from two corners",
    freezeBackend(
      {
        ...I,
        mul: (a, b) =>
          I.hull(I.mul(I.of(a.low, a.low), I.of(b.low, b.low)), I.mul(I.of(a.high, a.high), I.of(b.high, b.high))),
      },
      undefined,
      I.hooks,
    ),
    {},
    /mul holds the exact results/,
  ],
  [
    "a machine that it is not",
    freezeBackend({ ...i32.with({ overflow: "saturate" }) }, undefined, { machine }),
    {},
    /addEach is the same/,
  ],
  [
    "a sum kernel that skips an element",
    freezeBackend({ ...i32 }, (memory = new Int32Array(1024)) => ({
      memory,
      sum: (at, length) => memory.subarray(at + 1, at + length).reduce(i32.add),
    })),
    {},
    /sumAll is the same/,
  ],
  [
    "values that differ but print alike",
    { ...number, format: () => "0", sub: () => 1e-9 },
    {},
    /expected 0, but got 1e-9/,
  ],
])("the message points at %s", (_, N, options, message) => {
  const failures = laws(N, options).flatMap((law) => {
    try {
      return law.check({ numRuns: 40 }) ?? [];
    } catch (error) {
      return [error.message];
    }
  });
  expect(failures).toContainEqual(expect.stringMatching(message));
});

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
