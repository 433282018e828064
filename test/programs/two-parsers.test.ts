// The compiler's reading of a literal formula, against the library's own.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { calc } from "numeric-traits";
import { decimal } from "numeric-traits/backends";
import { expect, test } from "vitest";
import { node, scratch } from "../support/programs.js";

const pick = (text) => fc.constantFrom(...text.split(" "));
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.flat());
const { value: tokens } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4, depthSize: "small" },
    joined(pick("x y 2 0.5 1e-3 1_000 .25 3.")),
    joined(tie("value"), pick("+ - * / % −"), tie("value")),
    joined("(", "x", pick("** ^"), pick("2 2.00 -1 0.5 y"), ")"),
    joined("-", tie("value")),
    joined(pick("abs floor round sin shl min"), "(", tie("value"), ")"),
    joined(pick("max rem abs mulAdd"), "(", tie("value"), ",", tie("value"), ")"),
    joined("round", "(", tie("value"), ",", pick("1 y"), ")"),
    joined("(", tie("condition"), "?", tie("value"), ":", tie("value"), ")"),
  ),
  condition: fc.oneof(
    { maxDepth: 2 },
    joined(tie("value"), pick("< <= > >= == != ==="), tie("value")),
    joined(tie("condition"), pick("&& ||"), tie("condition")),
    joined(fc.constantFrom("!", ""), "(", tie("condition"), ")"),
  ),
}));

/** Formulas, half of them with one token changed. */
const formulas = fc
  .tuple(tokens, fc.nat(), fc.option(pick("x 2 + * ( ) , ? : < && ! = #"), { freq: 2 }), fc.boolean())
  .map(([list, at, other, drops]) => (other ? list.toSpliced(at % list.length, +drops, other) : list).join(" "))
  // Whether an exponent in parentheses is whole, or made of constants, only the parser can know.
  .filter((text) => !/(\*\*|\^) [-+(]* ?\(|[\d.)] (\*\*|\^)|round .*, .*[(+*]/.test(text));

test("the types accept a formula exactly where the parser and the backend do", () => {
  const M = decimal(2);
  const runs = (text) => {
    try {
      calc(M, text, { x: M.from(3), y: M.from(2) });
      return true;
    } catch (error) {
      return error.code !== "syntax" && error.code !== "invalid-argument";
    }
  };
  const texts = [...new Set([...fc.sample(formulas, 1500), "x ** 2.00", "shl(x, 1)", `${"x+".repeat(2047)}x`])];
  const folder = scratch("two-parsers");
  const start =
    'import { calc } from "numeric-traits"; import { decimal } from "numeric-traits/backends"; const M = decimal(2), x = M.one, y = x;';
  writeFileSync(
    join(folder, "all.mts"),
    [start, ...texts.map((text) => `calc(M, ${JSON.stringify(text)}, { x, y });`)].join("\n"),
  );
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--target", "es2022", "--module", "nodenext"];
  const { stdout } = node("node_modules/typescript/bin/tsc", ...flags, join(folder, "all.mts"));
  expect(texts.filter((text, at) => runs(text) === stdout.includes(`all.mts(${at + 2},`))).toEqual([]);
  expect(texts.filter(runs).length).toBeGreaterThan(100);
  expect(texts.filter((text) => !runs(text)).length).toBeGreaterThan(100);
});
