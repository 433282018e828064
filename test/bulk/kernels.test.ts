import fc from "fast-check";
import { addEach, convolve, divEach, dotProduct, matMul, mulEach, scaleEach, subEach, sumAll } from "numeric-traits";
import { f32, i32, i64, number } from "numeric-traits/backends";
import { describe, expect, test } from "vitest";
import { runs } from "../support/effort.js";
import {
  backendOf,
  binary,
  binaryFormats,
  held,
  longFormats,
  narrowFormats,
  outcome,
  rawStream,
  raws,
} from "../support/formats.js";
import { limits, MODES, model } from "../support/oracle.js";

const EACH = { add: addEach, sub: subEach, mul: mulEach, div: divEach };
const laneFormats = fc
  .tuple(
    binaryFormats(fc.constantFrom(8, 16, 32)),
    fc.constantFrom(undefined, "halfCeil", "halfFloor", "ceil"),
    fc.constantFrom("wrap", "saturate"),
  )
  .map(([format, rounding, overflow]) => ({ ...format, rounding, overflow }));
const packedFormats = fc.oneof(
  { arbitrary: laneFormats, weight: 3 },
  { arbitrary: longFormats, weight: 2 },
  narrowFormats,
);

/** Compares without building a diff of thousands of elements. */
function expectSame(got, expected) {
  if (typeof got === "string" || typeof expected === "string") return expect(got).toBe(expected);
  const at = expected.findIndex((value, index) => !Object.is(value, got[index]));
  return expect({ length: got.length, at, value: got[at] }).toEqual({
    length: expected.length,
    at: -1,
    value: expected[at],
  });
}

const firstErrorOr = (format, results) =>
  results.find((result) => typeof result === "string") ?? results.map((raw) => held(format, raw));

function filled(format, length, seed, shorten) {
  return Array.from({ length }, rawStream(format, seed, shorten % format.bits));
}

const shortenings = fc.oneof(fc.constant(0), fc.nat(63));

test("the kernels of sums are offered exactly where WebAssembly may run", () => {
  const allowed = typeof WebAssembly === "object" && process.env.CONFIGURE_OFF !== "wasm";
  expect([i32, i64].map((N) => N.kernels() !== undefined)).toEqual([allowed, allowed]);
});

test("saturating products are right on both sides of the width that doubles hold, at ties and at the ends", () => {
  for (const fraction of [0, 1, 16, 20, 21, 22, 23]) {
    for (const rounding of MODES.filter((mode) => mode !== "exact")) {
      const format = binary(32, true, fraction, { rounding, overflow: "saturate" });
      const [N, oracle, { min, max }] = [backendOf(format), model(format), limits(format)];
      const factors = [0n, format.unit / 2n, format.unit, (3n * format.unit) / 2n].flatMap((raw) => [
        raw - 1n,
        raw,
        raw + 1n,
      ]);
      const large = [min, max, (2n * max) / 3n, (2n * min) / 3n, 0n].flatMap((raw) =>
        [-2n, -1n, 0n, 1n, 2n].map((step) => raw + step).filter((near) => near >= min && near <= max),
      );
      const pairs = large.flatMap((x) =>
        [...factors, min, max].flatMap((y) => [
          [x, y],
          [x, y === min ? 1n : -y],
        ]),
      );
      const [a, b] = [0, 1].map((side) => N.pack(pairs.map((pair) => N.fromRaw(pair[side]))));
      expectSame(
        mulEach(N, a, b),
        pairs.map(([x, y]) => Number(oracle.mul(x, y))),
      );
    }
  }
});

