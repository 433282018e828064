import fc from "fast-check";
import {
  convert,
  convertEach,
  convolveExact,
  createArena,
  dotProductExact,
  matMulExact,
  norm,
  quantile,
  rootMeanSquare,
  uniform,
} from "numeric-traits";
import {
  bigint,
  Dot15,
  Dot16,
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
  u32,
} from "numeric-traits/backends";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import {
  backendOf,
  binary,
  binaryFormats,
  held,
  narrowFormats,
  options,
  outcome,
  rawStream,
  raws,
  scaledFormats,
} from "../support/formats.js";
import { exactDouble, limits, nearestDouble } from "../support/oracle.js";
import { nearestRoot, neverWrapped, plus, rawOf, times } from "../support/ratios.js";

const Q15 = fixed(i16, Dot15);
const formats = fc.oneof(narrowFormats, binaryFormats(fc.constantFrom(16, 16, 32)), scaledFormats);
const filled = (format, length, seed, shorten) =>
  Array.from({ length }, rawStream(format, seed, shorten % (format.bits ?? 64)));
const shortenings = fc.oneof(fc.constant(0), fc.nat(31));

function expectSums(format, got, sums) {
  const results = sums.map((sum) => held(format, rawOf(format, [sum, format.unit ** 2n], "mul")));
  const found = outcome(got);
  expect(typeof found === "string" ? found : [...found]).toEqual(
    results.find((result) => typeof result === "string") ?? results,
  );
}

function convolved(signal, taps) {
  const sums = Array(signal.length && taps.length && signal.length + taps.length - 1).fill(0n);
  for (const [i, sample] of signal.entries()) for (const [k, tap] of taps.entries()) sums[i + k] += sample * tap;
  return sums;
}

const stored = (N, list, packed) => (packed && N.pack ? N.pack(list.map(N.fromRaw)) : list.map(N.fromRaw));

test("exact filters and matrix products equal the oracle", () => {
  const lengths = fc.oneof(fc.tuple(fc.nat(90), fc.nat(40)), fc.tuple(fc.constantFrom(1023, 4097), fc.nat(5)));
  const shapes = fc.oneof(
    fc.tuple(fc.nat(4), fc.nat(30), fc.nat(40)),
    fc.tuple(fc.constant(2), fc.constantFrom(3, 131), fc.constantFrom(9, 70)),
    fc.constant([259, 16, 16]),
  );
  const property = fc.property(
    formats,
    lengths,
    shapes,
    fc.nat(),
    shortenings,
    shortenings,
    (format, [samples, count], [rows, inner, columns], seed, long, short) => {
      const N = backendOf(format);
      const packed = seed % 5 > 0;
      const [signal, taps] = [filled(format, samples, seed, long), filled(format, count, seed + 1, short)];
      expectSums(
        format,
        () => convolveExact(N, stored(N, signal, packed), stored(N, taps, packed)),
        convolved(signal, taps),
      );
      const [a, b] = [filled(format, rows * inner, seed, long), filled(format, inner * columns, seed + 1, short)];
      const cell = (at) =>
        Array.from(
          { length: inner },
          (_, k) => a[Math.floor(at / columns) * inner + k] * b[k * columns + (at % columns)],
        ).reduce((x, y) => x + y, 0n);
      expectSums(
        format,
        () => matMulExact(N, stored(N, a, packed), stored(N, b, packed), { rows, inner, columns }),
        Array.from({ length: rows * columns }, (_, at) => cell(at)),
      );
      const squares = b.reduce((total, x) => total + x * x, 0n);
      for (const values of [stored(N, b, packed), stored(N, b, false).values()])
        expectSums(format, () => [dotProductExact(N, values, values)], [squares]);
      expect(outcome(() => norm(N, stored(N, b, packed)))).toBe(
        held(format, neverWrapped(nearestRoot(squares), format)),
      );
      if (b.length > 0)
        expect(outcome(() => rootMeanSquare(N, stored(N, b, packed)))).toBe(
          held(format, neverWrapped(nearestRoot(squares, BigInt(b.length)), format)),
        );
    },
  );
  fc.assert(property, runs(150));
});

