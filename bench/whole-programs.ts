// Programs with loops and arrays through `compile` and `fuse`, against JavaScript with its arithmetic written out.
import {
  calc,
  compile,
  convert,
  fuse,
  lerp,
  loop,
  mapWithState,
  mixed,
  type Packed,
  type ValueOf,
} from "numeric-traits";
import { Dot15, Dot16, Dot30, dot, fixed, i16, i32, i64, number } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { halfWords, randomBetween, SIZE, words } from "./data.js";
import { type Contest, ownCopy, storing } from "./harness.js";
import { inlined } from "./inline.js";
import * as programs from "./programs.js";
import { IN_WORDS } from "./programs-by-hand.js";

const Q = elementary(fixed(i32, Dot16));
type Format = typeof Q;
type T = ValueOf<Format>;
type List = Packed<T>;

const between = (low: number, high: number, length = SIZE): List =>
  Q.view(words(length).map(() => randomBetween(low, high) * 65_536));

/** One contest for each named program. */
function rows<Program>(
  label: string,
  entries: Record<string, Program>,
  contest: (program: Program) => Omit<Contest, "name">,
): Contest[] {
  return Object.entries(entries).map(([name, program]) => ({ name: `${label}: ${name}`, ...contest(program) }));
}

function loops(): Contest[] {
  const times = 4096;
  const start: [T, T, T] = [Q.from(0.5), Q.from(0.75), Q.from(0.25)];
  return (["lorenz", "tumble", "oscillator"] as const).map((name) => {
    const k = programs.CONSTANTS[name].map(Q.from);
    const run = compile(Q, (N, first: [T, T, T]) =>
      loop(first, ([x, y, z]) => programs[name](N, k, x, y, z), { times }),
    );
    const rivals = { "by hand": () => IN_WORDS[name](start.map(Q.toRaw), times) };
    return { name: `\`loop\`: ${name}`, elements: times, target: 2.5, ours: () => run(start), rivals };
  });
}

function escapes(): Contest[] {
  const side = 128;
  const grid = (place: (at: number) => number): List =>
    Q.pack(Array.from({ length: side * side }, (_, at) => Q.from(place(at))));
  const [xs, ys] = [grid((at) => (3 * (at % side)) / side - 2), grid((at) => (3 * Math.floor(at / side)) / side - 1.5)];
  type Step = (N: Format, re: T, im: T, x: T, y: T) => [T, T];
  const twice = (N: Format, value: T): T => N.add(value, value);
  const real = (N: Format, re: T, im: T): T => N.sub(N.mul(re, re), N.mul(im, im));
  const entries: Record<string, [Step, string]> = {
    Mandelbrot: [
      (N, re, im, x, y) => [N.add(real(N, re, im), x), N.add(twice(N, N.mul(re, im)), y)],
      "im = (2 * mul(re, im) + y) | 0; re = (a - b + x) | 0;",
    ],
    Julia: [
      (N, re, im) => [N.sub(real(N, re, im), N.from(0.75)), N.add(twice(N, N.mul(re, im)), N.from(0.125))],
      "im = (2 * mul(re, im) + 8192) | 0; re = (a - b - 49152) | 0;",
    ],
    "burning ship": [
      (N, re, im, x, y) => [N.add(real(N, re, im), x), N.add(twice(N, N.abs(N.mul(re, im))), y)],
      "im = (2 * Math.abs(mul(re, im)) + y) | 0; re = (a - b + x) | 0;",
    ],
  };
  return rows("`until` in `fuse`", entries, ([step, text]) => {
    const fused = fuse(
      Q,
      (N, x, y) =>
        loop(
          { z: [x, y], turns: N.zero },
          ({ z, turns }) => ({ z: step(N, z[0], z[1], x, y), turns: N.add(turns, N.one) }),
          {
            times: 100,
            until: ({ z: [re, im] }) => N.compare(N.add(N.mul(re, re), N.mul(im, im)), N.from(4)) > 0,
          },
        ).turns,
    );
    const source = `() => { for (let i = 0; i < xs.length; i++) {
      const x = xs[i], y = ys[i]; let re = x, im = y, turns = 0;
      for (; turns < 100; turns++) { const a = mul(re, re), b = mul(im, im); if (((a + b) | 0) > 262144) break; ${text} }
      out[i] = turns << 16; } return out; }`;
    const out = Q.alloc(xs.length);
    return {
      elements: xs.length,
      target: 1.3,
      ours: () => fused(xs, ys, out),
      rivals: { "by hand": inlined(source, { xs, ys, out: words(xs.length) }) },
    };
  });
}

