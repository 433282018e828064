import fc from "fast-check";
import {
  bigint,
  complex,
  Dot8,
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
  i128,
  int,
  number,
  rational,
  u8,
  u16,
  u32,
  u64,
  u128,
  uint,
} from "numeric-traits/backends";
import { laws } from "numeric-traits/laws";
import { freezeBackend } from "numeric-traits/toolkit";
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

const CLAIMED = [
  [FIELD, [bigint, rational, complex(rational), modPrime]],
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

const broken = (N, claims?) =>
  laws(N, { claims })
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
