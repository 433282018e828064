// Source that a rewriting tool could change the meaning of. Each module exports `f`, of a backend and two values.
import { SourceMap } from "node:module";
import { Dot16, dual, fixed, i32, number } from "numeric-traits/backends";
import { specialize, specializeSource } from "numeric-traits/plugin";
import { expect, test } from "vitest";
import { loaderIn, settled, spyOn } from "../support/plugin.js";

const load = loaderIn("plugin-syntax");
const Q = fixed(i32, Dot16);
const BACKENDS = [Q, number, dual(number)];

/** Each is copied, and its copy calls no arithmetic member of the backend. */
const WRITTEN_OUT = {
  "a shadowed backend": `export function f(N, a, b) {
    const inner = (N) => N.add(a, b), other = { add: () => 7 };
    { const N = other; a = [a, N.add(a, b)][0]; }
    for (const N of [other]) b = [b, N.add(1, 2)][0];
    try { throw other; } catch (N) { return [N.add(a, b), inner(other), product(), (function N() { return typeof N.add; })()]; }
    function product() { return N.mul(a, b); } }`,
  "a shadowed member, and one that is assigned": `export function f(N, a, b) {
    const { add: plus, mul, zero } = N, minus = N.sub; let { max } = N; max = () => 7;
    return [plus(mul(a, b), zero), minus(a, b), max(a, b), ((plus) => plus(a, b))(() => 8)]; }`,
  "a pattern for the backend":
    "export const f = ({ add, mul, one, ...rest }, a, b) => [add(mul(a, b), one), rest.name];",
  "patterns and defaults among the others": `let count = 0;
    const g = (N, [a, b], { by = N.from(++count) } = {}, ...rest) => [N.mul(N.add(a, b), by), rest];
    export const f = (N, a, b) => [g(N, (function* () { yield a; yield b; })()), g(N, [a, b], {}, 1, 2), count, g.length, g.name];`,
  "side effects in operands": `export function f(N, a, b) {
    const log = [], see = (x) => (log.push(x), x); let at = 0; const list = [a, b];
    return [N.mul(a, (a = b)), N.sub(see(N.mul(see(a), see(b))), see(list[at++])), N.mul(see(a), N.zero), at, log]; }`,
  "operands that call the same function": `export function f(N, a, b, depth = 3) {
    const twice = (x) => N.add(x, x);
    return depth === 0 ? a : N.sub(N.mul(a, twice(b)), N.add(twice(f(N, b, a, depth - 1)), f(N, a, b, depth - 1))); }`,
  "missing semicolons": `export function f(N, a, b) {
    "use strict"
    let sum = a
    N.add(a, b)
    N.zero
    if (sum) N.mul(a, b)
    else N.sub(a, b)
    N.compare(a, b) > 0 && (sum = b)
    sum = N.add(sum, b)
    return sum
  }
  const g = (N, a) => N.neg(a)
  export const other = 1`,
  "a generator": `function* g(N, a, b = N.one) { try { return N.add(N.mul(a, yield a), yield N.sub(a, b)); } finally { yield "end"; } }
    export const f = (N, a, b) => { const [one, two] = [g(N, a, b), g(N, b)];
      return [one.next(), two.next(), one.next(b), two.next(a), one.next(a), two.return(5), one.next(), two.next(), g.constructor.name]; };`,
  "closures that outlive the call": `export const f = (N, a, b) => [a, b].map((x) => async (y) => N.mul(x, await y)).length + [a, b].map((x) => (y) => N.mul(x, y)).map((g) => g(b)).join();`,
  "renamed imports, and a namespace": `import { lerp as mix, clamp as lerp } from "numeric-traits"; import * as traits from "numeric-traits";
    const clamp = () => 7;
    export const f = (N, a, b) => [mix(N, a, b, b), lerp(N, a, N.zero, N.one), clamp(N, a, a, b), traits.calc(N, \`x * y\`, { y: a, "x": b })];`,
  "a local named Math":
    "export function f(N, a, b) { const Math = {}, undefined = 1, NaN = 2, Infinity = 3; return [N.mul(a, b), N.max(a, b), Math]; }",
  "a module's own Math": "const Math = null; export const f = (N, a, b) => N.max(N.mul(a, b), b);",
  "names like the plugin's":
    "const $n0 = 5, $nchoose = 6; export const f = (N, a, b, $n1 = 7) => [N.mul(a, b), $n0, $n1, $nchoose];",
  "this, name, length and hoisting": `import { number } from "numeric-traits/backends";
    const early = g.call("early", number, 1, 2);
    export const f = (N, a, b) => [early, g.call("this", N, a, b), new g(N, a, b), g(N, a, b), g.name, g.length, f.name, f.length];
    function g(N, a, b) { return [typeof this, N.mul(a, b)]; }`,
  "state of the module": "let count = 0; export function f(N, a, b) { count++; return [N.mul(a, b), count]; }",
  "a function that is replaced": `function g(N, a) { return N.neg(a); } const first = g; g = (N, a) => [first(N, a)];
    export const f = (N, a, b) => g(N, N.mul(a, b));`,
  "comments, parentheses and text that is not ASCII": `export const f = (/* ½ */ N, a, b) => ({ "𝑥": (N).mul /* , */ ( (a) , // )
    (0, b) , ) });`,
  "a class": `export function f(N, a, b) { class Body { x = N.zero; static by = N.one; moved() { return N.add(this.x, N.mul(a, b)); } } return new Body().moved(); }`,
  "a default export": "export default function (N, a, b) { return N.mul(a, b); }\nexport const f = (N, a) => N.neg(a);",
};

