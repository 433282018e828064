/** Whether this run of the suite may generate code. */
export const CODEGEN =
  process.env.CONFIGURE_OFF !== "codegen" && !process.execArgv.includes("--disallow-code-generation-from-strings");

/** Whether this run of the suite may use WebAssembly. */
export const WASM = typeof WebAssembly === "object" && process.env.CONFIGURE_OFF !== "wasm";
