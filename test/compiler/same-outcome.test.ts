// Programs that a recording could get wrong without a word. Each must give what its source gives, on every target.
import * as core from "numeric-traits";
import * as backends from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { roundOnce } from "numeric-traits/toolkit";
import { describe, expect, test } from "vitest";
import { callsOfF, compileStrictly, counting } from "../support/counted.js";
import { outcome } from "../support/formats.js";
import { CODEGEN, WASM } from "../support/modes.js";

const { clamp, compile, configure, convert, fuse, lerp, loop, mapWithState, planOf, power, sumAll } = core;
const { bigint, decimal, dot, dual, f32, fixed, fixedDecimal, i16, i32, i64, number, rational } = backends;
const Q = elementary(fixed(i32, dot(16)));
const W = fixed(i64, dot(32));
const listIn = (N, ...values) => N.pack(values.map(N.from));
const ramp = (N, length) => listIn(N, ...Array.from({ length }, (_, at) => (at % 50) + 1));

/** Makes each call twice, compiled and plainly, on arguments of its own, and compares outcomes and arguments. */
function agrees(N, f, ...calls) {
  const compiled = compile(N, f);
  for (const inputs of [...calls, ...calls]) {
    const [ours, theirs] = [structuredClone(inputs), structuredClone(inputs)];
    expect([outcome(() => compiled(...ours)), ours]).toEqual([outcome(() => f(N, ...theirs)), theirs]);
  }
  return compiled;
}

test("loops and compiled calls in both arms of nested branches", () => {
  const [square, double] = [(N, x) => N.mul(x, x), (N, x) => N.add(x, x)];
  const called = [square, double].map((f) => compile(i32, f)).map((f) => (_, x) => f(x));
  const looped = [square, double].map((f) => (N, x) => loop(x, (y) => f(N, y), { times: 2 }));
  for (const [sq, dbl] of [called, looped]) {
    const f = (N, a, b) =>
      N.add(
        N.one,
        N.equals(a, 0) ? (N.compare(b, 1) > 0 ? sq(N, b) : dbl(N, b)) : N.compare(b, 1) > 0 ? N.add(b, a) : sq(N, a),
      );
    const compiled = compileStrictly(i32, f);
    for (const a of [0, 5]) for (const b of [3, 1]) expect(compiled(a, b)).toBe(f(i32, a, b));
  }
});

describe.each([Q, number, W, f32, i16])("first called on zeros, on $name", (N) => {
  const running = (M, xs) => {
    let total = M.zero;
    return xs.map((x) => {
      total = M.add(total, x);
      return total;
    });
  };
  test.each([
    ["=== on an index", (M, xs) => xs.map((x, at) => (at === 0 ? x : M.add(x, x)))],
    ["the truth of an index", (M, xs) => xs.reduce((sum, x, at) => (at ? M.add(sum, x) : sum), M.zero)],
    ["=== on a later index", (M, xs) => mapWithState(xs, M.zero, (last, x, at) => [x, at === 12 ? x : last])],
    ["=== on a length", (M, xs) => (xs.length === 1 ? M.one : sumAll(M, xs))],
    ["a variable that a callback changes", running],
    ["=== in a loop", (M, xs) => loop(sumAll(M, xs), (x, at) => (at === 700 ? M.zero : x), { times: 1000 })],
  ])("%s is found, and the function runs as written", (_, f) => {
    const compiled = agrees(N, f, [N.alloc(4)], [ramp(N, 4)], [ramp(N, 20)], [ramp(N, 1)]);
    expect(planOf(compiled).target).toBe("interpreter");
    if (CODEGEN) expect(planOf(compiled).reason).toMatch(/made-up arguments/);
  });

  test("so is === on the index of a fused loop", () => {
    const f = (M, x) => loop(x, (y, at) => (at === 0 ? y : M.add(y, x)), { times: 3 });
    const fused = fuse(N, f);
    for (const xs of [N.alloc(64), ramp(N, 64)]) expect(fused(xs)).toEqual(xs.map((x) => f(N, x)));
  });
});

test("a difference on the user's own arguments throws, on every target", () => {
  const f = (N, xs) => xs.map((x, at) => (at === 0 ? x : N.add(x, x)));
  expect(() => compile(Q, f)(ramp(Q, 4))).toThrow(/differs from the function itself/);
});

