import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { node, scratch, tsx } from "../support/programs.js";

const RELEASES = readdirSync("test/released").filter((name) => /^[\da-f]+$/.test(name));

/** The hashes that each release's lockstep example printed. */
const HASHES = {
  "751ebec": ["898a94ec", "5222d013"],
  "82b64b2": ["898a94ec", "5222d013", "a96333ac"],
  "86e331b": ["898a94ec", "5222d013", "a96333ac"],
};

test("the type tests of every release pass", () => {
  expect(RELEASES).toEqual(Object.keys(HASHES));
  expect(node("node_modules/tsd/dist/cli.js", "--files", "test/released/*/type-tests/*.test-d.ts")).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
});

describe.each(RELEASES)("release %s", (release) => {
  const kept = resolve("test/released", release);

  test("its exports are all there, types included, and its examples compile", () => {
    const folder = scratch(`released-${release}`);
    const lines = readFileSync(join(kept, "exports.txt"), "utf8").trim().split("\n");
    const exports = lines.map((line, at) => line.replace(/(\S+) (\S+)/, `export { $2 as export${at} } from "$1";`));
    writeFileSync(join(folder, "exports.ts"), exports.join("\n"));
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: "nodenext",
      target: "es2023",
      types: ["node"],
      skipLibCheck: true,
    };
    writeFileSync(
      join(folder, "tsconfig.json"),
      JSON.stringify({ compilerOptions, include: ["exports.ts", join(kept, "examples")] }),
    );
    expect(lines.length).toBeGreaterThan(200);
    expect(node("node_modules/typescript/bin/tsc", "-p", folder)).toMatchObject({ stdout: "", status: 0 });
  });

  test("its lockstep example prints the same hashes", () => {
    expect(tsx(join(kept, "examples/lockstep/main.ts")).stdout.match(/\b[\da-f]{8}\b/g)).toEqual(HASHES[release]);
  });
});
