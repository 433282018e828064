// Each call here is right as it stands. With any one argument replaced by one of the wrong kind, it must be refused.
import * as core from "numeric-traits";
import * as backends from "numeric-traits/backends";
import * as functions from "numeric-traits/elementary";
import * as linear from "numeric-traits/linear";
import * as signal from "numeric-traits/signal";
import { expect, test } from "vitest";

const { audited, bigint, complex, Dot16, Dot32, decimal, dual, fixed, i32, i64, interval, number, rational } = backends;
const { elementary } = functions;
const [Q, M] = [fixed(i32, Dot16), decimal(2)].map(elementary);

const WRONG = [undefined, null, "1", 1.5, Number.NaN, -1, 1n, {}, [null], () => 0, Symbol("s"), true];

/** An argument, with the test for whatever else would be right in its place. */
const argument = (value, allows = () => false) => ({ value, allows });
const optional = ({ value, allows }) => argument(value, (other) => other === undefined || allows(other));
const options = (value) => argument(value, (other) => other === undefined || other?.constructor === Object);
const callback = (value) => argument(value, (other) => typeof other === "function");
const numeral = (value) => argument(value, (other) => typeof other === "number" || typeof other === "bigint");
const text = (value) => argument(value, (other) => typeof other === "string");
const whole = (value) => argument(value, (other) => other === -1 || other === 1n);
const valueIn = (N, value = N.one) => argument(value, N.is);

function exportCalls(N) {
  const [backend, x] = [argument(N), valueIn(N)];
  const list = argument([N.one, N.zero, N.zero, N.one]);
  const [out, shape] = [optional(argument(Array(4).fill(N.zero))), argument({ rows: 2, inner: 2, columns: 2 })];
  const calls = (names, ...tail) => names.split(" ").map((name) => [name, [backend, ...tail]]);
  const has = (member, list) => (member in N ? list : []);
  return [
    ...calls("sumAll sumAllAsync productAll cumulativeSum sumExact mean determinant inverse", list),
    ...calls("norm rootMeanSquare", argument([N.one, N.one, N.one, N.one])),
    ...calls("dotProduct dotProductExact convolve convolveExact", list, list),
    ...calls("addEach subEach mulEach", list, list, out),
    ...calls("divEach", list, argument(Array(4).fill(N.one)), out),
    ...calls("matMul matMulExact", list, list, shape, out),
    ...calls("polynomial scaleEach", list, x),
    ...calls("variance standardDeviation", argument([N.one, N.one]), options({ population: true })),
    ...calls("lerp", x, x, x),
    ...calls("mod", x, x),
    ...calls("roundTo", x, x, optional(argument("floor"))),
    ...calls("power", x, whole(2), options({})),
    ...calls("range", x, argument(2), optional(x)),
    ...calls("linspace", x, x, argument(2)),
    ...calls("solve", list, argument([N.one, N.one])),
    ...calls("convert", backend, x, options({})),
    ...calls("convertEach", backend, list, options({})),
    ...calls("mixed", backend, optional(backend)),
    ...calls("calc calcExact", text("x + 1"), argument({ x: N.one })),
    ...calls(
      "compile",
      callback((B, y) => B.add(y, y)),
    ),
    ...calls(
      "fuse",
      argument((B, y) => B.add(y, y)),
      options({}),
    ),
    ...calls("hasTrait", argument("Ordered")).map(([name, [, trait]]) => [
      name,
      [argument(N, (other) => Object(other) === other), trait],
    ]),
    ...calls("schema", options({})),
    ...calls("localized", argument("en"), options({})),
    ...has("compare", [
      ...calls("minAll maxAll median", list),
      ...calls("quantile", list, argument(0.5)),
      ...calls("clamp", x, x, x),
      ...calls("sign", x),
    ]),
    ...has("toRaw", [
      ...calls("allocate", x, argument([1, 2])),
      ...calls(
        "uniform",
        callback(() => 7),
        valueIn(N, N.zero),
        x,
      ),
    ]),
    ...calls("mat3 mat4"),
    ...calls(
      "gradient",
      callback((_, y) => y),
    ),
    ...calls("biquad", backend, argument([{ b0: N.one, b1: N.one, b2: N.one, a1: N.one, a2: N.one }])),
    ...has("sin", calls("fft inverseFft", list, list, options({}))),
    ...has("hypot", calls("vec2 vec3 quaternion elementary correctlyRounded")),
    ...(N === bigint ? [...calls("isqrt", x), ...calls("gcd lcm floorDiv", x, x)] : []),
    ...has("bits", [
      ...calls("popCount leadingZeros trailingZeros", x),
      ...calls(
        "rotateLeft rotateRight",
        x,
        argument(2, (other) => other === -1),
      ),
    ]),
    ...has("policy", calls("nextUp nextDown", x)),
    ...has("compare", [...calls("isFinite isInteger", x), ...calls("copySign", x, x)]),
  ];
}

