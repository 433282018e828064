// `npm run bench` prints every table. `-- --write` also puts them, and the chart, into docs/performance.md.
// `-- PATTERN` runs only the contests with targets whose names match.
// It runs compiled, on plain Node: a loader that detaches a buffer makes every typed-array loop slower.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { jaxContests } from "./against-jax.js";
import { sourceContests } from "./against-source.js";
import { bulkContests, productContests } from "./bulk.js";
import { chart } from "./chart.js";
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
import { buildCost, helperContests, pluginContests } from "./plugin.js";
import { markdown, sizeTable, type Table, targetTable } from "./report.js";
import { scalarContests } from "./scalar.js";
import { signalContests } from "./signals.js";
import { spectrumContests } from "./spectra.js";
import { wholeProgramContests } from "./whole-programs.js";
import { wrapperContests } from "./wrappers.js";

const { values: options, positionals } = parseArgs({ options: { write: { type: "boolean" } }, allowPositionals: true });
const pattern = new RegExp(positionals[0] ?? "");
const sections = new Map([
  ["machine", `Measured on ${cpus()[0].model}, ${cpus().length} cores, with Node ${process.versions.node}.`],
]);
const measured: Result[] = [];

/** The ten rows that the performance page leads with, and that the chart shows: one for each kind of work. */
const HEADLINES = [
  "`loop`: tumble",
  "`fuse` in an arena: falling",
  "all pairs of 512: springs",
  "plain generic Q16.16: tumble",
  "Q15 `convolveExact`, 64 taps",
  "`fft` of 1,024 points on `f32`",
  "a boxed price × a rate, to cents",
  "a column of `fixedDecimal(i64, 2)` × a rate, summed",
  "34 digits: `mul`",
  "`calc` on `number`: fall",
];

function report(section: string, table: Table): void {
  sections.set(section, markdown(table));
  if (table.rows.length > 0) console.log(`${markdown(table)}\n`);
}

function compete(section: string, contests: Contest[]): void {
  const results = contests.filter(({ name }) => pattern.test(name)).map(measure);
  measured.push(...results);
  report(section, targetTable(results));
}

function atSizes(sizes: number[], contests: (size: number) => Contest[]): Table {
  return sizeTable(
    sizes,
    sizes.map((size) => contests(size).map(measure)),
  );
}

function writeDocs(): void {
  const headlines = HEADLINES.flatMap((name) => measured.find((result) => result.name === name) ?? []);
  assert.equal(headlines.length, HEADLINES.length, "a headline names no contest");
  sections.set("headlines", markdown(targetTable(headlines)));
  const marked = /(<!-- (\w+) -->\n).*?(<!-- end -->)/gs;
  const page = readFileSync("docs/performance.md", "utf8");
  writeFileSync(
    "docs/performance.md",
    page.replace(marked, (_, start, section, end) => `${start}${sections.get(section)}\n${end}`),
  );
  writeFileSync("docs/performance.svg", chart(headlines));
  execSync("npx biome format --write docs/performance.md");
}

console.log(`${sections.get("machine")}\n`);
compete("plain", await plainContests());
crowd();
compete("compiled", [...compiledContests(), ...particleContests(), ...kernelContests()]);
compete("programs", wholeProgramContests());
compete("source", sourceContests());
if (positionals.length === 0 || /plugin/.test(pattern.source)) compete("plugin", await pluginContests());
compete("helpers", helperContests());
compete("formats", formatContests());
compete("signals", signalContests());
compete("spectra", spectrumContests());
compete("linear", linearContests());
compete("composites", compositeContests());
compete("wrappers", wrapperContests());
compete("formulas", formulaContests());
compete("scalar", scalarContests(SIZE));
compete("bulk", [...bulkContests(SIZE), ...productContests()]);
compete("decimals", [...decimalContests(), ...statisticsContests()]);
compete("money", moneyContests());
compete("floats", floatContests());
compete("elementary", elementaryContests());

report("c", againstC(measured));
if (pattern.test("building")) report("build", targetTable([buildCost()], "ms"));
if (pattern.test("importing")) report("import", targetTable(importTimes(), "ms"));

if (positionals.length === 0) {
  report("short", atSizes([3, 30], scalarContests));
  report("sizes", atSizes([16, 1024, 4_194_304], bulkContests));
  report("memory", extraMemory());
  report("first", firstCalls());
  report("extremes", slowestExtremes());
  report("bundles", bundleSizes());
}
// jax-js detaches a buffer, which would slow every loop over typed arrays that ran after it, the rivals' above all.
if (pattern.test("`f32` sum of squared differences, in an arena")) compete("jax", await jaxContests());
if (options.write && positionals.length === 0) writeDocs();
