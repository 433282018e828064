import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { specializeSource } from "numeric-traits/plugin";
import { freezeBackend } from "numeric-traits/toolkit";
import { scratch } from "./programs.js";

/** Gives a function that loads a module's source twice: as it is, and after the plugin. */
export function loaderIn(name) {
  const folder = scratch(name);
  let count = 0;
  const load = (source, extension) => {
    const path = join(folder, `${count++}.mjs`);
    const isPlain = extension === "js";
    writeFileSync(path, isPlain ? source : transformSync(source, { loader: extension, jsxFactory: "element" }).code);
    return import(path);
  };
  return async (source, backends, extension = "js") => {
    const { code, functions } = specializeSource(source, { filename: `module.${extension}`, backends });
    return { plain: await load(source, extension), specialised: await load(code, extension), functions, code };
  };
}

/** A backend that claims to be `N`, and lists the members that are called on it. A written-out copy calls none. */
export function spyOn(N, hooks = N.hooks) {
  const calls = [];
  const spying = ([name, member]) => [
    name,
    typeof member === "function" && name !== "is" ? (...operands) => calls.push(name) && member(...operands) : member,
  ];
  return { spy: freezeBackend(Object.fromEntries(Object.entries(N).map(spying)), undefined, hooks), calls };
}

/** What a function gave, or the text of what it threw. */
export function settled(run) {
  try {
    return run();
  } catch (error) {
    // The engine's own messages quote the source, in which a copy has another name.
    return error instanceof TypeError ? error.name : `${error}`;
  }
}
