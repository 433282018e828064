// Joins the compiler's output into a few readable files, since loading each module apart takes most of an import.
import { readFileSync } from "node:fs";

const entries = Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports)
  .filter((file) => file.endsWith(".js"))
  .map((file) => file.slice("./dist/".length, -".js".length));

/**
 * Turns each function declaration into a constant, at the top of its file. Engines inline a constant without checking
 * that it is still the same function, and minifiers make it shorter. None of the library's own functions uses `this`.
 */
const constantFunctions = {
  name: "constant-functions",
  renderChunk(code) {
    const [imports, functions, rest] = [[], [], []];
    let end = 0;
    for (const node of this.parse(code).body) {
      const comments = code.slice(end, node.start);
      end = node.end;
      if (node.type === "FunctionDeclaration" && !node.generator && !node.async) {
        const parameters = code.slice(node.id.end, node.body.start);
        functions.push(`${comments}const ${node.id.name} = ${parameters}=> ${code.slice(node.body.start, end)};`);
      } else (node.type === "ImportDeclaration" ? imports : rest).push(comments + code.slice(node.start, end));
    }
    return [...imports, "\n", ...functions, "\n", ...rest].join("");
  },
};

export default {
  plugins: [constantFunctions],
  input: Object.fromEntries(entries.map((entry) => [entry, `build/modules/${entry}.js`])),
  external: ["fast-check"],
  output: {
    dir: "dist",
    chunkFileNames: "shared/[name].js",
    minifyInternalExports: false,
    hoistTransitiveImports: false,
  },
};
