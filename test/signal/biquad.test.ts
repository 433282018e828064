import fc from "fast-check";
import { convert, mixed, NumericError } from "numeric-traits";
import { Dot15, Dot28, Dot29, Dot30, Dot48, f32, fixed, i16, i32, i64, number } from "numeric-traits/backends";
import { biquad } from "numeric-traits/signal";
import { freezeBackend } from "numeric-traits/toolkit";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, narrowFormats, outcome, rawStream, scaledFormats } from "../support/formats.js";
import { rawOf } from "../support/ratios.js";

const NAMES = ["b0", "b1", "b2", "a1", "a2"];

/** The cascade in exact fractions, or the code of its first error. */
function oracle(sample, coefficient, sections, signal) {
  const before = [0, ...sections].map(() => [0n, 0n]);
  const outputs = [];
  for (const x of signal) {
    const now = [x];
    for (const [at, [b0, b1, b2, a1, a2]] of sections.entries()) {
      const sum =
        b0 * now[at] + b1 * before[at][0] + b2 * before[at][1] - a1 * before[at + 1][0] - a2 * before[at + 1][1];
      now.push(rawOf(sample, [sum, sample.unit * coefficient.unit], "mul"));
      if (typeof now.at(-1) === "string") return now.at(-1);
    }
    for (const [at, value] of now.entries()) before[at] = [value, before[at][0]];
    outputs.push(now.at(-1));
  }
  return outputs;
}

test("each section's sum is exact and rounded once, however the signal is cut", () => {
  const formats = fc.oneof(narrowFormats, scaledFormats);
  const property = fc.property(
    formats,
    formats,
    fc.nat(3),
    fc.nat(),
    fc.nat(40),
    fc.boolean(),
    (sample, coefficient, count, seed, cut, packs) => {
      const [Sample, Coefficient] = [sample, coefficient].map(backendOf);
      const [nextSample, nextWeight] = [sample, coefficient].map((format) =>
        rawStream(format, seed, seed % 3 === 0 ? 0 : seed % (format.bits ?? 64)),
      );
      const [signal, sections] = [
        Array.from({ length: 40 }, () => BigInt(nextSample())),
        Array.from({ length: count }, () => NAMES.map(() => BigInt(nextWeight()))),
      ];
      const filter = biquad(
        Sample,
        Coefficient,
        sections.map((raws) => Object.fromEntries(NAMES.map((name, at) => [name, Coefficient.fromRaw(raws[at])]))),
      );
      const blocks = [signal.slice(0, cut), signal.slice(cut)]
        .map((raws) => raws.map((raw) => Sample.fromRaw(raw)))
        .map((list) => (packs && Sample.pack ? Sample.pack(list) : list));
      const run = () =>
        outcome(() => blocks.flatMap((block) => [...filter.process(block)]).map((y) => BigInt(Sample.toRaw(y))));
      expect(run()).toEqual(oracle(sample, coefficient, sections, signal));
      filter.reset();
      expect(run()).toEqual(oracle(sample, coefficient, sections, signal));
    },
  );
  fc.assert(property, runs(120));
});

test("floats compute from left to right, with the coefficients converted once", () => {
  const section = { b0: 0.1, b1: 0.2, b2: 0.1, a1: -1.1, a2: 0.4 };
  const [b0, b1, b2, a1, a2] = Object.values(section).map(Math.fround);
  const [x, { fround }] = [Float32Array.of(1, 0.3, -0.7), Math];
  const y = [fround(b0 * x[0])];
  y.push(fround(fround(fround(b0 * x[1]) + fround(b1 * x[0])) - fround(a1 * y[0])));
  y.push(
    fround(
      fround(fround(fround(fround(b0 * x[2]) + fround(b1 * x[1])) + fround(b2 * x[0])) - fround(a1 * y[1])) -
        fround(a2 * y[0]),
    ),
  );
  expect(biquad(f32, number, [section]).process(x, x)).toEqual(Float32Array.from(y));
});

