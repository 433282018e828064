import { checkChoice, checkOptions, invalidArgument } from "../core/errors/checks.js";
import { describe, inCall } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { host, urlOf } from "./host.js";

/** Globs, such as "src/**", and regular expressions, which are tried on a module's whole path. */
export type Patterns = string | RegExp | readonly (string | RegExp)[];

/** What the plugin is told. */
export interface SpecializeOptions {
  /** Each generic function gets a copy for each of these. */
  readonly backends: readonly { readonly name: string; readonly zero: unknown }[];
  /** The modules to read. By default, those are all that are not in `node_modules`. */
  readonly include?: Patterns | undefined;
  readonly exclude?: Patterns | undefined;
  /** The build lists the functions, and the program warns of each backend that reaches one without a copy. */
  readonly verbose?: boolean | undefined;
}

function checkBackends(backends: unknown): void {
  const isBackend = (
    N: { readonly name?: unknown; readonly zero?: unknown; readonly add?: unknown } | undefined,
  ): boolean => typeof N?.name === "string" && N.zero !== undefined && typeof N.add === "function";
  const wrong = Array.isArray(backends) ? backends.findIndex((N) => !isBackend(N)) : -1;
  if (Array.isArray(backends) && backends.length > 0 && wrong < 0) return;
  const found =
    wrong < 0
      ? `it is ${Array.isArray(backends) ? "empty" : describe(backends)}`
      : `element ${wrong} is ${describe((backends as unknown[])[wrong])}`;
  throw new NumericError(
    "invalid-argument",
    `backends must list the backends themselves, as in { backends: [number, fixed(i32, Dot16)] }, but ${found}`,
  );
}

/** Throws unless options have backends, and no keys but `backends`, `verbose` and these. */
export function checkPluginOptions<Options extends SpecializeOptions>(
  call: string,
  options: Options,
  ...known: (keyof Options)[]
): void {
  try {
    checkBackends(options?.backends);
    checkOptions(options, "backends", "verbose", ...known);
    checkChoice("verbose", options.verbose ?? false, [true, false]);
    for (const pattern of [options.include ?? [], options.exclude ?? []].flat())
      if (typeof pattern !== "string" && !(pattern instanceof RegExp))
        throw invalidArgument("each pattern of include and exclude", "a glob or a regular expression", pattern);
  } catch (error) {
    throw inCall(error, call);
  }
}

/** The end of the path of a module that can be read. A bundler may add a query to it. */
export const SCRIPT = /\.([cm]?[jt]s|[jt]sx)(\?.*)?$/;

const escaped = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
const withSlashes = (path: string): string => path.replaceAll("\\", "/");

const WILDCARDS: Readonly<Record<string, string>> = { "**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };

function expressionOf(pattern: string | RegExp): RegExp {
  // A global expression would remember where its last match ended.
  if (typeof pattern !== "string") return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ""));
  const base = /^(\*\*|\/|\w:)/.test(pattern) ? "" : `${withSlashes(host().cwd())}/`;
  const glob = withSlashes(pattern)
    .replace(/^\.\//, "")
    .replace(/\*\*\/?|[*?]|\{[^}]*\}|[^*?{]+/g, (part) =>
      part[0] === "{" ? `(${part.slice(1, -1).split(",").map(escaped).join("|")})` : (WILDCARDS[part] ?? escaped(part)),
    );
  return new RegExp(`^${escaped(base)}${glob}$`);
}

/** The test of whether a module is to be read, by its path. */
export function moduleFilter({ include, exclude }: SpecializeOptions): (path: string) => boolean {
  const [wanted, unwanted] = [include ?? [], exclude ?? []].map((patterns) => [patterns].flat().map(expressionOf));
  const { fileURLToPath } = host().getBuiltinModule<{ fileURLToPath: (url: string) => string }>("node:url");
  // A linked copy of this package is not in `node_modules`.
  const ownFolder = withSlashes(fileURLToPath(urlOf(import.meta))).replace(/(.*\/dist\/).*/, "$1");
  return (id) => {
    const path = withSlashes(id).replace(/\?.*/, "");
    const isWanted = include === undefined ? !path.includes("/node_modules/") : wanted.some((each) => each.test(path));
    return SCRIPT.test(id) && isWanted && !path.startsWith(ownFolder) && !unwanted.some((each) => each.test(path));
  };
}
