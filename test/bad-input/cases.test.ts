import * as core from "numeric-traits";
import {
  bigint,
  complex,
  Dot15,
  Dot16,
  decimal,
  f32,
  fixed,
  i8,
  i16,
  i32,
  i64,
  number,
  rational,
} from "numeric-traits/backends";
import { describe, expect, test } from "vitest";
import { modPrime } from "../../examples/mod-prime.js";
import { outcome } from "../support/formats.js";

const { addEach, dotProduct, hasTrait, lerp, matMul, power, range, schema, sequence, sumAll, sumExact } = core;
const [Q, M, C] = [fixed(i32, Dot16), decimal(2), complex(number)];

test("floats do not overflow on the way", () => {
  expect([0, 0.25, 0.5].map((t) => lerp(number, 1e308, -1e308, t))).toEqual([1e308, 5e307, 0]);
  expect(lerp(f32, f32.maxValue, f32.minValue, 0)).toBe(f32.maxValue);
  expect(lerp(C, C.from(1e308), C.from(-1e308), C.zero).re).toBe(1e308);
  expect(range(number, -1e308, 3, 1e308).toList()).toEqual([-1e308, 0, 1e308]);
  expect(range(C, C.from(-1e308), 3, C.from(1e308)).toList()[2].re).toBe(1e308);
});

describe.each([
  [number, "2"],
  [number, null],
  [f32, 0.1],
  [Q, 0.5],
  [i8, 300],
  [i64, 1],
  [M, 2.5],
  [bigint, "2"],
  [rational, 2],
  [C, { re: "1", im: 0 }],
  [modPrime, 2],
])("a wrong element among values of %#", (N, wrong) => {
  test.each([3, 9000])("is named by its index in a list of %i", async (length) => {
    const clean = Array(length).fill(N.one);
    const dirty = clean.with(length - 2, wrong);
    const message = new RegExp(`element ${length - 2} must be`);
    const names = "sumAll productAll cumulativeSum sumExact mean variance standardDeviation".split(" ");
    for (const name of N.compare ? [...names, "minAll", "maxAll", "median"] : names) {
      for (const values of [dirty, dirty.values(), sequence(dirty).map((x) => x)])
        expect(() => core[name](N, values), name).toThrow(message);
    }
    for (const name of ["dotProduct", "dotProductExact", "addEach", "divEach", "convolve"]) {
      expect(() => core[name](N, clean, dirty), name).toThrow(message);
      expect(() => core[name](N, dirty, clean), name).toThrow(message);
    }
    expect(() => core.polynomial(N, dirty, N.one)).toThrow(message);
    expect(() => core.fuse(N, (F, x) => F.add(x, x))(dirty)).toThrow(message);
    await expect(core.sumAllAsync(N, dirty)).rejects.toThrow(message);
  });
});

test("foreign typed arrays are checked, and a throw leaves an overlapping one whole", () => {
  const out = [7n];
  expect([outcome(() => addEach(bigint, Float64Array.of(1.5), Float64Array.of(2), out)), out]).toEqual([
    "invalid-argument",
    [7n],
  ]);
  expect(outcome(() => sumAll(Q, new Float64Array(999).fill(0.5)))).toBe("invalid-argument");
  for (const length of [3, 3000]) {
    const words = new Int32Array(length).fill(1).fill(2 ** 31 - 1, length - 1);
    const [before, unsigned] = [words.slice(), new Uint32Array(words.buffer)];
    expect(outcome(() => addEach(i32.with({ overflow: "throw" }), unsigned, unsigned, words))).toBe("overflow");
    expect(words).toEqual(before);
  }
});

