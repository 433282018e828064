import fc from "fast-check";
import { empty, iterate, linspace, range, repeat, sequence, sumAll } from "numeric-traits";
import { Dot15, Dot16, decimal, f32, fixed, i16, i32, number, rational, u8 } from "numeric-traits/backends";
import { describe, expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, held, outcome, scaledFormats, withRaws } from "../support/formats.js";
import { fitted } from "../support/oracle.js";
import { boxed } from "../support/strangers.js";

/** Each step, on a sequence and on an array. */
const STEPS = {
  map: (n) => [(s) => s.map((x, index) => x * n + index)],
  filter: (n) => [(s) => s.filter((x, index) => (x + index) % (n + 1) === 0)],
  flatMap: (n) => [(s) => s.flatMap((x) => Array(n % 3).fill(x))],
  take: (n) => [(s) => s.take(n), (a) => a.slice(0, n)],
  drop: (n) => [(s) => s.drop(n), (a) => a.slice(n)],
  takeWhile: (n) => [(s) => s.takeWhile((x) => x !== n), (a) => (a.includes(n) ? a.slice(0, a.indexOf(n)) : a)],
  scan: (n) => [
    (s) => s.scan((t, x) => t + x, n),
    (a) => a.map((_, end) => a.slice(0, end + 1).reduce((t, x) => t + x, n)),
  ],
  zip: (n) => [(s) => s.zip(repeat(n, 5)).map(([x, y]) => x - y), (a) => a.slice(0, 5).map((x) => x - n)],
  chunk: (n) => [
    (s) => s.chunk(n + 1).map((c) => c[0] + c.length),
    (a) => a.flatMap((x, at) => (at % (n + 1) ? [] : [x + Math.min(n + 1, a.length - at)])),
  ],
  cached: () => [(s) => s.cached(), (a) => a],
};

test("any chain of steps equals the same on arrays, by every way of reading it, twice", () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.nat(6)), { maxLength: 5 });
  const property = fc.property(fc.array(fc.nat(9), { maxLength: 20, size: "max" }), steps, (values, chain) => {
    const pairs = chain.map(([name, n]) => STEPS[name](n));
    const lazy = pairs.reduce((s, [step]) => step(s), sequence(values));
    const expected = pairs.reduce((a, pair) => pair.at(-1)(a), values);
    for (let pass = 0; pass < 2; pass++) {
      expect([[...lazy], lazy.toList(), lazy.reduce((list, x) => list.concat(x), [])]).toEqual([
        expected,
        expected,
        expected,
      ]);
    }
  });
  fc.assert(property, runs(600));
});

test("compiled pipelines equal iteration, from every kind of origin", () => {
  const origins = {
    array: () => sequence(Array.from({ length: 4200 }, (_, index) => index % 11)),
    packed: () => sequence(new Int16Array(4200).map((_, index) => index)),
    indexed: () => repeat(3, 4200),
    affine: () => range(number, -4000, 4200, 1),
    stepped: () => range(i32, -4000, 4200),
    iterable: () => sequence(new Set([4, 1, 5])),
  };
  const steps = fc.array(fc.tuple(fc.constantFrom("map", "filter", "take", "takeWhile", "scan"), fc.nat(6)), {
    maxLength: 3,
  });
  const property = fc.property(fc.constantFrom(...Object.keys(origins)), steps, (origin, chain) => {
    const lazy = chain.reduce((s, [name, n]) => STEPS[name](n)[0](s), origins[origin]());
    for (let pass = 0; pass < (origin === "iterable" ? 20 : 1); pass++)
      expect(lazy.toList().join()).toBe([...lazy].join());
  });
  fc.assert(property, runs(200));
});

test("nothing runs until it is read, and nothing past what is needed", () => {
  const seen = [];
  const powers = iterate(1, (x) => 2 * x)
    .map((x) => seen.push(x) && x)
    .take(3);
  expect(seen).toEqual([]);
  expect([[...powers], powers.toList()]).toEqual([
    [1, 2, 4],
    [1, 2, 4],
  ]);
  expect(seen).toEqual([1, 2, 4, 1, 2, 4]);
});

