import fc from "fast-check";
import { calc, calcExact, compile, fuse, NumericError } from "numeric-traits";
import {
  bigint,
  complex,
  Dot15,
  Dot16,
  decimal,
  dual,
  fixed,
  i16,
  i32,
  interval,
  number,
  rational,
} from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { expect, test } from "vitest";
import { modPrime } from "../../examples/mod-prime.js";
import { runs } from "../support/effort.js";
import { backendOf, held, outcome, scaledFormats, withRaws } from "../support/formats.js";
import { fitted, model, round } from "../support/oracle.js";
import { minus, order, over, plus, rawOf, times } from "../support/ratios.js";
import { boxed } from "../support/strangers.js";

const [Q, Q15, Money] = [fixed(i32, Dot16), fixed(i16, Dot15), decimal(2)];
const EXACT = { "+": plus, "-": minus, "*": times, "/": over };
const MEMBERS = { "+": "add", "-": "sub", "*": "mul", "/": "div" };
const RELATIONS = { "<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1], "==": [0], "!==": [-1, 1] };
const CONSTANTS = {
  2: [2n, 1n],
  "1_000": [1000n, 1n],
  "0.1": [1n, 10n],
  ".5": [1n, 2n],
  "3.": [3n, 1n],
  "25e-3": [1n, 40n],
};

const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    fc.constantFrom("x", "y", "x", "y", "x", "y", ...Object.keys(CONSTANTS)),
    { arbitrary: fc.tuple(fc.constantFrom(...Object.keys(EXACT)), tie("tree"), tie("tree")), weight: 4 },
    fc.tuple(fc.constant("neg"), tie("tree")),
    fc.tuple(fc.constantFrom(...Object.keys(RELATIONS)), tie("tree"), tie("tree"), tie("tree"), tie("tree")),
  ),
}));

/** A tree as text, with parentheses only where JavaScript's precedence needs them. */
function printed(node, least = 0) {
  if (typeof node === "string") return node;
  const [kind, a, b, c, d] = node;
  const rank = kind === "neg" ? 3 : "*/".includes(kind) ? 2 : "+-".includes(kind) ? 1 : 0;
  const text =
    rank === 3
      ? `- ${printed(a, 3)}`
      : rank > 0
        ? `${printed(a, rank)} ${kind}${printed(b, rank + 1)}`
        : `${printed(a, 1)}${kind} ${printed(b, 1)} ? ${printed(c)} :${printed(d)}`;
  return rank < least ? `(${text})` : text;
}

const orThrow = (raw) => {
  if (typeof raw === "string") throw new NumericError(raw, "");
  return raw;
};

/** A tree's value as `{ ratio, exact }`. With a format, whatever involves a variable is rounded at each step. */
function evaluated(node, variables, format) {
  if (typeof node === "string")
    return node in CONSTANTS ? { ratio: CONSTANTS[node], exact: true } : { ratio: variables[node], exact: !format };
  const [kind, ...operands] = node;
  const at = (index) => evaluated(operands[index], variables, format);
  if (kind in RELATIONS) return at(RELATIONS[kind].includes(order(at(0).ratio, at(1).ratio)) ? 2 : 3);
  const [a, b] = kind === "neg" ? [{ ratio: [0n, 1n], exact: true }, at(0)] : [at(0), at(1)];
  const ratio = (EXACT[kind] ?? minus)(a.ratio, b.ratio);
  orThrow(ratio[1] === 0n ? "divide-by-zero" : 0n);
  if (a.exact && b.exact) return { ratio, exact: true };
  return { ratio: [orThrow(rawOf(format, ratio, kind === "/" ? "div" : "mul")), format.unit], exact: false };
}

