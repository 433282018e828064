// The plugin as hooks of Node's module loader.

import type { Bundle, SourceMapSegment } from "magic-string";
import { NumericError } from "../core/errors/numeric-error.js";
import { host, peer } from "./host.js";
import type { SpecializeOptions } from "./options.js";
import { checkPluginOptions, moduleFilter } from "./options.js";
import { MAP_OPTIONS, withCopies } from "./transform.js";

/** What Node's loader gives for a module. */
export interface Loaded {
  readonly format?: string | null;
  readonly source?: string | ArrayBuffer | Uint8Array | null;
}

interface EarlierMap {
  readonly payload: { readonly sources: string[]; readonly sourcesContent?: string[] };
  findEntry(line: number, column: number): { readonly originalLine?: number; readonly originalColumn?: number };
}

interface Builtins {
  "node:module": { SourceMap: new (payload: object) => EarlierMap };
  "node:url": { fileURLToPath: (url: string) => string; pathToFileURL: (path: string) => { href: string } };
  "node:buffer": { Buffer: { from: (data: unknown, encoding?: string) => { toString: () => string } } };
  "node:fs": { existsSync: (path: string) => boolean };
}

const builtin = <Name extends keyof Builtins>(name: Name): Builtins[Name] => host().getBuiltinModule(name);

const CONFIG = "numeric-traits.config.js";
const INLINE_MAP = /\/\/# sourceMappingURL=data:application\/json[^,]*;base64,(\S+)\s*$/;

/** The URL of the configuration in the working directory. */
export function configUrl(): string {
  const path = `${host().cwd()}/${CONFIG}`;
  if (builtin("node:fs").existsSync(path)) return builtin("node:url").pathToFileURL(path).href;
  throw new NumericError(
    "invalid-argument",
    `there is no ${CONFIG} in ${host().cwd()}; write one that says export default { backends: [number] }`,
    { call: "numeric-traits/register" },
  );
}

/** The map of a module's copies, as a URL. It leads through the map that an earlier loader, such as tsx, has made. */
function mapUrl(bundle: Bundle, earlierText: string | undefined): string {
  const map = bundle.generateDecodedMap(MAP_OPTIONS);
  const { SourceMap } = peer("magic-string");
  if (earlierText === undefined) return new SourceMap(map).toUrl();
  const earlier = new (builtin("node:module").SourceMap)(
    JSON.parse(builtin("node:buffer").Buffer.from(earlierText, "base64").toString()),
  );
  const through = ([column, , line = 0, place = 0]: SourceMapSegment): SourceMapSegment => {
    const { originalLine = 0, originalColumn = 0 } = earlier.findEntry(line, place);
    return [column, 0, originalLine, originalColumn];
  };
  const { sources, sourcesContent = [] } = earlier.payload;
  return new SourceMap({
    ...map,
    sources,
    sourcesContent,
    names: [],
    mappings: map.mappings.map((line) => line.map(through)),
  }).toUrl();
}

/** Reads the configuration, and gives the function that specialises each module that Node has loaded. */
export async function specializerFrom(url: string): Promise<(url: string, loaded: Loaded) => Loaded> {
  const options: SpecializeOptions = (await import(url)).default;
  checkPluginOptions(CONFIG, options, "include", "exclude");
  const isRead = moduleFilter(options);
  // A hook cannot load a module while it runs.
  for (const name of ["oxc-parser", "magic-string"] as const) peer(name);
  return (moduleUrl, loaded) => {
    const path = moduleUrl.startsWith("file:") ? builtin("node:url").fileURLToPath(moduleUrl) : "";
    if (!loaded.source || !isRead(path)) return loaded;
    const code =
      typeof loaded.source === "string" ? loaded.source : builtin("node:buffer").Buffer.from(loaded.source).toString();
    const earlier = INLINE_MAP.exec(code);
    const done = withCopies(code.slice(0, earlier?.index), path, options);
    return done
      ? { ...loaded, source: `${done.bundle}//# sourceMappingURL=${mapUrl(done.bundle, earlier?.[1])}\n` }
      : loaded;
  };
}

let specializeLoaded: Awaited<ReturnType<typeof specializerFrom>> | undefined;

/** Node calls this in the loader's own thread, before any module of the program is loaded. */
export async function initialize(url: string): Promise<void> {
  specializeLoaded = await specializerFrom(url);
}

/** Node calls this there for each module. */
export async function load(
  url: string,
  context: object,
  next: (url: string, context: object) => Promise<Loaded>,
): Promise<Loaded> {
  const loaded = await next(url, context);
  return specializeLoaded?.(url, loaded) ?? loaded;
}