/** The calls that were accepted, or that threw something other than a `NumericError`. */
async function unrefused(label, run, given) {
  await run(...given.map(({ value }) => value));
  const found = [];
  for (const [at, { allows }] of given.entries()) {
    for (const wrong of WRONG.filter((other) => !allows(other))) {
      try {
        await run(...given.map(({ value }) => value).toSpliced(at, 1, wrong));
      } catch (error) {
        if (error instanceof core.NumericError) continue;
      }
      found.push(`${label}, with ${String(wrong)} as argument ${at + 1}`);
    }
  }
  return found;
}

const EXPORTS = { ...core, ...functions, ...linear, ...signal };
const SUBJECTS = [
  Q,
  M,
  bigint,
  rational,
  number,
  complex(number),
  elementary(dual(M)),
  elementary(interval(Q)),
  audited(M),
];

test.each(SUBJECTS)("algorithms on $name refuse each wrong argument", async (N) => {
  const found = [];
  for (const [name, given] of exportCalls(N)) found.push(...(await unrefused(name, EXPORTS[name], given)));
  expect(found.join()).toBe("");
});

test("every algorithm has its call above", () => {
  const named = SUBJECTS.flatMap(exportCalls).map(([name]) => name);
  const others = Object.keys(EXPORTS).filter((name) => !named.includes(name));
  expect(others.sort()).toEqual(
    [...Object.keys(PLAIN_CALLS), "NumericError", "createRegistry", "empty"].filter((name) => name in EXPORTS).sort(),
  );
});

const anything = argument(0, () => true);
const hasRun = (compiled) => [compiled(0), compiled][1];
const PLAIN_CALLS = {
  configure: [options({})],
  createArena: [argument(64)],
  loop: [anything, callback((x) => x), argument({ times: 2 }, () => false)],
  mapWithState: [
    argument([1], Array.isArray),
    anything,
    argument(
      (sum, x) => [sum, x],
      () => false,
    ),
  ],
  planOf: [argument(hasRun(core.compile(Q, (N, x) => N.neg(x))), () => false)],
  sequence: [argument([1], (other) => Array.isArray(other) || typeof other === "function" || other === "1")],
  repeat: [anything, optional(argument(2))],
  iterate: [anything, callback((x) => x)],
  ...Object.fromEntries(
    ["int", "uint", "dot", "decimal", "decimalFloat", "binaryFloat"].map((name) => [name, [argument(8)]]),
  ),
  ...Object.fromEntries(["complex", "dual", "interval", "audited", "boxed"].map((name) => [name, [argument(M)]])),
  fixed: [argument(i32), argument(Dot16)],
  fixedDecimal: [argument(i32), argument(2)],
  unit: [argument(M), argument("m")],
};

test.each(Object.entries(PLAIN_CALLS))("%s refuses each wrong argument", async (name, given) => {
  expect(await unrefused(name, EXPORTS[name] ?? backends[name], given)).toEqual([]);
});

/** The hot operations that docs/errors-and-limits.md lists as unchecked. */
const ON_DOUBLES = /^(add|sub|mul|mulAdd|div|neg|abs|rem|min|max|compare|toNumber|and|or|xor|not|equals|toRaw)$/;
const ON_BIGINTS = /^(equals|toRaw)$/;

test.each([
  [Q, ON_DOUBLES],
  [number, ON_DOUBLES],
  [elementary(fixed(i64, Dot32)), ON_BIGINTS],
  [M, ON_BIGINTS],
  [rational],
  [elementary(backends.boxed(M))],
  [elementary(backends.decimalFloat(9))],
  [backends.fixedDecimal(i64, 2), ON_BIGINTS],
  [elementary(complex(M))],
  [elementary(dual(M))],
  [elementary(interval(M))],
])("the members of backend %# refuse each wrong argument", async (N, unchecked = /^$/) => {
  const x = valueIn(N);
  const calls = (names, ...given) => names.split(" ").map((name) => [name, given]);
  const found = [];
  for (const [name, given] of [
    ...calls("add sub mul div rem min max compare equals and or xor hull intersect hypot pow atan2", x, x),
    ...calls(
      "neg abs not conj toNumber toRatio toRaw width midpoint split sqrt cbrt exp exp2 log log2 log10 sin cos tan atan sinh cosh tanh toRadians toDegrees",
      x,
    ),
    ...calls("mulAdd mulDiv", x, x, x),
    ...calls("from createChecked createSaturating createTruncating", numeral(1)),
    ...calls("round", x, optional(argument("floor"))),
    ...calls("format toBytes", x, options({})),
    ...calls("parse", text("1"), options({})),
    ...calls("fromRatio", argument({ numerator: 1n, denominator: 1n }), options({})),
    ...calls("fromRaw", whole(1)),
    ...calls("with", options({})),
    ...calls("alloc", argument(1)),
    ...calls("pack", argument([N.one])),
  ])
    if (name in N && !unchecked.test(name)) found.push(...(await unrefused(name, N[name], given)));
  expect(found).toEqual([]);
});