/** Each may be left alone, and must only keep its meaning. */
const DOUBTFUL = {
  "a backend that is assigned": "export function f(N, a, b) { N = { mul: () => 7 }; return N.mul(a, b); }",
  "a backend that a closure assigns":
    "export function f(N, a, b) { (() => { [N] = [{ mul: () => 7 }]; })(); return N.mul(a, b); }",
  "a backend that is declared again":
    "export function f(N, a, b) { { var N = { mul: () => 7 }; } return N.mul(a, b); }",
  "a member that is assigned":
    "export function f(N, a, b) { try { N.zero = 1; } catch { return 7; } return N.mul(a, b); }",
  arguments: "export function f(N, a) { return [N.mul(a, arguments[2]), (() => arguments.length)()]; }",
  "new.target":
    "function g(N, a) { return [new.target === g, N.neg(a)]; } export const f = (N, a) => [new g(N, a), g(N, a)];",
  eval: 'export function f(N, a, b) { return typeof eval === "function" && N.mul(a, b); }',
  "a default that captures a parameter": "export function f(N, a, b, get = () => a) { a = N.mul(a, b); return get(); }",
  "a function's own name":
    "export const f = function again(N, a, b) { return b === undefined ? a : again(N, N.mul(a, b)); };",
  "an async function":
    "export const f = (N, a, b) => { const log = []; g(N, a, b, log); return log; }; async function g(N, a, b, log) { log.push(N.mul(a, b)); }",
  "spread and optional calls":
    "export const f = (N, a, b) => [N.mul(...[a, b]), N.cbrt?.(a), N?.add(a, b), N.add?.(a, b), N[`mul`](a, b)];",
  "a formula whose record is not plain": `import { calc } from "numeric-traits";
    export const f = (N, a, b) => [calc(N, "a * b", { ...{ a }, b }), calc(N, "a * b", { a, get b() { return a; } }), calc(N, "a", { a, a: b })];`,
  "a wrong guess": `const g = (set, x) => [set.add(x, x).size, set.min]; const h = (range) => range.max - range.min;
    export const f = (N, a) => { let reads = 0; return [g(new Set(), a), h({ min: 1, max: 3, get name() { return reads++; } }), reads]; };`,
  "a constant that the format cannot hold": "export const f = (N, a, b) => (a === b ? a : N.add(a, N.from(1e9)));",
};

async function compare(source, extension) {
  const loaded = await load(source, BACKENDS, extension);
  for (const N of [...BACKENDS, i32, Q])
    for (const pair of [
      [3, 2],
      [2, 2],
    ]) {
      const [wanted, got] = [loaded.plain, loaded.specialised].map(({ f }) => settled(() => f(N, ...pair.map(N.from))));
      expect(got).toEqual(wanted);
    }
  return loaded;
}

