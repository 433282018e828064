import { createRequire } from "node:module";
import ComplexJs from "complex.js";
import { compile, type Field } from "numeric-traits";
import { complex, dual, interval, number } from "numeric-traits/backends";
import { randomBetween } from "./data.js";
import { type Contest, ownCopy, storingParts } from "./harness.js";

const Intervals: new (low: number, high: number) => object = createRequire(import.meta.url)(
  "interval-arithmetic",
).default;
const COUNT = 4096;
const pairs = (): [number, number][] =>
  Array.from({ length: COUNT }, () => [randomBetween(-100, 100), randomBetween(-100, 100)]);

/** Results that are equal to five digits, since the rivals round in other ways. */
const roughly = (result: Float64Array): number[] => Array.from(result, (x) => +x.toPrecision(5));

/** A quotient of two polynomials, squared and shifted: 20 operations. */
function curve<T>(N: Field<T>, x: T): T {
  const horner = (first: number, ...rest: number[]): T =>
    rest.reduce((total, k) => N.add(N.mul(total, x), N.from(k)), N.from(first));
  const ratio = N.div(horner(0.5, 1.5, -2, 3, 0.25), horner(2, 0.5, 4, 0.75, 9));
  return N.sub(N.mul(ratio, ratio), N.mul(x, ratio));
}

const CURVE_BY_HAND = `(x) => {
  const p = (((0.5 * x + 1.5) * x - 2) * x + 3) * x + 0.25, dp = ((2 * x + 4.5) * x - 4) * x + 3;
  const q = (((2 * x + 0.5) * x + 4) * x + 0.75) * x + 9, dq = ((8 * x + 1.5) * x + 8) * x + 0.75;
  const r = p / q, dr = (dp - r * dq) / q;
  return { value: r * r - x * r, derivative: (2 * r - x) * dr - r }; }`;

function derivativeContest(): Contest {
  const D = dual(number);
  const xs = Float64Array.from(pairs(), ([x]) => x / 20);
  const loop = (call: string, f: unknown): (() => Float64Array) =>
    storingParts(call, ["value", "derivative"], { f, xs, out: new Float64Array(2 * COUNT) });
  return {
    name: "`compile` on `dual(number)`",
    elements: COUNT,
    target: 1 / 1.5,
    ours: loop("f({ value: xs[i], derivative: 1 })", compile(D, curve)),
    rivals: { "by hand": loop("f(xs[i])", ownCopy(CURVE_BY_HAND, {})) },
    comparable: roughly,
  };
}

/** Backends over backends, against code by hand and against libraries for each kind. */
export function compositeContests(): Contest[] {
  const [I, C] = [interval(number), complex(number)];
  const operands = [pairs(), pairs()].map((list) => list.map((pair) => pair.toSorted((x, y) => x - y)));
  const loop = (call: string, N: unknown, make: (x: number, y: number) => object): (() => unknown) => {
    const [a, b] = operands.map((list) => list.map(([x, y]) => make(x, y)));
    return storingParts(call, Object.keys(a[0]), { N, a, b, out: new Float64Array(2 * COUNT) });
  };
  const Numbers = ComplexJs as never as new (re: number, im: number) => object;
  const contests = [
    ...["add", "mul"].map((name) => ({
      name: `\`interval(number)\` \`${name}\``,
      target: 2,
      ours: loop(`N.${name}(a[i], b[i])`, I, I.of),
      rivals: { "interval-arithmetic": loop(`N.${name}(a[i], b[i])`, Intervals, (x, y) => new Intervals(x, y)) },
    })),
    ...["mul", "div"].map((name) => ({
      name: `\`complex(number)\` \`${name}\``,
      ours: loop(`N.${name}(a[i], b[i])`, C, C.of),
      rivals: { "complex.js": loop(`a[i].${name}(b[i])`, undefined, (x, y) => new Numbers(x, y)) },
    })),
  ];
  return [derivativeContest(), ...contests.map((contest) => ({ ...contest, elements: COUNT, comparable: roughly }))];
}