function filters(): Contest[] {
  const xs = between(-1, 1, 4096);
  const byHand = (state: string, step: string, samples: ArrayLike<unknown>): Record<string, () => unknown> => ({
    "by hand": inlined(
      `() => { const out = new Class(xs.length); let ${state};
      for (let i = 0; i < xs.length; i++) { const x = xs[i]; ${step} out[i] = y; } return out; }`,
      { xs: samples, Class: samples.constructor },
    ),
  });
  const [b0, b1, a1, a2] = [4420, 8840, -74_906, 27_053].map(Q.fromRaw);
  const entries: Record<string, [(N: Format, values: List) => List, string, string]> = {
    "one pole": [
      (N, values) =>
        mapWithState(values, N.zero, (mean, x) => {
          const y = lerp(N, mean, x, b1);
          return [y, y];
        })[1],
      "y = 0",
      "const gap = (x - y) | 0; y = (y + mul(gap, 8840)) | 0;",
    ],
    biquad: [
      (N, values) =>
        mapWithState(values, [N.zero, N.zero, N.zero, N.zero], ([x1, x2, y1, y2], x) => {
          const y = N.sub(N.sub(N.add(N.mul(N.add(x, x2), b0), N.mul(x1, b1)), N.mul(y2, a2)), N.mul(y1, a1));
          return [[x, x1, y, y1], y];
        })[1],
      "x1 = 0, x2 = 0, y = 0, y2 = 0",
      "const ends = (x + x2) | 0, next = (mul(ends, 4420) + mul(x1, 8840) - mul(y2, 27053) - mul(y, -74906)) | 0; x2 = x1; x1 = x; y2 = y; y = next;",
    ],
    "envelope follower": [
      (N, values) =>
        mapWithState(values, N.zero, (level, x) => {
          const gap = N.sub(N.abs(x), level);
          const y = N.mulAdd(gap, N.compare(gap, N.zero) > 0 ? a2 : b0, level);
          return [y, y];
        })[1],
      "y = 0",
      "const gap = (Math.abs(x) - y) | 0; y = (y + (gap > 0 ? mul(gap, 27053) : mul(gap, 4420))) | 0;",
    ],
  };
  const Sample = fixed(i16, Dot15).with({ overflow: "saturate" });
  const [Weight, Sum] = [fixed(i32, Dot30), fixed(i64, dot(45))];
  const shorts = Sample.view(halfWords(4096).map((raw) => raw >> 1));
  // Each gives the weights of x, x₋₁, y₋₁ and y₋₂. Their sums stay below 2^53, so that the rival can use doubles.
  const weights = {
    "low-pass": [72_429_549, 144_859_098, 1_227_265_970, -443_242_341],
    "DC blocker": [1_063_004_405, -1_063_004_405, 1_052_266_987, 0],
    resonator: [53_687_091, 0, 1_825_361_100, -869_730_877],
  };
  return [
    ...rows("`mapWithState`", entries, ([f, state, step]) => {
      const run = compile(Q, f);
      return { elements: xs.length, target: 1, ours: () => run(xs), rivals: byHand(state, step, xs) };
    }),
    ...rows("`mapWithState`, Q15 with Q2.30", weights, (raws) => {
      const run = compile(
        { Sample, Weight, Sum },
        ({ Sample, Weight, Sum }, values: typeof shorts) =>
          mapWithState(values, [Sample.zero, Sample.zero, Sample.zero], ([x1, y1, y2], x) => {
            const terms = [x, x1, y1, y2].map((value, at) =>
              mixed(Sample, Weight, Sum).mul(value, Weight.fromRaw(raws[at])),
            );
            const y = convert(Sum, Sample, terms.reduce(Sum.add), { rounding: "floor", overflow: "saturate" });
            return [[x, y, y1], y];
          })[1],
      );
      const sum = ["x", "x1", "y", "y2"]
        .flatMap((name, at) => (raws[at] ? `${name} * ${raws[at] / 2 ** 30}` : []))
        .join(" + ");
      const step = `const next = Math.floor(${sum}) | 0; x1 = x; y2 = y; y = next > 32767 ? 32767 : next < -32768 ? -32768 : next;`;
      return {
        elements: shorts.length,
        target: 1,
        ours: () => run(shorts),
        rivals: byHand("x1 = 0, y = 0, y2 = 0", step, shorts),
      };
    }),
  ];
}

