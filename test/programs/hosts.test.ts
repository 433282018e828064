import { buildSync } from "esbuild";
import { getQuickJS } from "quickjs-emscripten";
import { expect, test } from "vitest";
import { node } from "../support/programs.js";

const run = (script, ...flags) => {
  const { stdout, stderr } = node(...flags, "--input-type=module", "--eval", script);
  return stdout + stderr;
};

test("QuickJS reads and prints doubles as V8 does, and its own size limit is `limit`", async () => {
  const contents = `import { power } from "numeric-traits"; import { bigint, number, rational } from "numeric-traits/backends";
    const texts = [];
    for (let x = 5e-324; x < Infinity; x *= 2) texts.push(number.format(-x), rational.format(rational.from(x)));
    globalThis.result = texts.join();
    globalThis.huge = () => { try { power(bigint, 1n << 999_999n, 4, { maxDigits: 1e8 }); } catch (error) { return error.code; } };`;
  const { text } = buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, write: false }).outputFiles[0];
  const engine = await getQuickJS();
  const expected = new Set(new Function(`${text}; return result`)().split(","));
  expect(
    engine
      .evalCode(`${text}; result`)
      .split(",")
      .filter((shown) => !expected.has(shown))
      .map((shown) => shown.slice(0, 30)),
  ).toEqual([]);
  expect(engine.evalCode(`${text}; huge()`)).toBe("limit");
});

test("formats that nobody holds are freed, and one that is held stays the same", () => {
  const script = `
    import { standard } from "numeric-traits/backends";
    const heap = async () => { await new Promise(setImmediate); gc(); return process.memoryUsage().heapUsed; };
    const [held, before] = [standard.resolve("fixed<i99,3>"), await heap()];
    for (let at = 0; at < 4000; at++) standard.resolve(\`fixed<i\${100 + (at % 400)},\${Math.floor(at / 400)}>\`);
    console.log((await heap()) - before < 5e6, held === standard.resolve("fixed<i99,3>"));`;
  expect(run(script, "--expose-gc")).toBe("true true\n");
});

test.each([
  "delete Intl.NumberFormat.prototype.formatToParts",
  "const { formatToParts } = Intl.NumberFormat.prototype; Intl.NumberFormat.prototype.formatToParts = function (x) { return formatToParts.call(this, +x); }",
  "delete globalThis.Intl",
])("a locale call fails with a NumericError after: %s", (damage) => {
  const script = `${damage};
    const [{ localized }, { i32 }] = [await import("numeric-traits"), await import("numeric-traits/backends")];
    for (const call of [() => i32.format(1, { locale: "de" }), () => i32.parse("1", { locale: "de" }), () => localized(i32, "de")]) {
      try { call(); } catch (error) { console.log(error.code); }
    }`;
  expect(run(script)).toBe("invalid-argument\n".repeat(3));
});

test("the package loads after an optimiser has dropped what it takes for dead code", () => {
  const contents = `import { i64 } from "numeric-traits/backends"; console.log(i64.mul(6n, 7n));`;
  const { text } = buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, minify: true, write: false })
    .outputFiles[0];
  expect(text).not.toMatch(/\/\s*0n/);
  expect(run(text)).toBe("42n\n");
});

test("a page that forbids WebAssembly and eval sees one attempt at each", () => {
  const script = `
    const attempts = { wasm: 0, eval: 0 };
    WebAssembly.Module = function () { attempts.wasm++; throw new WebAssembly.CompileError("refused"); };
    globalThis.Function = function () { attempts.eval++; throw new EvalError("refused"); };
    const { fuse, planOf, sumAll } = await import("numeric-traits");
    const { Dot32, fixed, i32, i64 } = await import("numeric-traits/backends");
    const xs = new Int32Array(5000).fill(2);
    const all = Array.from({ length: 30 }, (_, k) => fuse(i32, (N, x) => N.add(x, k)));
    const sums = all.map((fused) => sumAll(i32, fused(xs)));
    for (let at = 0n; at < 1000n; at++) fixed(i64, Dot32).div(at, 7n);
    console.log(JSON.stringify([attempts, sums[29], planOf(all[29]).reason]));`;
  expect(JSON.parse(run(script))).toEqual([
    { wasm: 1, eval: 1 },
    155_000,
    expect.stringMatching(/Content-Security-Policy/),
  ]);
});

test("arenas that are dropped are freed within the same task", () => {
  const script = `
    import { createArena } from "numeric-traits";
    import { i32 } from "numeric-traits/backends";
    for (let count = 0; count < 40; count++) {
      createArena(20e6).alloc(i32, 5e6).fill(1);
      gc();
    }
    console.log(process.memoryUsage().rss);`;
  expect(Number(run(script, "--expose-gc"))).toBeLessThan(250e6);
});

test("a backend that is held stays the one for its arguments, though nothing else holds its part", () => {
  const script = `
    import { decimal, dual } from "numeric-traits/backends";
    import { elementary } from "numeric-traits/elementary";
    import { currency } from "numeric-traits/money";
    const make = () => [currency("KWD"), elementary(decimal(7)), dual(decimal(8))];
    const held = make();
    await new Promise(setImmediate);
    gc();
    console.log(make().map((N, at) => N === held[at]).join());`;
  expect(run(script, "--expose-gc")).toBe("true,true,true\n");
});
