import { checkChoice, checkOptions } from "./errors/checks.js";
import { explained } from "./errors/explain.js";

/** Which tuned paths the library may try. Results are the same either way. */
interface Configuration {
  /** Compile a copy of each loop per backend, with `new Function`. */
  readonly codegen?: boolean | undefined;
  /** Use WebAssembly. */
  readonly wasm?: boolean | undefined;
}

/** The switches in force. */
export const settings = { codegen: true, wasm: true };

/** Turns generated JavaScript and WebAssembly off or on. No result changes. Under a strict Content-Security-Policy, call it first, and nothing is attempted. */
export function configure(options: Configuration): void {
  explained("configure", (given: Configuration) => {
    const { codegen = settings.codegen, wasm = settings.wasm } = checkOptions(given, "codegen", "wasm");
    checkChoice("codegen", codegen, [true, false]);
    checkChoice("wasm", wasm, [true, false]);
    Object.assign(settings, { codegen, wasm });
  })(options);
}
