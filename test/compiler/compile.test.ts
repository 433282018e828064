import * as core from "numeric-traits";
import {
  complex,
  Dot15,
  Dot16,
  Dot32,
  decimal,
  f32,
  fixed,
  i16,
  i32,
  i64,
  number,
  rational,
} from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { freezeBackend, packable } from "numeric-traits/toolkit";
import { expect, test } from "vitest";
import { record } from "../../build/modules/src/compiler/record/record.js";
import { modPrime } from "../../examples/mod-prime.js";
import { outcome } from "../support/formats.js";
import { CODEGEN, WASM } from "../support/modes.js";
import { boxed } from "../support/strangers.js";

const {
  addEach,
  clamp,
  compile,
  convolve,
  createArena,
  dotProduct,
  fuse,
  matMul,
  mixed,
  mulEach,
  polynomial,
  sign,
  sumAll,
} = core;
const Q = fixed(i32, Dot16);
const BACKENDS = [Q, fixed(i64, Dot32), number, f32, decimal(4), rational];

function bounce(N, y, speed, dt) {
  const next = N.add(y, N.mul(speed, dt));
  return N.compare(next, N.zero) < 0 ? [N.neg(next), N.neg(speed)] : [next, speed];
}

test.each([...BACKENDS, complex(Q), modPrime, boxed])(
  "nested arguments and results, of changing shapes, on $name",
  (N) => {
    const f = (M, { at, ...rest }, list) => ({
      ...rest,
      sums: [sumAll(M, list), { 'a"b': M.mul(at[0], at[1]) }],
      same: M.equals(at[0], at[1]),
    });
    const compiled = compile(N, f);
    const [a, b] = [2, 3].map(N.createTruncating);
    for (const inputs of [
      [{ at: [a, b] }, [a]],
      [{ at: [b, b] }, [a]],
      [{ at: [a, b], more: a }, [a]],
      [{ at: [a, b] }, [a, b, b]],
      [{ at: [b, a] }, []],
    ]) {
      expect(compiled(...inputs)).toEqual(f(N, ...inputs));
    }
  },
);

test.each(BACKENDS)("the library's own algorithms work inside, on $name", (N) => {
  const Rate = decimal(6);
  const outside = mixed(N, Rate);
  const f = (M, x, y) => [
    ...["sumExact", "mean", "median", "variance", "maxAll", "productAll"].map((name) => core[name](M, [x, y, M.one])),
    core.dotProductExact(M, [x, y], [y, M.one]),
    mixed(M, Rate).mul(x, Rate.parse("0.08875")),
    outside.compare(x, Rate.one) < 0 ? outside.add(x, Rate.one) : core.convert(Rate, M, core.convert(M, Rate, y)),
    core.roundTo(M, x, M.from(0.25)),
    core.mod(M, x, y),
    core.lerp(M, x, y, M.from(0.5)),
    core.power(M, x, 3),
    sign(M, x) > 0 ? clamp(M, y, M.zero, x) : [x, y].reduce(M.add),
    compile(M, bounce)(x, y, M.one),
    inner(x, y, y),
    addEach(M, [x, y], [y, y]),
    core.cumulativeSum(M, [x, y]),
  ];
  const inner = compile(N, bounce);
  const compiled = compile(N, f);
  for (const pair of [
    [1.3, 2],
    [-7, 0.5],
    [0, 0],
  ])
    expect(outcome(() => compiled(...pair.map(N.from)))).toEqual(outcome(() => f(N, ...pair.map(N.from))));
});

test("errors are the function's own, and a branch that is not taken never throws", () => {
  const f = (M, a, b) => {
    if (M.compare(a, M.from(9)) > 0) throw new RangeError("too large");
    if (M.equals(a, M.one)) return M.div(M.one, M.zero);
    M.div(a, M.sub(b, M.one));
    return M.equals(b, M.zero) ? a : M.div(a, b);
  };
  const compiled = compile(Q, f);
  for (const run of [compiled, (a, b) => fuse(Q, f)([a], [b])[0]]) {
    expect(
      [
        [2, 0],
        [1, 2],
        [2, 1],
        [4, 2],
      ].map((pair) => outcome(() => run(...pair.map(Q.from)))),
    ).toEqual([Q.from(2), "divide-by-zero", "divide-by-zero", Q.from(2)]);
    expect(() => run(Q.from(10), Q.zero)).toThrow(RangeError);
  }
  const caught = compile(Q, (M, a) => (typeof outcome(() => M.div(M.one, a)) === "string" ? M.zero : a));
  expect([caught(Q.one), caught(Q.zero)]).toEqual([Q.one, Q.zero]);
});

