// Joins the compiler's output into a few readable files, since loading each module apart takes most of an import.
import { readFileSync } from "node:fs";
import { buildSync, transformSync } from "esbuild";

const entries = Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports)
  .filter((file) => file.endsWith(".js"))
  .map((file) => file.slice("./dist/".length, -".js".length));

/** The modules that contribute to the exports of some modules, and to all of their own exports in turn. */
function neededBy(files) {
  const contents = files.map((file, at) => `export * as m${at} from "./${file}";`).join("");
  const options = { stdin: { contents, resolveDir: "." }, bundle: true, format: "esm", write: false, metafile: true };
  const { inputs } = Object.values(buildSync(options).metafile.outputs)[0];
  const found = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput && !/(index.js|<stdin>)$/.test(file));
  return found.every((file) => files.includes(file)) ? found : neededBy([...new Set([...files, ...found])]);
}

// Each file costs Node a millisecond, and Rollup by itself makes forty. So a module goes with the first of these entry
// points that needs it, and money code loads one shared file.
const tiers = Object.entries({ money: "backends/money", backends: "backends", main: "src" }).map(([name, folder]) => ({
  name,
  files: neededBy([`build/modules/${folder}/index.js`]),
}));
const tierOf = (id) => tiers.find(({ files }) => files.some((file) => id.replaceAll("\\", "/").endsWith(file)))?.name;

/**
 * Turns each function declaration into a constant, at the top of its module. Engines inline a constant without checking
 * that it is still the same function. None of the library's own functions uses `this`.
 */
const constantFunctions = {
  name: "constant-functions",
  transform(code) {
    const [functions, rest] = [[], []];
    for (const node of this.parse(code).body) {
      const { type, generator, async, id: name, body, superClass } = node.declaration ?? node;
      if (type === "FunctionDeclaration" && !generator && !async) {
        const parameters = code.slice(name.end, body.start);
        functions.push(
          `${node.declaration ? "export " : ""}const ${name.name} = function ${parameters}${code.slice(body.start, node.end)};`,
        );
      } else if (type === "ClassDeclaration" && superClass?.name !== "Error") {
        // webpack keeps a class that extends another or names itself, unless a call that makes it is marked as pure.
        // That may change its name, which users see on an error.
        const made = `/* @__PURE__ */ (() => ${code.slice((node.declaration ?? node).start, node.end)})()`;
        rest.push(`${node.declaration ? "export " : ""}const ${name.name} = ${made};`);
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
  // A module that an entry point only passes through is then none of its load.
  treeshake: { moduleSideEffects: false },
  output: {
    dir: "dist",
    chunkFileNames: "shared/[name].js",
    manualChunks: tierOf,
    onlyExplicitManualChunks: true,
    minifyInternalExports: false,
    hoistTransitiveImports: false,
  },
};