test("element-wise operations equal the oracle, on full-range and edge operands", () => {
  const cases = packedFormats.chain((format) =>
    fc.tuple(
      fc.constant(format),
      fc.array(fc.tuple(raws(format), raws(format)), { maxLength: 12, size: "max" }),
      fc.integer({ min: 384, max: 420 }),
      fc.nat(),
      shortenings,
    ),
  );
  const property = fc.property(cases, ([format, edges, length, seed, shorten]) => {
    const [N, oracle] = [backendOf(format), model(format)];
    const [a, b] = [0, 1].map((side) => [
      ...filled(format, length, seed + side, shorten),
      ...edges.map((pair) => pair[side]),
    ]);
    const pack = (list) => N.pack(list.map(N.fromRaw));
    for (const [name, each] of Object.entries(EACH)) {
      const results = a.map((raw, index) => oracle[name](raw, b[index]));
      expectSame(
        outcome(() => each(N, pack(a), pack(b))),
        firstErrorOr(format, results),
      );
      // Without the pairs that throw, the rest must still be right.
      const safe = (list) => list.filter((_, index) => typeof results[index] !== "string");
      expectSame(each(N, pack(safe(a)), pack(safe(b))), firstErrorOr(format, safe(results)));
    }
    const factor = b.at(-1);
    expectSame(
      outcome(() => scaleEach(N, pack(a), N.fromRaw(factor))),
      firstErrorOr(
        format,
        a.map((raw) => oracle.mul(raw, factor)),
      ),
    );
  });
  fc.assert(property, runs(700));
});

test("8-bit kernels equal the scalar operations on every pair", () => {
  for (const signed of [true, false]) {
    const least = Number(limits({ bits: 8, signed }).min);
    const [a, b] = [0, 8].map((shift) =>
      Array.from({ length: 65_536 }, (_, index) => least + ((index >> shift) & 255)),
    );
    for (let fraction = 0; fraction <= 8; fraction++) {
      for (const [rounding, overflow] of ["floor", "ceil", "halfCeil", "halfFloor"].flatMap((mode) => [
        [mode, "wrap"],
        [mode, "saturate"],
      ])) {
        const N = backendOf(binary(8, signed, fraction, { rounding, overflow }));
        for (const name of fraction === 0 ? ["add", "sub", "mul"] : ["mul"]) {
          expectSame(
            EACH[name](N, N.pack(a), N.pack(b)),
            a.map((x, index) => N[name](x, b[index])),
          );
        }
      }
    }
  }
});

describe.each([
  ["Q7", binary(8, true, 7)],
  ["Q15", binary(16, true, 15, { rounding: "halfCeil", overflow: "saturate" })],
  ["Q16.16", binary(32, true, 16)],
  ["u32", binary(32, false)],
  ["Q32.32", binary(64, true, 32)],
])("%s", (_, format) => {
  test("is right at every lane and block boundary, on subarrays, and writes nothing outside", () => {
    const N = backendOf(format);
    const block = 16_384 / (format.bits / 8);
    const lengths = [0, 8, 16, 32, 384, 400, block, 2 * block].flatMap((edge) => [edge - 1, edge, edge + 1]).slice(1);
    const [allA, allB] = [1, 2].map((seed) => N.pack(filled(format, 2 * block + 9, seed, 0).map(N.fromRaw)));
    for (const length of lengths) {
      const [a, b, room] = [allA.subarray(1, 1 + length), allB.subarray(3, 3 + length), N.alloc(length + 2)];
      const products = Array.from(a, (x, index) => N.mul(x, b[index]));
      mulEach(N, a, b, room.subarray(1, 1 + length));
      expectSame(room, [N.zero, ...products, N.zero]);
      expect([sumAll(N, a), dotProduct(N, a, b)]).toEqual([a.reduce(N.add, N.zero), products.reduce(N.add, N.zero)]);
    }
  });

  test("matMul and convolve equal the scalar folds on full-range operands", () => {
    const [N, make] = open({ format, shorten: 0 });
    const [a, b, shape] = [make(3 * 40, 1), make(40 * 33, 2), { rows: 3, inner: 40, columns: 33 }];
    expectSame(matMul(N, N.pack(a), N.pack(b), shape), scalarMatMul(N, a, b, shape));
    expectSame(convolve(N, N.pack(b), N.pack(a)), scalarConvolve(N, b, a));
  });

  test("a long loop of mul equals the oracle on full-range operands", () => {
    // Long enough for the engine to optimise it, which changes how bigints are computed.
    const [N, oracle] = [backendOf(format), model(format)];
    const [a, b] = [1, 2].map((seed) => filled(format, 60_000, seed, 0));
    expectSame(
      a.map((raw, index) => N.mul(held(format, raw), held(format, b[index]))),
      a.map((raw, index) => held(format, oracle.mul(raw, b[index]))),
    );
  });
});

