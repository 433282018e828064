// Pairs each loop of src/runtime/loop-templates.ts with its own minified text, from which backends get their copies.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";

const { code } = transformSync(readFileSync("src/runtime/loop-templates.ts", "utf8"), { loader: "ts" });

const definitions = code
  .split(/^export /m)
  .slice(1)
  .map((declaration) => {
    const name = /^function (\w+)/.exec(declaration)?.[1];
    if (!name) throw new Error("src/runtime/loop-templates.ts may export only functions");
    const text = transformSync(declaration, { minify: true }).code.trim();
    return `/** Chooses a copy of \`${name}\`. */
export const ${name}Loop: LoopChooser<typeof bodies.${name}> = /* @__PURE__ */ defineLoop(${name}, ${JSON.stringify(text.replace(` ${name}`, ""))});`;
  });

const names = [...code.matchAll(/^export function (\w+)/gm)].map(([, name]) => name);
const imports = `import type * as bodies from "./loop-templates.js";
import { ${names} } from "./loop-templates.js";
import { defineLoop, type LoopChooser } from "./copies.js";`;
writeFileSync("src/runtime/loops.generated.ts", `${[imports, ...definitions].join("\n\n")}\n`);

// This is the first step of a build. Files of an earlier one would otherwise be packed.
for (const folder of ["dist", "build/modules"]) rmSync(folder, { recursive: true, force: true });