async function checkWrittenOut(source, extension) {
  const { plain, specialised, functions } = await compare(source, extension);
  const arithmeticIn = ({ f }) => {
    const { spy, calls } = spyOn(Q);
    f(spy, Q.from(3), Q.from(2));
    return calls.filter((name) => name !== "from");
  };
  expect(functions).toContain("f");
  expect([arithmeticIn(specialised), arithmeticIn(plain).length > 0 || source.includes("traits.")]).toEqual([[], true]);
}

test.each(Object.entries(WRITTEN_OUT))("%s is written out, and means the same", (_, source) => checkWrittenOut(source));

test.each(Object.entries(DOUBTFUL))("%s means the same", async (_, source) => void (await compare(source)));

test("so do TypeScript and JSX", async () => {
  await checkWrittenOut(
    `import type { Real } from "numeric-traits";
    enum Side { Left }
    function g<T>(this: void, N: Real<T>, a: T): T;
    function g<T>(this: void, N: Real<T>, a: T, b?: T): T { return (N as Real<T>).mul(a!, <T>(b ?? a)); }
    export const f = (<T,>(N: Real<T>, a: T, b: T): [T, T] => [g<T>(N, a), N!.add(a satisfies T, [b][Side.Left])]) as unknown;`,
    "ts",
  );
  await checkWrittenOut(
    `const element = (...parts: unknown[]) => parts;
    export const f = <T,>(N: any, a: T, b: T) => <div title={N.mul(a, b)}>N.add(a, b) {N.compare(a, b) < 0 ? <b /> : N.sub(a, b)}</div>;`,
    "tsx",
  );
});

const specialised = (code) => specializeSource(code, { filename: "module.js", backends: BACKENDS });

test("a module that has nothing generic, or does not parse, comes back unchanged", () => {
  for (const code of [
    "export const f = (seen, x) => seen.add(Math.max(x, 0));",
    "export const f = (N, x) => N.mul(x, ;",
    "",
  ])
    expect(specialised(code)).toEqual({ code, map: null, functions: [] });
});

test("a function is generic if it hands its backend to the library, or to another that is", () => {
  const source = `import { sumAll } from "numeric-traits";
    const outer = (N, xs) => inner(N, xs), inner = (N, xs) => sumAll(N, xs), unrelated = (N, xs) => other(N, xs), other = (x) => x;`;
  expect(specialised(source).functions).toEqual(["outer", "inner"]);
});

test("the map leads from each copy to the start of the user's call", () => {
  const { code, map } = specialised("export const f = (N, a, b) => {\n  return [a,\n    N.div(\n a,\n b)];\n};");
  const lines = code.split("\n");
  const places = lines.flatMap((line, at) =>
    line.includes("N.div(") ? new SourceMap(map).findEntry(at, line.indexOf("N.div(")) : [],
  );
  expect(
    places.map(({ originalSource, originalLine, originalColumn }) => [originalSource, originalLine, originalColumn]),
  ).toEqual(Array(3).fill(["module.js", 2, 4]));
});

test("a module of 50,000 lines grows in step with its length", () => {
  const moduleOf = (count) =>
    Array.from(
      { length: count },
      (_, at) =>
        `export function f${at}(N, a, b) {\n  const x = N.mul(a, b);\n  if (N.compare(x, b) > 0) return x;\n  return f${at + 1}(N, x, b);\n}`,
    ).join("\n");
  const [short, long] = [1000, 10_000].map((count) =>
    specializeSource(moduleOf(count), { filename: "long.js", backends: [Q] }),
  );
  expect([long.functions.length, Math.round(long.code.length / short.code.length)]).toEqual([10_000, 10]);
});

test("wrong options get an error that shows the right form", () => {
  for (const options of [
    undefined,
    {},
    { backends: [] },
    { backends: Q },
    { backends: ["number"] },
    { backends: [Q, fixed] },
  ])
    for (const call of [
      () => specialize.vite(options),
      () => specializeSource("", options && { filename: "a.js", ...options }),
    ])
      expect(call).toThrow(
        expect.objectContaining({
          code: "invalid-argument",
          message: expect.stringContaining("{ backends: [number, "),
        }),
      );
  for (const wrong of [{ include: 1 }, { verbose: "yes" }, { includes: "src" }])
    expect(() => specialize.esbuild({ backends: [Q], ...wrong })).toThrow(
      expect.objectContaining({ code: "invalid-argument" }),
    );
  expect(() => specializeSource("", { backends: [Q] })).toThrow(/filename/);
});
