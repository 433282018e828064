import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { node, scratch } from "../support/programs.js";

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];
const read = (path) => readFileSync(path, "utf8");

/** The code blocks of a page as one program, in which the three kinds of comment become checks. */
function programOf(page) {
  const code = [...read(page).matchAll(/^```ts\n(.*?)^```$/gms)].map(([, block]) => block).join("\n");
  return code
    .replace(/^(.+); \/\/ => (.+)$/gm, "assert.deepEqual<unknown>($1, $2);")
    .replace(/^(.+); \/\/ throws (.+)$/gm, 'assert.throws(() => $1, { code: "$2" });')
    .replace(/^(.+); \/\/ does not compile$/gm, "// @ts-expect-error\n() => $1;");
}

test("the examples in the docs compile, and give what their comments say", () => {
  const folder = scratch("docs");
  const names = PAGES.filter(programOf).map((page) => {
    writeFileSync(join(folder, `${basename(page)}.ts`), `import assert from "node:assert/strict";\n${programOf(page)}`);
    return basename(page);
  });
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", types: ["node"], skipLibCheck: true };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  expect(names.length).toBeGreaterThan(10);
  expect(node("node_modules/typescript/bin/tsc", "-p", folder)).toMatchObject({ stdout: "", status: 0 });
  for (const name of names) expect(node(join(folder, `${name}.js`)), name).toMatchObject({ stderr: "", status: 0 });
});

test("the guide shows the modular example as it is", () => {
  expect(read("docs/writing-a-backend.md")).toContain(read("examples/mod-prime.ts"));
});

test("the reference names every export", async () => {
  const entries = await Promise.all(
    ["", "/backends", "/elementary", "/laws", "/linear", "/money", "/plugin", "/signal", "/toolkit"].map(
      (entry) => import(`numeric-traits${entry}`),
    ),
  );
  const names = entries.flatMap(Object.keys).filter((name) => !/^Dot\d+$/.test(name));
  expect(names.filter((name) => !new RegExp(`\`${name}[(\`]`).test(read("docs/api.md")))).toEqual([]);
});

test("links to headings find them", () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]*)#([^)]+)/g)]
      .filter(([, file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor))
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test("links between pages lead to files that the package ships", () => {
  const shipped = ["README.md", ...JSON.parse(read("package.json")).files];
  const targets = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]+)/g)].map(([, link]) => join(dirname(page), link)),
  );
  expect(targets.filter((target) => !existsSync(target) || !shipped.includes(target.split("/")[0]))).toEqual([]);
});
