// What the plugin writes out equals the oracle, and whole programs give the same with it and without it.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { compile, gradient } from "numeric-traits";
import {
  audited,
  decimal,
  dot,
  dual,
  f32,
  fixed,
  fixedDecimal,
  i16,
  i32,
  i64,
  number,
  u8,
  u32,
} from "numeric-traits/backends";
import { correctlyRounded, elementary } from "numeric-traits/elementary";
import { expect, test } from "vitest";
import { COLUMNS } from "../grid/columns.js";
import { ROWS } from "../grid/rows.js";
import { runs } from "../support/effort.js";
import { backendOf, binary, narrowFormats, outcome, raws } from "../support/formats.js";
import { limits, MODES, model, POLICIES } from "../support/oracle.js";
import { loaderIn, settled, spyOn } from "../support/plugin.js";
import { chooser, writeProgram } from "../support/program-writer.js";

const load = loaderIn("plugin-arithmetic");
const Q = elementary(fixed(i32, dot(16)));
const ARITIES = { add: 2, sub: 2, mul: 2, div: 2, rem: 2, min: 2, max: 2, neg: 1, abs: 1, mulAdd: 3, mulDiv: 3 };
const MEMBERS = Object.entries(ARITIES)
  .map(([name, count]) => `export const ${name} = (N, a, b, c) => N.${name}(${["a", "b", "c"].slice(0, count)});`)
  .join("\n");

test("the members equal the oracle on every pair of 8 bits, under every policy", async () => {
  const formats = MODES.flatMap((rounding, at) =>
    POLICIES.map((overflow) => binary(8, at % 2 === 0, 1 + (at % 7), { rounding, overflow })),
  );
  const { specialised } = await load(MEMBERS, formats.map(backendOf));
  for (const format of formats) {
    const [N, O, { min, max }, wrong] = [backendOf(format), model(format), limits(format), []];
    let errors = 0;
    for (const name of ["add", "sub", "mul", "div"])
      for (let a = min; a <= max; a++)
        for (let b = min; b <= max; b++) {
          const raw = O[name](a, b);
          // An error costs a thousand times what a result does.
          if (typeof raw === "string" && errors++ % 499 !== 0) continue;
          if (
            !Object.is(
              outcome(() => specialised[name](N, Number(a), Number(b))),
              typeof raw === "string" ? raw : Number(raw),
            )
          )
            wrong.push([name, a, b]);
        }
    expect(wrong.slice(0, 3), JSON.stringify(N.policy)).toEqual([]);
  }
});

test("they equal it on full-range operands of any width, and the commonest call no member", async () => {
  const cases = narrowFormats.chain((format) =>
    fc.tuple(fc.constant(format), fc.array(fc.tuple(...Array(3).fill(raws(format))), { minLength: 30, maxLength: 30 })),
  );
  const property = fc.asyncProperty(cases, async ([format, triples]) => {
    const [N, O] = [backendOf(format), model(format)];
    const [{ specialised }, { spy, calls }] = [await load(MEMBERS, [N]), spyOn(N)];
    for (const triple of triples)
      for (const name of Object.keys(ARITIES)) {
        const raw = O[name](...triple);
        calls.length = 0;
        expect(
          outcome(() => specialised[name](spy, ...triple.map(Number))),
          name,
        ).toBe(typeof raw === "string" ? raw : Number(raw));
        if (typeof raw !== "string" && /^(add|sub|neg|abs|min|max)$/.test(name)) expect(calls).toEqual([]);
      }
  });
  await fc.assert(property, runs(60));
});

const CALLS = [
  ...[
    "N.round(a)",
    'N.round(a, "halfExpand")',
    'N.round(a, "exact")',
    'N.round(a, "wrong")',
    "N.sqrt(a)",
    "N.toNumber(a)",
    "N.from(a)",
  ],
  ...[
    "N.compare(a, b)",
    "N.compare(a, b) >= 0",
    "N.compare(a, N.zero) == -1",
    "N.equals(a, b)",
    "N.mul(a, N.from(-1 / 3))",
    "N.add(a, 5)",
  ],
  ...[
    "N.div(N.one, N.from(3))",
    "N.add(a, N.from(1e30))",
    "N.shl(a, 3)",
    "N.shr(a, 40)",
    "N.xor(a, N.not(b))",
    "N.add(a, b)",
    "N.mul(a, b)",
  ],
  ...[
    "clamp(N, a, b, N.one)",
    "lerp(N, a, b, N.from(0.25))",
    "mod(N, a, b)",
    'roundTo(N, a, b, "floor")',
    "power(N, a, 2)",
    "power(N, a, 0)",
  ],
  ...["a * 0.98 + b / 60", "a < b ? a / b : 1 / 3", "sqrt(a) + exp(-b) * pi", "a + exp(1)", "a", "a +", "c"].map(
    (text) => `calc(N, "${text}", { a, b })`,
  ),
];
const CALLING = `import { calc, clamp, lerp, mod, power, roundTo } from "numeric-traits";
${CALLS.map((call, at) => `export const f${at} = (N, a, b) => ${call};`).join("\n")}`;

