import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { node, scratch, tsx } from "../support/programs.js";

const folder = scratch("sum-column");
const program = join(folder, "main.js");
buildSync({
  entryPoints: ["examples/sum-column/main.ts"],
  bundle: true,
  platform: "node",
  format: "esm",
  outfile: program,
});

function sum(contents, ...options) {
  writeFileSync(join(folder, "column.txt"), contents);
  return node("--max-old-space-size=32", program, join(folder, "column.txt"), ...options);
}

const row = ({ stdout }, name) =>
  stdout
    .split("\n")
    .find((line) => line.startsWith(`${name} `))
    ?.slice(name.length)
    .trim()
    .replace(/ +/g, " ");

test("the built-in column is summed on every backend, in aligned columns", () => {
  const result = tsx("examples/sum-column/main.ts");
  expect(["number", "decimal<2>", "rational"].map((name) => row(result, name))).toEqual([
    "179.67 -1.3e-14",
    "179.67 0",
    "17967/100 0",
  ]);
  expect(
    new Set(
      result.stdout
        .split("\n")
        .map((line) => line.search(/(?<= \d+)[./]/))
        .filter((at) => at > 0 && at < 22),
    ).size,
  ).toBe(1);
});

test("a backend that cannot hold a value or the sum says so", () => {
  const result = sum("30000\n30000.5\n");
  expect(["bigint", "fixed<i16,8>", "fixed<i32,16>", "fixed<i64,32>"].map((name) => row(result, name))).toEqual([
    "cannot hold 30000.5 (line 2): not whole",
    "cannot hold 30000 (line 1): out of range",
    "cannot hold the sum: out of range",
    "60000.5 0",
  ]);
  expect(row(sum("1e308\n1e308"), "number")).toBe("cannot hold the sum: out of range");
});

const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["a byte-order mark", "\ufeff1.5\n2.25\n"],
  ["CRLF and blank lines", "\r\n1.5\r\n\r\n 2.25 \r\n"],
  ["CR alone", "1.5\r2.25\r"],
  ["UTF-16", utf16("\ufeff1.5\r\n2.25")],
  ["UTF-16, big-endian", utf16("\ufeff1.5\r\n2.25").swap16()],
  ["UTF-16 without a mark", utf16("1.5\n2.25")],
  ["decimal commas", '"1,5"\n2,25\n', "--locale", "de-DE"],
])("it reads %s", (_, contents, ...options) => {
  const result = sum(contents, ...options);
  expect([result.status, result.stderr, row(result, "decimal<2>")]).toEqual([0, "", "3.75 0"]);
});

test.each([
  ["a title and a comment", "2024 sales, by month\n# exported\n\nAmount\n1.5\n2.25\n", 3],
  ["a sep= line", "sep=;\nItem;Amount\na;1,5\nb;2,25\n", 2, "--column", "Amount", "--locale", "de-DE"],
  ["quoted cells", 'Item,"Amount"\n"a, ""b""\nc","1.5"\nd,2.25\n', 1, "--column", "amount"],
  ["a trailing comma", "Amount,\n1.5,\n2.25,\n,\n", 1],
  ["a trailing semicolon", "1,5;\n2,25;\n", 0, "--locale", "de-DE"],
  ["tabs", "Report\t\nYear\t2024\n2023\t1.5\n2022\t2.25\n", 2, "--column", "2024"],
  ["accounting amounts", 'Amount\n"$1,006.75"\n($3.00)\nUSD -1000\n', 1, "--currency", "USD", "--locale", "en-US"],
  ["amounts in a column", "Item,Amount\na,$6.75\nb,($3.00)\n", 1, "--currency", "USD", "--column", "Amount"],
])("it reads a sheet with %s", (_, contents, notices, ...options) => {
  const result = sum(contents, ...options);
  expect([result.stderr.match(/skipped/g)?.length ?? 0, row(result, "decimal<2>")]).toEqual([notices, "3.75 0"]);
});

test.each([
  ["a,b\n1,2\n", [], /line 1: .*more than one column.*--column.*"a", "b"/],
  ["a,b\n1,2\n", ["--column", "c"], /no columns are named "c".*"a", "b"/],
  ["a,a\n1,2\n", ["--column", "a"], /2 columns are named/],
  ["a,b\n1,2\n3,1,000\n", ["--column", "b"], /line 3: it has 3 cells/],
  ["a,b\n1,2\n3,\n", ["--column", "b"], /line 3: .*missing/],
  ["a\n1\n# note\n2\n", [], /line 3: cannot read/],
  ["a\n$1\n", [], /line 2: .*--currency/],
  ["EUR 1\n$2\n", ["--currency", "USD"], /line 1: cannot read/],
  ['1\n"2\n', [], /quotation mark/],
])("a bad sheet %# is an error", (contents, options, message) => {
  expect(sum(contents, ...options)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
});

test("a row that looks like a total is summed, with a notice", () => {
  const result = sum("Item,Amount\na,1.5\nTotal,1.5\n", "--column", "Amount");
  expect(result.stderr).toMatch(/line 3: summed a row named "Total"/);
  expect(row(result, "decimal<2>")).toBe("3.00 0");
});

test("it skips a header, with a notice", () => {
  const result = sum("Price 2024\n1.5\n");
  expect([result.stderr, row(result, "number")]).toEqual(['line 1: skipped "Price 2024" as a header\n', "1.5 0"]);
});

test.each([
  ["1\n\nabc\n", [], /^line 3: cannot read "abc"/],
  ["1O.5\n2\n", [], /^line 1: .*"O" is not part of a number/],
  ["n/a\n2\n", [], /^line 1: .*missing or failed value/],
  ["1.5,checked\n", [], /^line 1: .*more than one column/],
  ["1,5\n", [], /^line 1: .*decimal comma.*--locale/],
  ["1.5\n", ["--locale", "de-DE"], /^line 1: .*decimal mark is ","/],
  ["1;2\n", [], /^line 1: .*more than one column/],
  ["3/4\n", [], /^line 1: .*fraction or a date/],
  [Buffer.from("1\xa0000\n", "latin1"), [], /^line 1: .*not UTF-8/],
  [`1\n${" ".repeat(200_000)}\n2\n`, [], /^line 2: it has over/],
  ["1e999999\n", [], /^line 1: .*longer than/],
  ["\n", [], /no numbers/],
  ["1\n", ["--locale", "xx_YY"], /locale must be/],
  ["1\n", ["--fast"], /^usage/],
])("bad input %# gets one short line and a failure", (contents, options, message) => {
  const { status, stdout, stderr } = sum(contents, ...options);
  expect([status, stdout, stderr.trim().split("\n").length]).toEqual([1, "", 1]);
  expect(stderr).toMatch(message);
});

test("a missing file gets a short message", () => {
  expect(node(program, "missing.txt")).toMatchObject({ status: 1, stderr: "cannot read missing.txt: no such file\n" });
});

test("a long file is streamed, and its lines are counted across chunks", () => {
  expect(row(sum("0.01\r\n".repeat(50_000)), "decimal<2>")).toBe("500.00 0");
  expect(sum(`${"\r\n".repeat(40_000)} ${"\r\n".repeat(40_000)}1\r\n?`).stderr).toMatch(/^line 80002: /);
});

test.each(["a\tb", "a;b", "a; 2"])("the item %j does not change the separator", (item) => {
  expect(row(sum(`item,amount\n${item},1.50\nc,2.25\n`, "--column", "amount"), "decimal<2>")).toBe("3.75 0");
});
