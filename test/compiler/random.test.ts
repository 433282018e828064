import fc from "fast-check";
import { calc, compile, convert, createArena, fuse, mixed, planOf, power } from "numeric-traits";
import { f32, number } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { afterAll, expect, test } from "vitest";
import { compileStrictly, fuseStrictly } from "../support/counted.js";
import { runs } from "../support/effort.js";
import {
  backendOf,
  binaryFormats,
  longFormats,
  narrowFormats,
  outcome,
  rawStream,
  raws,
  scaledFormats,
} from "../support/formats.js";
import { WASM } from "../support/modes.js";
import { SINGLE_STEPS, wholeFunctionOf, wholePrograms } from "../support/random-loops.js";
import { functionOf, programs } from "../support/random-programs.js";

// Every module that the library writes is kept, to be validated by a tool that shares no code with the engine.
const modules = [];
if (WASM) {
  const wabt = await (await import("wabt")).default();
  WebAssembly.Module = new Proxy(WebAssembly.Module, {
    construct: (Real, [bytes]) => modules.push(bytes) && new Real(bytes),
  });
  afterAll(() => {
    expect(modules.length).toBeGreaterThan(20);
    for (const bytes of modules) {
      const module = wabt.readWasm(bytes, { simd: true, sat_float_to_int: true });
      module.validate();
      module.destroy();
    }
  });
}

const LENGTH = 407;
const SPECIALS = [0, -0, 1, -1, Number.NaN, Infinity, -Infinity, 5e-324, 1e38, 0.1];
const formats = fc.oneof(
  { arbitrary: binaryFormats(fc.constantFrom(8, 16, 32, 32, 64)), weight: 3 },
  narrowFormats,
  longFormats,
  scaledFormats,
);

/** A backend, and a list of its values: edge cases, and then seeded ones. */
const samples = fc.oneof(
  {
    weight: 7,
    arbitrary: formats.chain((format) =>
      fc
        .tuple(fc.array(raws(format), { minLength: 24, maxLength: 24 }), fc.nat(), fc.oneof(fc.constant(0), fc.nat(63)))
        .map(([edges, seed, shorten]) => {
          const N = elementary(backendOf(format));
          const next = rawStream(format, seed, shorten % (format.bits ?? 64));
          const list = (side) =>
            Array.from({ length: LENGTH }, (_, at) =>
              N.fromRaw(at < 200 ? edges[(at * (side + 1) + side * (at >> 3)) % 24] : next()),
            );
          return {
            format,
            N,
            lists: [0, 1, 2].map(list),
            [fc.toStringMethod]: () => fc.stringify([format, edges, seed, shorten]),
          };
        }),
    ),
  },
  fc.tuple(fc.constantFrom(number, f32), fc.nat(999)).map(([N, seed]) => ({
    N: elementary(N),
    [fc.toStringMethod]: () => `${N.name} ${seed}`,
    lists: [1, 10, 100].map((stride) =>
      Array.from({ length: LENGTH }, (_, at) =>
        N.from(at < 300 ? SPECIALS[Math.floor((at + seed) / stride) % 10] : Math.tan(at * stride + seed)),
      ),
    ),
  })),
);

const isError = (result) => typeof result === "string";
const same = (a, b) => (isError(a) || isError(b) ? a === b : a.every((value, index) => Object.is(value, b[index])));

