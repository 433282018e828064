// What the manual shows of the benchmark: some results, under names that need no knowledge of it.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { chart } from "./chart.js";
import type { Result } from "./harness.js";
import { comparison, markdown, type Table } from "./report.js";

/** For each table of docs/performance.md, the contests that it shows, each with its title there. */
const TABLES: Record<string, Record<string, string>> = {
  headlines: {
    "with the plugin, Q16.16: Jacobi stencil": "a generic stencil on Q16.16, with the plugin",
    "without the plugin, Q16.16: Jacobi stencil": "the same without the plugin",
    "`fuse` in an arena: falling": "a particle step on Q16.16, by `fuse` in an arena",
    "all pairs of 512: springs": "forces between all pairs of 512, by `compile`",
    "`loop`: lorenz": "a long simulation on Q16.16, by `loop`",
    "Q15 `convolveExact`, 64 taps": "a Q15 filter of 64 taps",
    "a boxed price × a rate, to cents": "a boxed price × a rate",
    "a column of `fixedDecimal(i64, 2)` × a rate, summed": "a packed column of prices × a rate",
    "34 digits: `mul`": "a product of 34 digits",
    "`calc` on `number`: fall": "a formula from text, on `number`",
  },
  ahead: {
    "Q16.16 `mulEach`": "`mulEach` on Q16.16",
    "Q16.16 `matMul`, 256×256": "`matMul` on Q16.16, 256×256",
    "`compile`, Q32.32: lorenz": "a compiled step on Q32.32",
    "Q16.16 `sin`, full range": "`sin` on Q16.16",
    "three `biquad` sections on blocks of 4096, Q15 with Q2.30": "`biquad` on blocks of 4,096",
    "a sum of boxed amounts": "a sum of boxed amounts",
    "a boxed price × numbers that keep changing": "a boxed price × changing numbers",
    "`decimal(18)` `mul`": "`mul` on `decimal(18)`",
    "34 digits: `exp`": "`exp` to 34 digits",
    "`interval(number)` `mul`": "`mul` on intervals",
    "exact `solve`, 30×30": "an exact `solve`, 30×30",
  },
  behind: {
    "`compile`, Q16.16: lorenz": "one compiled step on Q16.16, in your own loop",
    "eight `number`s to a tuple of four: quaternion product": "a short compiled step that returns a tuple",
    "with the plugin, Q16.16: spectral norm": "a loop full of conversions on Q16.16, with the plugin",
    "three `biquad` sections on blocks of 128, Q15 with Q2.30": "`biquad` on blocks of 128",
    "`fft` of 1,024 points on `number`": "`fft` of 1,024 points on `number`",
    "`fft` of 1,024 points on Q15": "the same on Q15",
    "`mat4.mul` on `number`": "`mat4.mul` on `number`",
    "Q16.16 `vec3` `normalize`": "`normalize` on Q16.16",
    "`complex(number)` `div`": "a complex quotient",
    "`correctlyRounded(number).log`": "a correctly rounded `log`",
    "`sumExact(number)`": "`sumExact` on `number`",
    "a compiled `gradient` of 50 inputs: Rosenbrock": "a compiled gradient of 50 inputs",
  },
};

/** Whether the page shows a contest. */
export function isShown(name: string): boolean {
  return Object.values(TABLES).some((titles) => name in titles);
}

/** Results without their times and targets. */
export function ratioTable(results: readonly Result[]): Table {
  const rows = results.map(({ name, rivalName, ours, rival }) => [name, rivalName, comparison(rival / ours)]);
  return { header: ["Work", "Rival", "Ours"], rows };
}

/** Rewrites the chart, and whatever stands between markers in the pages. `texts` has more of that, by marker. */
export function writePages(measured: readonly Result[], texts: Readonly<Record<string, string>>): void {
  const titled = (titles: Record<string, string>): Result[] =>
    Object.entries(titles).map(([name, title]) => {
      // Of several rivals, the first is the one to beat.
      const result = measured.find((each) => each.name === name);
      assert.ok(result, `no contest is called ${name}`);
      return { ...result, name: title };
    });
  const textOf = (marker: string): string => texts[marker] ?? markdown(ratioTable(titled(TABLES[marker])));
  for (const page of ["docs/performance.md", "docs/shipping.md"]) {
    const marked = /(<!-- (\w+) -->\n).*?(<!-- end -->)/gs;
    writeFileSync(
      page,
      readFileSync(page, "utf8").replace(marked, (_, start, marker, end) => `${start}${textOf(marker)}\n${end}`),
    );
    execSync(`npx biome format --write ${page}`);
  }
  writeFileSync("docs/performance.svg", chart(titled(TABLES.headlines)));
}
