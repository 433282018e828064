import { expect, test } from "vitest";
import { createStep, TRUE } from "../../build/modules/src/compiler/graph/graph.js";
import { indexOperation, pickOperation } from "../../build/modules/src/compiler/graph/operations.js";
import { runs } from "../support/effort.js";
import { faultIn } from "../support/graph-rules.js";
import { tryProgram } from "../support/program-trials.js";

const generates = !process.execArgv.includes("--disallow-code-generation-from-strings");
const hasWasm = typeof WebAssembly === "object";

test("random programs of every form equal their source on every target, and every pass keeps the graph's rules", () => {
  const { numRuns } = runs(800);
  const answers = {};
  const note = (by) => {
    answers[by] = (answers[by] ?? 0) + 1;
  };
  for (let seed = 0; seed < numRuns; seed++) expect(tryProgram(seed, note)).toBeUndefined();
  // Each target must have answered by itself, without a call of the source.
  const targets = [...(generates ? ["javascript", "fused javascript"] : []), ...(hasWasm ? ["wasm", "simd"] : [])];
  for (const target of targets) expect(answers[target], target).toBeGreaterThan(numRuns / 10);
});

test("the rules of graphs refuse a step out of scope, and types that do not agree", () => {
  const [input, stray] = [0, 1].map((at) => createStep("input", [], undefined, at));
  const [sum, isEqual] = ["add", "equals"].map((name) => createStep("apply", [input, input], indexOperation(name)));
  const faultWith = (...steps) => faultIn({ inputs: [input], steps: [sum, isEqual, ...steps], results: [sum] });
  expect(faultWith()).toBeUndefined();
  expect(faultWith(createStep("apply", [sum, stray], indexOperation("add")))).toMatch(/not in scope/);
  expect(faultWith(createStep("apply", [sum, isEqual], indexOperation("add")))).toMatch(/takes a truth/);
  expect(faultWith(createStep("select", [TRUE, sum, isEqual]))).toMatch(/chooses between/);
  expect(faultWith(createStep("apply", [sum], pickOperation(0)))).toMatch(/picks/);
});
