// What the plugin needs of Node and of its optional peers. It loads them when first used, so that a missing one gets a message.

import type * as Strings from "magic-string";
import type * as Parser from "oxc-parser";
import { NumericError } from "../core/errors/numeric-error.js";
import { memo } from "../core/memo.js";

/** The part of Node's `process` that is used here. Its full types would reach every other file of the library. */
interface Process {
  readonly cwd: () => string;
  readonly getBuiltinModule: <Module>(name: string) => Module;
  readonly setSourceMapsEnabled: (isEnabled: boolean) => void;
  readonly stderr: { readonly write: (text: string) => void };
}

declare const process: Process;

/** Node's `process`. */
export function host(): Process {
  return process;
}

/** The URL of a module, from its `import.meta`. */
export function urlOf(meta: ImportMeta): string {
  return (meta as ImportMeta & { readonly url: string }).url;
}

interface Peers {
  "oxc-parser": typeof Parser;
  "magic-string": typeof Strings;
  unplugin: { readonly createUnplugin: (factory: () => object) => Record<string, () => unknown> };
}

type Require = (name: string) => unknown;

const loaded = /* @__PURE__ */ new Map<string, unknown>();

/** One of the optional peers. */
export function peer<Name extends keyof Peers>(name: Name): Peers[Name] {
  return memo(loaded, name, () => load(name)) as Peers[Name];
}

function load(name: string): unknown {
  const { createRequire } = process.getBuiltinModule<{ createRequire: (url: string) => Require }>("node:module");
  try {
    return createRequire(urlOf(import.meta))(name);
  } catch (error) {
    const { code, message } = error as Error & { readonly code?: string };
    if (code !== "MODULE_NOT_FOUND" || !message.includes(`'${name}'`)) throw error;
    throw new NumericError(
      "invalid-argument",
      `the package ${name} is not installed; run npm install --save-dev oxc-parser magic-string unplugin`,
      { call: "specialize" },
    );
  }
}