function check(N, f, lists, place, single, isStrict = true) {
  const at = (index) => lists.map((list, side) => (single && side === 2 ? list[7] : list[index]));
  const expected = lists[0].map((_, index) => outcome(() => f(N, ...at(index))));
  const compiled = (isStrict ? compileStrictly : compile)(N, f);
  for (const [index, results] of expected.entries()) {
    const got = outcome(() => compiled(...at(index)));
    if (!same(got, results)) expect([at(index), got]).toEqual([at(index), results]);
  }

  const fused = outcome(() => (isStrict ? fuseStrictly : fuse)(N, f));
  // A formula that fails whatever its inputs is refused when it is made.
  if (isError(fused)) return void expect(expected.every(isError)).toBe(true);
  const arena = createArena(5 * 8 * (LENGTH + 16));
  const store = (list) => {
    if (!N.pack || place === "arrays") return [...list];
    if (!place.includes("arena")) return N.pack(list);
    const array = arena.alloc(N, list.length);
    array.set(list);
    return array;
  };
  const attempt = (indices) => {
    const given = lists.map((list) => indices.map((index) => list[index]));
    const inputs = given.map((list, side) => (single && side === 2 ? lists[2][7] : store(list)));
    const outs = place.includes("in place") ? [inputs[1], inputs[0]] : [store(given[0]), store(given[0])];
    const error = indices.map((index) => expected[index]).find(isError);
    expect(outcome(() => fused(...inputs, outs) === outs)).toBe(error ?? true);
    const finished = error
      ? place.includes("in place")
        ? 0
        : indices.findIndex((index) => isError(expected[index]))
      : indices.length;
    for (const [side, out] of outs.entries()) {
      const before = given[place.includes("in place") ? 1 - side : 0];
      const wanted = indices.map((index, position) => (position < finished ? expected[index][side] : before[position]));
      if (!same(wanted, out)) expect([...out]).toEqual(wanted);
    }
  };
  const all = [...expected.keys()];
  const safe = all.filter((index) => !isError(expected[index]));
  // The elements that do not throw are repeated, so that there are enough of them for a kernel.
  const filled = safe.length > 0 ? all.map((index) => safe[index % safe.length]) : [];
  const failing = all.filter((index) => isError(expected[index]));
  if (failing.length === 0 || !place.includes("arena")) attempt(filled);
  if (failing.length > 0) attempt([...filled.slice(0, 390), ...failing.slice(0, 17)]);
}

const places = fc.constantFrom("arrays", "packed", "packed", "packed, in place", "arena", "arena, in place");

test("compile and fuse equal the function itself on random programs, errors included", () => {
  const property = fc.property(samples, programs, places, fc.boolean(), ({ N, lists }, steps, place, single) => {
    check(N, functionOf(steps, lists[1][5]), lists, place, single);
  });
  fc.assert(property, runs(350));
});

test.each(["add", "sub", "mul", "mulAdd", "div", "sqrt", "neg", "abs"])(
  "%s alone is right in every format and policy",
  (name) => {
    const property = fc.property(samples, ({ N, lists }) => {
      const count = { mulAdd: 3, sqrt: 1, neg: 1, abs: 1 }[name] ?? 2;
      check(N, (M, x, y, z) => [M[name]?.(...[x, y, z].slice(0, count)) ?? x, M.min(x, y)], lists, "packed", false);
    });
    fc.assert(property, runs(name.startsWith("mul") || name === "div" ? 250 : 60));
  },
);

test.each([number, f32])("sums with zero keep every sign that shows, on $name", (backend) => {
  const N = elementary(backend);
  const steps = ["add", "sub", "mul", "div", "min"].flatMap((name) =>
    [0, -0, undefined].flatMap((k) => [(M, x, y) => M[name](x, k ?? y), (M, x, y) => M[name](k ?? y, x)]),
  );
  const inputs = [0, -0, -1, Infinity].flatMap((x, _, all) => all.map((y) => [x, y]));
  for (const first of [...steps, (M, x) => M.neg(x), (M, x) => M.sqrt(x)]) {
    for (const second of steps) {
      const f = (M, x, y) => second(M, first(M, M.add(x, M.zero), y), y);
      const compiled = compileStrictly(N, f);
      expect(inputs.map((pair) => compiled(...pair))).toEqual(inputs.map((pair) => f(N, ...pair)));
    }
  }
});

const MODES = [
  "floor",
  "ceil",
  "trunc",
  "expand",
  "halfEven",
  "halfExpand",
  "halfTrunc",
  "halfCeil",
  "halfFloor",
  "exact",
];

