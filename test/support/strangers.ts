/** A backend that is nothing but a plain object with the `Numeric` members, over object values. */
export const boxed = {
  name: "boxed",
  zero: { n: 0 },
  add: (a, b) => ({ n: a.n + b.n }),
  sub: (a, b) => ({ n: a.n - b.n }),
  mul: (a, b) => ({ n: a.n * b.n + 0 }),
  equals: (a, b) => a.n === b.n,
  createTruncating: (value) => ({ n: Math.trunc(Number(value)) % 100_000 }),
};
