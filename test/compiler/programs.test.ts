import { Worker } from "node:worker_threads";
import * as core from "numeric-traits";
import {
  complex,
  Dot4,
  Dot15,
  Dot16,
  Dot30,
  Dot32,
  decimalFloat,
  f32,
  fixed,
  i8,
  i16,
  i32,
  i64,
  int,
  interval,
  number,
  rational,
  u32,
  uint,
} from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { vec3 } from "numeric-traits/linear";
import { expect, test } from "vitest";
import { callsOfF, counting } from "../support/counted.js";
import { outcome } from "../support/formats.js";
import { CODEGEN, WASM } from "../support/modes.js";

const { calc, compile, createArena, fuse, lerp, linspace, loop, mapWithState, mixed, mulEach, planOf } = core;
const Q = elementary(fixed(i32, Dot16));
const W = fixed(i64, Dot32);
const wave = (N, length, step = 1) => N.pack(Array.from({ length }, (_, at) => N.from(0.9 * Math.sin(at * step))));
const plain = CODEGEN ? "javascript" : "interpreter";

/** Checks a compiled function against its source, and that its plan says truly whether that source ran. It gives the plan. */
function agrees(N, f, ...calls) {
  const counted = counting(N, f);
  const compiled = compile(N, counted);
  for (const inputs of calls) {
    const expected = outcome(() => f(N, ...inputs));
    for (const _ of ["checked", "generated"]) expect(outcome(() => compiled(...inputs))).toEqual(expected);
    if (typeof expected !== "string")
      expect(callsOfF(counted, () => compiled(...inputs))).toBe(+(planOf(compiled).target === "interpreter"));
  }
  return planOf(compiled);
}

test("loop and mapWithState are ordinary functions", () => {
  expect(loop(1, (x, index) => 2 * x + index, { times: 3 })).toBe(12);
  expect(loop(1, (x) => 2 * x, { times: 30, until: (x) => x > 5 })).toBe(8);
  expect(mapWithState(Int16Array.of(1, 2, 3), 0, (sum, x) => [sum + x, sum])).toEqual([6, Int16Array.of(0, 1, 3)]);
  expect(mapWithState([], "none", () => [])).toEqual(["none", []]);
});

test.each([
  [
    "all pairs",
    "simd",
    (N, xs, masses) => xs.map((x) => xs.reduce((sum, other, j) => N.mulAdd(masses[j], N.sub(other, x), sum), N.zero)),
  ],
  [
    "a recursive filter",
    "wasm",
    (N, xs) => mapWithState(xs, N.zero, (mean, x) => Array(2).fill(lerp(N, mean, x, N.from(0.1)))),
  ],
  ["an element that is not used", "simd", (N, xs, ys) => xs.map((x, at) => [N.neg(x), ys[at]][0])],
  [
    "signs and places",
    "simd",
    (N, xs, ys) => xs.map((x, at) => core.copySign(N, calc(N, "round(x, 2)", { x }), ys[at])),
  ],

  ["a rotation of bits", "simd", (N, xs) => xs.map((x) => core.rotateLeft(N, x, 13))],
  [
    "a complex product",
    "simd",
    (N, xs, ys) => xs.map((re, at) => complex(N).mul({ re, im: ys[at] }, { re, im: re }).re),
  ],
  ["a float factor", "simd", (N, xs) => xs.map((x) => mixed(N, number).mul(x, 0.37))],
  ["a table", "simd", (N, xs, table) => xs.map((x) => table[N.toNumber(N.round(N.abs(N.mul(x, N.from(4))), "floor"))])],
  [
    "a formula",
    "simd",
    (N, xs, ys) => xs.map((x, at) => calc(N, "x < y ? x * 0.98 + y / 60 : sin(x)", { x, y: ys[at] })),
  ],
  ["folds of maps", "simd", (N, xs, ys) => core.sumAll(N, mulEach(N, core.subEach(N, xs, ys), xs))],
  [
    "vectors",
    "simd",
    (N, xs, ys) => xs.map((x, at) => vec3(N).length(vec3(N).cross(vec3(N).of(x, ys[at], x), vec3(N).of(N.one, x, x)))),
  ],
])("%s runs as machine code, at any length, from one recording", (_, target, f) => {
  let recordings = 0;
  const counted = (N, ...lists) => {
    recordings += +(N !== Q);
    return f(N, ...lists);
  };
  const plan = agrees(Q, counted, ...[5, 0, 33, 1000].map((length) => [wave(Q, length), wave(Q, length, 2)]));
  expect([plan.target, recordings]).toEqual([WASM ? target : plain, 1]);
  if (WASM && target === "simd") expect(plan.reason).toBeUndefined();
});