test.each(Object.entries(SINGLE_STEPS))("%s alone is right in every format and policy", (name, step) => {
  // Generated code leaves a `lerp` of floats to the function itself where it is not finite.
  const property = fc.property(samples, ({ N, lists }) =>
    check(N, (M, x, y, z) => [step(M, x, y, z) ?? x, y], lists, "packed", false, name !== "lerp" || !!N.fromRaw),
  );
  fc.assert(property, runs(30));
});

test("rounding, small powers and formulas' constants are right in every format and policy", () => {
  const steps = fc.constantFrom(
    ...MODES.map((mode) => (M, x) => M.round(x, mode)),
    (M, x) => power(M, x, 2),
    (M, x) => power(M, x, 3),
    ...["x * 0.98 + y / 60", "x / 3 - 0.1", "2.5 / x + y", "x < 0.3 ? y * -7 : x % 0.75"].map(
      (text) => (M, x, y) => calc(M, text, { x, y }),
    ),
  );
  fc.assert(
    fc.property(samples, steps, ({ N, lists }, step) =>
      check(N, (M, x, y, z) => [step(M, x, y), z], lists, "packed", false),
    ),
    runs(150),
  );
});

const listed = (result) =>
  isError(result) ? result : result.map((part) => (ArrayBuffer.isView(part) ? [...part] : part));
const storable = samples.filter(({ N }) => N.pack);

test("mixed and convert are right between any two formats, in a loop and alone", () => {
  const fits = fc.record(
    { rounding: fc.constantFrom(...MODES), overflow: fc.constantFrom("wrap", "saturate", "throw") },
    { requiredKeys: [] },
  );
  const names = fc.constantFrom("convert", "convert", "add", "sub", "mul", "div", "compare");
  const property = fc.property(storable, storable, names, fits, (left, right, name, fit) => {
    const step = ({ A, B }, x, y) =>
      name === "convert"
        ? convert(B, A, y, fit)
        : name === "compare"
          ? [A.zero, x, A.neg(x)][mixed(A, B).compare(x, y) + 1]
          : mixed(A, B)[name](x, y);
    const [backends, xs, ys] = [{ A: left.N, B: right.N }, left.lists[0], right.lists[1]];
    const [alone, expected] = [
      compileStrictly(backends, step),
      xs.map((x, at) => outcome(() => step(backends, x, ys[at]))),
    ];
    expect(xs.map((x, at) => outcome(() => alone(x, ys[at])))).toEqual(expected);
    const safe = (list) => list.filter((_, at) => !isError(expected[at]));
    const mapped = compileStrictly(backends, (Both, as, bs) => as.map((x, at) => step(Both, x, bs[at])));
    if (safe(xs).length > 0) expect([...mapped(left.N.pack(safe(xs)), right.N.pack(safe(ys)))]).toEqual(safe(expected));
    const error = expected.find(isError);
    if (error) expect(outcome(() => mapped(left.N.pack(xs), right.N.pack(ys)))).toBe(error);
  });
  fc.assert(property, runs(300));
});

test("whole programs, with nested loops, arrays, indexing and two formats, equal the function itself on every target", () => {
  const targets = new Set();
  const property = fc.property(storable, samples, wholePrograms, ({ N, lists }, other, program) => {
    const [f, backends] = [wholeFunctionOf(program), { M: N, Other: other.N }];
    const compiled = compile(backends, f);
    for (const [start, length] of [
      [330, 37],
      [3, 21],
      [0, 0],
      [390, 1],
      [300, 64],
    ]) {
      const inputs = [...lists.slice(0, 2).map((list) => N.pack(list.slice(start, start + length))), lists[2][start]];
      const settle = (run) => {
        try {
          return listed(run());
        } catch (error) {
          return `${error}`;
        }
      };
      expect(settle(() => compiled(...inputs))).toEqual(settle(() => f(backends, ...inputs)));
      targets.add(planOf(compiled).target);
    }
  });
  fc.assert(property, runs(300));
  if (WASM) expect([...targets]).toEqual(expect.arrayContaining(["simd", "wasm"]));
});
