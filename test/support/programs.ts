import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";

/** Runs Node with these arguments. */
export function node(...parts) {
  const { status, stdout, stderr } = spawnSync(process.execPath, parts, { encoding: "utf8", timeout: 100_000 });
  return { status, stdout, stderr };
}

/** Runs a TypeScript program. */
export const tsx = (...parts) => node("--import", "tsx", ...parts);

/** An empty folder inside the package, from which its own name resolves. */
export function scratch(name) {
  const folder = resolve("build/test", name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}
