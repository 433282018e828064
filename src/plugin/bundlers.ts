import { peer } from "./host.js";
import { signOfGenericCode } from "./module.js";
import type { SpecializeOptions } from "./options.js";
import { checkPluginOptions, moduleFilter, SCRIPT } from "./options.js";
import { specializeSource } from "./transform.js";

type Adapter<Plugin> = (options: SpecializeOptions) => Plugin;

/** The plugin for each bundler. Each type is the least that the bundler's own accepts, so that none need be installed. */
export interface Specialize {
  readonly vite: Adapter<{ name: string }>;
  readonly rollup: Adapter<{ name: string }>;
  readonly rolldown: Adapter<{ name: string }>;
  readonly esbuild: Adapter<{ name: string; setup: (build: unknown) => void }>;
  readonly webpack: Adapter<{ apply: (compiler: unknown) => void }>;
  readonly rspack: Adapter<{ apply: (compiler: unknown) => void }>;
}

function adapterFor(bundler: keyof Specialize): Adapter<never> {
  return (options) => {
    checkPluginOptions(`specialize.${bundler}`, options, "include", "exclude");
    const [{ backends, verbose }, isRead] = [options, moduleFilter(options)];
    // A bundler that understands the filter calls into JavaScript only for modules that pass it.
    const id = { include: SCRIPT, exclude: options.include === undefined ? /[\\/]node_modules[\\/]/ : [] };
    const handler = (source: string, filename: string): object | undefined => {
      const { code, map } = isRead(filename)
        ? specializeSource(source, { filename, backends, verbose })
        : { code: source, map: null };
      return map ? { code, map } : undefined;
    };
    // Coming last keeps the copies from a loader that checks types.
    const plugin = {
      name: "numeric-traits",
      enforce: "post",
      transform: { filter: { id, code: signOfGenericCode() }, handler },
    };
    return peer("unplugin")
      .createUnplugin(() => plugin)
      [bundler]() as never;
  };
}

/** A build plugin that gives each generic function a copy for each listed backend: `specialize.vite({ backends: [number, Q] })`. */
export const specialize: Specialize = {
  vite: adapterFor("vite"),
  rollup: adapterFor("rollup"),
  rolldown: adapterFor("rolldown"),
  esbuild: adapterFor("esbuild"),
  webpack: adapterFor("webpack"),
  rspack: adapterFor("rspack"),
};
