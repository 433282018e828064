// Bundles each watched program with Vite and webpack. Neither may come out much larger than esbuild's bundle.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import webpack from "webpack";
import { BUNDLES, bundle } from "../bench/bundles.js";

const folder = resolve("build/bundlers");
const [entry, output] = [`${folder}/entry.js`, `${folder}/out.js`];
const sizeOfOutput = (): number => gzipSync(readFileSync(output), { level: 9 }).length;

async function byVite(): Promise<number> {
  const rolldownOptions = { input: entry, output: { entryFileNames: "out.js" } };
  await build({ configFile: false, logLevel: "error", build: { outDir: folder, emptyOutDir: false, rolldownOptions } });
  return sizeOfOutput();
}

function byWebpack(): Promise<number> {
  return new Promise((done, fail) =>
    webpack({ mode: "production", entry, output: { path: folder, filename: "out.js" } }, (error, stats) =>
      error || stats?.hasErrors() ? fail(error ?? stats?.toString()) : done(sizeOfOutput()),
    ),
  );
}

mkdirSync(folder, { recursive: true });
for (const { name, source } of BUNDLES) {
  writeFileSync(entry, source);
  const sizes = { esbuild: bundle(source).gzipped, vite: await byVite(), webpack: await byWebpack() };
  console.log(name, sizes);
  if (Math.max(sizes.vite, sizes.webpack) > 1.05 * sizes.esbuild + 200) process.exitCode = 1;
}
