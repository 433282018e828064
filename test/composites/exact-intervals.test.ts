// Intervals in the algorithms that run on exact fractions.
import { convert, mixed, variance } from "numeric-traits";
import { decimal, f32, interval, number } from "numeric-traits/backends";
import { expect, test } from "vitest";
import { outcome } from "../support/formats.js";

const I = interval(number);
const everything = I.of(-Infinity, Infinity);

test("a square does not reach below zero", () => {
  expect(variance(I, [I.of(-1, 1), I.zero])).toEqual(I.of(0, 0.5));
});

test("infinite ends stay infinite, and are refused where no end can be", () => {
  const { add, mul, div } = mixed(I, I);
  expect([add(everything, I.one), mul(everything, I.of(-2, 3))]).toEqual([everything, everything]);
  expect([mul(everything, I.zero), div(I.one, I.of(2, Infinity))]).toEqual([I.zero, I.of(0, 0.5)]);
  expect(convert(I, interval(f32), everything)).toEqual(everything);
  expect(outcome(() => convert(I, interval(decimal(2)), everything))).toBe("limit");
});

test("a divisor that holds zero, an overlap and a wide result are refused", () => {
  const { div, compare } = mixed(I, I);
  const calls = [
    () => div(I.one, I.of(-1, 1)),
    () => compare(I.of(0, 2), I.of(1, 3)),
    () => compare(I.of(0, 1), I.of(1, 3)),
    () => mixed(number, I).add(1, I.of(0, 1)),
  ];
  expect(calls.map(outcome)).toEqual(["divide-by-zero", "domain", "domain", "domain"]);
});
