// Joins the compiler's output into a few readable files, since loading each module apart takes most of an import.
import { readFileSync } from "node:fs";
import { buildSync, transformSync } from "esbuild";

const entries = Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports)
  .filter((file) => file.endsWith(".js"))
  .map((file) => file.slice("./dist/".length, -".js".length));

/** The modules that contribute to a program. */
function modulesOf(contents) {
  const stdin = { contents, resolveDir: "build/modules" };
  const { outputs } = buildSync({ stdin, bundle: true, format: "esm", write: false, metafile: true }).metafile;
  return Object.entries(Object.values(outputs)[0].inputs).flatMap(([file, use]) => (use.bytesInOutput ? [file] : []));
}

const isAmong = (files, id) => files.some((file) => id.replaceAll("\\", "/").endsWith(file));
const common = modulesOf('export * from "./src/index.js"; export * from "./backends/index.js";');

/**
 * Turns each function declaration into a constant, at the top of its module. Engines inline a constant without checking
 * that it is still the same function. None of the library's own functions uses `this`.
 */
const constantFunctions = {
  name: "constant-functions",
  transform(code) {
    const [functions, rest] = [[], []];
    for (const node of this.parse(code).body) {
      const { type, generator, async, id: name, body } = node.declaration ?? node;
      if (type === "FunctionDeclaration" && !generator && !async) {
        const parameters = code.slice(name.end, body.start);
        functions.push(
          `${node.declaration ? "export " : ""}const ${name.name} = function ${parameters}${code.slice(body.start, node.end)};`,
        );
      } else rest.push(code.slice(node.start, node.end));
    }
    return [...functions, ...rest].join("\n");
  },
  // Plain ASCII without comments is read sooner. The comments are in the type declarations.
  renderChunk: (code) => transformSync(code).code,
};

export default {
  plugins: [constantFunctions],
  // Node loads the hooks by their file's name.
  input: Object.fromEntries([...entries, "src/plugin/node-hooks"].map((entry) => [entry, `build/modules/${entry}.js`])),
  external: ["fast-check"],
  output: {
    dir: "dist",
    chunkFileNames: "shared/[name].js",
    manualChunks: (id) => (isAmong(common, id) ? "core" : undefined),
    minifyInternalExports: false,
    hoistTransitiveImports: false,
  },
};
