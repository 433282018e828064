import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as core from "numeric-traits";
import * as backends from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { expect, test } from "vitest";
import { BUNDLES, bundle, modulesIn } from "../../bench/bundles.js";
import { node, scratch } from "../support/programs.js";

test.each(BUNDLES)("$name is within its size, works, and holds nothing of no use to it", (program) => {
  const { code, gzipped } = bundle(program.source);
  const file = join(scratch("bundle"), "program.mjs");
  writeFileSync(file, code);
  expect(gzipped).toBeLessThanOrEqual(program.ceiling ?? program.budget);
  expect(node(file).stdout).toBe("3\n");
  expect(modulesIn(program.source).filter((file) => program.without.test(file))).toEqual([]);
});

test.each([
  ["`sumAll` on `number`", ["floats"]],
  ["`sumAll` on Q16.16", ["binary", "scaled"]],
])("%s holds no other backend", (name, folders) => {
  const files = modulesIn(BUNDLES.find((program) => program.name === name).source);
  const held = files.flatMap((file) => /^build\/modules\/backends\/(\w+)\//.exec(file)?.[1] ?? []);
  expect([...new Set(held)].sort()).toEqual(folders);
  expect(files.filter((file) => /elementary|laws|long|localized|record\/|lowering/.test(file))).toEqual([]);
});

test("a wrapper that is a plain object keeps its exact algorithms in a bundle without the engine of bounds", () => {
  const source = `
    import { lerp, mean, mixed, variance } from "numeric-traits";
    import { boxed, decimal } from "numeric-traits/backends";
    const splitComplex = (N) => ({
      name: "split<" + N.name + ">",
      part: N,
      zero: [N.zero, N.zero],
      one: [N.one, N.zero],
      split: (value) => value,
      join: (parts) => [...parts],
      add: ([a, b], [c, d]) => [N.add(a, c), N.add(b, d)],
      sub: ([a, b], [c, d]) => [N.sub(a, c), N.sub(b, d)],
      mul: ([a, b], [c, d]) => [N.add(N.mul(a, c), N.mul(b, d)), N.add(N.mul(a, d), N.mul(b, c))],
      equals: ([a, b], [c, d]) => N.equals(a, c) && N.equals(b, d),
      createTruncating: (value) => [N.createTruncating(value), N.zero],
      from: (value) => [N.from(value), N.zero],
      toRatio: ([a]) => N.toRatio(a),
      fromRatio: (ratio, options) => [N.fromRatio(ratio, options), N.zero],
      hooks: { rebuild: splitComplex },
    });
    const S = splitComplex(decimal(1));
    const [x, y, t] = [[0n, 0n], [1n, 1n], [5n, 5n]];
    const product = boxed(S).box([5n, 15n]).mul(0.3);
    console.log([lerp(S, x, y, t), mean(S, [x, t]), variance(S, [x, t]), mixed(S, S).mul(y, t), product.raw].join(" "));`;
  const file = join(scratch("bundle"), "wrapper.mjs");
  writeFileSync(file, bundle(source).code);
  // Step by step, 0.1 × 0.5 + 0.1 × 0.5 would round to 0 twice. The variance is 0.25 + 0.25j, which ties to even.
  expect(node(file).stdout).toBe("1,1 2,2 2,2 1,1 2,4\n");
  expect(modulesIn(source).filter((module) => /bounds|series/.test(module))).toEqual([]);
});

test("money code loads no compiler, and a sixth of the package", () => {
  const loaded = (file) => [
    file,
    ...[...readFileSync(file, "utf8").matchAll(/from "(\.[^"]+)"/g)].flatMap(([, path]) =>
      loaded(join(file, "..", path)),
    ),
  ];
  const text = [...new Set(loaded("dist/backends/money/index.js"))].map((file) => readFileSync(file, "utf8")).join();
  expect([text.includes("Tracer"), text.length < 140_000]).toEqual([false, true]);
});

test("an error is shown under the name of its class", () => {
  expect(core.NumericError.name).toBe("NumericError");
});

test("importing compiles nothing, and touches no locale or global", () => {
  const script = `
    const touched = [];
    for (const name of ["Function", "WebAssembly", "Intl"]) {
      Object.defineProperty(globalThis, name, { get: () => void touched.push(name) });
    }
    const before = Reflect.ownKeys(globalThis).length;
    for (const entry of ["", "/backends", "/elementary", "/linear", "/money", "/signal", "/toolkit"]) await import("numeric-traits" + entry);
    process.stdout.write(JSON.stringify([touched, Reflect.ownKeys(globalThis).length - before]));`;
  expect(node("--input-type=module", "--eval", script).stdout).toBe("[[],0]");
});

test("two copies of the package use each other's backends", async () => {
  const folder = scratch("second-copy");
  cpSync("dist", join(folder, "dist"), { recursive: true });
  const [other, theirs] = await Promise.all(
    ["src", "backends"].map((part) => import(pathToFileURL(join(folder, "dist", part, "index.js")).href)),
  );
  const Q = theirs.fixed(theirs.i32, theirs.Dot16);
  expect(Q).not.toBe(backends.fixed(backends.i32, backends.Dot16));

  const values = Q.pack(other.range(Q, Q.zero, 1000, Q.from(1 / 64)));
  expect(Q.format(core.sumAll(Q, values))).toBe("7804.6875");
  expect(core.sumAll(Q, other.sequence(values))).toBe(other.sumAll(Q, core.sequence(values)));
  expect(core.mulEach(Q, values, values)).toEqual(values.map((x) => Q.mul(x, x)));
  expect(core.fuse(Q, (M, x) => other.lerp(M, M.one, x, M.one))(values)).toEqual(values);
  expect(core.convert(Q, backends.decimal(2), elementary(Q).pi)).toBe(314n);
  expect(backends.fixed(theirs.i32, backends.Dot16)).toBe(Q);
  expect(backends.fixed(backends.i32, theirs.Dot16).name).toBe(Q.name);
  expect(
    core
      .createRegistry()
      .register(Q)
      .registerFamily({ examples: [], resolve: () => undefined })
      .resolve(Q.name),
  ).toBe(Q);
  expect(backends.complex(Q).tryParse("1+?i")).toBeUndefined();
  expect(() => Q.div(Q.one, Q.zero)).toThrow(core.NumericError);
});

test("an import that uses nothing adds nothing to a bundle", () => {
  const entries = ["", "/backends", "/elementary", "/linear", "/money", "/signal", "/toolkit"];
  expect(bundle(entries.map((entry, at) => `import * as m${at} from "numeric-traits${entry}";`).join("")).code).toBe(
    "",
  );
});
