import { createRegistry, hasTrait, sumAll } from "numeric-traits";
import {
  bigint,
  complex,
  Dot4,
  Dot16,
  decimal,
  fixed,
  i32,
  number,
  rational,
  standard,
  u16,
  uint,
} from "numeric-traits/backends";
import { expect, test } from "vitest";
import { outcome } from "../support/formats.js";
import { boxed } from "../support/strangers.js";

test("register returns a new registry and leaves the old one alone", () => {
  const one = createRegistry().register(number);
  const two = one.register(boxed);
  expect([one.names, two.names, Object.isFrozen(two)]).toEqual([["number"], ["number", "boxed"], true]);
  expect(two.get("boxed")).toBe(boxed);
  expect(outcome(() => one.get("boxed"))).toBe("unknown-backend");
});

test("a taken name, and what is not a backend, are refused", () => {
  const calls = [
    () => createRegistry().register(number).register(number),
    () => standard.register(fixed(i32, Dot16).with({ overflow: "throw" })),
    () => standard.register({}),
    () => standard.registerFamily({ examples: ["i32"], resolve: () => i32 }),
    () => standard.resolve(32),
    () => standard.resolve("i32", ["Sortable"]),
    () => standard.resolve("complex<i32>", ["Ordered"]),
  ];
  expect(calls.map(outcome)).toEqual(calls.map(() => "invalid-argument"));
});

test("standard gives the very objects that the factories give", () => {
  const backends = [number, bigint, rational, uint(24), fixed(u16, Dot4), decimal(2), complex(fixed(i32, Dot16))];
  for (const N of backends) expect(standard.get(N.name)).toBe(N);
  expect(standard.resolve(" fixed<i32, 16> ")).toBe(fixed(i32, Dot16));
});

test("an unknown name comes with the nearest ones, and with what is wrong", () => {
  expect(() => standard.resolve("bignt")).toThrow(/nearest names are bigint/);
  expect(() => standard.resolve("fixed<i32;16>")).toThrow(/nearest names are fixed<i32,16>/);
  expect(() => standard.resolve("fixed<i8,9>")).toThrow(/from 0 to 8, not 9/);
});

test("a stranger's backend and family join the standard ones", () => {
  const resolve = (name, find) => (name.startsWith("cents<") ? find(name.replace("cents", "decimal")) : undefined);
  const family = { examples: ["cents<2>"], resolve };
  const registry = standard.register(boxed).registerFamily(family);
  expect(registry.resolve("complex<cents<3>>")).toBe(complex(decimal(3)));
  const C = registry.resolve("complex<boxed>");
  expect([sumAll(C, [1, 2].map(C.createTruncating)), hasTrait(C, "Textual")]).toEqual([
    { re: { n: 3 }, im: { n: 0 } },
    false,
  ]);
});
