import { vec3 as glVec3 } from "gl-matrix";
import { type Fraction, fraction, lusolve } from "mathjs";
import { Dot16, fixed, i32, number, type Rational, rational } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { solve, vec3 } from "numeric-traits/linear";
import { randomBetween, randomInt } from "./data.js";
import { type Contest, ownCopy, storing } from "./harness.js";

const COUNT = 4096;
const vectors = (component: () => number): Record<"x" | "y" | "z", number>[] =>
  Array.from({ length: COUNT }, () => ({ x: component(), y: component(), z: component() }));

/** The rivals are inexact, so results are equal if they are this close to the first contestant's. */
function closeTo(tolerance: number): (result: ArrayLike<number | object>) => boolean[] {
  let first: number[] | undefined;
  return (result) => {
    const numbers = Array.from(result).flatMap((item): number[] =>
      typeof item === "number" ? [item] : Object.values(item),
    );
    const expected = first ?? numbers;
    first = expected;
    return numbers.map((value, index) => Math.abs(value - expected[index]) <= tolerance);
  };
}

function fixedContests(): Contest[] {
  const raw = (): number => randomInt() >> 9;
  const scope = { V: vec3(elementary(fixed(i32, Dot16))), a: vectors(raw), b: vectors(raw) };
  const size = "Math.sqrt(a[i].x * a[i].x + a[i].y * a[i].y + a[i].z * a[i].z)";
  const scaled = ownCopy("(v, k) => ({ x: (v.x * k) | 0, y: (v.y * k) | 0, z: (v.z * k) | 0 })", {});
  const rows = [
    ["dot", "V.dot(a[i], b[i])", "Math.floor((a[i].x * b[i].x + a[i].y * b[i].y + a[i].z * b[i].z) / 65536)"],
    ["length", "V.length(a[i])", `${size} + 0.5`],
    ["normalize", "V.normalize(a[i])", `scaled(a[i], 65536 / ${size})`],
  ];
  return rows.map(([name, ours, rival]) => {
    const out = (): unknown => (name === "normalize" ? vectors(raw) : new Int32Array(COUNT));
    return {
      name: `Q16.16 \`vec3\` \`${name}\``,
      elements: COUNT,
      target: 1 / 2.5,
      ours: storing(ours, { ...scope, out: out() }),
      rivals: { "inexact doubles": storing(rival, { ...scope, scaled, out: out() }) },
      comparable: closeTo(1),
    };
  });
}

function floatContests(): Contest[] {
  const float = (): number => randomBetween(-100, 100);
  const [a, b] = [vectors(float), vectors(float)];
  const [p, q] = [a, b].map((list) => list.map(Object.values));
  const scope = { V: vec3(elementary(number)), G: glVec3, a, b, p, q };
  const rows = [
    ["dot", "V.dot(a[i], b[i])", "G.dot(p[i], q[i])"],
    ["length", "V.length(a[i])", "G.length(p[i])"],
    ["cross", "V.cross(a[i], b[i])", "G.cross([0.5, 0.5, 0.5], p[i], q[i])"],
    ["normalize", "V.normalize(a[i])", "G.normalize([0.5, 0.5, 0.5], p[i])"],
  ];
  return rows.map(([name, ours, rival], index) => {
    const out = (): unknown => (index < 2 ? new Float64Array(COUNT) : vectors(float));
    return {
      name: `\`number\` \`vec3\` \`${name}\``,
      elements: COUNT,
      target: 1 / 1.5,
      ours: storing(ours, { ...scope, out: out() }),
      rivals: { "gl-matrix": storing(rival, { ...scope, out: out() }) },
      comparable: closeTo(1e-9),
    };
  });
}

function solveContest(): Contest {
  const texts = (length: number): string[] =>
    Array.from({ length }, () => `${randomInt() % 100}/${1 + ((randomInt() >>> 0) % 9)}`);
  const [rows, right] = [Array.from({ length: 30 }, () => texts(30)), texts(30)];
  const [matrix, side] = [rows.flat(), right].map((list) => list.map((text) => rational.parse(text)));
  const [theirSide, ...theirRows] = [right, ...rows].map((list) => list.map((text) => fraction(text)));
  return {
    name: "exact `solve`, 30×30",
    elements: 1,
    target: 5,
    ours: () => solve(rational, matrix, side),
    rivals: { mathjs: () => lusolve(theirRows as never, theirSide as never) },
    comparable: (result: (Rational | [Fraction])[]) =>
      result.map((x) => (Array.isArray(x) ? x[0].toFraction() : rational.format(x))),
  };
}

/** Vectors, and a linear system. */
export function linearContests(): Contest[] {
  return [...fixedContests(), ...floatContests(), solveContest()];
}