test("a call that throws leaves its block and the filter as they were", () => {
  const [Sample, Weight] = [fixed(i16, Dot15).with({ overflow: "throw" }), fixed(i32, Dot30)];
  const summing = { b0: Weight.one, b1: 0, b2: 0, a1: Weight.from(-1), a2: 0 };
  const [filter, block] = [biquad(Sample, Weight, [summing]), Sample.pack([1, 30_000, 30_000])];
  expect([
    filter.process([5]),
    outcome(() => filter.process(block, block)),
    outcome(() => filter.process([1], [])),
    [...block],
    filter.process([1]),
  ]).toEqual([[5], "overflow", "length", [1, 30_000, 30_000], [6]]);
  expect(() => biquad(Sample, Weight, [{ ...summing, b2: undefined }])).toThrow(/b2 of section 0.*zero/);
  expect(() => biquad(Sample, Weight, [{ ...summing, a0: Weight.one }])).toThrow(/divide/);
  expect([
    mixed(number, Weight).sumOfProducts(
      [
        [1e16, Weight.one],
        [1, Weight.one],
      ],
      [[1e16, Weight.one]],
    ),
    mixed(number, Weight).sumOfProducts([], [[Infinity, Weight.one]]),
  ]).toEqual([1, -Infinity]);
});

const Q15 = fixed(i16, Dot15).with({ overflow: "saturate", rounding: "halfEven" });
const [Weight, Fine] = [fixed(i32, Dot29), fixed(i64, Dot48).with({ rounding: "halfEven" })];
const sectionsOf = (N, rows) => rows.map((row) => Object.fromEntries(NAMES.map((name, at) => [name, N.from(row[at])])));

/** A Butterworth design of an even order, at 48 kHz. */
function butterworth(kind, hertz, order) {
  const k = Math.tan((Math.PI * hertz) / 48_000);
  return Array.from({ length: order / 2 }, (_, at) => {
    const damping = 2 * k * Math.sin((Math.PI * (2 * at + 1)) / (2 * order));
    const zeros = kind === "low" ? [k * k, 2 * k * k, k * k] : [1, -2, 1];
    return [...zeros, 2 * (k * k - 1), 1 - damping + k * k].map((weight) => weight / (1 + damping + k * k));
  }).reverse();
}

test("short blocks, long ones and ordinary arrays give the same, with a state or without", () => {
  const words = narrowFormats.filter(({ bits }) => bits > 4).map(backendOf);
  const backends = fc.oneof(words, fc.constantFrom(Q15, fixed(i32, Dot28), number, f32));
  fc.assert(
    fc.property(
      backends,
      fc.option(backends),
      fc.constantFrom(Weight, number, f32),
      fc.nat(),
      (Sample, state, Coefficient, seed) => {
        const rows = [butterworth("low", 2000 + (seed % 9000), 4), [[1, 0, 0, 0, 0]], [[0.5, -1.5, 2, -0.5, 0.25]]][
          seed % 3
        ];
        const sections = sectionsOf(Coefficient, rows);
        const peak = seed % 2 === 0 ? 1 / 3 : Math.min(Sample.toNumber(Sample.maxValue), 1e30);
        const samples = Array.from({ length: 48 }, (_, at) =>
          Sample.createSaturating(at > 30 ? 0 : Math.sin(seed + at * at) * peak),
        );
        const State = state ?? Sample;
        const defined = () => {
          const filtered = biquad(State, Coefficient, sections).process(samples.map((x) => convert(Sample, State, x)));
          return filtered.map((y) => convert(State, Sample, y, { overflow: Sample.policy.overflow }));
        };
        const run = (wrap) => () => {
          const filter = biquad(Sample, Coefficient, sections, { state: state ?? undefined });
          return [0, 16, 32].flatMap((start) => [...filter.process(wrap(samples.slice(start, start + 16), start))]);
        };
        const ways = [(list) => list, Sample.pack, (list, start) => (start === 16 ? list : Sample.pack(list))];
        const fails = (result) => (typeof result === "string" ? "fails" : result);
        expect(ways.map((wrap) => fails(outcome(run(wrap))))).toEqual(Array(3).fill(fails(outcome(defined))));
      },
    ),
    { numRuns: runs(120) },
  );
});

