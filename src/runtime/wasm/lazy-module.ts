import { once } from "../../core/memo.js";
import { settings } from "../../core/settings.js";
import { compileModule, exportsOf } from "./memory.js";

/**
 * Returns a function that gives the exports of a WebAssembly module without imports, compiling it on the first call.
 * It gives `undefined` where the engine cannot run the module, or `configure` has turned WebAssembly off.
 */
export function lazyWasm<Exports>(bytes: () => readonly number[]): () => Exports | undefined {
  const load = once(() => exportsOf<Exports>(compileModule(bytes)));
  return () => (settings.wasm ? load() : undefined);
}
