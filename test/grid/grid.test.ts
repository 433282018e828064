// Every algorithm on every family of backends: against the oracle, against the wrapped backend, and compiled.
import { readFileSync } from "node:fs";
import { compile, fuse, gradient } from "numeric-traits";
import { elementary } from "numeric-traits/elementary";
import { expect, test } from "vitest";
import { CODEGEN, WASM } from "../support/modes.js";
import { minus, order } from "../support/ratios.js";
import { COLUMNS } from "./columns.js";
import { duals, fraction, reals } from "./oracle.js";
import { ROWS, WITHOUT_ROWS } from "./rows.js";

const DUALS = duals(reals);
const asDouble = ([n, d]) => Number((n * 2n ** 200n) / d) / 2 ** 200;

/** The scalars of each input: its number first, and then small ones for the other parts. */
function leavesFor(column, row) {
  const count = column.oracle.leaves(column.oracle.from(0)).length;
  return row.inputs.map((first, at) =>
    Array.from({ length: count }, (_, part) =>
      part === 0
        ? column.step(1) === 1
          ? Math.ceil(first)
          : first
        : (row.seconds?.[at] ?? [1, 2, -1][(at + part) % 3]),
    ),
  );
}

function valuesOf({ assemble, scalar }, inputs) {
  return inputs.map((leaves) => {
    const left = leaves.map((leaf) =>
      scalar.fromRatio({ numerator: fraction(leaf)[0], denominator: fraction(leaf)[1] }),
    );
    return assemble((asEnds) => (asEnds ? Array(2).fill(left.shift()) : left.shift()));
  });
}

/** The error that a cell must give because no such value exists, with the words by which the manual says so. */
function refusalOf({ kinds, step }, row) {
  if (row.realOnly && kinds.includes("complex")) return ["domain", "no order"];
  if (row.fractional && step(1) === 1) return ["inexact", "irrational"];
  return row.irrational && step(1) === 0 && !kinds.includes("interval") ? ["inexact", "irrational"] : undefined;
}

function checkAgainstOracle(column, row, inputs, results) {
  const { oracle, scalar, kinds, isFloat } = column;
  const exact = row.oracle(
    oracle,
    inputs.map((leaves) =>
      oracle.assemble(
        (
          (left) => () =>
            fraction(left.shift())
        )([...leaves]),
      ),
    ),
  );
  expect(results).toHaveLength(exact.length);
  for (const [at, result] of results.entries()) {
    const wanted = oracle.leaves(exact[at]);
    const size = Math.max(...wanted.map((leaf) => Math.abs(asDouble(leaf))));
    const steps =
      (isFloat ? row.floatSteps : scalar.name === "millionths" ? row.fieldSteps : undefined) ?? row.steps ?? 1;
    // So short a float rounds the sums that all others hold exactly, and the terms that cancel.
    const allowed =
      (column.roundsInputs ? 4 * steps + 1 : steps) * column.step(size) * (kinds.includes("interval") ? 3 : 1) + 1e-30;
    for (const [part, ends] of column.leaves(result).entries()) {
      const [low, high] = ends
        .map(scalar.toRatio)
        .map(({ numerator, denominator }) => minus([numerator, denominator], wanted[part]));
      expect(
        Math.max(Math.abs(asDouble(low)), Math.abs(asDouble(high))),
        `result ${at}, part ${part}`,
      ).toBeLessThanOrEqual(allowed);
      if (kinds.includes("interval"))
        expect([order(low, [1n, 2n ** 250n]), order(high, [-1n, 2n ** 250n])]).toEqual([-1, 1]);
    }
  }
}

const cells = COLUMNS.flatMap((column) =>
  Object.entries(ROWS)
    .filter(
      ([, { needs = [], only, skipsIntegers }]) =>
        !(skipsIntegers && column.step(1) === 1) &&
        needs.every((member) => member in column.N) &&
        (!only || only === column.N.name),
    )
    .map(([name, row]) => [name, column.label, row, column]),
);