test("reduce may start from the first element, and then throws on an empty array as the function does", () => {
  const f = (N, xs, ys) => xs.reduce((total, x, at) => N.mulAdd(total, ys[at], x));
  const calls = [5, 1, 1000].map((length) => [wave(Q, length), wave(Q, length, 2)]);
  expect(agrees(Q, f, ...calls).target).toBe(WASM ? "wasm" : plain);
  expect(() => compile(Q, f)(Q.alloc(0), Q.alloc(0))).toThrow(TypeError);
});

test("folds, statistics and bulk functions take packed arguments", () => {
  const names = [
    "sumAll",
    "sumExact",
    "mean",
    "median",
    "variance",
    "norm",
    "minAll",
    "maxAll",
    "productAll",
    "cumulativeSum",
  ];
  const f = (N, xs, ys) => [
    ...names.map((name) => core[name](N, xs)),
    core.dotProductExact(N, xs, ys),
    core.convolve(N, xs, ys),
    core.scaleEach(N, xs, ys[0]),
    N.from(xs.length),
  ];
  for (const N of [Q, elementary(W), elementary(f32)])
    agrees(N, f, ...[9, 0, 300].map((length) => [wave(N, length), wave(N, length, 2)]));
});

test("several formats, a count as an argument, and a fused loop", () => {
  const [Sample, Sum] = [fixed(i16, Dot15), fixed(i32, Dot30)];
  const power = ({ Sample, Sum }, samples) =>
    samples.reduce((sum, x) => Sum.add(sum, mixed(Sample, Sample, Sum).mul(x, x)), Sum.zero);
  expect(agrees({ Sample, Sum }, power, [wave(Sample, 99)]).target).toBe(WASM ? "simd" : plain);
  agrees(
    Q,
    (N, x, times) => loop(x, (y) => N.mul(y, x), { times }),
    ...[3, 0, 40, -1, 0.5, 7].map((times) => [Q.from(1.1), times]),
  );
  const turns = (N, c) =>
    loop({ z: N.zero, turns: N.zero }, ({ z, turns }) => ({ z: N.mulAdd(z, z, c), turns: N.add(turns, N.one) }), {
      times: 50,
      until: ({ z }) => N.compare(z, N.from(2)) > 0,
    }).turns;
  const [fused, points] = [fuse(Q, turns), wave(Q, 999)];
  expect([fused(points), planOf(fused).target]).toEqual([points.map((c) => turns(Q, c)), WASM ? "simd" : plain]);
});

test("one step without machine code leaves the others in it, and planOf names it", () => {
  const f = (N, xs) => xs.map((x) => N.atan(core.polynomial(N, wave(Q, 20), x)));
  const plan = agrees(Q, f, [wave(Q, 50)]);
  expect(plan).toEqual(
    WASM ? { target: "simd", reason: expect.stringContaining("atan") } : { target: plain, reason: expect.any(String) },
  );
});

test("packed arguments are read-only, and what cannot be recorded is refused with the way out", () => {
  const misuses = [
    (_, xs) => xs.fill(0),
    (_, xs) => xs.map((_x, at) => xs[at + 1]),
    (_, xs) => [...xs],
    (_, xs) => Object.assign(xs, [1]),
  ];
  for (const f of misuses) expect(() => compile(Q, f)(wave(Q, 3))).toThrow(/subarray/);
  agrees(Q, (N, xs, x) => xs[N.toNumber(x)], ...[1, 3, -1, 0.5].map((at) => [wave(Q, 3), Q.from(at)]));
});