test.each(
  [
    number,
    f32,
    Q,
    fixed(i32, dot(16)).with({ overflow: "throw" }),
    fixed(u32, dot(8)),
    fixed(i16, dot(15)),
    fixedDecimal(i32, 2),
  ]
    .map(elementary)
    .concat(u8, i32),
)("other members and the library's functions give the same results and errors, on $name", async (N) => {
  const { plain, specialised } = await load(CALLING, [N]);
  const values = [
    N.zero,
    N.minValue,
    N.maxValue,
    ...[0.3, -0.75, 2.5, 3, -7, Number.NaN, -0, 2 ** 51 + 0.5].map((x) => outcome(() => N.createSaturating(x))),
  ].filter(N.is);
  const isUnchecked = (call) =>
    !N.scale &&
    /^N\.(toNumber|compare|equals|add|mul|xor|sh)|^N\.sqrt/.test(call) &&
    !(N.fromRaw && call.includes("sqrt"));
  for (const [at, call] of CALLS.entries())
    for (const a of [...values, ...(isUnchecked(call) ? [] : [0.1, 2 ** 40 + 1, "1", undefined, 1n])])
      for (const b of values)
        expect(
          settled(() => specialised[`f${at}`](N, a, b)),
          `${call} on ${a}, ${b}`,
        ).toBe(settled(() => plain[`f${at}`](N, a, b)));
});

test.each([elementary(number), Q])("on $name, they call no member but those that have no arithmetic", async (N) => {
  const [{ specialised }, { spy, calls }] = [await load(CALLING, [N]), spyOn(N)];
  const called = (call) => {
    const run = () => specialised[`f${CALLS.indexOf(call)}`](spy, N.from(0.25), N.from(0.75));
    run();
    calls.length = 0;
    run();
    return [...calls];
  };
  for (const call of CALLS.filter((each) =>
    /round\(a\)|N.sqrt|N.from\(a|compare|equals|N.mul|clamp|lerp|, 2\)|0\.98|a < b/.test(each),
  ))
    expect(called(call), call).toEqual([]);
  expect(called(CALLS.find((each) => each.includes("exp(-b)")))).toEqual(["exp"]);
});

test("a copy serves only the arithmetic that it was made for", async () => {
  const source = "export const f = (N, x) => N.sqrt(N.mul(x, N.from(0.3)));";
  const { plain, specialised } = await load(source, [Q, elementary(number), dual(Q)]);
  const { mul } = Q;
  const others = [
    Q.with({ rounding: "ceil" }),
    Q.with({ overflow: "throw" }),
    fixed(i32, dot(16)),
    { ...Q, mul: (a, b) => mul(a, b) + 99 },
    Object.create(Q, { mul: { value: () => 99 } }),
    spyOn({ ...Q, from: () => 99 }, Q.hooks).spy,
    elementary(audited(fixed(i32, dot(16)))),
    correctlyRounded(number),
    undefined,
    "text",
  ];
  for (const N of [Q, ...others, ...others, Q])
    expect(settled(() => specialised.f(N, 70_001))).toBe(settled(() => plain.f(N, 70_001)));
  const compiled = compile(Q, specialised.f);
  expect([compiled(7), compiled(70_001), gradient(Q, specialised.f)(70_001)]).toEqual([
    plain.f(Q, 7),
    plain.f(Q, 70_001),
    gradient(Q, plain.f)(70_001),
  ]);
});