test("4,096 paths are allowed, and branches in a row merge into a short program", () => {
  const flags = (M, ...xs) =>
    xs.reduce((total, x) => (M.equals(x, M.zero) ? M.add(total, total) : M.add(M.add(total, total), M.one)), xs[0]);
  const bits = [0, 1, 0, 1, 1, 0, 0, 0, 1, 0, 1, 1];
  expect(compile(i32, flags)(...bits)).toBe(flags(i32, ...bits));
  const chained = (M, first) =>
    [1, 2, 3, 4, 5, 6, 7].reduce((x, k) => M.mul(M.compare(x, M.from(k)) < 0 ? M.neg(x) : x, M.from(0.9)), first);
  const shape = { kind: "tuple", parts: [{ kind: "leaf", type: "number" }] };
  expect(record(Q, chained, shape).graph.steps.length).toBe(7 * 4);
});

test("branches that do not depend on each other need no more selects together than apart", () => {
  const bounce = (M, position, speed) => {
    const next = M.add(position, M.mul(speed, M.from(0.25)));
    if (M.compare(next, M.zero) < 0) return [M.neg(next), M.neg(speed)];
    return M.compare(next, M.from(100)) > 0 ? [M.sub(M.from(200), next), M.neg(speed)] : [next, speed];
  };
  const selects = (f) => {
    const shape = { kind: "tuple", parts: Array(f.length - 1).fill({ kind: "leaf", type: "number" }) };
    return record(Q, f, shape).graph.steps.filter((step) => step.kind === "select").length;
  };
  expect(selects(bounce)).toBe(4);
  expect(selects((M, x, y, vx, vy) => [...bounce(M, x, vx), ...bounce(M, y, vy)])).toBe(8);
});

test("a loop that ends on a value is refused, with a way out", () => {
  const loops = [
    (M, x) => M.compare(x, M.one) > 0,
    (M, x) => M.compare(x, M.one) < 0,
    (M, x) => !M.equals(x, M.one),
    (M, x) => x !== M.zero,
  ].map((goesOn) => (M, first) => {
    let x = first;
    while (goesOn(M, x)) x = M.sub(x, M.one);
    return x;
  });
  for (const loop of loops) {
    expect(() => compile(Q, loop)(Q.one)).toThrow(
      expect.objectContaining({ code: "limit", message: expect.stringContaining("loop's body") }),
    );
  }
});

test("what a recording cannot see is refused at the first call", () => {
  let calls = 0;
  const refused = [
    (M, x) => (x === M.zero ? M.one : x),
    (M, x) => M.add(x, M.from(calls++)),
    (M, x) => (x ? M.one : x),
    (M, x) => (x > M.zero ? x : M.one),
    (_, x) => Q.add(x, x),
    (M, x) => M.from(M.toNumber(x) / 2),
  ];
  expect(refused.map((f) => outcome(() => compile(Q, f)(Q.zero)))).toEqual(refused.map(() => "invalid-argument"));

  const out = [7, 7];
  const sly = fuse(Q, (M, x) => (M.compare(x, M.one) > 0 || x === M.zero ? M.one : x));
  expect([outcome(() => sly([5, 0], out)), out]).toEqual(["invalid-argument", [7, 7]]);
});

test("a long formula works at every length", () => {
  const coefficients = Array.from({ length: 25_000 }, (_, index) => 1 / (index + 1));
  const f = fuse(number, (M, x) => polynomial(M, coefficients, x));
  const expected = polynomial(number, coefficients, 0.5);
  for (const length of [1, 400, 1]) expect(f(new Float64Array(length).fill(0.5)).at(-1)).toBe(expected);
  expect(compile(number, (M, x) => polynomial(M, coefficients, x))(0.5)).toBe(expected);
});