test("calc and calcExact equal an independent evaluator, plainly and compiled", () => {
  const property = fc.property(tree, withRaws(scaledFormats, 2), (node, [format, a, b]) => {
    const [text, N] = [printed(node), backendOf(format)];

    const [x, y] = [a, b].map(N.fromRaw);
    const expected = (rounds) =>
      outcome(() => {
        const [n, d] = evaluated(node, { x: [a, format.unit], y: [b, format.unit] }, rounds).ratio;
        return held(format, fitted(round(n * format.unit, d, model(format).mode("from")), format, "throw"));
      });
    for (const [evaluate, result] of [
      [calc, expected(format)],
      [calcExact, expected(undefined)],
    ]) {
      const f = (M, p, q) => evaluate(M, text, { x: p, y: q });
      const got = outcome(() => f(N, x, y));
      // Where several steps fail, either may be the one that is reported.
      if (typeof got !== "string" || typeof result !== "string" || !text.includes("?")) expect(got, text).toBe(result);
      if (text.split("?").length < 6)
        expect(
          outcome(() => compile(N, f)(x, y)),
          text,
        ).toBe(got);
    }
  });
  fc.assert(property, runs(1000));
});

test("on number, the grammar is JavaScript's", () => {
  const stepwise = (node, variables) => {
    if (typeof node === "string") return variables[node];
    const [kind, ...operands] = node;
    const [a, b, c, d] = operands.map((operand) => stepwise(operand, variables));
    return kind === "neg"
      ? -a
      : kind in MEMBERS
        ? number[MEMBERS[kind]](a, b)
        : RELATIONS[kind].includes(number.compare(a, b))
          ? c
          : d;
  };
  const named = (node) =>
    typeof node === "string" ? (node in CONSTANTS ? "z" : node) : [node[0], ...node.slice(1).map(named)];
  const property = fc.property(
    tree.map(named),
    fc.record({ x: fc.double(), y: fc.integer(), z: fc.constant(0.3) }),
    (node, variables) => {
      fc.pre(!/[=!]=/.test(printed(node)));
      expect(calc(number, printed(node), variables)).toBe(stepwise(node, variables));
    },
  );
  fc.assert(property, runs(500));
});

test("any text gives a value or a NumericError that points into it", () => {
  const pieces = fc.constantFrom(
    ..."x 1 0 . e _ + - * / ** ^ ( ) , ? : < = ! sin min constructor pi".split(" "),
    " ",
    "\u0000",
    "😀",
  );
  const E = elementary(Q);
  let values = 0;
  const property = fc.property(fc.string({ unit: pieces, maxLength: 8 }), (text) => {
    try {
      values += +E.is(calc(E, text, { x: Q.one }));
    } catch (error) {
      expect(
        error instanceof NumericError && error.position >= 0 && error.position <= text.length,
        `${text}: ${error}`,
      ).toBe(true);
    }
  });
  fc.assert(property, runs(5000));
  expect(values).toBeGreaterThan(100);
});

test.each([
  ["-x ** 2", -9],
  ["2 ** x ^ 2", 512],
  ["x ** -1", 1 / 3],
  ["(x < 4) ? 1 : x < 2 ? 2 : 3", 1],
  ["0.1 + 0.2", 0.3],
  ["min(x, 2) + rem(7, x)", 3],
  ["cos(pi) + e", -1 + 5],
  ["4 ** 0.5", 2],
  ["x - -x", 6],
  ["(-1) ** 1e99", 1],
  ["θ + $_", 3],
])("%s", (text, expected) => {
  expect(calc(elementary(number), text, { x: 3, e: 5, θ: 1, $_: 2 })).toBe(expected);
});

test("constants are exact", () => {
  const net = Money.from(1000);
  const texts = ["net * 0.08875", "net * (net > 0.001 ? 0.08875 : 0.05)", "net * -(net == 0.001 ? 1 : -8.875) / 100"];
  expect(texts.map((text) => Money.format(calc(Money, text, { net })))).toEqual(texts.map(() => "88.75"));
  expect(
    Money.format(
      calcExact(Money, "net * (1 + rate / 100) ** n", { net, rate: rational.parse("8.875"), n: Money.from(2) }),
    ),
  ).toBe("1185.38");
  expect(Q15.format(calc(Q15, "1 - x", { x: Q15.from(0.25) }))).toBe("0.75");
  expect(fuse(Money, (M, x) => calc(M, texts[1], { net: x }))([net, 0n])).toEqual([8875n, 0n]);
});