test("what is not a value comes back unchanged, or is part of the shape", () => {
  const move = (N, body, dt) => ({ ...body, x: N.add(body.x, N.mul(body.v, dt)) });
  const extras = [{ gold: 10n ** 19n }, { id: 7 }, { id: 0.5, name: "a", alive: true, owner: null }];
  for (const extra of extras) agrees(W, move, ...Array(3).fill([{ x: W.one, v: W.one, ...extra }, W.one]));
  const tagged = (N, unit) => (unit.team === "red" || unit.flipped ? N.neg(unit.x) : unit.x);
  agrees(
    Q,
    tagged,
    ...["blue", "red", "blue", undefined].flatMap((team) => [[{ team, x: 5 }], [{ team, x: 5, flipped: true }]]),
  );
  const named = agrees(Q, (N, x, name) => [N.neg(x), name], ...Array.from({ length: 40 }, (_, at) => [at, `n${at}`]));
  expect(named.reason).toContain("32 shapes");
  const byNumber = compile(Q, (N, unit) => (unit.team === 1 ? N.neg(unit.x) : unit.x));
  expect([0, 1].map((team) => outcome(() => byNumber({ team, x: 5 })))).toEqual([5, "invalid-argument"]);
});

test("objects of a class, results of several shapes and ranges are right", () => {
  class Point {
    constructor(x) {
      this.x = x;
    }
  }
  const calls = [[Q.one], [Q.from(-2)], [Q.from(3)]];
  agrees(Q, (N, a) => new Point(N.add(a, a)), ...calls);
  agrees(Q, (N, a) => new Map([["x", N.add(a, a)]]), ...calls);
  agrees(Q, (N, a) => (N.compare(a, N.zero) < 0 ? undefined : [a, a]), ...calls);
  agrees(Q, (N, a) => [...linspace(N, N.zero, a, 4)], ...calls);
});

test("a backend's own members are the ones that run", () => {
  const Signed = { ...number, isNegative: (x) => x < 0 };
  expect(fuse(Signed, (M, x) => (M.isNegative(x) ? M.neg(x) : x))([-1, 2])).toEqual([1, 2]);
  const heir = Object.create(Q, { mul: { value: () => 7 } });
  expect(new Set(mulEach(heir, wave(Q, 5000), wave(Q, 5000)))).toEqual(new Set([7]));
  expect(outcome(() => compile(Q, (N, b) => (Q.equals(b, Q.zero) ? N.one : b))(Q.one))).toBe("invalid-argument");
});

test("a formula may catch an error, and a default parameter needs { inputs }", () => {
  const guarded = (N, a, b) => {
    try {
      return N.div(a, b);
    } catch {
      return N.zero;
    }
  };
  const [as, bs] = [wave(Q, 2000), wave(Q, 2000, 2).fill(0, 500, 503)];
  expect(fuse(Q, guarded)(as, bs)).toEqual(as.map((a, at) => guarded(Q, a, bs[at])));
  expect(fuse(Q, (N, x, k = N.one) => N.mul(x, k), { inputs: 2 })(as, bs)).toEqual(mulEach(Q, as, bs));
});

test("compiled functions nest, and their paths add", () => {
  const half = compile(rational, (N, x) => N.div(x, N.from(2)));
  half(rational.one);
  agrees(rational, (N, x) => N.add(half(x), x), [rational.one]);

  const fold = (N, x, k) => (N.compare(x, k) < 0 ? N.add(x, k) : N.sub(x, N.one));
  const chain = (step, count) => (N, x) => Array.from({ length: count }).reduce((y, _, k) => step(N, y, N.from(k)), x);
  expect(() => compile(Q, chain(fold, 9))(Q.one)).toThrow(/compiled functions of their own, whose paths then add/);
  const apart = compile(Q, fold);
  agrees(
    Q,
    chain((_, x, k) => apart(x, k), 100),
    [Q.one],
    [Q.from(70)],
    [Q.from(-9)],
  );
});

