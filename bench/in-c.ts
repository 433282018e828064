import { execFileSync, spawnSync } from "node:child_process";
import type { Result } from "./harness.js";
import { comparison, figure, type Table, verdict } from "./report.js";

/** The rows that limit.c times, in its order, with their targets against `-O2`. */
const ROWS: readonly (readonly [string, number?])[] = [
  ["Q16.16 `mulEach` in an arena", 2],
  ["Q16.16 `sumAll`"],
  ["Q16.16 `matMul`, 256×256"],
  ["`fuse` in an arena: falling", 3],
  ["Q15 `convolveExact`, 64 taps", 4],
  ["`loop`: lorenz"],
  ["`until` in `fuse`: Mandelbrot"],
  ["`mapWithState`: biquad"],
  ["all pairs of 512: springs"],
  ["interpolation in a table: straight"],
];

function timesInC(...flags: string[]): number[] | undefined {
  if (spawnSync("cc", [...flags, "-fwrapv", "bench/limit.c", "-o", "build/limit"]).status !== 0) return undefined;
  return execFileSync("build/limit", { encoding: "utf8" }).split(" ").map(Number);
}

/** Results beside the same loops in C, if there is a compiler. */
export function againstC(results: readonly Result[]): Table {
  const header = ["Work", "Ours, ns", "C `-O2`", "Result", "Target", "C `-O3 -march=native`"];
  const [plain, native] = [timesInC("-O2"), timesInC("-O3", "-march=native")];
  if (!plain || !native) return { header, rows: [] };
  const rows = ROWS.flatMap(([name, target], index) =>
    results
      .filter((result) => result.name === name)
      .map(({ ours }) => {
        const rival = plain[index];
        const standing = [comparison(rival / ours), verdict({ ours, rival, target })];
        return [name, figure(ours), figure(rival), ...standing, figure(native[index])];
      }),
  );
  return { header, rows };
}
