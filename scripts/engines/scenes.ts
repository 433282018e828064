// Hashes of whole programs: a tick that is one compiled function, on fixed-point and on floats, and the signal functions.
import {
  calc,
  compile,
  gradient,
  loop,
  mapWithState,
  median,
  type Packable,
  type Packed,
  type Real,
  standardDeviation,
} from "numeric-traits";
import {
  binaryFloat,
  complex,
  Dot15,
  Dot16,
  Dot30,
  Dot32,
  decimal,
  decimalFloat,
  f16,
  f32,
  fixed,
  i16,
  i32,
  i64,
  number,
} from "numeric-traits/backends";
import { correctlyRounded, type Elementary, elementary, type FullElementary } from "numeric-traits/elementary";
import { mat4, quaternion, solve } from "numeric-traits/linear";
import { biquad, fft, inverseFft } from "numeric-traits/signal";
import { digest } from "../../examples/lockstep/simulation.js";
import { seededValues, shown } from "./samples.js";

type Numbers<T> = Real<T> & FullElementary<T>;

/** Beads on a ring that pull on each other, with a wind that each shields the next from. */
function tick<T>(N: Numbers<T>, angles: Packed<T>, speeds: Packed<T>, wind: T): [Packed<T>, Packed<T>, T] {
  const pulls = angles.map((own) => angles.reduce((sum, other) => N.add(sum, N.sin(N.sub(other, own))), N.zero));
  const [left, faster] = mapWithState(speeds, wind, (gust, speed, at) => {
    const pushed = N.add(speed, N.mul(N.add(pulls[at], gust), N.from(1 / 256)));
    const slowed = loop(pushed, (x) => N.mul(x, N.from(0.75)), {
      times: 8,
      until: (x) => N.compare(N.abs(x), N.from(0.25)) < 0,
    });
    return [N.mul(gust, N.exp(N.neg(N.abs(slowed)))), slowed];
  });
  return [
    angles.map((angle, at) => N.add(angle, faster[at])),
    faster,
    N.sub(N.log(N.add(N.abs(left), N.from(2))), wind),
  ];
}

function ringHash<T>(N: Numbers<T> & Packable<T>): string {
  const step = compile(N, (M, angles: Packed<T>, speeds: Packed<T>, wind: T) => tick(M, angles, speeds, wind));
  let state: [Packed<T>, Packed<T>, T] = [N.pack(seededValues(N, 1n, 3).slice(0, 21)), N.alloc(21), N.one];
  for (let round = 0; round < 30; round++) state = step(...state);
  return digest(shown(() => state));
}

const FUNCTIONS =
  "sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh sinPi cosPi hypot pow atan2".split(
    " ",
  );

function functionsHash<T>(N: Numbers<T>, count: number): string {
  const [a, b] = [1n, 2n].map((seed) => seededValues(N, seed, 4).map((x) => N.div(x, N.from(3))));
  const [H, M, Z] = [
    quaternion(N),
    mat4(N),
    correctlyRounded(complex(N) as never) as Record<string, (z: unknown) => unknown>,
  ];
  const works = a.slice(0, count).flatMap((x, at) => {
    const [p, q] = [a, b].map((list) => H.normalize(H.of(list[at], list[at + 1], list[at + 2], list[at + 3])));
    return [
      ...FUNCTIONS.map((name) => () => Reflect.get(N, name)(x, b[at])),
      () => M.inverse(M.mul(M.compose(p, H.slerp(p, q, N.from(0.3)), q), M.compose(q, q, p))),
      () => gradient(N, (G, [u, v]: T[]) => G.mul(G.sin(G.mul(u, v)), G.hypot(u, G.exp(v))))([x, b[at]]),
      () => ["log", "exp", "sqrt"].map((name) => Z[name]({ re: x, im: b[at] })),
    ];
  });
  const transforms = [8, 128].flatMap((length) =>
    [fft, inverseFft].map((transform) => () => transform(N, a.slice(0, length), b.slice(0, length), { norm: "ortho" })),
  );
  return digest([...works, ...transforms].map(shown).join());
}

function filterHash(): string {
  const [Sample, Weight] = [fixed(i16, Dot15).with({ overflow: "saturate", rounding: "halfEven" }), fixed(i32, Dot30)];
  const [b0, b1, b2, a1, a2] = [0.25, 0.5, 0.25, -1.2, 0.6].map(Weight.from);
  const sections = Array(3).fill({ b0, b1, b2, a1, a2 });
  return digest(
    shown(() => [
      biquad(Sample, Weight, sections).process(seededValues(Sample, 1n, 1)),
      biquad(f32, Weight, sections).process(seededValues(f32, 1n, 1)),
    ]),
  );
}

/** Derivatives of scaled formats, which are carried in floats. */
export function gradientHash(): string {
  const slopes = <T>(N: Real<T> & Elementary<T>): unknown =>
    gradient(N, (G, xs: T[]) => {
      const [[re], [x]] = [fft(G, xs, xs), solve(G, xs, xs.slice(2))];
      const soft = calc(G, "log(1 + exp(a)) * 0.123 + atan(b) / 7", { a: xs[0], b: re[1] });
      return G.add(G.mul(soft, standardDeviation(G, xs)), G.mul(x, G.pow(xs[3], median(G, xs))));
    })([3.3, -0.7, 1.9, 2.1].map((x) => N.from(x)));
  return digest(
    shown(() => [
      slopes(elementary(fixed(i32, Dot16))),
      slopes(elementary(fixed(i64, Dot32))),
      slopes(elementary(decimal(18))),
    ]),
  );
}

/** Hashes by name. */
export function sceneHashes(): Record<string, string> {
  const [Q, F] = [correctlyRounded(fixed(i32, Dot16)), correctlyRounded(number)];
  return {
    "a compiled tick on Q16.16": ringHash(Q),
    "a compiled tick on number": ringHash(F),
    "a compiled tick on f32": ringHash(correctlyRounded(f32)),
    "functions on Q16.16": functionsHash(Q, 12),
    "functions on Q32.32": functionsHash(correctlyRounded(fixed(i64, Dot32)), 6),
    "functions on number": functionsHash(F, 100),
    "functions on f32": functionsHash(correctlyRounded(f32), 30),
    "functions on f16": functionsHash(correctlyRounded(f16), 12),
    "functions on decimalFloat<34>": functionsHash(correctlyRounded(decimalFloat(34)), 3),
    "functions on binaryFloat<70>": functionsHash(correctlyRounded(binaryFloat(70)), 3),
    filters: filterHash(),
    "gradients of scaled formats": gradientHash(),
  };
}
