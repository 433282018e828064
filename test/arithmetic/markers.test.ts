import * as backends from "numeric-traits/backends";
import { expect, test } from "vitest";
import { outcome } from "../support/formats.js";

const { Dot3, dot, fixed, i32 } = backends;

test("Dot0 to Dot64 are the markers that dot gives", () => {
  const named = new Map(Object.entries(backends));
  for (let bits = 0; bits <= 64; bits++) {
    expect(named.get(`Dot${bits}`)).toBe(dot(bits));
    expect(dot(bits).bits).toBe(bits);
  }
});

test("a marker cannot be instantiated, extended or changed", () => {
  expect(() => new Dot3()).toThrow(TypeError);
  expect(() => new Dot3.constructor(3)).toThrow(TypeError);
  expect(() => class extends Dot3 {}).toThrow(TypeError);
  expect(() => Object.assign(Dot3, { bits: 4 })).toThrow(TypeError);
  expect(() => Object.assign(Dot3, { extra: 4 })).toThrow(TypeError);
  expect(() => Object.setPrototypeOf(Dot3, {})).toThrow(TypeError);
});

test("a marker cannot be forged", () => {
  const forgeries = [
    { bits: 3 },
    { ...Dot3 },
    Object.create(Dot3),
    Object.freeze(Object.create(null, Object.getOwnPropertyDescriptors(Dot3))),
    null,
    new Proxy(Dot3, {}),
    structuredClone(Dot3),
    3,
    undefined,
  ];
  for (const forgery of forgeries) expect(outcome(() => fixed(i32, forgery))).toBe("invalid-argument");
});

test("dot refuses what is not a count of bits", () => {
  for (const bits of [-1, 513, 2.5, "3", Number.NaN]) expect(outcome(() => dot(bits))).toBe("invalid-argument");
});
