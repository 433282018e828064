// Transforms, filters and gradients: the library's own generic programs.
import FFT from "fft.js";
import { mat4 as glMat4 } from "gl-matrix";
import { compile, type Field, gradient } from "numeric-traits";
import { Dot15, Dot30, f32, fixed, i16, i32, number } from "numeric-traits/backends";
import { type Elementary, elementary } from "numeric-traits/elementary";
import { mat4 } from "numeric-traits/linear";
import { biquad, fft } from "numeric-traits/signal";
import { halfWords, randomBetween } from "./data.js";
import { type Contest, ownCopy, storingParts } from "./harness.js";

function transformContest(label: string, Format: typeof number, target?: number): Contest {
  const [N, length] = [elementary(Format), 1024];
  const [re, im] = [0, 1].map(() => N.pack(Array.from({ length }, () => N.from(randomBetween(-0.008, 0.008)))));
  const [theirs, out] = [new FFT(length), [N.alloc(length), N.alloc(length)] as const];
  const [given, results] = [0, 1].map(() =>
    Float64Array.from({ length: 2 * length }, (_, at) => N.toNumber((at % 2 ? im : re)[at >> 1])),
  );
  const ours = (): unknown => fft(N, re, im, { out });
  return {
    ...{ name: `\`fft\` of 1,024 points on ${label}`, elements: 1, ours, ...(target && { target }) },
    rivals: { "fft.js": () => theirs.transform(results, given) },
    comparable: (_, who) =>
      who === "ours" || results.every((value, at) => Math.abs(value - N.toNumber(out[at % 2][at >> 1])) < 4e-5),
  };
}

function cascadeContest(length: number, target: number): Contest {
  const [Sample, Weight] = [fixed(i16, Dot15).with({ overflow: "saturate" }), fixed(i32, Dot30)];
  const sections = [
    [0.07, 0.13, 0.07, -1.14, 0.41],
    [0.9, -1.2, 0.5, -0.9, 0.3],
    [1.1, 0.3, -0.2, 0.5, 0.25],
  ].map((row) => row.map(Weight.from));
  const [xs, out] = [Sample.view(halfWords(length).map((raw) => raw >> 2)), Sample.alloc(length)];
  const filter = biquad(
    Sample,
    Weight,
    sections.map(([b0, b1, b2, a1, a2]) => ({ b0, b1, b2, a1, a2 })),
  );
  // Each sum has under 53 bits, so doubles give it exactly.
  const steps = sections.map((row, at) => {
    const [b0, b1, b2, a1, a2] = row.map(Weight.toNumber);
    return `const s${at} = Math.floor(${b0} * v${at} + ${b1} * p${at} + ${b2} * q${at} - ${a2} * q${at + 1} - ${a1} * p${at + 1}) | 0;
      const v${at + 1} = s${at} > 32767 ? 32767 : s${at} < -32768 ? -32768 : s${at}; q${at} = p${at}; p${at} = v${at};`;
  });
  const byHand = `() => { let ${[0, 1, 2, 3].map((at) => `p${at} = 0, q${at} = 0`)};
    for (let i = 0; i < xs.length; i++) { const v0 = xs[i]; ${steps.join("")} q3 = p3; p3 = v3; out[i] = v3; } return out; }`;
  const ours = (): unknown => {
    filter.reset();
    return filter.process(xs, out);
  };
  return {
    name: `three \`biquad\` sections on blocks of ${length}, Q15 with Q2.30`,
    elements: xs.length,
    target,
    ours,
    rivals: { "by hand": ownCopy(byHand, { xs, out: out.slice() }) },
  };
}

function productContest(): Contest {
  const [a, b] = [0, 1].map(() =>
    Array.from({ length: 256 }, () => Array.from({ length: 16 }, () => randomBetween(-9, 9))),
  );
  const scope = { a, b, M: mat4(number), G: glMat4, into: Array(16).fill(0.5) };
  const loop = (expression: string): (() => unknown) =>
    storingParts(expression, [...Array(16).keys()], { ...scope, out: new Float64Array(16 * 256) });
  return {
    name: "`mat4.mul` on `number`",
    elements: 256,
    target: 1 / 1.5,
    ours: loop("M.mul(a[i], b[i])"),
    rivals: { "gl-matrix": loop("G.multiply(into, b[i], a[i])") },
  };
}

type Objective = <T>(N: Field<T> & Elementary<T>, xs: T[]) => T;

const OBJECTIVES: Record<string, Objective> = {
  Rosenbrock: (N, xs) =>
    xs.slice(1).reduce((sum, next, at) => {
      const [bend, gap] = [N.sub(next, N.mul(xs[at], xs[at])), N.sub(N.one, xs[at])];
      return N.add(sum, N.add(N.mul(N.from(100), N.mul(bend, bend)), N.mul(gap, gap)));
    }, N.zero),
  "least squares": (N, xs) =>
    [1, 2, 3, 4].reduce((sum, row) => {
      const error = xs.reduce((total, x, at) => N.add(total, N.mul(x, N.from(Math.sin(row * at + 1)))), N.from(-row));
      return N.add(sum, N.mul(error, error));
    }, N.zero),
  "log-sum-exp": (N, xs) => N.log(xs.reduce((sum, x) => N.add(sum, N.exp(x)), N.zero)),
};

function gradientContests(): Contest[] {
  const [F, point] = [elementary(number), Array.from({ length: 50 }, () => randomBetween(-1, 1))];
  return Object.entries(OBJECTIVES).map(([name, f]) => {
    const [alone, both] = [
      compile(F, (N, xs: number[]) => f(N, xs)),
      compile(F, (N, xs: number[]) => gradient(N, f)(xs)),
    ];
    return {
      ...{ name: `a compiled \`gradient\` of 50 inputs: ${name}`, elements: 1, target: 1 / 5 },
      ours: () => both(point),
      rivals: { "the compiled function": () => alone(point) },
      comparable: (result: number | { value: number }) => (typeof result === "number" ? result : result.value),
    };
  });
}

/** Spectra, filters, matrices and gradients. */
export function spectrumContests(): Contest[] {
  const transforms = [
    transformContest("`f32`", f32 as never, 2),
    transformContest("`number`", number, 1.2),
    transformContest("Q15", fixed(i16, Dot15) as never),
  ];
  return [...transforms, cascadeContest(4096, 1), cascadeContest(128, 1 / 3), productContest(), ...gradientContests()];
}