test("the 32-bit accumulator is used up to its bound, in every mode, and not past it", () => {
  const property = fc.property(
    options,
    fc.integer({ min: 0, max: 16 }),
    fc.integer({ min: 65_528, max: 65_538 }),
    fc.boolean(),
    (policy, fraction, gain, negative) => {
      const format = binary(16, true, fraction, policy);
      const taps = [30_000n, 30_000n, BigInt(gain - 60_000)].map((tap) => (negative ? -tap : tap));
      const signal = [...Array(200).fill(-32_768n), ...filled(format, 200, gain, 0)];
      const N = backendOf(format);
      expectSums(
        format,
        () => convolveExact(N, stored(N, signal, true), stored(N, taps, true)),
        convolved(signal, taps),
      );
    },
  );
  fc.assert(property, runs(150));
});

test("taps that are summed in bytes are right up to their bound, and past it", () => {
  const property = fc.property(
    options,
    fc.oneof(fc.integer({ min: 9, max: 16 }), fc.constant(16)),
    fc.integer({ min: 0, max: 3 }),
    fc.oneof(fc.integer({ min: 3, max: 9 }), fc.integer({ min: 505, max: 514 })),
    fc.constantFrom(-32_768n, 32_767n, 32_640n, -32_641n),
    (policy, bits, whole, count, tap) => {
      const format = binary(bits, true, bits - whole, policy);
      const taps = Array(count).fill(tap >> BigInt(16 - bits));
      // Quiet noise keeps loud taps in range, so that rounding shows.
      const signal = [...Array(count).fill(limits(format).min), ...filled(format, 2 * count + 99, count, bits - 2)];
      const N = backendOf(format);
      expectSums(
        format,
        () => convolveExact(N, stored(N, signal, true), stored(N, taps, true)),
        convolved(signal, taps),
      );
    },
  );
  fc.assert(property, runs(60));
});

test.each([
  binary(16, true, 15),
  binary(32, true, 31),
  binary(32, false, 32, { rounding: "halfEven" }),
  binary(32, true, 7, { overflow: "saturate" }),
])("a million terms at the end of the range do not overflow on the way: %#", (format) => {
  const N = backendOf(format);
  const end = format.signed ? limits(format).min : limits(format).max;
  const full = (length) => N.alloc(length).fill(N.fromRaw(end));
  for (const count of [999_999, 2 ** 20 + 3])
    expectSums(format, () => [dotProductExact(N, full(count), full(count))], [end * end * BigInt(count)]);
  expectSums(
    format,
    () => matMulExact(N, full(99_999), full(8 * 99_999), { rows: 1, inner: 99_999, columns: 8 }),
    Array(8).fill(end * end * 99_999n),
  );
  expectSums(
    format,
    () => convolveExact(N, full(1500), full(1100)),
    Array.from({ length: 2599 }, (_, at) => end * end * BigInt(Math.min(at + 1, 1100, 2599 - at))),
  );
});

test("quiet and loud signals survive", () => {
  const quiet = convolveExact(Q15, Q15.alloc(64).fill(20), Q15.alloc(32).fill(Q15.from(1 / 32)));
  const S = Q15.with({ overflow: "saturate" });
  const loud = convolveExact(S, [0.75, 0.75, 0.75].map(S.from), [0.75, 0.75, -0.75].map(S.from));
  expect([quiet[40], S.toNumber(loud[2]), rootMeanSquare(Q15, Array(9).fill(30))]).toEqual([20, 0.5625, 30]);
});

test("floats and fractions are summed exactly too", () => {
  const doubles = fc.array(
    fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.integer().map((n) => n / 7),
    ),
    { minLength: 1, maxLength: 4 },
  );
  const property = fc.property(doubles, (a) => {
    const b = a.toReversed();
    const exact = a.map((x, at) => times(exactDouble(x), exactDouble(b[at]))).reduce(plus);
    expect(convolveExact(number, a, a)[a.length - 1]).toBe(nearestDouble(...exact));
  });
  fc.assert(property, runs(200));
  expect([
    norm(number, [3e200, 4e200]),
    norm(number, [3e-320, 4e-320]),
    norm(number, []),
    norm(number, [1, -Infinity]),
    dotProductExact(number, [0], [Infinity]),
  ]).toEqual([4.9999999999999995e200, 5e-320, 0, Infinity, Number.NaN]);
  expect([
    norm(rational, [3, 4].map(rational.from)),
    outcome(() => norm(rational, [rational.one, rational.one])),
    outcome(() => rootMeanSquare(i8, [])),
  ]).toEqual([rational.from(5), "inexact", "empty"]);
});

