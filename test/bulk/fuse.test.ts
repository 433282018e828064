import fc from "fast-check";
import {
  addEach,
  clamp,
  convolve,
  createArena,
  dotProduct,
  fuse,
  lerp,
  matMul,
  polynomial,
  power,
  sumAll,
} from "numeric-traits";
import { Dot16, fixed, i32, number } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { backendOf, binaryFormats, outcome, rawStream, scaledFormats } from "../support/formats.js";
import { CODEGEN } from "../support/modes.js";
import { boxed } from "../support/strangers.js";

const Q = fixed(i32, Dot16);
const ARITY = { add: 2, sub: 2, mul: 2, div: 2, min: 2, neg: 1, mulAdd: 3 };

test("a fused formula equals the same formula on each element", () => {
  const steps = fc.array(
    fc.tuple(fc.constantFrom(...Object.keys(ARITY), "add", "sub", "mul", "mul"), fc.nat(), fc.nat(), fc.nat()),
    {
      maxLength: 6,
    },
  );
  const property = fc.property(
    fc.oneof(scaledFormats, binaryFormats(fc.constantFrom(8, 16, 32, 64))),
    steps,
    fc.constantFrom(0, 3, 4203, 4203),
    fc.nat(),
    (format, program, length, seed) => {
      const N = backendOf(format);
      const next = rawStream(format, seed);
      const constant = N.fromRaw(next());
      const formula = (M, x, y) => {
        const values = [constant, x, y];
        for (const [name, first, ...picks] of program) {
          const operands = [
            values[1 + (first % (values.length - 1))],
            ...picks.map((pick) => values[pick % values.length]),
          ];
          values.push(M[name](...operands.slice(0, ARITY[name])));
        }
        return values.at(-1);
      };
      const [xs, ys] = [0, 1].map(() => Array.from({ length }, () => N.fromRaw(next())));
      const got = outcome(() => [
        ...fuse(N, formula)(...[xs, ys].map((list) => (N.pack && seed % 4 ? N.pack(list) : list))),
      ]);
      expect(got).toEqual(outcome(() => xs.map((x, index) => formula(N, x, ys[index]))));
    },
  );
  fc.assert(property, runs(300));
});

test("the formula runs once, and takes any number of inputs", () => {
  let recordings = 0;
  const total = fuse(number, (M, ...terms) => ++recordings && sumAll(M, terms), { inputs: 5 });
  const ones = Array(5000).fill(1);
  expect([total(ones, ones, ones, ones, ones)[4999], total([1], [2], [3], [4], [5]), recordings]).toEqual([
    5,
    [15],
    CODEGEN ? 1 : 5002,
  ]);
  expect(fuse(boxed, (M, _) => M.zero)([{ n: 1 }])).toEqual([{ n: 0 }]);
});

test("generic algorithms, `with` and elementary functions work inside", () => {
  const E = elementary(Q);
  const formula = (M, x) => {
    const eased = lerp(M, M.zero, M.from(100), clamp(M, M.sin(x), M.zero, M.one));
    return M.with({ overflow: "saturate" }).mul(power(M, eased, 2), polynomial(M, [M.one, M.one], x));
  };
  const xs = Array.from({ length: 5000 }, (_, index) => Q.from(index / 100));
  expect(fuse(E, formula)(xs)).toEqual(xs.map((x) => formula(E, x)));
});

test("it writes in place, and a throw leaves the input unchanged", () => {
  const xs = Q.pack([Q.from(2), Q.zero]);
  expect(outcome(() => fuse(Q, (M, x) => M.div(M.one, x))(xs, xs))).toBe("divide-by-zero");
  expect(fuse(Q, (M, x) => M.add(x, M.one))(xs, xs)).toBe(xs);
  expect([...xs].map(Q.toNumber)).toEqual([3, 1]);
});

test("a formula that needs real values is refused, not silently misread", () => {
  const formulas = [
    (M, x) => M.from(M.toNumber(x) / 2),
    (M, x) => (x > M.zero ? x : M.one),
    (_, x) => x + 1,
    (_, x) => Q.add(x, x),
    (_, x) => number.mul(x, 2),
    (_, __) => undefined,
    (M) => M.zero,
  ];
  expect(formulas.map((formula) => outcome(() => fuse(Q, formula)))).toEqual(formulas.map(() => "invalid-argument"));
  const add = fuse(Q, (M, x, y) => M.add(x, y));
  expect([outcome(() => add([1])), outcome(() => add([1], [1, 2])), outcome(() => add([1], [1], []))]).toEqual([
    "invalid-argument",
    "length",
    "length",
  ]);
});

test("a backend's name and a formula's constants never reach generated code", () => {
  const hostile = "\"});globalThis.marker=1;//`'\n";
  const N = { name: hostile, zero: "", add: (a, b) => (a + b).slice(-hostile.length), mul: (_, b) => b };
  const sources = [];
  const real = globalThis.Function;
  globalThis.Function = new Proxy(real, { construct: (_, parts) => sources.push(parts.join()) && new real(...parts) });
  try {
    const list = Array(5000).fill("a");
    expect(fuse(N, (M, x) => M.add(x, hostile))(list)[4999]).toBe(hostile);
    const shape = { rows: 1, inner: 5000, columns: 1 };
    const results = [
      sumAll(N, list),
      dotProduct(N, list, list),
      matMul(N, list, list, shape)[0],
      addEach(N, list, list)[0],
      convolve(N, list, ["b"])[0],
    ];
    expect(results).toEqual([...Array(3).fill("a".repeat(hostile.length)), "aa", "b"]);
  } finally {
    globalThis.Function = real;
  }
  expect(sources.join()).not.toContain("marker");
  // Where the engine forbids it, the one attempt was made by an earlier test.
  expect(sources.length).toBe(CODEGEN ? 7 : 0);
});

test("a call that repeats one on the same arena arrays reads them anew, and one that differs is checked", () => {
  const arena = createArena(4096);
  const [xs, ys, out] = [1, 2, 0].map((value) => arena.alloc(Q, 64).fill(value));
  const sum = fuse(Q, (M, x, y) => M.add(x, y));
  const results = [
    [xs, ys],
    [xs, ys],
    [xs, ys],
    [ys, ys],
    [xs, ys],
  ].map((inputs, round) => sum(inputs[0].fill(round), inputs[1], out)[63]);
  expect([results, outcome(() => sum(xs, ys.subarray(1), out))]).toEqual([[2, 3, 4, 6, 7], "length"]);
});