test("a trial that would never end, or whose numbers grow without bound, is dropped", () => {
  const countDown = (N, x) => loop(x, (y) => N.sub(y, N.one), { times: 1e15, until: (y) => N.equals(y, N.zero) });
  const squares = (N, x) => loop(x, (y) => N.mul(y, y), { times: 200 });
  for (const N of [number, rational, decimal(3), bigint]) {
    expect(compileStrictly(N, countDown)(N.from(3))).toEqual(N.zero);
    expect(compileStrictly(N, squares)(N.one)).toEqual(N.one);
  }
});

test("no error of a trial reaches the user, and a trial records no other function", () => {
  const inner = compile(Q, (N, x) => N.neg(x));
  const f = (N, xs) => xs.map((x) => (N.equals(x, N.zero) ? x : N.div(inner(x), N.zero)));
  expect(compileStrictly(Q, f)(Q.alloc(3))).toEqual(Q.alloc(3));
  expect(() => planOf(inner)).toThrow(/has not run yet/);
});

describe("writes", () => {
  const bounce = (N, body) => {
    if (N.compare(body.y, N.zero) < 0) body.v = N.neg(body.v);
    return body.y;
  };
  const [inner, identity] = [compile(i32, bounce), compile(i32, (_, body) => body)];
  const flipping = (N, body) => Object.assign(body, { v: N.neg(body.v) });
  test.each([
    ["to a record", bounce],
    ["to a tuple", (N, body) => body.list.push(N.neg(body.y))],
    ["of a constant", (N, body) => N.equals(body.y, -1) && Object.assign(body, { v: 0 }).y],
    ["that deletes", (N, body) => N.equals(body.y, -1) && Reflect.deleteProperty(body, "v")],
    ["from a callback", (N, body) => loop(body.y, (y) => N.add(y, bounce(N, body)), { times: 3 })],
    ["to a loop's state", (N, body) => loop(body, (state) => flipping(N, state), { times: 3 }).y],
    [
      "to what a loop gave back",
      (N, body) =>
        flipping(
          N,
          loop(body, (state) => state, { times: 1 }),
        ).y,
    ],
    ["in another compiled function", (_, body) => inner(body)],
    ["to what that gave back", (N, body) => flipping(N, identity(body)).y],
    ["to a record of its own, in another", (_, { y, v }) => ((own) => [inner(own), own.v])({ y, v })],
  ])("a write %s happens once in each call", (_, f) => {
    const compiled = agrees(i32, f, ...[1, -1].map((y) => [{ y, v: -2, list: [] }]));
    expect(planOf(compiled)).toEqual({ target: "interpreter", reason: expect.stringMatching(/writes to.*plain/) });
  });

  test("so does one behind a tag", () => {
    const f = (N, body) => (body.kind === 1 ? flipping(N, body) : body).y;
    agrees(i32, f, ...[0, 1, 0, 1].map((kind) => [{ kind, y: 3, v: -2 }]));
  });

  test("a write to a packed argument, or arithmetic on an index, is refused with the advice to leave it plain", () => {
    for (const f of [
      (_, xs) => Object.assign(xs, [1]),
      (_, xs) => xs.fill(0),
      (_, xs) => xs.map((_x, at) => xs[at + 1]),
    ])
      expect(() => compile(Q, f)(ramp(Q, 3))).toThrow(/better left plain/);
  });
});

test.each([
  [fixedDecimal(i32, 2), (N, a, b) => N.add(a, b)],
  [fixedDecimal(i32, 2), (N, a, b) => [N.add(a, a), N.neg(b)][1]],
  [fixedDecimal(i32, 2), (N, a, b) => loop(a, (x) => N.add(x, b), { times: 2 })],
  [fixedDecimal(i32, 2), (N, a, b) => N.add(N.compare(b, N.zero) > 0 ? a : b, b)],
  [Q, (N, a) => N.sqrt(a)],
  [Q, (N, a, b) => lerp(N, a, b, b)],
  [Q, (N, a, b) => N.sqrt(N.toNumber(N.add(b, N.round(a))))],
  [Q, (N, a, b) => N.sqrt(N.min(N.add(N.round(a), b), undefined))],
  [i16, (N, a, b) => clamp(N, a, N.zero, b)],
  [f32, (N, a, b) => lerp(N, a, b, b)],
])("a checked member keeps its check, on $name", (N, f) => {
  const compiled = compile(N, f);
  expect(outcome(() => compiled(0, 0))).toBe(outcome(() => f(N, 0, 0)));
  for (const a of [19.99, Number.NaN, 2 ** 40 + 1])
    expect(outcome(() => compiled(a, 5))).toBe(outcome(() => f(N, a, 5)));
  expect(outcome(() => compiled(19.99, 5))).toBe("invalid-argument");
});

