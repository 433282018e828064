// Each helper of the toolkit, as an author of a backend would call it.
import fc from "fast-check";
import { compile, NumericError } from "numeric-traits";
import { Dot16, decimal, decimalFloat, fixed, i32, number } from "numeric-traits/backends";
import * as kit from "numeric-traits/toolkit";
import { expect, test } from "vitest";
import { WASM } from "../support/modes.js";
import { exactDouble, MODES, nearestDouble, round } from "../support/oracle.js";

const ratio = (numerator, denominator) => ({ numerator, denominator });
const ratios = fc.tuple(fc.bigInt(-(10n ** 30n), 10n ** 30n), fc.bigInt(1n, 10n ** 30n)).map((pair) => ratio(...pair));
const isRatio = ({ numerator, denominator }, top, bottom) =>
  denominator > 0n && numerator * bottom === top * denominator;
const failing = (code, words = "") => expect.objectContaining({ code, message: expect.stringContaining(words) });

test("arithmetic on ratios is exact", () => {
  fc.assert(
    fc.property(ratios, ratios, (x, y) => {
      const [a, b, c, d] = [x, y].flatMap(Object.values);
      expect(isRatio(kit.addRatios(x, y), a * d + c * b, b * d)).toBe(true);
      expect(isRatio(kit.subtractRatios(x, y), a * d - c * b, b * d)).toBe(true);
      expect(isRatio(kit.multiplyRatios(x, y), a * c, b * d)).toBe(true);
      expect(c === 0n || isRatio(kit.divideRatios(x, y), a * d, b * c)).toBe(true);
      expect(kit.compareRatios(x, y)).toBe(Math.sign(Number(a * d - c * b)));
      expect(kit.ratioToNumber(x) + 0).toBe(nearestDouble(a, b) + 0);
    }),
  );
  expect(kit.lowestTerms(ratio(-6n, 4n))).toEqual(ratio(-3n, 2n));
  expect(() => kit.divideRatios(ratio(1n, 1n), ratio(0n, 1n))).toThrow(failing("divide-by-zero"));
});

test("doubles are taken apart exactly", () => {
  expect(isRatio(kit.numberToRatio(0.1), ...exactDouble(0.1))).toBe(true);
  expect([-1074, 0, 1023].map((exponent) => kit.powerOfTwo(exponent))).toEqual([5e-324, 1, 2 ** 1023]);
  const odd = 2 ** 30 + 1;
  expect(BigInt(odd * odd) + BigInt(kit.productError(odd, odd, odd * odd))).toBe(BigInt(odd) ** 2n);
});

test.each(MODES.filter((mode) => mode !== "exact"))("the ways to round by %s agree with the oracle", (mode) => {
  const { base, ifNegative, ifOdd } = kit.roundingBias(mode, 4);
  for (let quarters = -12; quarters <= 12; quarters++) {
    const [value, lower] = [quarters / 4, Math.floor(quarters / 4)];
    const found = [
      kit.roundNumber(value, mode),
      kit.rounder(mode)(value),
      Math.floor((quarters + base + (value < 0 ? ifNegative : 0) + (lower & 1) * ifOdd) / 4),
      lower + +(value > lower && kit.roundsUp(mode, value - lower - 0.5, value < 0, (lower & 1) === 1)),
    ];
    expect(found.map((each) => each + 0)).toEqual(Array(4).fill(Number(round(BigInt(quarters), 4n, mode))));
  }
});

test("checks pass what is right, and word what is wrong", () => {
  expect([kit.checkWhole("n", 3, 0, 5), kit.checkValue(i32, 3), kit.checkOptions(undefined)]).toEqual([3, 3, {}]);
  expect(() => kit.checkWhole("n", 6, 0, 5)).toThrow(failing("invalid-argument", "0 to 5"));
  expect(() => kit.checkValue(i32, 0.5)).toThrow(failing("invalid-argument", "0.5"));
  expect(() => kit.checkOptions({ mode: 1 }, "rounding")).toThrow(failing("invalid-argument", "mode"));
  expect(() => kit.checkReading("1", { rounding: "up" })).toThrow(failing("invalid-argument", "up"));
  expect(kit.invalidArgument("x", "small", { [kit.DESCRIPTION]: "a whale" }).message).toBe(
    "x must be small, not a whale",
  );
  expect([kit.divisionByZero().code, kit.outOfRange().code]).toEqual(["divide-by-zero", "overflow"]);
  const fails = () => {
    throw new NumericError("domain", "no");
  };
  expect(() => kit.explained("f", fails)(1, "a")).toThrow('f(1, "a"): no');
});

test("text is read and printed exactly", () => {
  const Cents = decimal(2);
  const { fromRatio, toRatio } = Cents;
  const text = kit.textual({ name: "cents", fromRatio, toRatio, print: (raw) => kit.printScaled(raw, 2) });
  expect([text.parse("-1.5"), text.tryParse("x"), text.format(-5n)]).toEqual([-150n, undefined, "-0.05"]);
  const halves = kit.completeTextual("cents", Cents.parse, Cents.format);
  expect([halves.tryParse("2"), halves.tryParse("?"), kit.opaque(Cents)]).toEqual([200n, undefined, Cents]);
  expect([kit.lowestTerms(kit.readFraction("1 1/2", kit.checkReading("1 1/2", {}))), kit.printDouble(0.1)]).toEqual([
    ratio(3n, 2n),
    "0.1",
  ]);
  expect(kit.fromExact(Cents, ratio(1n, 8n), "mul")).toBe(12n);
});

test("a backend can have kernels, functions and a part in recordings", () => {
  const Q = fixed(i32, Dot16);
  const kernels = kit.machineKernels(Q.hooks.machine)();
  expect(kernels?.sumPacked(new Int32Array(16).fill(3))).toBe(WASM ? 48 : undefined);
  const empty = kit.lazyWasm(() => [0, 97, 115, 109, 1, 0, 0, 0]);
  expect([empty() !== undefined, kit.lazyWasm(() => [1])()]).toEqual([WASM, undefined]);
  const seen = new Set();
  expect(compile(Q, (M, x) => seen.add(kit.inRecording(Q) === M) && M.add(x, x))(1)).toBe(2);
  expect([[...seen], kit.inRecording(number)]).toEqual([[true], number]);
  const D = decimalFloat(5);
  expect(D.format(kit.nearestElementary(D).exp(D.one))).toBe("2.7183");
});