test.each([fixed(i32, Dot16), number, decimalFloat(20)])("a function may make wrappers over $name itself", (Part) => {
  const N = elementary(Part);
  const spiral = (M, x, y) => {
    const C = elementary(complex(M));
    return C.exp(C.div(C.mul(C.of(x, y), C.of(y, y)), C.of(y, x))).im;
  };
  const spread = (M, x, y) => interval(M).mul(interval(M).of(x, y), interval(M).parse("0.1")).high;
  const calls = [
    [0.75, 1.25],
    [-0.5, 3],
    [0, 0],
  ].map((pair) => pair.map(N.from));
  expect(agrees(N, spiral, ...calls).target).toBe(plain);
  expect(agrees(N, spread, ...calls).reason).toMatch(/makes interval.*record of backends/);
  for (const f of [spiral, spread]) expect(fuse(N, f)([calls[1][0]], [calls[1][1]])).toEqual([f(N, ...calls[1])]);
});

test("signs, rotations and rounding to places are the same bits in machine code, at the edges too", () => {
  const edges = (N) => [
    N.zero,
    N.neg(N.zero),
    N.minValue,
    N.maxValue,
    ...[3, 5, 77].flatMap((raw) =>
      N.fromRaw ? [N.fromRaw(raw), N.neg(N.fromRaw(raw))] : [N.from(raw / 8), N.from(-raw / 8)],
    ),
    ...(N.fromRaw ? [] : [Number.NaN, -Infinity]),
  ];
  const formats = [fixed(i8, Dot4), fixed(int(24), Dot4), fixed(u32, Dot16), W, fixed(uint(48), Dot15)];
  for (const N of [number, f32, ...formats, ...formats.map((each) => each.with({ overflow: "saturate" }))]) {
    const values = edges(N);
    const [xs, ys] = [1, values.length].map((run) =>
      N.pack(Array.from({ length: 512 }, (_, at) => values[Math.floor(at / run) % values.length])),
    );
    const f = (M, x, y) => [
      core.copySign(M, x, y),
      calc(M, "round(x, 1)", { x }),
      calc(M, "round(x, -1)", { x }),
      ...[0, 5, -1].map((count) => (M.bits ? core.rotateRight(M, x, count) : x)),
    ];
    const wanted = Array.from(xs, (x, at) => f(N, x, ys[at]));
    const [fused, compiled] = [fuse(N, f)(xs, ys), compile(N, f)];
    expect(
      wanted.map((_, at) => fused.map((list) => list[at])),
      N.name,
    ).toEqual(wanted);
    expect(
      Array.from(xs, (x, at) => compiled(x, ys[at])),
      N.name,
    ).toEqual(wanted);
  }
});

test("330 divisions in one formula need little stack", async () => {
  const script = `
    const [{ fuse }, { fixed, i8, Dot4 }] = await Promise.all([import("numeric-traits"), import("numeric-traits/backends")]);
    const N = fixed(i8, Dot4);
    const quotients = fuse(N, (M, x, y) => Array(330).fill(y).reduce((a, b) => M.div(a, b), x))(new Int8Array(500).fill(99), N.one);
    (await import("node:worker_threads")).parentPort.postMessage(quotients[499]);`;
  const worker = new Worker(`(async () => {${script}})()`, { eval: true, resourceLimits: { stackSizeMb: 0.5 } });
  expect(await new Promise((resolve, reject) => worker.on("message", resolve).on("error", reject))).toBe(
    fixed(i8, Dot4).fromRaw(99),
  );
});

test("a function with 70,000 constants falls back alone", () => {
  const huge = (N, x) => Array.from({ length: 70_000 }).reduce((sum, _, k) => N.add(sum, N.fromRaw(BigInt(k))), x);
  expect(agrees(W, huge, [W.one]).target).toBe("interpreter");
  expect(agrees(Q, (N, x) => N.neg(x), [Q.one]).target).toBe(plain);
});

test("thousands of small arenas share a few memories", () => {
  const arrays = Array.from({ length: 5000 }, (_, at) => createArena(64).alloc(i32, 16).fill(at));
  expect(arrays.every((array, at) => core.sumAll(i32, array) === 16 * at)).toBe(true);
  if (WASM) expect(new Set(arrays.map(({ buffer }) => buffer)).size).toBeLessThan(3);
});