test("a stand-in reaches the real call, which records it or refuses it", async () => {
  const { plain, specialised } = await load(CALLING, [Q]);
  for (const at of CALLS.keys()) {
    const compiledIn = (module) => {
      const compiled = compile(Q, (_, a, b) => module[`f${at}`](Q, a, b));
      return [1, 2].map((x) => outcome(() => compiled(Q.from(x), Q.from(0.5))));
    };
    expect(compiledIn(specialised), CALLS[at]).toEqual(compiledIn(plain));
  }
});

test("the generic code of the grid gives the same on every column", async () => {
  // Each row's function is moved to the top of its module, where the plugin finds it.
  const source = readFileSync("test/grid/rows.ts", "utf8");
  const rows = Object.entries(ROWS).filter(
    ([, { run }]) => /^\(N\b/.test(`${run}`) && !/\b(name|member|expected|side)\b/.test(`${run}`),
  );
  const textOf = (run) =>
    `${run}`.replace(/\(0, ?__vite_ssr_import_\d+__\.(\w+)\)/g, "$1").replace(/__vite_ssr_import_\d+__/g, "core");
  const tops = rows.map(([, { run }], at) => `export const row${at} = ${textOf(run)};`);
  const { plain, specialised, functions } = await load(
    `${source}\n${tops.join("\n")}`,
    COLUMNS.map(({ N }) => N),
    "ts",
  );
  expect(functions.length).toBeGreaterThan(40);
  for (const { N } of COLUMNS)
    for (const [at, [name, { inputs }]] of rows.entries()) {
      const resultIn = (module) =>
        settled(() => [
          ...module[`row${at}`](
            N,
            inputs.map((x) => N.createSaturating(x)),
          ),
        ]);
      expect(resultIn(specialised), `${name} on ${N.name}`).toEqual(resultIn(plain));
    }
});

test("random programs give the same results, errors and writes", async () => {
  const backends = [
    Q,
    elementary(number),
    elementary(f32),
    u8,
    elementary(fixedDecimal(i32, 2)),
    elementary(fixed(i64, dot(32))),
    elementary(decimal(2)),
  ];
  const { numRuns } = runs(300);
  const programs = Array.from({ length: 2 * numRuns }, (_, seed) =>
    writeProgram(chooser(seed), { packs: true }),
  ).filter(({ hasOther }) => !hasOther);
  // Inner compiled functions become generic functions of the module.
  const textOf = ({ text }, at) =>
    text
      .replace(/\b([gh]\d+)\b/g, `$1_${at}`)
      .replace(/^const (h\w+) = .*$/gm, "const $1 = (xs) => xs;")
      .replace(/compile\(BACKENDS, (.*)\);$/gm, "$1;")
      .replace(/\b(g\d+_\d+)\(/g, "$1(M, ")
      .replace(/^return/m, `export const f${at} =`);
  const source = `import { addEach, calc, clamp, convolve, cumulativeSum, dotProduct, isInteger, lerp, loop, mapWithState, maxAll, median,
      mulEach, power, scaleEach, sign, sumAll, sumExact } from "numeric-traits";
    const TABLE = [], fail = () => { throw new RangeError(); }, caught = (run, otherwise) => { try { return run(); } catch { return otherwise; } };
    ${programs.map(textOf).join("\n")}`;
  const { plain, specialised, functions } = await load(source, backends);
  expect(functions.length).toBeGreaterThan(numRuns);
  for (const [at, { takes, text }] of programs.entries()) {
    const N = backends[at % backends.length];
    const outcomeIn = (module) => {
      const { fraction } = chooser(at);
      const value = () => N.createSaturating(6 * fraction() - 2);
      const make = (type) => {
        if (type.parts)
          return Object.assign(
            type.isRecord ? {} : [],
            ...type.parts.map((part, place) => ({ [type.isRecord ? `k${place}` : place]: make(part) })),
          );
        return {
          array: () => (N.pack ?? Array.from)(Array.from({ length: 6 }, value)),
          count: () => 2,
          flag: () => true,
          M: value,
        }[type]();
      };
      const inputs = takes.map(make);
      return [settled(() => module[`f${at}`](N, ...inputs)), inputs];
    };
    const wanted = outcomeIn(plain);
    // An element past the end is no value, and what unchecked members make of that is not defined.
    if (!/undefined|NaN/.test(`${[wanted].flat(9)}`) && !/\]\[|\)\[[vM\d]/.test(text.replaceAll(")[1]", "")))
      expect(outcomeIn(specialised), text).toEqual(wanted);
  }
});
