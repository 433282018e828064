import type { Result } from "./harness.js";

/** Cells of Markdown. */
export interface Table {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** A figure to two or three significant digits. */
export function figure(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 1 ? 3 : 2);
}

/** A speed-up in words. */
export function comparison(speedUp: number): string {
  const shown = (ratio: number): string => (ratio >= 10 ? ratio.toFixed(0) : `${+ratio.toFixed(ratio < 2 ? 2 : 1)}`);
  return speedUp >= 1 ? `${shown(speedUp)}× faster` : `${shown(1 / speedUp)}× the time`;
}

/** A target in words, marked if it is missed. */
export function verdict({ ours, rival, target }: Omit<Result, "name" | "rivalName">): string {
  if (target === undefined) return "";
  return `${target === 1 ? "no slower" : comparison(target)}${rival / ours >= target ? "" : ": **missed**"}`;
}

/** Results beside their targets. */
export function targetTable(results: readonly Result[], unit = "ns"): Table {
  const rows = results.map((result) => {
    const { name, ours, rivalName, rival } = result;
    return [name, figure(ours), rivalName, figure(rival), comparison(rival / ours), verdict(result)];
  });
  return { header: ["Work", `Ours, ${unit}`, "Fastest rival", unit, "Result", "Target"], rows };
}

/** The same contests at several sizes. */
export function sizeTable(sizes: readonly number[], columns: readonly (readonly Result[])[]): Table {
  const rows = columns[0].map(({ name }, row) => [
    name,
    ...columns.map((results) => `${figure(results[row].ours)} / ${figure(results[row].rival)}`),
  ]);
  return {
    header: ["Ours / rival, ns per element", ...sizes.map((size) => `${size.toLocaleString("en-US")} elements`)],
    rows,
  };
}

/** A table as aligned Markdown, which also reads well in a terminal. */
export function markdown({ header, rows }: Table): string {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}
