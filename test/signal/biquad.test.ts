import fc from "fast-check";
import { mixed } from "numeric-traits";
import { Dot15, Dot30, f32, fixed, i16, i32, number } from "numeric-traits/backends";
import { biquad } from "numeric-traits/signal";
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
