import { expect, test } from "vitest";
import { node, tsx } from "../support/programs.js";

test("extreme inputs are answered or refused under a 256 MB heap", () => {
  const script = `
    import { extremes, outcomeOf } from "./bench/extremes.ts";
    console.log(JSON.stringify(extremes().map((one) => [one.name, outcomeOf(one), one.expected])));`;
  const results = JSON.parse(tsx("--max-old-space-size=256", "--input-type=module", "--eval", script).stdout);
  expect(results.length).toBeGreaterThan(50);
  expect(results.filter(([, got, expected]) => got !== expected)).toEqual([]);
});

test("lazy pipelines and statistics run in constant memory", () => {
  const script = `
    import { mean, range, sumAll, sumExact, variance } from "numeric-traits";
    import { i32, number } from "numeric-traits/backends";
    const halves = range(number, 0, 1e7).map((x) => x + 0.5).filter((x) => x > 0);
    console.log(sumAll(number, halves), sumExact(number, halves), mean(number, halves.chunk(2).map(([x]) => x)));
    console.log(variance(i32, range(i32, 0, 3e6).map((x) => 4 * (x % 2))));`;
  expect(node("--max-old-space-size=16", "--input-type=module", "--eval", script).stdout).toBe(
    "50000000000000 50000000000000 4999999.5\n4\n",
  );
});
