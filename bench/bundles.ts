import { gzipSync } from "node:zlib";
import { type BuildResult, buildSync } from "esbuild";

/** Small programs that each print 3, with their budgets in gzipped bytes and the backend folders they may draw on. */
export const BUNDLES = [
  {
    name: "`sumAll` with `number`",
    source: `import { sumAll } from "numeric-traits"; import { number } from "numeric-traits/backends";
      console.log(sumAll(number, [1, 2]));`,
    budget: 6500,
    folders: ["floats"],
  },
  {
    name: "`sumAll` with `fixed(i32, Dot16)`",
    source: `import { sumAll } from "numeric-traits"; import { Dot16, fixed, i32 } from "numeric-traits/backends";
      const Q = fixed(i32, Dot16); console.log(Q.format(sumAll(Q, [Q.one, Q.from(2)])));`,
    budget: 12_000,
    folders: ["binary", "scaled"],
  },
];

function build(source: string): BuildResult<{ write: false; metafile: true }> {
  const stdin = { contents: source, resolveDir: process.cwd() };
  return buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
    logLevel: "error",
  });
}

/** Bundles and minifies a program. */
export function bundle(source: string): { code: string; gzipped: number } {
  const code = build(source).outputFiles[0].text;
  return { code, gzipped: gzipSync(code, { level: 9 }).length };
}

/** The compiled modules that contribute to a program's bundle, before the build joins them. */
export function modulesIn(source: string): string[] {
  const apart = source
    .replace('"numeric-traits"', '"./build/modules/src/index.js"')
    .replace('"numeric-traits/backends"', '"./build/modules/backends/index.js"');
  const inputs = Object.entries(Object.values(build(apart).metafile.outputs)[0].inputs);
  return inputs.flatMap(([file, { bytesInOutput }]) => (bytesInOutput > 0 ? [file] : []));
}
