import * as mathjs from "mathjs";
import { calc, compile, type Field, fuse } from "numeric-traits";
import { Dot16, fixed, i32, number } from "numeric-traits/backends";
import { randomBetween, SIZE, words } from "./data.js";
import { type Contest, storing } from "./harness.js";

const Q = fixed(i32, Dot16);
const FORMULAS = {
  "Runge–Kutta": "x + h * (a + 2 * b + 2 * h + x) / 6",
  fall: "x + a * h - b * h ^ 2 / 2",
  choice: "a < b ? x * h + a : (x - b) / (h + 1)",
};

function inText<T>(N: Field<T>, x: T, h: T, a: T): T {
  return calc(N, "x + h * (a + 2 * x - a * h) - a * 0.75", { x, h, a });
}

function inCalls<T>(N: Field<T>, x: T, h: T, a: T): T {
  return N.sub(N.add(x, N.mul(h, N.sub(N.add(a, N.mul(N.from(2), x)), N.mul(a, h)))), N.mul(a, N.from(0.75)));
}

/** `calc` against mathjs, and against the same formula in trait calls once both are compiled. */
export function formulaContests(): Contest[] {
  const floats = (): Float64Array => new Float64Array(1024).map(() => randomBetween(1, 9));
  const columns = { x: floats(), h: floats(), a: floats(), b: floats() };
  const record = "{ x: x[i], h: h[i], a: a[i], b: b[i] }";
  const interpreted = Object.entries(FORMULAS).map(([name, text]) => ({
    name: `\`calc\` on \`number\`: ${name}`,
    elements: 1024,
    target: 5,
    ours: storing(`calc(number, text, ${record})`, { ...columns, calc, number, text, out: floats() }),
    rivals: { mathjs: storing(`f.evaluate(${record})`, { ...columns, f: mathjs.compile(text), out: floats() }) },
    comparable: (result: Float64Array) => Float32Array.from(result),
  }));
  const [x, h, a] = [words(), words(), words()].map(Q.view);
  const [compiledText, compiledCalls] = [inText, inCalls].map((f) =>
    storing("f(x[i], h[i], a[i])", { f: compile(Q, f), x, h, a, out: words() }),
  );
  const [fusedText, fusedCalls] = [inText, inCalls].map((f) => {
    const [run, out] = [fuse(Q, (M, p, q, r) => f(M, p, q, r)), Q.alloc(SIZE)];
    return () => run(x, h, a, out);
  });
  const shared = { elements: SIZE, target: 1 / 1.1 };
  return [
    ...interpreted,
    { ...shared, name: "Q16.16 `calc` in `compile`", ours: compiledText, rivals: { "trait calls": compiledCalls } },
    { ...shared, name: "Q16.16 `calc` in `fuse`", ours: fusedText, rivals: { "trait calls": fusedCalls } },
  ];
}