test.each(cells)("%s on %s", (_, __, row, column) => {
  const { N, part, kinds } = column;
  const inputs = leavesFor(column, row);
  const values = valuesOf(column, inputs);
  const compiled = compile(N, (M, given) => [...row.run(M, given)]);
  const [code, words] = refusalOf(column, row) ?? [];
  if (code) {
    for (const run of [() => row.run(N, values), () => compiled(values)])
      expect(run).toThrow(expect.objectContaining({ code }));
    expect(readFileSync("docs/wrappers.md", "utf8")).toContain(words);
    return;
  }
  const results = [...row.run(N, values)];
  // A format of 16 bits cannot hold the inputs as they are written, so the oracle gets what it does hold.
  checkAgainstOracle(column, row, column.roundsInputs ? values.map((value) => [value]) : inputs, results);
  expect(compiled(values)).toEqual(results);
  expect(compiled(values)).toEqual(results);
  const fused = fuse(N, (M, ...given) => [...row.run(M, given)], { inputs: values.length });
  expect(fused(...values.map((value) => [value])).map(([result]) => result)).toEqual(results);
  if (column.bare && N.unbox) {
    const bare = column.hasFunctions ? elementary(column.bare.N) : column.bare.N;
    return expect(results.map(N.unbox)).toEqual([...row.run(bare, values.map(N.unbox))]);
  }
  if (kinds[0] !== "dual") return;
  const inner = COLUMNS.find((other) => other.N.name === part.N.name)?.N;
  const valueIn = (value) => N.split(value)[0];
  if (inner) expect(results.map(valueIn)).toEqual([...row.run(inner, values.map(valueIn))]);
});

// What `gradient`'s backend lacks, by the types: bits, raw values and a policy.
const differentiable = cells.filter(
  ([name, , { needs = [] }, { N, step }]) =>
    "one" in N &&
    "div" in N &&
    step(1) !== 1 &&
    !["gradient", "correctlyRounded"].includes(name) &&
    !needs.some((member) => ["bits", "toRaw"].includes(member)),
);

// Gradients on the fallbacks are in test/algorithms.
test.runIf(CODEGEN && WASM).each(differentiable)("the gradient of %s on %s", (_, __, row, column) => {
  const { N, kinds, scalar, isFloat } = column;
  if (refusalOf(column, row)) return;
  const values = valuesOf(column, leavesFor(column, { ...row, inputs: row.slopeInputs ?? row.inputs }));
  const results = [...row.run(N, values)];
  const slopesOf = (M, given, at) => gradient(M, (G, point) => [...row.run(G, point)][at])(given);
  const found = results.map((_, at) => slopesOf(N, values, at));
  expect(found.map(({ value }) => value)).toEqual(results);
  const last = results.length - 1;
  if (kinds.length > 0) return;
  expect(compile(N, (M, given) => slopesOf(M, given, last))(values)).toEqual(found[last]);
  const ratioOf = (value) => Object.values(scalar.toRatio(column.leaves(value)[0][0]));
  for (const varying of values.keys()) {
    const exact = row.oracle(
      DUALS,
      values.map((value, at) => [ratioOf(value), fraction(+(at === varying))]),
    );
    for (const [at, { gradient: slopes }] of found.entries()) {
      const wanted = DUALS.leaves(exact[at])[1];
      const largest = Math.max(...slopes.map((slope) => Math.abs(asDouble(ratioOf(slope)))));
      const steps = isFloat ? (row.floatSteps ?? 4) * 16 : scalar.name === "millionths" ? 1e4 : 0.501;
      const error = Math.abs(asDouble(minus(ratioOf(slopes[varying]), wanted)));
      expect(error, `result ${at} by input ${varying}`).toBeLessThanOrEqual(steps * column.step(largest) + 1e-30);
    }
  }
});

test("every export has a row", async () => {
  const entries = await Promise.all(
    ["", "/elementary", "/linear", "/signal"].map((entry) => import(`numeric-traits${entry}`)),
  );
  const excused = Object.values(WITHOUT_ROWS).flat();
  expect(entries.flatMap(Object.keys).filter((name) => !(name in ROWS) && !excused.includes(name))).toEqual([]);
});
