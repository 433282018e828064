import { bigint, Dot16, decimal, f32, fixed, i8, i32, interval, number, rational } from "numeric-traits/backends";
import { arbitraryValues, laws } from "numeric-traits/laws";
import { defineNumeric, freezeBackend } from "numeric-traits/toolkit";
import { expect, test } from "vitest";
import { boxed } from "../support/strangers.js";
import { broken, byParts, duals, FIELD, lossy, matrices, parts, wholeMatrices, wrongIndex } from "./subjects.js";

const Q = fixed(i32, Dot16);
const { mul, div, add } = rational;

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