test("every backend evaluates formulas", () => {
  const [D, I, C] = [dual(number), interval(number), complex(rational)];
  expect(calc(boxed, "-x * 3 + 1", { x: { n: 2 } })).toEqual({ n: -5 });
  expect(
    outcome(() => calc({ ...boxed, div: (a, b) => ({ n: Math.trunc(a.n / b.n) }) }, "x * 1.5", { x: { n: 2 } })),
  ).toBe("inexact");
  expect(calc({ ...boxed, div: (a, b) => ({ n: a.n / b.n }) }, "x * 1.5", { x: { n: 2 } })).toEqual({ n: 3 });
  expect(calc(modPrime, "x / 2 + 0.5", { x: modPrime.one })).toBe(modPrime.one);
  expect(compile(D, (M, x) => calc(M, "x ** 3 - 2 * x", { x }))(D.variable(2))).toEqual(D.of(4, 10));
  expect(calc(I, "0.1")).toEqual(I.parse("0.1"));
  expect(C.format(calc(C, "conj(z) * z ** 2", { z: C.parse("i") }))).toBe("0+1i");
});

test.each([
  ["x +", "syntax", 3],
  ["(x", "syntax", 2],
  ["x)", "syntax", 1],
  ["2x", "syntax", 1],
  ["x < 1", "syntax", 2],
  ["x ? 1 : 2", "syntax", 2],
  ["abs(x, x)", "syntax", 0],
  ["x < 1 && x ? 1 : 2", "syntax", 6],
  ["!x < 1 ? 1 : 2", "syntax", 0],
  ["round(x, x)", "syntax", 9],
  ["x + y", "invalid-argument", 4],
  ["toString", "invalid-argument", 0],
  ["__proto__", "invalid-argument", 0],
  ["1 + inherited", "invalid-argument", 4],
  ["format(x)", "invalid-argument", 0],
  ["constructor(x)", "invalid-argument", 0],
  ["x * sin(x)", "invalid-argument", 4],
  ["pi", "invalid-argument", 0],
  ["wrong", "invalid-argument", 0],
  ["x + 1 / (x - x)", "divide-by-zero", 6],
  ["x + 1e9999999", "limit", 4],
  ["9 ** 9 ** 9", "limit", 2],
  ["x ** 999999", "limit", 2],
  ["x ** 9999 * x ** 9999 * x ** 9999 * x ** 9999 * x ** 9999", "limit", 46],
  [`${"(".repeat(99)}x`, "limit", 65],
  [`${"x+".repeat(3000)}x`, "limit", undefined],
])("error %#", (text, code, position) => {
  const variables = Object.assign(Object.create({ inherited: 1n }), { x: 3n, wrong: 1 });
  expect(() => calc(bigint, text, variables)).toThrow(expect.objectContaining({ code, position }));
});

test("the longest formula works, and calcExact refuses what is irrational or huge", () => {
  const text = `${"x+".repeat(2047)}x`;
  expect([calc(bigint, text, { x: 1n }), calcExact(bigint, text, { x: 1n })]).toEqual([2048n, 2048n]);
  expect(
    ["sqrt(x)", "x ** 0.5", "x ** 99999"].map((formula) => outcome(() => calcExact(bigint, formula, { x: 4n }))),
  ).toEqual(["invalid-argument", "invalid-argument", "limit"]);
});

test("a hot formula gives the results and errors of a cold one", () => {
  const texts = ["x < y ? x / y : -x ** 2 * 0.1", "(x > 0 ? 0.3 : 2) * min(x, y) + pi", "x / (y - y)", "x + toString"];
  for (const N of [number, fixed(i32, Dot16).with({ overflow: "throw" })].map(elementary)) {
    const records = [0, 1.5, -3, 200].flatMap((x) => [0, 2, -300].map((y) => ({ x: N.from(x), y: N.from(y) })));
    const odd = [null, { x: "1", y: 0 }, { x: 0 }, Object.create({ x: 0, y: 0 }), { x: 0, y: 0, pi: 0 }];
    for (const text of texts) {
      const results = () =>
        [...records, ...odd].map((record) => {
          try {
            return calc(N, text, record);
          } catch (error) {
            return error.message;
          }
        });
      const cold = results();
      for (let round = 0; round < 60; round++) results();
      expect(results()).toEqual(cold);
    }
  }
});
