// `npm run bench` prints every table. `-- --write` runs only what the manual shows, and rewrites its tables and chart.
// `-- PATTERN` runs only the contests with targets whose names match.
// It runs compiled, on plain Node: a loader that detaches a buffer makes every typed-array loop slower.

import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { jaxContests } from "./against-jax.js";
import { sourceContests } from "./against-source.js";
import { bulkContests, productContests } from "./bulk.js";
import { compiledContests, kernelContests, particleContests, plainContests } from "./compiled.js";
import { compositeContests } from "./composites.js";
import { bundleSizes, extraMemory, firstCalls, importTimes, slowestExtremes } from "./costs.js";
import { crowd } from "./crowd.js";
import { SIZE } from "./data.js";
import { decimalContests, statisticsContests } from "./decimals.js";
import { elementaryContests } from "./elementary.js";
import { floatContests } from "./floats.js";
import { formatContests } from "./formats.js";
import { formulaContests } from "./formulas.js";
import { type Contest, measure, type Result } from "./harness.js";
import { againstC } from "./in-c.js";
import { linearContests } from "./linear.js";
import { moneyContests } from "./money.js";
import { isShown, ratioTable, writePages } from "./page.js";
import { buildCost, helperContests, pluginContests } from "./plugin.js";
import { markdown, sizeTable, type Table, targetTable } from "./report.js";
import { scalarContests } from "./scalar.js";
import { signalContests } from "./signals.js";
import { spectrumContests } from "./spectra.js";
import { wholeProgramContests } from "./whole-programs.js";
import { wrapperContests } from "./wrappers.js";

const { values: options, positionals } = parseArgs({ options: { write: { type: "boolean" } }, allowPositionals: true });
const pattern = new RegExp(positionals[0] ?? "");
const machine = `Measured on ${cpus()[0].model}, ${cpus().length} cores, with Node ${process.versions.node}.`;
const measured: Result[] = [];

function report(table: Table): void {
  if (table.rows.length > 0) console.log(`${markdown(table)}\n`);
}

function compete(contests: Contest[]): void {
  const results = contests.filter(({ name }) => (options.write ? isShown(name) : pattern.test(name))).map(measure);
  measured.push(...results);
  report(targetTable(results));
}

function atSizes(sizes: number[], contests: (size: number) => Contest[]): Table {
  return sizeTable(
    sizes,
    sizes.map((size) => contests(size).map(measure)),
  );
}

console.log(`${machine}\n`);
compete(await plainContests());
crowd();
compete([...compiledContests(), ...particleContests(), ...kernelContests()]);
compete(wholeProgramContests());
compete(sourceContests());
if (positionals.length === 0 || /plugin/.test(pattern.source)) compete(await pluginContests());
compete(helperContests());
compete(formatContests());
compete(signalContests());
compete(spectrumContests());
compete(linearContests());
compete(compositeContests());
compete(wrapperContests());
compete(formulaContests());
compete(scalarContests(SIZE));
compete([...bulkContests(SIZE), ...productContests()]);
compete([...decimalContests(), ...statisticsContests()]);
compete(moneyContests());
compete(floatContests());
compete(elementaryContests());

if (options.write) {
  const tables = { bundles: bundleSizes(false), first: firstCalls(), import: ratioTable(importTimes()) };
  writePages(measured, {
    machine,
    ...Object.fromEntries(Object.entries(tables).map(([name, table]) => [name, markdown(table)])),
  });
} else {
  report(againstC(measured));
  if (pattern.test("building")) report(targetTable([buildCost()], "ms"));
  if (pattern.test("importing")) report(targetTable(importTimes(), "ms"));
  if (positionals.length === 0) {
    report(atSizes([3, 30], scalarContests));
    report(atSizes([16, 1024, 4_194_304], bulkContests));
    for (const table of [extraMemory, firstCalls, slowestExtremes, bundleSizes]) report(table());
  }
  // jax-js detaches a buffer, which would slow every loop over typed arrays that ran after it, the rivals' above all.
  if (pattern.test("`f32` sum of squared differences, in an arena")) compete(await jaxContests());
}
