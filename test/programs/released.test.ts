import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { node, scratch } from "../support/programs.js";

// The archive is `git archive --format=tar.gz 751ebec api examples type-tests`, kept so that a shallow clone has it too.
// It is unpacked inside this package, so its imports reach today's code.
const folder = scratch("released");
execFileSync("tar", ["-xzf", "test/programs/released.tar.gz", "-C", folder]);

function compileAll(files) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    target: "es2023",
    types: ["node"],
    skipLibCheck: true,
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, include: files }));
  return node("node_modules/typescript/bin/tsc", "-p", folder);
}

test("the release's type tests pass", () => {
  expect(node("node_modules/tsd/dist/cli.js", "--files", "build/test/released/type-tests/*.test-d.ts")).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
});

test("the release's examples compile, and its exports are all there, types included", () => {
  const report = readFileSync(join(folder, "api/numeric-traits.api.md"), "utf8");
  const lines = [...report.matchAll(/^declare namespace (\w+) \{\s+export \{([^}]+)\}/gm)].map(([, entry, list]) => {
    const names = list.split(",").map((item) => item.trim().split(" ").at(-1));
    const imports = names.map((name) => `${name} as ${entry}_${name}`);
    return `export { ${imports} } from "numeric-traits${entry === "main" ? "" : `/${entry}`}";`;
  });
  expect(lines).toHaveLength(5);
  writeFileSync(join(folder, "exports.ts"), lines.join("\n"));
  expect(compileAll(["exports.ts", "examples"])).toMatchObject({ stdout: "", status: 0 });
});
