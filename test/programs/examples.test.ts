import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, tsx } from "../support/programs.js";

test("the equaliser moves each band by its gain, and draws both spectra", () => {
  const path = join(scratch("equaliser"), "spectrum.svg");
  const gains = [...tsx("examples/equaliser.ts", path).stdout.matchAll(/(\S+) dB/g)].map(([, gain]) =>
    Math.round(gain),
  );
  expect([gains, readFileSync(path, "utf8").match(/<polyline/g).length]).toEqual([[6, -18, 3], 2]);
});

test("the curve fit finds its parameters on floats and on fixed-point", () => {
  expect(
    tsx("examples/curve-fit.ts").stdout.match(/room 0\.(19|20)\d +excess 0\.(69|70)\d +rate 1\.(49|50)\d/g),
  ).toHaveLength(2);
});

test("the loan closes at exactly zero, having repaid its principal", () => {
  const rows = tsx("examples/loan.ts")
    .stdout.trim()
    .split("\n")
    .map((line) => line.trim().split(/ +/));
  expect(rows[2]).toEqual(["1", "$864.69", "$57.29", "$807.40", "$9,192.60"]);
  expect([rows.at(-2).at(-1), rows.at(-1).at(-1)]).toEqual(["$0.00", "$10,000.00"]);
});

// Mathematics defines these hashes. If one changes, so has every saved replay.
test("the lockstep simulation reaches its hashes", () => {
  expect(tsx("examples/lockstep/main.ts").stdout).toBe(
    "after 10000 steps\nQ16.16  898a94ec\nQ32.32  5222d013\n30000 particles after 600 steps  a96333ac\n",
  );
});

test("a backend takes at most 25 lines", () => {
  expect(readFileSync("examples/mod-prime.ts", "utf8").trimEnd().split("\n").length).toBeLessThanOrEqual(25);
});

test("the projectile's bounds hold its plain result, and the audit tells the formats apart", () => {
  const { stdout } = tsx("examples/projectile.ts");
  expect(stdout).toMatch(/ 43\.675299 m\n.* 45\.533551 m\/s\n.*\[43\.6752985\d+, 43\.6752985\d+\]/);
  expect(stdout).toMatch(/<i32,24>.*64 overflows, first mul\(40, 40\)\n.*<i32,16>.*11 integer bits suffice/);
});

test("the ledger balances in both currencies, and says where its input is wrong", () => {
  const { stdout } = tsx("examples/ledger/main.ts");
  expect(stdout).toMatch(/Desk lamps +-\$65\.29\n.*bank +\$2,765\.26\n.*all accounts +\$0\.00\n/s);
  expect(stdout).toMatch(/Bought for dollars +€460\.72\n.*own meals +€33\.34\n.*all accounts +€0\.00\n$/s);

  const [csv, json] = ["bank.csv", "requests.json"].map((name) => join(scratch(`ledger-${name}`), name));
  writeFileSync(csv, "\ufeffKontoauszug\r\nAmount;Currency;Description\r\n-1.234,50 €;EUR;Miete\r\n");
  writeFileSync(json, '[{ "kind": "exchange", "dollars": "1.005", "eurosPerDollar": 0.9 }]');
  expect(tsx("examples/ledger/main.ts", csv, "--locale", "de-DE").stdout).toMatch(/Miete +-€1,234\.50/);
  expect(tsx("examples/ledger/main.ts", csv).stderr).toMatch(/^line 3: "-1\.234,50 €".*--locale/);
  expect(tsx("examples/ledger/main.ts", "examples/ledger/bank.csv", json).stderr).toMatch(
    /1\.005.*dollars.*expected string.*eurosPerDollar/s,
  );
  writeFileSync(csv, "Description,Currency,Amount\nTea,jpy,-450\nFuel,KWD,-3.125\n");
  expect(tsx("examples/ledger/main.ts", csv).stdout).toMatch(/Tea +-¥450\n.*Fuel +-KWD.3\.125\n/s);
  writeFileSync(csv, "Description,Currency,Amount\nCoins,BTC,1\n");
  expect(tsx("examples/ledger/main.ts", csv).stderr).toMatch(/^line 2: "BTC" is no currency/);
});
