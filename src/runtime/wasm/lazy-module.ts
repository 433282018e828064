import { settings } from "../../core/settings.js";
import { compileModule } from "./memory.js";

declare const WebAssembly: {
  Instance: new (module: object) => { exports: unknown };
};

/**
 * Returns a function that gives the exports of a WebAssembly module without imports, compiling it on the first call.
 * It gives `undefined` where the engine cannot run the module, or `configure` has turned WebAssembly off.
 */
export function lazyWasm<Exports>(bytes: () => readonly number[]): () => Exports | undefined {
  const state: { tried: boolean; exports: Exports | undefined } = { tried: false, exports: undefined };
  const load = (): void => {
    state.tried = true;
    try {
      const module = compileModule(bytes);
      state.exports = module && (new WebAssembly.Instance(module).exports as Exports);
    } catch {
      // Callers take their plain path.
    }
  };
  return () => {
    if (!settings.wasm) return undefined;
    if (!state.tried) load();
    return state.exports;
  };
}
