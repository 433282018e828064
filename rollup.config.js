// Joins the compiler's output into a few readable files, since loading each module apart takes most of an import.
import { readFileSync } from "node:fs";

const entries = Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports)
  .filter((file) => file.endsWith(".js"))
  .map((file) => file.slice("./dist/".length, -".js".length));

export default {
  input: Object.fromEntries(entries.map((entry) => [entry, `build/modules/${entry}.js`])),
  external: ["fast-check"],
  output: {
    dir: "dist",
    chunkFileNames: "shared/[name].js",
    minifyInternalExports: false,
    hoistTransitiveImports: false,
  },
};
