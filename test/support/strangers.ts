import { chainRule, defineNumeric, divideRounded } from "numeric-traits/toolkit";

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

/** A stranger's scalar: whole millionths, each in an object. */
export const millionths = defineNumeric({
  name: "millionths",
  zero: { count: 0n },
  one: { count: 1_000_000n },
  add: (a, b) => ({ count: a.count + b.count }),
  sub: (a, b) => ({ count: a.count - b.count }),
  mul: (a, b) => ({ count: divideRounded(a.count * b.count, 1_000_000n, "halfEven") }),
  div: (a, b) => ({ count: divideRounded(a.count * 1_000_000n, b.count, "halfEven") }),
  compare: (a, b) => Number(a.count - b.count),
  toRatio: ({ count }) => ({ numerator: count, denominator: 1_000_000n }),
  fromRatio: ({ numerator, denominator }, { rounding }) => ({
    count: divideRounded(numerator * 1_000_000n, denominator, rounding),
  }),
});

const tangents = new WeakMap();

/** A stranger's wrapper, made from the toolkit alone: a height with its slope. */
export function tangent(N) {
  const lifted =
    (E, name) =>
    (a, b = { height: N.zero, slope: N.zero }) => {
      const height = E[name](a.height, b.height);
      return { height, slope: chainRule(E, name)(height, a.height, a.slope, b.height, b.slope) };
    };
  if (tangents.has(N)) return tangents.get(N);
  const made = defineNumeric({
    name: `tangent<${N.name}>`,
    part: N,
    split: ({ height, slope }) => [height, slope],
    join: ([height, slope]) => ({ height, slope }),
    zero: { height: N.zero, slope: N.zero },
    one: { height: N.one, slope: N.zero },
    add: (a, b) => ({ height: N.add(a.height, b.height), slope: N.add(a.slope, b.slope) }),
    sub: (a, b) => ({ height: N.sub(a.height, b.height), slope: N.sub(a.slope, b.slope) }),
    mul: lifted(N, "mul"),
    div: lifted(N, "div"),
    hooks: {
      rebuild: tangent,
      firstPartIsValue: true,
      elementary: (lift) =>
        Object.fromEntries(
          ["sqrt", "hypot", "exp", "sin", "cos", "atan2"].map((name) => [name, lifted(lift(N), name)]),
        ),
    },
  });
  tangents.set(N, made);
  return made;
}
