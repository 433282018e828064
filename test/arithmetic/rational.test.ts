import fc from "fast-check";
import { rational } from "numeric-traits/backends";
import { expect, test } from "vitest";
import { outcome } from "../support/formats.js";
import { abs, MODES, round } from "../support/oracle.js";

const term = fc.oneof(fc.bigInt({ min: -30n, max: 30n }), fc.bigInt({ min: -(2n ** 300n), max: 2n ** 300n }));
const fractions = fc.tuple(
  term,
  term.filter((d) => d !== 0n),
  fc.bigInt({ min: 1n, max: 2n ** 200n }),
);
const euclid = (a, b) => (b === 0n ? abs(a) : euclid(b, a % b));

function lowest(n, d) {
  if (d === 0n) return "divide-by-zero";
  const common = euclid(n, d) * (d < 0n ? -1n : 1n);
  return { numerator: n / common, denominator: d / common };
}

test("arithmetic is exact and in lowest terms", () => {
  const property = fc.property(fractions, fractions, fc.constantFrom(...MODES), ([a, b, common], [c, d], mode) => {
    const x = rational.fromRatio({ numerator: a * common, denominator: b * common });
    const y = rational.fromRatio({ numerator: c, denominator: d });
    expect(x).toEqual(lowest(a, b));
    expect(rational.add(x, y)).toEqual(lowest(a * d + c * b, b * d));
    expect(rational.sub(x, y)).toEqual(lowest(a * d - c * b, b * d));
    expect(rational.mul(x, y)).toEqual(lowest(a * c, b * d));
    expect(rational.mul(x, x)).toEqual(lowest(a * a, b * b));
    expect(outcome(() => rational.div(x, y))).toEqual(lowest(a * d, b * c));
    const whole = round(a, b, mode);
    expect(outcome(() => rational.round(x, mode).numerator)).toBe(whole);
    expect(Object.isFrozen(x)).toBe(true);
  });
  fc.assert(property);
});

test("text is a fraction or a decimal, and a number is read as it prints", () => {
  expect(["2/6", " -0.25 ", "1.5/-4.5", "3e2", "0/5"].map((text) => rational.format(rational.parse(text)))).toEqual([
    "1/3",
    "-1/4",
    "-1/3",
    "300",
    "0",
  ]);
  expect(["1/0", "1/", "/2", "1/2/3"].map((text) => outcome(() => rational.parse(text)))).toEqual([
    "divide-by-zero",
    "syntax",
    "syntax",
    "syntax",
  ]);
  expect(rational.format(rational.from(0.29))).toBe("29/100");
  expect(rational.format(rational.parse("2/3"), { digits: 3 })).toBe("0.667");
});
