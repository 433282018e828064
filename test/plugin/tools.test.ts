import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { checkTools } from "../../scripts/plugin/tools.js";
import { scratch } from "../support/programs.js";

test("every bundler, and Node's loader, runs the copies and leads a stack trace to the user's line", () => {
  expect(checkTools(scratch("plugin-tools"), [process.execPath])).toEqual([]);
});

const run = (cwd, ...parts) => spawnSync(process.execPath, parts, { cwd, encoding: "utf8" });

test("the examples print the same with the plugin", () => {
  const folder = scratch("plugin-examples");
  const config = `import { Dot16, Dot32, decimal, dual, fixed, i32, i64, number } from "numeric-traits/backends";
    import { elementary } from "numeric-traits/elementary";
    export default { backends: [elementary(number), elementary(fixed(i32, Dot16)), fixed(i64, Dot32), dual(number), decimal(2)], verbose: true };`;
  writeFileSync(join(folder, "numeric-traits.config.js"), config);
  for (const example of ["lockstep/main.ts", "projectile.ts", "curve-fit.ts"]) {
    const path = resolve("examples", example);
    const { stdout, stderr } = run(folder, "--import", "tsx", "--import", "numeric-traits/register", path);
    expect([stdout, stderr]).toEqual([
      run(folder, "--import", "tsx", path).stdout,
      expect.stringContaining("specialised"),
    ]);
  }
});

test("verbose warns once of each backend that has no copy, and include and exclude choose modules", () => {
  const folder = scratch("plugin-options");
  const files = {
    "numeric-traits.config.js": `import { number } from "numeric-traits/backends";
      export default { backends: [number], include: ["*.{js,mjs}"], exclude: /skipped/, verbose: true };`,
    "main.js": `import { compile } from "numeric-traits"; import { i8, number } from "numeric-traits/backends"; import { f } from "./read.js"; import "./skipped.js";
      for (const N of [number, i8, i8, number, i8]) f(N, 1); compile(number, f)(1);`,
    "read.js": "export const f = (N, x) => N.mul(x, x);",
    "skipped.js": "export const g = (N, x) => N.mul(x, x);",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const lines = run(folder, "--import", "numeric-traits/register", "main.js").stderr.split("\n");
  expect(lines.filter((line) => line.startsWith("numeric-traits")).sort()).toEqual([
    expect.stringMatching(/i8 reached a generic function that has no copy/),
    expect.stringMatching(/specialised f in .*read\.js$/),
  ]);
});

test("a missing configuration, or a missing package, gets a message that says what to do", () => {
  expect(run(scratch("plugin-bare"), "--import", "numeric-traits/register", "--eval", "0").stderr).toMatch(
    /write one that says export default/,
  );
  // Outside the checkout, none of the optional packages can be found.
  const folder = mkdtempSync(join(tmpdir(), "numeric-traits-"));
  for (const part of ["dist", "package.json"]) cpSync(part, join(folder, part), { recursive: true });
  const script = `import { specialize } from "numeric-traits/plugin"; import { number } from "numeric-traits/backends"; specialize.vite({ backends: [number] });`;
  const { stderr } = run(folder, "--input-type=module", "--eval", script);
  rmSync(folder, { recursive: true });
  expect(stderr).toMatch(/unplugin is not installed; run npm install --save-dev oxc-parser magic-string unplugin/);
});
