import { defineConfig, type TestProjectInlineConfiguration } from "vitest/config";

/** The same suite, with each tuned path taken away in each of the two ways. */
const MODES: Record<string, { execArgv?: string[]; env?: Record<string, string> }> = {
  tuned: {},
  sweeps: {},
  "plain:no-eval": { execArgv: ["--disallow-code-generation-from-strings"] },
  "plain:no-wasm": { execArgv: ["--no-expose-wasm"] },
  "plain:codegen-off": { env: { CONFIGURE_OFF: "codegen" } },
  "plain:wasm-off": { env: { CONFIGURE_OFF: "wasm" } },
};

/** The longest files. `npm test` leaves them to the project `sweeps`. */
const SWEEPS = [
  "test/algorithms/{gradient-edges,mixed}.test.ts",
  "test/arithmetic/{exhaustive,long-words}.test.ts",
  "test/bad-input/sweep.test.ts",
  "test/bulk/{exact,kernels}.test.ts",
  "test/compiler/{any-program,random}.test.ts",
  "test/composites/interval.test.ts",
  "test/elementary/{samples,sweeps}.test.ts",
  "test/grid/grid.test.ts",
  "test/plugin/{arithmetic,tools}.test.ts",
  "test/programs/sum-column.test.ts",
  "test/toolkit/planted-bugs.test.ts",
];

/** These start programs of their own, which the modes do not reach. */
const PROGRAMS = ["test/programs/**", "test/plugin/**"];

export default defineConfig(({ mode }) => ({
  test: {
    maxWorkers: "100%",
    projects: Object.entries(MODES).map(
      ([name, { execArgv = [], env }]): TestProjectInlineConfiguration => ({
        test: {
          name,
          execArgv,
          env: { ...env, THOROUGH: mode === "thorough" ? "yes" : "" },
          include: name === "sweeps" ? SWEEPS : ["test/**/*.test.ts"],
          exclude: name === "tuned" ? SWEEPS : name === "sweeps" ? [] : PROGRAMS,
          setupFiles: ["test/support/setup.ts"],
          testTimeout: mode === "thorough" ? 3_600_000 : 120_000,
          // Tests run the built package as Node loads it, not a transformed copy.
          server: { deps: { external: [/\/dist\//, /\/build\/(modules|test)\//] } },
        },
      }),
    ),
  },
}));
