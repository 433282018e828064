// Builds and runs one small program with each tool, in a folder from which the package and the tools can be imported.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The user's code. It divides by zero on line 5 of its TypeScript, and on line 3 of its JavaScript. */
const SOURCES = {
  "src/formats.js": `import { Dot16, fixed, i32 } from "numeric-traits/backends";
export const Q = fixed(i32, Dot16);`,
  "src/mean.ts": `import type { Field } from "numeric-traits";

export const mean = <T>(N: Field<T>, values: readonly T[]): T => {
  const sum: T = values.reduce((total, value) => N.add(total, value), N.zero);
  return N.div(sum, N.from(values.length));
};`,
  "src/plain-mean.js": `export function mean(N, values) {
  const sum = values.reduce((total, value) => N.add(total, value), N.zero);
  return N.div(sum, N.from(values.length));
}`,
  "numeric-traits.config.js": `import { number } from "numeric-traits/backends";
import { Q } from "./src/formats.js";
export default { backends: [number, Q] };`,
};

/** Prints the mean, how often a stand-in for the backend had to add, and the stack of an error. */
const main = (module: string): string => `import { freezeBackend } from "numeric-traits/toolkit";
import { Q } from "./formats.js";
import { mean } from "./${module}";
let calls = 0;
const spy = freezeBackend({ ...Q, add: (a, b) => ++calls && Q.add(a, b) }, undefined, Q.hooks);
console.log(Q.format(mean(spy, [Q.from(1), Q.from(2)])), calls);
try { mean(Q, []); } catch (error) { console.log(error.stack); }`;

const PLUGIN = `import { specialize } from "numeric-traits/plugin"; import options from "./numeric-traits.config.js";`;
const webpackLike = (name: string, from: string): string => `import ${from};
  const config = { mode: "production", optimization: { minimize: false }, target: "node", devtool: "source-map", entry: "./src/plain.js",
    output: { path: import.meta.dirname + "/out", filename: "${name}.cjs" }, plugins: [specialize.${name}(options)] };
  await new Promise((resolve, reject) => ${name}(config, (error, stats) => (error || stats.hasErrors() ? reject(error ?? stats.toString()) : resolve())));
  await import("./out/${name}.cjs");`;
const rollupLike = (name: string, input: string): string => `import { ${name} } from "${name}";
  const bundle = await ${name}({ input: "${input}", external: /^numeric-traits/, plugins: [specialize.${name}(options)] });
  await bundle.write({ file: "out/${name}.js", sourcemap: true }); await import("./out/${name}.js");`;

/** For each tool, a script that builds the program and runs it. */
const SCRIPTS = {
  vite: `import { build } from "vite";
    await build({ configFile: false, logLevel: "error", plugins: [specialize.vite(options)], build: { ssr: "src/typed.js", outDir: "out/vite", sourcemap: true } });
    await import("./out/vite/typed.js");`,
  "vite-server": `import { createServer, createServerModuleRunner } from "vite";
    const server = await createServer({ configFile: false, logLevel: "error", plugins: [specialize.vite(options)], server: { middlewareMode: true, ws: false },
      optimizeDeps: { noDiscovery: true }, ssr: { external: ["numeric-traits"] } });
    const { code } = await server.transformRequest("/src/mean.ts");
    if (!code.includes("switch")) throw new Error("a browser would get no copies");
    await createServerModuleRunner(server.environments.ssr, { hmr: false }).import("/src/typed.js"); await server.close();`,
  esbuild: `import { build } from "esbuild";
    await build({ entryPoints: ["src/typed.js"], bundle: true, format: "esm", sourcemap: true, outfile: "out/esbuild.js", plugins: [specialize.esbuild(options)] });
    await import("./out/esbuild.js");`,
  rollup: rollupLike("rollup", "src/plain.js"),
  rolldown: rollupLike("rolldown", "src/typed.js"),
  webpack: webpackLike("webpack", 'webpack from "webpack"'),
  rspack: webpackLike("rspack", '{ rspack } from "@rspack/core"'),
};

/** Tries every bundler, and the loader of each of these Node binaries. It returns what went wrong. */
export function checkTools(folder: string, nodes: readonly string[]): string[] {
  const scripts = Object.entries(SCRIPTS).map(([name, script]) => [`${name}.js`, PLUGIN + script]);
  for (const [name, text] of Object.entries({
    ...SOURCES,
    ...Object.fromEntries(scripts),
    "src/typed.js": main("mean.ts"),
    "src/plain.js": main("plain-mean.js"),
  })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text as string);
  }
  const register = ["--import", "numeric-traits/register"];
  const commands = [
    ...scripts.map(([name]) => [process.execPath, "--enable-source-maps", name]),
    ...nodes.flatMap((node) => [
      [node, ...register, "src/plain.js"],
      [node, "--import", "tsx", ...register, "src/typed.js"],
    ]),
  ];
  return commands.flatMap(([command, ...parts]) => {
    const { stdout, stderr } = spawnSync(command, parts, { cwd: folder, encoding: "utf8", timeout: 100_000 });
    const firstOwnFrame = stdout.split("\n").find((line) => /mean\.[jt]s:/.test(line)) ?? "";
    const isRight = stdout.startsWith("1.5 0\n") && /\/mean\.ts:5:|plain-mean\.js:3:/.test(firstOwnFrame);
    return isRight ? [] : `${command} ${parts.join(" ")}:\n${stdout}${stderr}`;
  });
}