describe.each([Q, W])("arrays in results, on $name", (N) => {
  const twice = (M, xs) => xs.map((x) => M.add(x, x));
  const resultsOf = (f, xs = ramp(N, 40)) => {
    const compiled = compile(N, f);
    return [compiled(xs), compiled(xs), compiled(xs)].slice(1);
  };

  test.each([
    ["of a length", (M, xs) => [M.alloc(xs.length), M.alloc(xs.length)]],
    ["of a constant length", (M) => [M.alloc(4), M.alloc(4)]],
    ["from equal maps", (M, xs) => [twice(M, xs), twice(M, xs)]],
    ["from equal library calls", (M, xs) => [core.convolve(M, xs, xs), core.convolve(M, xs, xs)]],
    ["of totals", (M, xs) => [core.cumulativeSum(M, xs), core.cumulativeSum(M, xs)]],
    ["that are views", (_, xs) => [xs.subarray(0), xs.subarray(0)]],
  ])("two %s are fresh in each call", (_, f) => {
    const xs = ramp(N, 40);
    const results = resultsOf(f, xs);
    expect([new Set([xs, ...results.flat()]).size, results[0]]).toEqual([5, f(N, xs)]);
  });

  test("an array that comes twice is one array, and a view shares its memory", () => {
    const [[first, again, view]] = resultsOf((M, xs) => ((ys) => [ys, ys, ys.subarray(2)])(twice(M, xs)));
    expect([first === again, view.buffer === first.buffer, view.byteOffset]).toEqual([
      true,
      true,
      2 * first.BYTES_PER_ELEMENT,
    ]);
  });

  test("an argument, or an array from outside, comes back as itself", () => {
    const [table, body] = [ramp(N, 3), { at: [N.one, N.one], samples: ramp(N, 9) }];
    expect(resultsOf(() => table)[1]).toBe(table);
    const [, [whole, at, samples]] = resultsOf(
      (M, given) => [given, given.at, given.samples, sumAll(M, given.samples)],
      body,
    );
    expect([whole === body, at === body.at, samples === body.samples]).toEqual([true, true, true]);
  });

  test("arrays may be states", () => {
    const [xs, ys] = [ramp(N, 40), ramp(N, 9)];
    for (const f of [
      (_, as, bs) => as.map((_x) => loop(bs, (rest) => rest.subarray(1), { times: 3 })[0]),
      (M, as) => as.reduce(([sum], x) => [M.add(sum, x), as], [M.zero, twice(M, as)]),
      (M, as) => loop(as, (last) => twice(M, last), { times: 3 }),
    ])
      expect(compileStrictly(N, f)(xs, ys)).toEqual(f(N, xs, ys));
  });
});

test("a map over a Buffer gives a Buffer", () => {
  const compiled = compile(backends.u8, (N, xs) => xs.map((x) => N.add(x, x)));
  for (const xs of [Uint8Array.of(1, 2), Buffer.of(1, 2), Buffer.of(3), Uint8Array.of(3)])
    expect(compiled(xs)).toStrictEqual(xs.map((x) => 2 * x));
});

test("a value, a tuple and a record are different shapes", () => {
  const { one } = rational;
  const f = (N, x) => (Array.isArray(x) ? sumAll(N, x) : "boxed" in x ? x.boxed : x);
  agrees(rational, f, [one], [[one, one]], [{ boxed: one }]);
  agrees(Q, (N, x) => (Array.isArray(x) ? N.one : N.zero), [{}], [[]]);
});

