// A wrapper whose own arithmetic takes roots, so that fractions cannot follow it.
import { lerp, variance } from "numeric-traits";
import { Dot16, fixed, i32 } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { defineNumeric } from "numeric-traits/toolkit";
import { expect, test } from "vitest";

/** Measurements with independent errors. */
function measured(N) {
  if (!N.hypot) throw new TypeError("the part needs hypot");
  return defineNumeric({
    name: `measured<${N.name}>`,
    part: N,
    split: (value) => value,
    join: (parts) => [...parts],
    zero: [N.zero, N.zero],
    one: [N.one, N.zero],
    add: ([a, da], [b, db]) => [N.add(a, b), N.hypot(da, db)],
    sub: ([a, da], [b, db]) => [N.sub(a, b), N.hypot(da, db)],
    mul: ([a, da], [b, db]) => [N.mul(a, b), N.hypot(N.mul(a, db), N.mul(da, b))],
    hooks: { rebuild: measured },
  });
}

const Q = elementary(fixed(i32, Dot16));
const M = measured(Q);
const [a, b, t] = [
  [1, 0],
  [5, 3],
  [0.25, 0.25],
].map((parts) => parts.map((part) => Q.from(part)));

test("lerp goes by its own operations", () => {
  expect(lerp(M, a, b, t).map(Q.toNumber)).toEqual([2, 1.25]);
});

test("an algorithm that must be exact says why it cannot", () => {
  expect(() => variance(M, [a, b])).toThrow(/^variance.*not rational; drop its rebuild hook/);
});