function pairs(): Contest[] {
  const [xs, ms] = [between(-50, 50, 512), between(0, 2, 512)];
  const entries: Record<string, [(N: Format, gap: T, mass: T, sum: T) => T, string]> = {
    springs: [(N, gap, mass, sum) => N.mulAdd(mass, gap, sum), "sum = (sum + mul(m, gap)) | 0;"],
    energy: [
      (N, gap, mass, sum) => N.add(sum, N.mul(mass, N.mul(gap, gap))),
      "const square = mul(gap, gap); sum = (sum + mul(m, square)) | 0;",
    ],
    neighbours: [
      (N, gap, mass, sum) => (N.compare(N.abs(gap), N.from(20)) < 0 ? N.sub(sum, N.mul(gap, mass)) : sum),
      "sum = (sum - (mul(gap, m) & ((Math.abs(gap) - 1310720) >> 31))) | 0;",
    ],
  };
  return rows("all pairs of 512", entries, ([term, text]) => {
    const run = compile(Q, (N, places: List, masses: List) =>
      places.map((x) => places.reduce((sum, other, j) => term(N, N.sub(other, x), masses[j], sum), N.zero)),
    );
    const source = `() => { const out = new Int32Array(xs.length); for (let i = 0; i < xs.length; i++) { const x = xs[i]; let sum = 0;
      for (let j = 0; j < xs.length; j++) { const gap = (xs[j] - x) | 0, m = ms[j]; ${text} } out[i] = sum; } return out; }`;
    return {
      elements: 512 * 512,
      target: 3,
      ours: () => run(xs, ms),
      rivals: { "by hand": inlined(source, { xs, ms }) },
    };
  });
}

function tables(): Contest[] {
  const [xs, table] = [between(0, 255, 16_384), between(-1, 1, 1025)];
  const blend = (N: Format, values: List, place: T): T => {
    const whole = N.round(place, "floor");
    return lerp(N, values[N.toNumber(whole)], values[N.toNumber(N.add(whole, N.one))], N.sub(place, whole));
  };
  const entries: Record<string, [(N: Format, x: T) => T, string]> = {
    straight: [(_, x) => x, "x"],
    scaled: [(N, x) => N.mul(x, N.from(3.5)), "mul(x, 229376)"],
    clamped: [
      (N, x) => N.min(N.max(N.sub(x, N.from(20)), N.zero), N.from(200)),
      "Math.min(Math.max(x - 1310720, 0), 13107200)",
    ],
  };
  return rows("interpolation in a table", entries, ([place, text]) => {
    const run = compile(Q, (N, values: List, points: List) => points.map((x) => blend(N, values, place(N, x))));
    const source = `() => { const out = new Int32Array(xs.length); for (let i = 0; i < xs.length; i++) {
      const x = xs[i], place = ${text}, low = table[place >> 16], gap = (table[(place >> 16) + 1] - low) | 0, part = place & 65535;
      out[i] = low + Math.imul(gap >> 16, part) + (Math.imul(gap & 65535, part) >>> 16); } return out; }`;
    return {
      elements: xs.length,
      target: 1 / 1.25,
      ours: () => run(table, xs),
      rivals: { "by hand": inlined(source, { xs, table }) },
    };
  });
}