test("an object that changes between two steps is read at each", () => {
  const sumOfHalves = (N, x) => {
    const ratio = { numerator: 1n, denominator: 1n };
    return [1n, 2n, 4n].reduce((sum, denominator) => N.add(sum, N.fromRatio(Object.assign(ratio, { denominator }))), x);
  };
  for (const N of [Q, rational, decimal(2)]) expect(N.toNumber(fuse(N, sumOfHalves)([N.zero])[0])).toBe(1.75);
  const bothWays = ({ W: Long, i64: Whole }, x) => {
    const options = { rounding: "floor" };
    return [
      convert(Long, Whole, x, options),
      convert(Long, Whole, x, Object.assign(options, { rounding: "ceil" })),
      [x],
    ];
  };
  agrees({ W, i64 }, bothWays, [W.one], [W.from(1.5)]);
});

describe("a loop in a branch that is not taken does not run", () => {
  test("whatever its count", () => {
    const f = (N, x, k) => (N.compare(k, 0) > 0 ? loop(x, (y) => N.mulAdd(y, y, x), { times: N.toNumber(k) }) : x);
    const byElement = (N, x, k) =>
      N.compare(x, 100) > 0 ? loop(x, (y) => N.mulAdd(y, y, x), { times: N.toNumber(k) }) : x;
    const xs = ramp(i32, 4096);
    for (const fused of [fuse(i32, f), fuse(i32, byElement)]) expect(fused(xs, -1)).toEqual(xs);
    expect(fuse(i32, byElement)(xs, 2 ** 31 - 1)).toEqual(xs);
  });

  test("over an array", () => {
    const f = (N, xs) => xs.map((x) => (N.compare(x, N.zero) < 0 ? xs.reduce((sum, y) => N.mulAdd(sum, y, x), x) : x));
    const long = new Int32Array(1_000_000).map((_, at) => at % 50);
    expect(Buffer.compare(Buffer.from(compileStrictly(i32, f)(long).buffer), Buffer.from(long.buffer))).toBe(0);
  });
});

test("a count may be huge if until ends the loop, and must be a whole number", () => {
  const halved = (times) => (N, x) =>
    loop(x, (y) => N.div(y, N.from(2)), { times, until: (y) => N.compare(y, N.one) <= 0 });
  const [fused, xs] = [fuse(Q, halved(1e12)), ramp(Q, 64)];
  expect([fused(xs), planOf(fused).target]).toEqual([
    xs.map((x) => halved(1e12)(Q, x)),
    WASM ? "simd" : CODEGEN ? "javascript" : "interpreter",
  ]);
  for (const times of [-1, 0.5, Infinity]) {
    expect(outcome(() => fuse(Q, halved(times)))).toBe("invalid-argument");
    expect(outcome(() => compile(Q, halved(times))(Q.one))).toBe("invalid-argument");
  }
});

test("a first call of fuse that throws leaves the results before that element", () => {
  const out = [7, 7, 7];
  const fused = fuse(i32, (N, x) => (N.compare(x, 5) > 0 ? x : N.div(6, x)));
  expect([outcome(() => fused([2, 0, 3], out)), out]).toEqual(["divide-by-zero", [3, 7, 7]]);
});

test.runIf(WASM && CODEGEN).each([Q, number])("a step too long for JavaScript runs in WebAssembly, on $name", (N) => {
  const spread = (M, ys) => ys.map((y, at) => M.sub(M.mul(ys[(at + 1) % 200], ys[(at + 2) % 200]), y));
  const f = (M, ys) => Array.from({ length: 12 }).reduce((last) => spread(M, last), ys);
  const [compiled, ys] = [compileStrictly(N, f), Array.from({ length: 200 }, (_, at) => N.from(Math.sin(at) / 4))];
  expect([compiled(ys), planOf(compiled.compiled).target]).toEqual([f(N, ys), "wasm"]);
});

describe("what is too large runs as written", () => {
  test("300,000 booleans", () => {
    const flags = Array.from({ length: 300_000 }, (_, at) => at % 3 === 0);
    agrees(i32, (N, x, all) => (all[299_997] ? N.neg(x) : x), [5, flags]);
  });

  test("3,000 sines", () => {
    const E = elementary(fixed(i16, dot(12)));
    const f = (N, x) => Array.from({ length: 3000 }).reduce((y) => N.sin(N.add(y, x)), x);
    const [fused, xs] = [fuse(E, f), E.alloc(64).fill(E.one)];
    expect([fused(xs), planOf(fused).target]).toEqual([xs.map((x) => f(E, x)), "interpreter"]);
    if (CODEGEN) expect(planOf(fused).reason).toMatch(/too many steps/);
  });

  test("and a for that is too long to record is blamed itself", () => {
    const f = (N, x) => Array.from({ length: 300_000 }).reduce((y) => N.add(y, x), x);
    expect(() => compile(Q, f)(Q.one)).toThrow(/unrolls each for/);
  });
});

