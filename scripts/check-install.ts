// Installs the package as strangers do, from a tarball and from a git URL, and uses it outside the checkout.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { checkMessages } from "./compiler-messages.js";
import { checkTools } from "./plugin/tools.js";

const root = process.cwd();
const scratch = mkdtempSync(join(tmpdir(), "numeric-traits-"));

function run(folder: string, command: string, ...parts: string[]): string {
  return execFileSync(command, parts, { cwd: folder, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
}

const USE = `
const Q = elementary(fixed(i32, Dot16));
console.log(Q.format(Q.sqrt(sumAll(standard.get("fixed<i32,16>"), [Q.from(1.25), Q.one]))), typeof defineNumeric, typeof vec2, typeof fft);`;

const IMPORTS = {
  "numeric-traits": "sumAll",
  "numeric-traits/backends": "Dot16, fixed, i32, standard",
  "numeric-traits/elementary": "elementary",
  "numeric-traits/linear": "vec2",
  "numeric-traits/signal": "fft",
  "numeric-traits/toolkit": "defineNumeric",
};

function program(line: (entry: string, names: string) => string): string {
  return (
    Object.entries(IMPORTS)
      .map(([entry, names]) => line(entry, names))
      .join("\n") + USE
  );
}

const imported = program((entry, names) => `import { ${names} } from "${entry}";`);
const required = program((entry, names) => `const { ${names} } = require("${entry}");`);
const typed = `${imported}
import { laws } from "numeric-traits/laws";
export const inferred = { Q, sumAll, registry: standard.register({ name: "mine", zero: 0 }), packed: Q.alloc(1), V: vec2(Q) };
export const names: string[] = laws(Q).map((law) => law.name);
// @ts-expect-error formats do not mix
Q.add(Q.one, i32.one);`;

function tryOut(name: string, source: string): string {
  const folder = join(scratch, name);
  mkdirSync(folder);
  const files = { "package.json": "{}", "use.mjs": imported, "use.cjs": required, "use.mts": typed, "use.cts": typed };
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  run(folder, "npm", "install", "--silent", source);
  assert.deepEqual(
    readdirSync(join(folder, "node_modules")).filter((entry) => !entry.startsWith(".")),
    ["numeric-traits"],
  );
  for (const file of ["use.mjs", "use.cjs"]) assert.equal(run(folder, "node", file), "1.5 function function function");
  console.log(`from a ${name}: import and require work`);
  return folder;
}

const LAWS = `import { i32 } from "numeric-traits/backends";
import { laws } from "numeric-traits/laws";
const checkAll = async (N) => { for (const law of laws(N)) await law.check(); };
test("a sound backend passes", () => checkAll(i32));
test("a broken one fails", () => expect(checkAll({ ...i32, add: i32.sub })).rejects.toThrow(/add/));`;

/** The manual's recipe for Jest, running the laws on each version of fast-check. */
function tryRunners(folder: string): void {
  writeFileSync(join(folder, "laws.test.js"), LAWS);
  run(folder, "npm", "pkg", "set", "type=module");
  run(folder, "npm", "install", "--silent", "jest@30");
  // fast-check 5 needs a newer Node than this package does.
  const newer = process.env.NODE_24;
  if (!newer) console.log("fast-check 5 is not tried; set NODE_24 to a Node 24 binary for that");
  const nodes = { 4: process.execPath, ...(newer && { 5: newer }) };

  for (const [version, node] of Object.entries(nodes)) {
    run(folder, "npm", "install", "--silent", `fast-check@${version}`);
    run(folder, node, "--experimental-vm-modules", "node_modules/jest/bin/jest.js");
    console.log(`the laws work in Jest, on fast-check ${version}`);
  }
}

const TOOLS = [
  "oxc-parser",
  "magic-string",
  "unplugin",
  "vite",
  "esbuild",
  "rollup",
  "rolldown",
  "webpack",
  "@rspack/core",
  "tsx",
];

const PLUGIN_TYPES = `import type { BuildOptions } from "esbuild";
import { number } from "numeric-traits/backends";
import { specialize } from "numeric-traits/plugin";
import type { RollupOptions } from "rollup";
import type { UserConfig } from "vite";
import type { Configuration } from "webpack";
const options = { backends: [number] };
export const configs: [UserConfig, RollupOptions, BuildOptions, Configuration] = [
  { plugins: [specialize.vite(options)] },
  { plugins: [specialize.rollup(options)] },
  { plugins: [specialize.esbuild(options)] },
  { plugins: [specialize.webpack(options)] },
];`;

/** The plugin in each bundler, and in the loader of this Node and of Node 24. */
function tryPlugin(folder: string): void {
  const { devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  run(folder, "npm", "install", "--silent", ...TOOLS.map((name) => `${name}@${devDependencies[name]}`));
  assert.deepEqual(checkTools(folder, [process.execPath, ...(process.env.NODE_24 ? [process.env.NODE_24] : [])]), []);
  writeFileSync(join(folder, "configs.mts"), PLUGIN_TYPES);
  run(folder, "npx", "tsc", "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "configs.mts");
  console.log("the plugin works in each bundler, and in Node's loader");
}

try {
  const tarball = run(root, "npm", "pack", "--silent", "--pack-destination", scratch).split("\n").at(-1) ?? "";
  const folder = tryOut("tarball", join(scratch, tarball));
  for (const version of ["5.9", "7"]) {
    run(folder, "npm", "install", "--silent", `typescript@${version}`, "fast-check@4");
    const strictly = ["--noEmit", "--declaration", "--strict", "--target", "es2022"];
    run(folder, "npx", "tsc", ...strictly, "--module", "nodenext", "use.mts", "use.cts");
    run(folder, "npx", "tsc", ...strictly, "--module", "preserve", "use.mts");
    const errorsIn = (file: string): string =>
      spawnSync("npx", ["tsc", ...strictly, "--module", "nodenext", file], { cwd: folder, encoding: "utf8" }).stdout;
    assert.deepEqual(checkMessages(folder, errorsIn), []);
    console.log(`types work on TypeScript: ${run(folder, "npx", "tsc", "--version")}`);
  }
  tryRunners(folder);
  tryPlugin(folder);
  // This installs what is committed, not the working tree.
  tryOut("git-url", `git+${pathToFileURL(root)}`);
} finally {
  rmSync(scratch, { recursive: true });
}
