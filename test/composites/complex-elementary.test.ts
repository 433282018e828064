import { Decimal } from "decimal.js";
import fc from "fast-check";
import { compile } from "numeric-traits";
import { complex, decimal, dual, number } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, binary, decimalFormat, held, outcome, raws } from "../support/formats.js";
import { exactDouble, nearestDouble } from "../support/oracle.js";
import { minus, neverWrapped, over, plus, times } from "../support/ratios.js";

const R = Decimal.clone({ precision: 90 });
const polar = (size, angle) => [size.times(R.cos(angle)), size.times(R.sin(angle))];
const angleOf = (re, im) => (re.isZero() && im.isZero() ? re : R.atan2(im, re));
const REFERENCES = {
  abs: (re, im) => [R.hypot(re, im)],
  arg: (re, im) => [angleOf(re, im)],
  sqrt: (re, im) => polar(R.hypot(re, im).sqrt(), angleOf(re, im).div(2)),
  exp: (re, im) => polar(R.exp(R.min(R.max(re, -150), 150)), im),
  log: (re, im) => [R.hypot(re, im).ln(), angleOf(re, im)],
  sin: (re, im) => [R.sin(re).times(R.cosh(im)), R.cos(re).times(R.sinh(im))],
  cos: (re, im) => [R.cos(re).times(R.cosh(im)), R.sin(re).times(R.sinh(im)).neg()],
};

test.each([
  binary(32, true, 16),
  binary(8, true, 4, { overflow: "saturate" }),
  binary(64, true, 32),
  decimalFormat(12),
])("each part is the nearest value: %#", (format) => {
  const C = elementary(complex(backendOf(format)));
  const moderate = fc.bigInt(-7n * format.unit, 7n * format.unit);
  const parts = format.bits ? fc.oneof(raws(format), moderate) : moderate;
  const property = fc.property(fc.constantFrom(...Object.keys(REFERENCES)), parts, parts, (name, re, im) => {
    fc.pre(
      !(name === "log" && re === 0n && im === 0n) && !(/sin|cos/.test(name) && im * im > 900n * format.unit ** 2n),
    );
    const exact = REFERENCES[name](...[re, im].map((raw) => new R(raw).div(format.unit)));
    const nearest = exact.map((part) => held(format, neverWrapped(BigInt(part.times(format.unit).toFixed(0)), format)));
    const got = outcome(() => C[name](C.of(held(format, re), held(format, im))));
    expect(typeof got === "object" ? [got.re, got.im] : [got]).toEqual(
      nearest.includes("overflow") ? ["overflow"] : nearest,
    );
  });
  fc.assert(property, runs(100));
  const [i, two] = [C.parse("i"), C.from(2)];
  expect([
    C.pow(i, two),
    C.pow(C.zero, two),
    C.pow(C.zero, C.zero),
    outcome(() => C.log(C.zero)),
    C.sqrt(C.from(-4)),
  ]).toEqual([C.from(-1), C.zero, C.one, "domain", C.parse("2i")]);
});

test("floats follow the usual cuts, and nothing overflows on the way", () => {
  const C = elementary(complex(number));
  expect([
    C.sqrt(C.of(-4, 0)),
    C.sqrt(C.of(-4, -0)),
    C.log(C.of(-1, -0)),
    C.exp(C.of(1000, 0)),
    C.sqrt(C.of(0, 2 ** 1023)),
    C.sqrt(C.of(2 ** -1074, 0)),
  ]).toEqual([
    C.of(0, 2),
    C.of(0, -2),
    C.of(0, -Math.PI),
    C.of(Infinity, 0),
    C.of(2 ** 511, 2 ** 511),
    C.of(2 ** -537, 0),
  ]);
  expect([C.abs(C.of(3, 4)), C.log(C.of(1.5e308, 1.5e308)).re]).toEqual([5, expect.closeTo(709.948, 3)]);
  const D = elementary(complex(dual(number)));
  expect(D.abs(D.parse("(3+1ε)+(4+0ε)i"))).toEqual({ value: 5, derivative: 0.6 });
});

test("each part of a quotient of doubles is the nearest, plainly and compiled", () => {
  const C = complex(number);
  const divide = compile(C, (M, a, b) => M.div(a, b));
  const parts = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: -9, max: 9 }),
    fc.integer().map((n) => n / 7),
    fc.integer().map((n) => n / 7),
  );
  const property = fc.property(fc.tuple(parts, parts, parts, parts), (all) => {
    fc.pre(all[2] !== 0 || all[3] !== 0);
    const [a, b, c, d] = all.map(exactDouble);
    const norm = plus(times(c, c), times(d, d));
    const expected = C.of(
      ...[plus(times(a, c), times(b, d)), minus(times(b, c), times(a, d))].map((top) =>
        nearestDouble(...over(top, norm)),
      ),
    );
    for (const run of [C.div, divide]) expect(run(C.of(all[0], all[1]), C.of(all[2], all[3]))).toEqual(expected);
  });
  fc.assert(property, runs(1500));
});

test("a result as long as a decimal function may give is still settled", () => {
  const [D, C] = [decimal(2), complex(decimal(2))].map(elementary);
  expect(C.exp(C.from(23_000))).toEqual(C.of(D.exp(D.from(23_000)), D.zero));
});
