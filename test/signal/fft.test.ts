import Decimal from "decimal.js";
import FFT from "fft.js";
import { compile, NumericError } from "numeric-traits";
import {
  Dot15,
  decimal,
  decimalFloat,
  dot,
  dual,
  f16,
  f32,
  fixed,
  i16,
  i32,
  i64,
  interval,
  number,
} from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { fft, inverseFft } from "numeric-traits/signal";
import { expect, test } from "vitest";
import { outcome } from "../support/formats.js";
import { WASM } from "../support/modes.js";

const Real = Decimal.clone({ precision: 70 });
const Q15 = elementary(fixed(i16, Dot15));
const noise = (length, seed) => Array.from({ length }, (_, at) => 0.7 * Math.sin(at * at * seed + seed));
const exactly = (N, x) => new Real(`${N.toRatio(x).numerator}`).div(`${N.toRatio(x).denominator}`);

/** The definition, summed term by term at 70 digits. */
function definition(re, im, direction, divisor) {
  const angles = re.map((_, at) =>
    Real.acos(-1)
      .times(2 * at * direction)
      .div(re.length),
  );
  const [cosines, sines] = [angles.map((angle) => angle.cos()), angles.map((angle) => angle.sin())];
  const sumOf = (term) => re.map((_, k) => Real.sum(...re.map((__, j) => term(j, (j * k) % re.length))).div(divisor));
  return [
    sumOf((j, at) => re[j].times(cosines[at]).plus(im[j].times(sines[at]))),
    sumOf((j, at) => im[j].times(cosines[at]).minus(re[j].times(sines[at]))),
  ];
}

test.each([
  [fixed(i16, Dot15), 2 ** -15],
  [fixed(i32, dot(31)), 2 ** -31],
  [fixed(i64, dot(63)), 2 ** -63],
  [decimal(30), 1e-30],
  [decimalFloat(40), 1e-38],
  [number, 1e-15],
  [f32, 5e-7],
  [f16, 1e-3],
])("each result is within a step of the definition (%#)", (Format, step) => {
  const N = elementary(Format);
  for (const length of [1, 2, 4, 8, 32, 64]) {
    const [re, im] = [1, 2].map((seed) =>
      noise(length, seed).map((x) =>
        N.fromRatio({ numerator: BigInt(Math.round(x * 1e15)), denominator: 7n * 10n ** 15n }),
      ),
    );
    const points = [re, im].map((list) => list.map((x) => exactly(N, x)));
    for (const [got, wanted] of [
      [fft(N, re, im, { norm: "forward" }), definition(...points, 1, length)],
      [inverseFft(N, re, im, { norm: "ortho" }), definition(...points, -1, Real.sqrt(length))],
    ]) {
      const errors = got.flat().map((x, at) => exactly(N, x).minus(wanted.flat()[at]).abs().toNumber());
      expect(Math.max(...errors)).toBeLessThan(step);
    }
  }
});

test("every length agrees with fft.js, again and again, packed and in place", () => {
  const N = elementary(number);
  for (let length = 2; length <= (WASM ? 2 ** 17 : 2 ** 11); length *= 2) {
    const [re, im] = [1, 2].map((seed) => noise(length, seed));
    const [theirs, wanted] = [new FFT(length), []];
    theirs.transform(
      wanted,
      re.flatMap((x, at) => [x, im[at]]),
    );
    const first = fft(N, re, im);
    expect(
      first[0].every(
        (x, at) => Math.hypot(x - wanted[2 * at], first[1][at] - wanted[2 * at + 1]) < 1e-11 * Math.sqrt(length),
      ),
    ).toBe(true);
    const out = [re, im].map(N.pack);
    expect(fft(N, ...out, { out })).toBe(out);
    expect(out.every((list, side) => list.every((x, at) => x === first[side][at]))).toBe(true);
    expect(inverseFft(N, ...out)[1].every((x, at) => Math.abs(x - im[at]) < 1e-14)).toBe(true);
  }
});

test("intervals hold the transform, and a dual's value is the plain one", () => {
  for (const Part of [number, fixed(i32, dot(16))]) {
    const [N, I, D] = [Part, interval(Part), dual(Part)].map(elementary);
    const [re, im] = [1, 2].map((seed) => noise(16, seed).map(N.from));
    const wanted = definition(...[re, im].map((list) => list.map((x) => exactly(N, x))), 1, 4).flat();
    const bounds = fft(I, ...[re, im].map((list) => list.map((x) => I.of(x, x))), { norm: "ortho" }).flat();
    expect(
      bounds.every(
        ({ low, high }, at) =>
          exactly(N, low).lte(wanted[at].plus(1e-60)) &&
          exactly(N, high).gte(wanted[at].minus(1e-60)) &&
          N.toNumber(N.sub(high, low)) < 1e-4,
      ),
    ).toBe(true);
    expect(fft(D, re.map(D.variable), im.map(D.constant)).map((list) => list.map(({ value }) => value))).toEqual(
      fft(N, re, im),
    );
  }
});

test("a transform is one step of a compiled function", () => {
  const power = (N, re, im) => {
    const [a, b] = fft(N, re, im, { norm: "forward" });
    return a.map((x, at) => N.hypot(x, b[at]));
  };
  const compiled = compile(Q15, power);
  for (const length of [8, 64]) {
    const [re, im] = [1, 2].map((seed) => Q15.pack(noise(length, seed).map(Q15.from)));
    expect(compiled(re, im)).toEqual(power(Q15, re, im));
  }
});

test("bad input is refused with a way out, and leaves the arrays as they were", () => {
  const out = [Q15.alloc(8).fill(Q15.from(0.5)), Q15.alloc(8)];
  expect(() => fft(Q15, ...out, { out })).toThrow(
    expect.objectContaining({ code: "overflow", message: expect.stringMatching(/^fft.*norm/) }),
  );
  expect([...out[0]]).toEqual(Array(8).fill(Q15.from(0.5)));
  expect(fft(Q15.with({ overflow: "saturate" }), ...out)[0][0]).toBe(Q15.maxValue);
  expect(() => fft(Q15, Q15.alloc(1000), Q15.alloc(1000))).toThrow(/power of two, not 1000; pad with zeros to 1024/);
  const calls = [
    () => fft(Q15, [], []),
    () => fft(Q15, [0, 0], [0]),
    () => fft(Q15, [0.5], [0]),
    () => fft(Q15, [0], [0], { norm: "none" }),
    () => fft(Q15, ...out, { out: [out[0], out[0]] }),
  ];
  expect(calls.map(outcome)).toEqual(["length", "length", "invalid-argument", "invalid-argument", "invalid-argument"]);
  expect(() => fft(number, [1], [1])).toThrow(NumericError);
});