function formulas(): Contest[] {
  const [xs, ys, out] = [between(-99, 99), between(-99, 99), Q.alloc(SIZE)];
  const sine = (name: string, raw: string): string => `Math.floor(Math.${name}(${raw} / 65536) * 65536 + 0.5)`;
  const contest =
    (target: number) =>
    ([formula, expression]: [(N: Format, x: T, y: T) => T, string]) => {
      const run = fuse(Q, formula, { inputs: 2 });
      return {
        elements: SIZE,
        target,
        ours: () => run(xs, ys, out),
        rivals: { "by hand": storing(expression, { x: xs, y: ys, out: words() }) },
      };
    };
  return [
    ...rows(
      "`fuse` of a formula",
      {
        damping: [
          (N, x, y) => calc(N, "x * 0.98 + y / 60", { x, y }),
          "Math.floor((x[i] * 49) / 50) + ((y[i] / 60) | 0)",
        ],
        blend: [
          (N, x, y) => calc(N, "0.3 * x + 0.7 * y", { x, y }),
          "Math.floor((x[i] * 3) / 10) + Math.floor((y[i] * 7) / 10)",
        ],
        temperature: [(N, x, y) => calc(N, "(x - y - 32) / 1.8", { x, y }), "((x[i] - y[i] - 2097152) * 5) / 9"],
      },
      contest(1.3),
    ),
    ...rows(
      "`fuse` against `Math`",
      {
        sin: [(N, x) => N.sin(x), sine("sin", "x[i]")],
        cos: [(N, x, y) => N.cos(N.add(x, y)), sine("cos", "(x[i] + y[i])")],
        both: [(N, x, y) => N.sub(N.sin(x), N.cos(y)), `${sine("sin", "x[i]")} - ${sine("cos", "y[i]")}`],
      },
      contest(1.6),
    ),
  ];
}

function wideSteps(): Contest[] {
  const entries = {
    "quaternion product": [
      "a * e - b * f - c * g - d * h",
      "a * f + b * e + c * h - d * g",
      "a * g - b * h + c * e + d * f",
      "a * h + b * g - c * f + d * e",
    ],
    "2×2 matrix product": ["a * e + b * g", "a * f + b * h", "c * e + d * g", "c * f + d * h"],
    "spring step": ["a + c * e", "b + d * e", "c * f - (a - g) * e", "d * f - (b - h) * e"],
  };
  const values = Float64Array.from({ length: 4096 + 8 }, () => randomBetween(-1, 1));
  const calling = (body: string, scope = {}): (() => unknown) =>
    ownCopy(
      `() => { for (let i = 0; i < 4096; i++) { const ${[..."abcdefgh"].map((name, at) => `${name} = values[i + ${at}]`)}; ${body} } return out; }`,
      { ...scope, values, out: new Float64Array(4 * 4096) },
    );
  const stores = (results: string[]): string =>
    results.map((result, at) => `out[4 * i + ${at}] = ${result};`).join(" ");
  const keys = [..."pqrs"];
  const results = {
    record: [
      (list: number[]) => Object.fromEntries(keys.map((key, at) => [key, list[at]])),
      keys.map((key) => `next.${key}`),
    ],
    tuple: [(list: number[]) => list, keys.map((_, at) => `next[${at}]`)],
  } as const;
  return Object.entries(results).flatMap(([kind, [gather, reads]]) =>
    rows(`eight \`number\`s to a ${kind} of four`, entries, (texts) => {
      const step = compile(number, (N, a, b, c, d, e, f, g, h) =>
        gather(texts.map((text) => calc(N, text, { a, b, c, d, e, f, g, h }))),
      );
      const ours = calling(`const next = step(a, b, c, d, e, f, g, h); ${stores(reads)}`, { step });
      return { elements: 4096, target: 1 / 1.5, ours, rivals: { "by hand": calling(stores(texts)) } };
    }),
  );
}

/** Three programs of each kind. */
export function wholeProgramContests(): Contest[] {
  return [loops, escapes, filters, pairs, tables, formulas, wideSteps].flatMap((contests) => contests());
}