test("quantiles lie between ranks", () => {
  const cases = scaledFormats.chain((format) =>
    fc.tuple(fc.constant(format), fc.array(raws(format), { minLength: 1 }), fc.nat(100)),
  );
  const property = fc.property(cases, ([format, list, percent]) => {
    const [N, sorted] = [backendOf(format), list.toSorted((a, b) => Number(a - b))];
    const [rank, rest] = [Math.floor(((list.length - 1) * percent) / 100), BigInt(((list.length - 1) * percent) % 100)];
    const exact = [sorted[rank] * (100n - rest) + (sorted[rank + 1] ?? 0n) * rest, 100n * format.unit];
    expect(outcome(() => quantile(N, list.map(N.fromRaw), percent / 100))).toBe(
      held(format, rawOf(format, exact, "div")),
    );
  });
  fc.assert(property, runs(300));
  expect([
    quantile(number, [1, Infinity], 0.3),
    quantile(number, [-1e308, 1e308], 0.75),
    outcome(() => quantile(number, [1], 2)),
  ]).toEqual([Infinity, 5e307, "invalid-argument"]);
});

test("convertEach equals convert on each value, errors included", () => {
  const specials = [0, -0, 0.5, -0.5, 1.5, 2.5, -2.5, 0.499_999_97, 0.499_999_999_999_999_94, 1e-40];
  const wild = fc.option(fc.constantFrom(Number.NaN, Infinity, -Infinity, 3e38, 2 ** 31, -(2 ** 31) - 1, 2 ** 32), {
    nil: 0,
  });
  const property = fc.property(
    narrowFormats,
    fc.constantFrom(number, f32),
    fc.option(options, { nil: undefined }),
    fc.nat(),
    wild,
    (format, F, fit, seed, last) => {
      const N = backendOf(format);
      const own = filled(format, 421, seed, seed % 3).map(N.fromRaw);
      const floats = own
        .map((raw, at) =>
          F.from(((at < 100 ? 0 : raw) + (fit?.rounding === "exact" ? 0 : specials[at % 10])) / Number(format.unit)),
        )
        .with(400, F.from(last));
      for (const [source, target, values] of [
        [F, N, floats],
        [N, F, own],
      ]) {
        const results = values.map((value) => outcome(() => convert(source, target, value, fit)));
        const safe = values.filter((_, at) => typeof results[at] !== "string");
        const arena = createArena(8000);
        const [input, out] = [source, target].map((side) => arena.alloc(side, safe.length));
        input.set(safe);
        expect([...convertEach(source, target, input, { ...fit, out })]).toEqual(
          results.filter((result) => typeof result !== "string"),
        );
        expect(outcome(() => [...convertEach(source, target, source.pack(values), fit)])).toEqual(
          results.find((result) => typeof result === "string") ?? results,
        );
      }
    },
  );
  fc.assert(property, runs(300));
  expect(convertEach(number, Q15, Float32Array.of(0.5))).toEqual(Int16Array.of(16_384));
  expect(convertEach(i64, decimal(1), i64.pack([3n]))).toEqual([30n]);
});

test("uniform gives each value the same chance, by its frozen method", () => {
  // Every pattern of the top four bits once: each of the 11 values is hit once, and the rest are drawn again.
  let word = 0;
  const next = () => (word++ % 16) * 2 ** 28;
  expect(Array.from({ length: 22 }, () => uniform(i8, next, -5, 6))).toEqual(
    [0, 1].flatMap(() => Array.from({ length: 11 }, (_, at) => at - 5)),
  );
  const from =
    (...words) =>
    () =>
      words.shift();
  expect([
    uniform(u32, from(-2), 0, 0xffff_ffff),
    uniform(fixed(i32, Dot16), from(), 7, 8),
    uniform(bigint, from(0xffff_ffff, 0, 0x1234_5678, 0x9abc_def0), 10n, 10n + 3n * 2n ** 38n),
    uniform(decimal(2), from(0x8000_0000), 0n, 100n),
    uniform(fixed(i64, dot(0)), from(0x8000_0000), 0n, 100n),
  ]).toEqual([0xffff_fffe, 7, 10n + 0x12_3456_789an, 64n, 64n]);
  const wrong = [
    () => uniform(i8, Math.random, 0, 9),
    () => uniform(i8, () => -1, 0, 9),
    () => uniform(i8, next, 3, 3),
    () => uniform(number, next, 0, 1),
  ];
  expect(wrong.map(outcome)).toEqual(wrong.map(() => "invalid-argument"));
});
