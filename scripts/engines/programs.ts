// Hashes of compiled and fused programs, exact sums of products, vectors, systems and backends over backends.
import * as core from "numeric-traits";
import {
  Dot16,
  Dot32,
  decimal,
  dot,
  dual,
  f32,
  fixed,
  i8,
  i16,
  i32,
  i64,
  interval,
  number,
} from "numeric-traits/backends";
import { type Elementary, type ExtendedElementary, elementary } from "numeric-traits/elementary";
import { determinant, inverse, quaternion, solve, vec2, vec3 } from "numeric-traits/linear";
import { digest } from "../../examples/lockstep/simulation.js";
import { seededValues, shown } from "./samples.js";

const { calc, compile, fuse, hasTrait } = core;
const CASES = 24;

/** `Real` without `one`, which Q15 lacks. */
type Numbers<T> = core.Numeric<T> &
  core.Convertible<T> &
  core.Divisible<T> &
  core.Ordered<T> &
  core.Scalar<T> &
  core.Textual<T>;

function branching<T>(N: Numbers<T>, x: T, y: T, z: T): [T, T] {
  const next = N.add(N.mul(x, y), N.min(z, N.abs(x)));
  if (N.equals(y, N.zero)) return [next, z];
  return N.compare(next, z) < 0 ? [N.div(next, y), N.neg(z)] : [N.sub(next, N.mul(z, z)), N.max(x, y)];
}

const hashOf = (works: (() => unknown)[]): string => digest(works.map(shown).join());

function arithmetic<T>(N: Numbers<T>, bits: number): (() => unknown)[] {
  const [a, b, c] = [1n, 2n, 3n].map((seed) => seededValues(N, seed, bits));
  const [x, y, z] = [a, b, c].map((list) => (hasTrait(N, "Packable") ? N.pack(list) : list));
  const [compiled, Rate] = [compile(N, branching), decimal(6)];
  const scalars = a.slice(0, CASES).flatMap((p, index) => {
    const [q, r] = [b[index], c[index]];
    return [
      () => compiled(p, q, r),
      () => calc(N, "p < q ? p * 0.08875 + r : (p - q) / 3", { p, q, r }),
      () => core.calcExact(N, "p * q / 7 - r", { p, q, r }),
      () => core.mixed(N, Rate).mul(p, Rate.parse("0.08875")),
      () => [core.mod(N, p, q), core.sign(N, p), core.roundTo(N, p, N.abs(q))],
      () => compile(dual(N), (D, v) => D.mul(v, D.add(v, v)))(dual(N).of(p, q)),
      () => interval(N).div(interval(N).of(p, p), interval(N).of(q, q)),
    ];
  });
  return [
    ...scalars,
    () => fuse(N, branching)(x, y, z),
    () => core.convolveExact(N, x, y.slice(0, 12)),
    () => core.matMulExact(N, x, y, { rows: 20, inner: 20, columns: 20 }),
    () => core.convertEach(N, fixed(i16, dot(15)), x, { overflow: "saturate" }),
    () => [core.quantile(N, a, 0.37), core.rootMeanSquare(N, x), core.norm(N, x.slice(0, 1))],
    () => hasTrait(N, "Unital") && [determinant(N, a.slice(0, 9)), inverse(N, a.slice(0, 9))],
    () => hasTrait(N, "Unital") && solve(N, a.slice(0, 9), b.slice(0, 3)),
  ];
}

/** Floats have no part in this: their elementary functions are the engine's own. */
function geometry<T>(N: Numbers<T> & core.Scaled<T> & Elementary<T> & ExtendedElementary<T>, bits: number): string {
  const [a, b] = [1n, 2n].map((seed) => seededValues(N, seed, bits));
  const [V2, V3, H] = [vec2(N), vec3(N), hasTrait(N, "Unital") ? quaternion(N) : undefined];
  const works = a.slice(0, CASES).flatMap((x, index) => {
    const [u, v] = [V3.of(x, a[index + 2], a[index + 4]), V3.of(b[index], b[index + 2], b[index + 4])];
    return [
      ...[N.cbrt, N.exp2, N.sinh, N.cosh, N.tanh, N.toRadians, N.toDegrees].map((f) => () => f(x)),
      ...[V3.dot, V3.cross, V3.distance, V3.reflect].map((f) => () => f(u, v)),
      () => [V3.normalize(u), V2.rotate(V2.of(u.x, u.y), v.x), H?.rotate(H.fromAxisAngle(u, x), v)],
      () => core.uniform(N, () => index * 7919, N.zero, N.abs(x)),
    ];
  });
  return hashOf([...arithmetic(N, bits), ...works]);
}

/** Hashes by name. */
export function programHashes(): Record<string, string> {
  const audio = { rounding: "halfEven", overflow: "saturate" } as const;
  const I = elementary(interval(number));
  const enclosures = seededValues(number, 5n, 8)
    .slice(0, CASES)
    .flatMap((x) => [I.sin, I.exp, I.log, I.sqrt].map((f) => () => f(I.of(x, x))));
  return {
    "programs on Q16.16": geometry(elementary(fixed(i32, Dot16)), 16),
    "programs on Q15, halfEven, saturate": geometry(elementary(fixed(i16, dot(15)).with(audio)), 1),
    "programs on Q32.32": geometry(elementary(fixed(i64, Dot32)), 32),
    "programs on decimal<4>": geometry(elementary(decimal(4)), 7),
    "programs on i8": hashOf(arithmetic(i8, 8)),
    "programs on f32": hashOf(arithmetic(f32, 20)),
    "programs on number": hashOf([...arithmetic(number, 20), ...enclosures]),
  };
}
