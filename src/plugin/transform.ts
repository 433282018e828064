import type { Bundle } from "magic-string";
import { invalidArgument } from "../core/errors/checks.js";
import { memo } from "../core/memo.js";
import { Arithmetic } from "./arithmetic.js";
import { choiceText, prologueText } from "./choice.js";
import { Copies } from "./copies.js";
import { host, peer } from "./host.js";
import { backendNameIn, insertAtStart, patternText, readModule } from "./module.js";
import type { SpecializeOptions } from "./options.js";
import { checkPluginOptions } from "./options.js";

/** A source map, of version 3. */
export interface SourceMap {
  readonly version: number;
  readonly sources: string[];
  readonly sourcesContent?: (string | null)[] | undefined;
  readonly names: string[];
  readonly mappings: string;
}

/** A module after the plugin. */
export interface SpecializedSource {
  readonly code: string;
  /** It is `null` where the code is unchanged. */
  readonly map: SourceMap | null;
  /** The names of the functions that got copies. */
  readonly functions: string[];
}

/** How finely source maps are made: each word gets its own place. */
export const MAP_OPTIONS = { hires: "boundary", includeContent: true } as const;

const arithmetics = /* @__PURE__ */ new WeakMap<object, Arithmetic | false>();

/** A module with its copies, or nothing if it has no generic function. */
export function withCopies(
  code: string,
  filename: string,
  { backends, verbose = false }: SpecializeOptions,
): { bundle: Bundle; functions: string[] } | undefined {
  const module = readModule(code, filename);
  if (!module) return undefined;
  const listed = [...new Set(backends)].map((N, at) => {
    const arithmetic = memo(arithmetics, N, () => Arithmetic.of(N) ?? false) || undefined;
    return { name: N.name, machine: arithmetic?.machine, copies: new Copies(module, at + 1, arithmetic) };
  });
  const strings = peer("magic-string");
  const original = new strings.default(code);
  for (const candidate of module.functions) {
    const [first] = candidate.parameters;
    if (!candidate.backend) original.update(first.start, first.end, backendNameIn(module, candidate));
    insertAtStart(
      original,
      candidate.node,
      prologueText(module, candidate, listed.length) + patternText(module, candidate),
    );
  }
  const bundle = new strings.Bundle();
  for (const content of [original, ...listed.map(({ copies }) => copies.text)]) bundle.addSource({ filename, content });
  bundle.append(choiceText(module, listed, verbose));
  const functions = module.functions.map(({ name }) => name);
  if (verbose) host().stderr.write(`numeric-traits: specialised ${functions.join(", ")} in ${filename}\n`);
  return { bundle, functions };
}

/** Gives each generic function of one module a copy for each backend. Source that does not parse comes back unchanged. */
export function specializeSource(
  code: string,
  options: Pick<SpecializeOptions, "backends" | "verbose"> & { readonly filename: string },
): SpecializedSource {
  checkPluginOptions("specializeSource", options, "filename");
  for (const [what, text] of Object.entries({ "the code": code, filename: options.filename }))
    if (typeof text !== "string") throw invalidArgument(what, "a string", text, "specializeSource");
  const done = withCopies(code, options.filename, options);
  if (!done) return { code, map: null, functions: [] };
  return { code: done.bundle.toString(), map: done.bundle.generateMap(MAP_OPTIONS), functions: done.functions };
}
