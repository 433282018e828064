import fc from "fast-check";
import * as core from "numeric-traits";
import { bigint, boxed, Dot4, decimal, f32, fixed, i8, int, number, rational, u8, uint } from "numeric-traits/backends";
import { defineNumeric } from "numeric-traits/toolkit";
import { expect, test } from "vitest";
import { decimalJs } from "../../examples/decimal-js.js";
import { runs } from "../support/effort.js";
import { outcome } from "../support/formats.js";

const { copySign, floorDiv, gcd, isInteger, lcm, nextDown, nextUp } = core;

test("gcd, lcm and floorDiv are right on every pair of bytes", () => {
  const wrapped = (value) => (value << 24) >> 24;
  for (let a = -128; a < 128; a++)
    for (let b = -128; b < 128; b++) {
      let divisor = Math.max(Math.abs(a), Math.abs(b));
      while (divisor > 0 && (a % divisor || b % divisor)) divisor--;
      const wanted = [divisor, divisor && Math.abs(a * b) / divisor, ...(b ? [Math.floor(a / b)] : [])].map(wrapped);
      const got = [gcd, lcm, floorDiv].slice(0, wanted.length).map((f) => f(i8, a, b));
      if (`${got}` !== `${wanted}`) expect([a, b, got]).toEqual([a, b, wanted]);
    }
  expect(
    [
      () => floorDiv(bigint, 1n, 0n),
      () => lcm(u8.with({ overflow: "throw" }), 200, 3),
      () => gcd(decimal(2), 1n, 1n),
    ].map(outcome),
  ).toEqual(["divide-by-zero", "overflow", "invalid-argument"]);
});

test("counts and rotations are those of the bits written out, at every width", () => {
  const property = fc.property(
    fc.oneof(fc.integer({ min: 1, max: 130 }), fc.constantFrom(8, 32, 64)),
    fc.boolean(),
    fc.bigInt(),
    fc.integer({ min: -300, max: 300 }),
    (bits, signed, raw, count) => {
      const N = (signed ? int : uint)(bits);
      const [x, text] = [N.createTruncating(raw), BigInt.asUintN(bits, raw).toString(2).padStart(bits, "0")];
      const cut = ((count % bits) + bits) % bits;
      const turned = N.createTruncating(BigInt(`0b${text.slice(cut)}${text.slice(0, cut)}`));
      const f = (M, value) => [
        core.popCount(M, value),
        core.leadingZeros(M, value),
        core.trailingZeros(M, value),
        core.rotateLeft(M, value, count),
        core.rotateRight(M, value, -count),
      ];
      const wanted = [
        text.replaceAll("0", "").length,
        /^0*/.exec(text)[0].length,
        /0*$/.exec(text)[0].length,
        turned,
        turned,
      ];
      expect([f(N, x), core.compile(N, f)(x)]).toEqual([wanted, wanted]);
    },
  );
  fc.assert(property, runs(400));
});

test("neighbours of floats are the next bit patterns", () => {
  fc.assert(
    fc.property(fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }), (x) => {
      const [next] = new Float64Array(new BigInt64Array(Float64Array.of(x).buffer).map((bits) => bits + 1n).buffer);
      expect([nextUp(number, x), nextDown(number, -x), nextDown(number, next), nextUp(number, -next)]).toEqual([
        next,
        -next,
        x,
        -x,
      ]);
    }),
  );
  const Q = fixed(i8, Dot4);
  expect([
    nextUp(f32, 1),
    nextUp(number, Number.NaN),
    nextUp(Q, Q.one),
    outcome(() => nextUp(Q, Q.maxValue)),
    nextDown(Q.with({ overflow: "saturate" }), Q.minValue),
  ]).toEqual([1 + 2 ** -23, Number.NaN, 17, "overflow", -128]);
  expect([
    copySign(number, 0, -1),
    copySign(number, 2, -0),
    copySign(boxed(number), boxed(number).one, boxed(number).from(-0)).toNumber(),
    isInteger(rational, rational.parse("6/3")),
  ]).toEqual([-0, -2, -1, true]);
});

test("defineNumeric derives a Real for an ordered type, and keeps what it is given", () => {
  const { parse, format, rem, round, abs } = decimalJs;
  expect(
    [
      rem(parse("-7.5"), parse("2")),
      round(parse("2.5")),
      round(parse("2.5"), "ceil"),
      abs(parse("-3")),
      core.mod(decimalJs, parse("-1"), parse("360")),
    ].map((x) => format(x)),
  ).toEqual(["-1.5", "2", "3", "3", "359"]);
  const { name, zero, add, sub, mul, toRatio, fromRatio } = rational;
  const Unordered = defineNumeric({
    name,
    zero,
    add,
    sub,
    mul,
    toRatio,
    fromRatio: (ratio) => fromRatio(ratio),
    neg: rational.neg,
  });
  expect([Unordered.neg, core.hasTrait(Unordered, "Scalar"), outcome(() => rem(parse("1"), parse("0")))]).toEqual([
    rational.neg,
    false,
    "divide-by-zero",
  ]);
});