function scalarMatMul({ zero, add, mul }, a, b, { rows, inner, columns }) {
  return Array.from({ length: rows * columns }, (_, at) => {
    let total = zero;
    for (let k = 0; k < inner; k++)
      total = add(total, mul(a[Math.floor(at / columns) * inner + k], b[k * columns + (at % columns)]));
    return total;
  });
}

function scalarConvolve({ zero, add, mul }, signal, taps) {
  const length = signal.length > 0 && taps.length > 0 ? signal.length + taps.length - 1 : 0;
  return Array.from({ length }, (_, at) =>
    taps.reduce(
      (total, tap, k) => (at - k >= 0 && at - k < signal.length ? add(total, mul(signal[at - k], tap)) : total),
      zero,
    ),
  );
}

/** A backend, and a maker of lists of its values. */
const sources = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(packedFormats, shortenings).map(([format, shorten]) => ({ format, shorten })) },
  fc.record({ float: fc.constantFrom("number", "f32"), special: fc.constantFrom(1, -0, Infinity, Number.NaN) }),
);

function open({ format, shorten, float, special }) {
  if (format)
    return [backendOf(format), (length, seed) => filled(format, length, seed, shorten).map((raw) => held(format, raw))];
  const N = float === "f32" ? f32 : number;
  return [
    N,
    (length, seed) => Array.from({ length }, (_, at) => N.from(at === seed % 40 ? special : Math.tan(at + seed))),
  ];
}

test("matMul, convolve, sumAll and dotProduct equal the scalar folds", () => {
  const shapes = fc.oneof(
    fc.tuple(fc.nat(4), fc.nat(40), fc.nat(40)),
    fc.tuple(fc.constant(2), fc.constantFrom(63, 130, 520), fc.constantFrom(9, 33)),
    fc.tuple(fc.constant(2), fc.constantFrom(3, 70), fc.constantFrom(255, 257, 530)),
  );
  const lengths = fc.oneof(
    fc.tuple(fc.nat(120), fc.nat(70)),
    fc.tuple(fc.constantFrom(2047, 2048, 4100), fc.nat(9)),
    fc.tuple(fc.constantFrom(33, 48), fc.nat(200)),
  );
  const property = fc.property(
    sources,
    shapes,
    lengths,
    fc.nat(),
    fc.boolean(),
    (source, [rows, inner, columns], [samples, taps], seed, packed) => {
      const [N, make] = open(source);
      const wrap = packed || seed % 2 ? N.pack : (list) => list;
      const [a, b, shape] = [make(rows * inner, seed), make(inner * columns, seed + 1), { rows, inner, columns }];
      expectSame(
        outcome(() => matMul(N, wrap(a), wrap(b), shape)),
        outcome(() => scalarMatMul(N, a, b, shape)),
      );
      const [signal, weights] = [make(samples, seed), make(taps, seed + 7)];
      expectSame(
        outcome(() => convolve(N, wrap(signal), wrap(weights))),
        outcome(() => scalarConvolve(N, signal, weights)),
      );
      expect(outcome(() => sumAll(N, wrap(b)))).toBe(outcome(() => b.reduce((x, y) => N.add(x, y), N.zero)));
      expect(outcome(() => dotProduct(N, wrap(b), wrap(b)))).toBe(
        outcome(() => b.reduce((x, y) => N.add(x, N.mul(y, y)), N.zero)),
      );
    },
  );
  fc.assert(property, runs(400));
});

test("convolve is right with more taps than one block", () => {
  const format = binary(16, true, 15, { rounding: "halfCeil", overflow: "saturate" });
  const [N, make] = open({ format, shorten: 2 });
  const [signal, taps] = [make(2100, 1), make(2200, 2)];
  expectSame(convolve(N, N.pack(signal), N.pack(taps)), scalarConvolve(N, signal, taps));
});
