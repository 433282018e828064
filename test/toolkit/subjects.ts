// Backends with parts, right and wrong, for the tests of the law kit.
import fc from "fast-check";
import { rational } from "numeric-traits/backends";
import { laws } from "numeric-traits/laws";
import { defineNumeric } from "numeric-traits/toolkit";

export const GROUP = { associativeAdd: true, subUndoesAdd: true };
export const RING = { ...GROUP, associativeMul: true, distributive: true };
export const FIELD = { ...RING, divUndoesMul: true };

const { add, sub, mul, div, zero, one } = rational;
export const duals = {
  zero: { v: zero, d: zero },
  one: { v: one, d: zero },
  add: (a, b) => ({ v: add(a.v, b.v), d: add(a.d, b.d) }),
  sub: (a, b) => ({ v: sub(a.v, b.v), d: sub(a.d, b.d) }),
  mul: (a, b) => ({ v: mul(a.v, b.v), d: add(mul(a.d, b.v), mul(a.v, b.d)) }),
  div: (a, b) => ({ v: div(a.v, b.v), d: div(sub(mul(a.d, b.v), mul(a.v, b.d)), mul(b.v, b.v)) }),
};
export const parts = { name: "duals", part: rational, split: ({ v, d }) => [v, d], join: ([v, d]) => ({ v, d }) };
export const byParts = defineNumeric({ ...duals, ...parts });
export const lossy = defineNumeric({
  ...duals,
  name: "lossy",
  toRatio: ({ v }) => v,
  fromRatio: (ratio) => ({ v: rational.fromRatio(ratio), d: zero }),
});

export const matrices = {
  name: "matrices",
  zero: [0n, 0n, 0n, 0n],
  one: [1n, 0n, 0n, 1n],
  add: (a, b) => a.map((x, at) => x + b[at]),
  sub: (a, b) => a.map((x, at) => x - b[at]),
  mul: ([a, b, c, d], [e, f, g, h]) => [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h],
  equals: (a, b) => a.every((x, at) => x === b[at]),
  createTruncating: (x) => [BigInt(x), 0n, 0n, BigInt(x)],
};
export const wholeMatrices = {
  values: fc.array(fc.bigInt(-9n, 9n), { minLength: 4, maxLength: 4 }),
  claims: { ...RING, commutativeMul: false },
};
export const wrongIndex = ([a, b, c, d], [e, f, g, h]) => [a * e + b * f, a * f + b * h, c * e + d * g, c * f + d * h];

export const broken = (N, claims?, values?) =>
  laws(N, { claims, values })
    .filter((law) => fc.check(law.property, { numRuns: 200, endOnFailure: true }).failed)
    .map((law) => law.name);