test("tuples and single values are checked", () => {
  const step = fuse(Q, bounce);
  const [ys, speeds] = [Q.pack([Q.one]), Q.pack([Q.from(-3)])];
  expect(step([...ys], speeds, Q.one)).toEqual([[Q.from(2)], [Q.from(3)]]);
  const wrong = [
    () => step(ys, speeds, Q.one, [ys, ys]),
    () => step(ys, speeds, Q.one, [ys]),
    () => step(ys, speeds, 0.5),
    () => step(Q.one, Q.one, Q.one),
  ];
  expect(wrong.map(outcome)).toEqual(Array(4).fill("invalid-argument"));
  expect(outcome(() => fuse(Q, (M, x) => (M.equals(x, M.one) ? x : 0.5)))).toBe("invalid-argument");
});

test("an arena holds what was asked for, and no more", () => {
  const arena = createArena(64);
  const [a, b] = [arena.alloc(i16, 3), arena.alloc(number, 6)];
  expect([a, b, a.buffer === b.buffer]).toEqual([new Int16Array(3), new Float64Array(6), true]);
  expect(
    [() => arena.alloc(i16, 1), () => createArena(2 ** 40), () => createArena(-1), () => arena.alloc(rational, 1)].map(
      outcome,
    ),
  ).toEqual(["limit", "limit", "invalid-argument", "invalid-argument"]);
});

test.each([Q, fixed(i16, Dot15), fixed(i64, Dot32), f32])(
  "bulk calls in an arena are right, and copy nothing, on $name",
  (N) => {
    const arena = createArena(1 << 20);
    const make = (length, seed) => {
      const room = arena.alloc(N, length + 2);
      room.set(Array.from(room, (_, at) => N.from(0.9 * Math.sin(at * seed))));
      return room.subarray(1, -1);
    };
    const shape = { rows: 21, inner: 30, columns: 35 };
    const [a, b, left] = [make(1050, 1), make(1050, 2), make(630, 3)];
    const calls = [
      (x, y, _, out) => mulEach(N, x, y, out(1050)),
      (x, y) => [sumAll(N, x), dotProduct(N, x, y)],
      (x, _, z, out) => matMul(N, z, x, shape, out(735)),
      (x, y, _, out) => convolve(N, x, y, out(2099)),
      (x, _, z, out) => convolve(N, x, z, out(1679)),
    ];
    const typed = Object.getPrototypeOf(Int8Array.prototype);
    const { set } = typed;
    for (const call of calls) {
      const [room, expected] = [make(2100, 4), call([...a], [...b], [...left], () => undefined)];
      let copies = 0;
      typed.set = function (...given) {
        copies++;
        return set.apply(this, given);
      };
      const got = outcome(() => call(a, b, left, (length) => room.subarray(0, length)));
      typed.set = set;
      expect([[...got], copies]).toEqual([expected, 0]);
    }
  },
);

test("a stranger's backend gets machine code by its hook, or runs its own kernels", () => {
  let calls = 0;
  const add = (a, b) => ++calls && (a + b) | 0;
  const members = { name: "mine", zero: 0, add, ...packable("mine", Int32Array, Number.isInteger) };
  const machine = { bits: 32, signed: true, fractionBits: 0, policy: i32.policy };
  const values = new Int32Array(2048).fill(2 ** 30);
  const doubled = (N) => [...new Set(fuse(N, (M, x) => M.add(M.add(x, 1), x))(values))];
  expect(doubled(freezeBackend({ ...members }, undefined, { machine }))).toEqual([-(2 ** 31) + 1]);
  expect(calls === 0 || !WASM).toBe(true);

  calls = 0;
  const memory = new Int32Array(2048);
  const kernel = (a, b, out, length) =>
    memory.set(
      memory.subarray(a, a + length).map((x, at) => x + memory[b + at]),
      out,
    ) ?? length;
  const offering = freezeBackend({ ...members }, () => ({ memory, add: kernel }));
  expect([doubled(offering), addEach(offering, values, values)[2047], calls]).toEqual([
    [-(2 ** 31) + 1],
    -(2 ** 31),
    0,
  ]);
  expect(outcome(() => freezeBackend({}, undefined, { machine: { ...machine, bits: "1;" } }))).toBe("invalid-argument");
});

test("clamp, min and abs do not fork, and elementary functions record", () => {
  let runs = 0;
  const E = elementary(Q);
  const f = (M, x) => ++runs && M.sin(clamp(M, M.abs(x), M.zero, M.min(x, M.one)));
  const fused = fuse(E, f);
  expect([fused([Q.from(3)]), runs, outcome(() => fused([-1]))]).toEqual([
    [E.sin(Q.one)],
    CODEGEN ? 1 : 2,
    "invalid-argument",
  ]);
});