test("a short packed block is filtered without the backend's members, and without compiling", () => {
  let calls = 0;
  const Spy = freezeBackend(
    { ...Q15, fromRatio: () => ++calls, pack: () => ++calls, alloc: Q15.alloc },
    undefined,
    Q15.hooks,
  );
  const block = Q15.pack(Array.from({ length: 128 }, (_, at) => Q15.from(Math.sin(at) / 2)));
  const [ours, plain] = [Spy, Q15].map((N) => biquad(N, number, sectionsOf(number, butterworth("low", 3000, 4))));
  expect([[...ours.process(block)], calls]).toEqual([plain.process([...block]), 0]);
});

const designs = ["low", "high"].flatMap((kind) =>
  [20, 50, 1000].flatMap((hertz) => [2, 4, 8].map((order) => [kind, hertz, order])),
);

test.each(designs)("a %s-pass at %d Hz of order %d follows long floats, and falls silent", (kind, hertz, order) => {
  const rows = butterworth(kind, hertz, order);
  const signal = Q15.alloc(96_000).fill(Q15.from(0.25), 0, 6000).fill(Q15.from(0.5), 100, 101);
  const filter = biquad(Q15, number, sectionsOf(number, rows), { state: number });
  const out = Q15.alloc(signal.length);
  for (let at = 0; at < signal.length; at += 128)
    filter.process(signal.subarray(at, at + 128), out.subarray(at, at + 128));
  // Bigints with 200 bits after the point stand for long floats.
  let exact = Array.from(signal.subarray(0, 9000), (raw) => BigInt(raw) << 200n);
  for (const row of rows) {
    const [b0, b1, b2, a1, a2] = row.map((weight) => BigInt(weight * 2 ** 100));
    const ys = [];
    for (const [at, x] of exact.entries()) {
      const [x1, x2, y1, y2] = [exact[at - 1], exact[at - 2], ys[at - 1], ys[at - 2]].map((value) => value ?? 0n);
      ys.push((b0 * x + b1 * x1 + b2 * x2 - a1 * y1 - a2 * y2) >> 100n);
    }
    exact = ys;
  }
  expect(Math.max(...exact.map((y, at) => Math.abs(Number(y) / 2 ** 200 - out[at])))).toBeLessThan(0.51);
  expect(new Set(out.subarray(-4800))).toEqual(new Set([0]));
});

test("a fixed-point state cures a low corner too", () => {
  const click = Q15.alloc(96_000).fill(Q15.from(0.5), 0, 1);
  const highPass = sectionsOf(Weight, butterworth("high", 30, 2));
  const ends = [undefined, Fine].map((state) => biquad(Q15, Weight, highPass, { state }).process(click).at(-1));
  expect([ends[0] === 0, ends[1]]).toEqual([false, 0]);
});

test.each([16, 4096])("retune keeps the history, and a bad call changes nothing, on blocks of %d", (length) => {
  const [first, second] = [[[0.5, 0, 0, -0.5, 0]], [[0, 0, 0, -1, 0]]].map((rows) => sectionsOf(Weight, rows));
  const filter = biquad(Q15, Weight, first);
  const last = filter.process(Q15.alloc(length).fill(8000)).at(-1);
  filter.retune(second);
  for (const bad of [[], [...first, ...first], [{ ...first[0], b1: 0.5 }], [{ ...first[0], a0: 1 }], null])
    expect(() => filter.retune(bad)).toThrow(NumericError);
  second[0].a1 = 0;
  expect([last, ...new Set(filter.process(Q15.alloc(length)))]).toEqual([8000, 8000]);
  for (const options of [{ state: "number" }, { state: null }, { state: {} }, { states: number }, 3])
    expect(() => biquad(Q15, Weight, first, options)).toThrow(NumericError);
});

test("a short block is right where a sum in doubles lands on a step that the exact one misses", () => {
  // The double nearest to a third lies below it, and three times that rounds up to 1.
  const Flooring = fixed(i16, Dot15);
  const filter = biquad(Flooring, number, sectionsOf(number, [[1 / 3, 0, 0, 0, 0]]));
  expect([...filter.process(Flooring.view(Int16Array.of(3, -3, 6)))]).toEqual([0, -1, 1]);
});