describe("planOf tells what ran", () => {
  const total = (N, xs) => xs.reduce((sum, x) => N.mulAdd(sum, x, x), N.zero);

  test.runIf(CODEGEN && WASM)("after configure has turned WebAssembly off", () => {
    const [compiled, xs] = [compileStrictly(Q, total), ramp(Q, 999)];
    compiled(xs);
    configure({ wasm: false });
    const result = outcome(() => compiled(xs));
    configure({ wasm: true });
    expect([result, planOf(compiled.compiled)]).toEqual([
      total(Q, xs),
      { target: "javascript", reason: "configure has turned WebAssembly off" },
    ]);
  });

  test.runIf(CODEGEN && WASM)("once calls prove too short, or their arrays too long to copy", () => {
    const lookUp = (N, xs, table) => xs.map((x) => table[N.toNumber(x)]);
    const [compiled, table] = [compileStrictly(i32, lookUp), new Int32Array(1e6).map((_, at) => -at)];
    const planAfter = (calls, xs, ys) => {
      for (let call = 0; call < calls; call++) expect(compiled(xs, ys)[0]).toBe(-1);
      return planOf(compiled.compiled);
    };
    expect(planAfter(1, ramp(i32, 2), table.subarray(0, 9)).target).toBe("simd");
    expect(planAfter(2000, ramp(i32, 2), table.subarray(0, 9))).toEqual({
      target: "javascript",
      reason: expect.stringMatching(/too little to repay/),
    });
    expect(planAfter(1, ramp(i32, 999), table)).toEqual({
      target: "javascript",
      reason: expect.stringMatching(/copying/),
    });
    expect(planAfter(1, ramp(i32, 999), table.subarray(0, 99)).target).toBe("simd");
  });

  test.runIf(CODEGEN)("when a step fails and the function catches the error", () => {
    const counted = counting(Q, (N, x) => outcome(() => N.div(N.one, x)));
    const compiled = compile(Q, counted);
    const runs = [Q.one, Q.zero, Q.one].map((x) => [callsOfF(counted, () => compiled(x)), planOf(compiled).target]);
    expect(runs).toEqual([
      [0, "javascript"],
      [1, "interpreter"],
      [0, "javascript"],
    ]);
  });

  test.runIf(CODEGEN && WASM)("and names the step that has no machine code", () => {
    for (const [name, step] of [
      ["gcd", (N, x) => core.gcd(N, x, 12)],
      ["nextUp", (N, x) => core.nextUp(N, x)],
      ["median", (N, x) => core.median(N, [x, x, 3])],
    ]) {
      const fused = fuse(i32, step);
      fused(ramp(i32, 999));
      expect(planOf(fused).reason).toBe(`${name} has no machine code, and is called in JavaScript`);
    }
  });

  test.runIf(CODEGEN)("floats stay in JavaScript where most of their time goes to its functions", () => {
    const R = elementary(number);
    const fused = fuse(R, (N, x) => core.polynomial(N, Array(20).fill(0.5), N.exp(N.log(N.exp(x)))));
    fused(ramp(R, 999));
    expect(planOf(fused).target).toBe("javascript");
  });
});

test("a compiled or fused function that is called on constants inside a recording runs by itself", () => {
  const cubed = (N, x) => loop(x, (y) => N.mul(y, x), { times: 2 });
  const [fused, compiled] = [fuse(Q, cubed), compile(Q, (N, x) => outcome(() => N.div(cubed(N, x), x)))];
  compiled(Q.one);
  agrees(Q, (N, x) => [N.add(x, fused([Q.from(2)])[0]), compiled(Q.zero)], [Q.one]);
});

test("exact calculations may nest, and a member named attempt means nothing", () => {
  const D = elementary(decimal(4));
  const nested = (Reals, x) => [Reals.exp(x), power(dual(D), dual(D).one, 2)][0];
  expect(D.format(roundOnce(D, "nearest", nested, D.one))).toBe("2.7183");
  expect(power({ ...D, attempt: 1 }, D.from(2), 3)).toBe(D.from(8));
});