test("deep, absurd and detached input", () => {
  let deep = {};
  for (let level = 0; level < 10_000; level++) deep = { denominator: 1, numerator: deep };
  expect(schema(M)["~standard"].validate(deep).issues[0].message.length).toBeLessThan(100);
  expect(M.tryParse(deep)).toBeUndefined();
  const huge = { rows: 2 ** 20, inner: 0, columns: 2 ** 20 };
  const limited = [
    () => power(rational, rational.parse("1e9000"), 15),
    () => power(bigint, 1000n, 10, { maxDigits: 5 }),
    () => power(M, M.from(1000), 2, { maxDigits: 5 }),
    () => matMul(number, [], [], huge),
    () => matMul(Q, Q.alloc(0), Q.alloc(0), huge),
    () => bigint.mul(1n << 600_000_000n, 1n << 600_000_000n),
  ];
  expect(limited.map(outcome)).toEqual(limited.map(() => "limit"));
  const detached = Q.alloc(500);
  structuredClone(detached.buffer, { transfer: [detached.buffer] });
  expect([
    Q.pack(detached).length,
    sumAll(Q, detached),
    addEach(Q, detached, detached, detached).length,
    sumExact(Q, detached),
  ]).toEqual([0, 0, 0, 0]);
});

test("a long sum of fractions equals the exact one", () => {
  const terms = Array.from({ length: 3000 }, (_, index) => rational.parse(`1/${index + 1}`));
  expect(sumAll(rational, terms)).toEqual(sumExact(rational, terms));
});

test("a sequence works behind a proxy", () => {
  const deeply = (target) =>
    new Proxy(target, {
      get: (...at) => (typeof Reflect.get(...at) === "object" ? deeply(Reflect.get(...at)) : Reflect.get(...at)),
    });
  for (const held of [new Proxy(range(number, 1, 3), {}), deeply(sequence([1, 2, 3]))]) {
    expect([sumAll(number, held), held.map((x) => -x).toList(), [...held]]).toEqual([6, [-1, -2, -3], [1, 2, 3]]);
  }
});

test("the first error of an iterator is the one that is thrown", () => {
  const failing = (message) => () => {
    throw new Error(message);
  };
  const broken = { [Symbol.iterator]: () => ({ next: failing("next"), return: failing("return") }) };
  for (const name of ["dotProduct", "dotProductExact"]) expect(() => core[name](number, [1], broken)).toThrow("next");
  expect(() => dotProduct(number, broken, [1])).toThrow("next");
  expect(() => sequence([1]).zip(broken).toList()).toThrow("next");
});

test.each([
  [M, "１２３", "ja-JP", "123.00"],
  [M, "1234567.12", "ar-SA", "1234567.12"],
  [M, "1.5", "fr-FR", "1.50"],
  [C, "i", undefined, "0+1i"],
  [C, "-i", undefined, "0-1i"],
  [C, "1-i", undefined, "1-1i"],
  [C, "1 + 8j", undefined, "1+8i"],
  [C, "1 - i", undefined, "1-1i"],
  [C, "1e-i", undefined, "syntax"],
  [C, "1,5Е-7i", "uk", "0+1.5e-7i"],
  [rational, "1 1/2", undefined, "3/2"],
  [rational, "-1 1/2", undefined, "-3/2"],
  [rational, "1 000/3", "fr", "1000/3"],
  [rational, "1 1/2", "fr", "3/2"],
])("text %#", (N, text, locale, expected) => {
  expect(outcome(() => N.format(N.parse(text, { locale })))).toBe(expected);
});

test.each([
  [() => M.mul(M.one, 2.5), /decimal<2>.mul\(1.00, 2.5\).*from.*mixed/],
  [() => rational.add(1, 2), /rational.add\(1, 2\)/],
  [() => number.format(undefined), /must be a value/],
  [() => complex(Q).format(null), /must be a value/],
  [() => fixed(i16, Dot15).with({ overflow: "saturate" }).from(1), /createSaturating/],
  [() => core.convert(number, fixed(i16, Dot15), 1), /pass \{ overflow: "saturate" \}/],
  [() => M.round(M.parse("1.34"), 2), /round\(1.34, 2\).*roundTo/],
  [() => M.format(M.parse("5.10"), { digit: 1 }), /format\(5.10, /],
  [() => Q.toBytes(Q.one, { endian: "middle" }), /toBytes\(1, /],
])("message %#", (call, message) => {
  expect(call).toThrow(message);
});

test("every trait can be asked for", () => {
  expect([
    hasTrait(C, "Composite"),
    hasTrait(Q, "Composite"),
    hasTrait(Q, "Rounded"),
    outcome(() => hasTrait(Q, "Sorted")),
  ]).toEqual([true, false, true, "invalid-argument"]);
});
