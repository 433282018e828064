import { vec3 as glVec3 } from "gl-matrix";
import { type Fraction, fraction, lusolve } from "mathjs";
import { Dot16, fixed, i32, number, type Rational, rational } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { solve, vec3 } from "numeric-traits/linear";
import { randomBetween, randomInt } from "./data.js";
import { type Contest, ownCopy, storing, storingParts } from "./harness.js";

const COUNT = 4096;
const vectors = (component: () => number): Record<"x" | "y" | "z", number>[] =>
  Array.from({ length: COUNT }, () => ({ x: component(), y: component(), z: component() }));

/** The rivals are inexact, so results are equal if they are this close to the first contestant's. */
function closeTo(tolerance: number): (result: ArrayLike<number>) => boolean[] {
  let expected: number[] | undefined;
  return (result) => {
    const first = expected ?? Array.from(result);
    expected = first;
    return Array.from(result, (value, index) => Math.abs(value - first[index]) <= tolerance);
  };
}

const AXES = ["x", "y", "z"];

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
    const loop = (expression: string): (() => Int32Array) =>
      name === "normalize"
        ? storingParts(expression, AXES, { ...scope, scaled, out: new Int32Array(3 * COUNT) })
        : storing(expression, { ...scope, out: new Int32Array(COUNT) });
    return {
      name: `Q16.16 \`vec3\` \`${name}\``,
      elements: COUNT,
      target: 1 / 2.5,
      ours: loop(ours),
      rivals: { "inexact doubles": loop(rival) },
      comparable: closeTo(1),
    };
  });
}

function floatContests(): Contest[] {
  const float = (): number => randomBetween(-100, 100);
  const [a, b] = [vectors(float), vectors(float)];
  const [p, q] = [a, b].map((list) => list.map(Object.values));
  const scope = { V: vec3(elementary(number)), G: glVec3, a, b, p, q, into: [0.5, 0.5, 0.5] };
  const rows = [
    ["dot", "V.dot(a[i], b[i])", "G.dot(p[i], q[i])"],
    ["length", "V.length(a[i])", "G.length(p[i])"],
    ["cross", "V.cross(a[i], b[i])", "G.cross(into, p[i], q[i])"],
    ["normalize", "V.normalize(a[i])", "G.normalize(into, p[i])"],
  ];
  return rows.map(([name, ours, rival], index) => {
    const loop = (expression: string, keys: readonly (string | number)[]): (() => Float64Array) =>
      index < 2
        ? storing(expression, { ...scope, out: new Float64Array(COUNT) })
        : storingParts(expression, keys, { ...scope, out: new Float64Array(3 * COUNT) });
    return {
      name: `\`number\` \`vec3\` \`${name}\``,
      elements: COUNT,
      target: 1 / 1.5,
      ours: loop(ours, AXES),
      rivals: { "gl-matrix": loop(rival, [0, 1, 2]) },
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