test.each([
  ["take", (s) => s.take(2).toList()],
  ["takeWhile", (s) => [...s.takeWhile((x) => x < 2)]],
  ["zip", (s) => s.zip([1]).toList()],
  ["zip's other side", (s) => sequence([1]).zip(s).toList()],
  [
    "flatMap's inner source",
    (s) =>
      sequence([1])
        .flatMap(() => s)
        .take(1)
        .toList(),
  ],
  ["chunk", (s) => s.chunk(2).take(1).toList()],
  ["a break", ([first]) => first],
  ["an error", (s) => outcome(() => sumAll(u8.with({ overflow: "throw" }), s))],
])("%s closes the source", (_, read) => {
  let closed = 0;
  read(
    sequence(function* () {
      try {
        for (let n = 0; ; n++) yield n;
      } finally {
        closed++;
      }
    }),
  );
  expect(closed).toBe(1);
});

test("a second pass over a one-shot iterator throws", () => {
  const iterator = [1, 2].values();
  for (const once of [sequence([1, 2].values()), sequence(() => iterator), sequence([1, 2]).zip([1, 2].values())]) {
    expect(once.toList()).toHaveLength(2);
    expect([outcome(() => once.toList()), outcome(() => [...once])]).toEqual(["invalid-argument", "invalid-argument"]);
  }
});

test("cached computes each element once, and remembers a failure", () => {
  let calls = 0;
  const kept = sequence([1, 2, 3].values())
    .map((x) => x + 0 * calls++)
    .cached();
  expect([kept.take(1).toList(), calls, kept.zip(kept).toList().length, calls]).toEqual([[1], 1, 3, 3]);
  const failing = sequence([1, 0])
    .map((x) => i32.div(1, x))
    .cached();
  expect([outcome(() => failing.toList()), outcome(() => failing.toList())]).toEqual([
    "divide-by-zero",
    "divide-by-zero",
  ]);
});

test("lists are frozen, and wrong arguments are refused", () => {
  expect([Object.isFrozen(repeat(1, 2).toList()), empty().toList()]).toEqual([true, []]);
  const s = sequence([1]);
  const calls = [
    () => s.take(-1),
    () => s.drop(0.5),
    () => s.chunk(0),
    () => s.map(1),
    () => s.zip(1),
    () => sequence(1),
    () => range(i32, 0, -1),
    () => range(fixed(i16, Dot15), 0, 2),
  ];
  expect(calls.map(outcome)).toEqual(calls.map(() => "invalid-argument"));
});

describe("range", () => {
  test("element i is start + i × step, and a range that leaves the format throws when made", () => {
    const property = fc.property(withRaws(scaledFormats, 2, fc.nat(300)), ([format, start, step, count]) => {
      const made = outcome(() => range(backendOf(format), held(format, start), count, held(format, step)));
      const expected = Array.from({ length: count }, (_, index) =>
        held(format, fitted(start + BigInt(index) * step, format, "throw")),
      );
      if (expected.includes("overflow")) expect(made).toBe("overflow");
      else expect([made.toList(), [...made]]).toEqual([expected, expected]);
    });
    fc.assert(property, runs(400));
  });

  test("works on floats, fractions and plain objects", () => {
    expect(range(number, 1, 1000, 0.1).toList()).toEqual(Array.from({ length: 1000 }, (_, index) => 1 + index * 0.1));
    expect(
      range(f32, 0, 2 ** 24 + 3, 1)
        .drop(2 ** 24)
        .toList(),
    ).toEqual([2 ** 24, 2 ** 24, 2 ** 24 + 2]);
    expect(
      range(rational, rational.zero, 3, rational.parse("1/3"))
        .map((x) => rational.format(x))
        .toList(),
    ).toEqual(["0", "1/3", "2/3"]);
    expect(range(boxed, { n: 5 }, 3, { n: 2 }).toList()).toEqual([{ n: 5 }, { n: 7 }, { n: 9 }]);
    expect(outcome(() => range(number, 1e308, 3, 1e308))).toBe("overflow");
  });
});

test("linspace includes both ends, and each value is the nearest", () => {
  const [Q, D] = [fixed(i32, Dot16), decimal(2)];
  expect(linspace(D, D.zero, D.one, 4).toList()).toEqual([0n, 33n, 67n, 100n]);
  expect(linspace(Q, Q.minValue, Q.maxValue, 3).toList()).toEqual([Q.minValue, 0, Q.maxValue]);
  expect([0, 1, 3].map((count) => linspace(number, -1e308, 1e308, count).toList())).toEqual([
    [],
    [-1e308],
    [-1e308, 0, 1e308],
  ]);
});
