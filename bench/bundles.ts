import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** Small programs that each print 3, with their budgets in gzipped bytes and the backend folders they may draw on. */
export const BUNDLES = [
  {
    name: "`sumAll` with `number`",
    source: `import { sumAll } from "numeric-traits"; import { number } from "numeric-traits/backends";
      console.log(sumAll(number, [1, 2]));`,
    budget: 6000,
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

/** Bundles and minifies a program, and lists the files that contribute to it. */
export function bundle(source: string): { code: string; gzipped: number; files: string[] } {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: source, resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
    logLevel: "error",
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  const code = outputFiles[0].text;
  return {
    code,
    gzipped: gzipSync(code, { level: 9 }).length,
    files: inputs.flatMap(([file, { bytesInOutput }]) => (bytesInOutput > 0 ? [file] : [])),
  };
}
