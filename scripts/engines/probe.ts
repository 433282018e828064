// Bundled and run on every engine. It uses nothing but the language, so QuickJS can run it too.
import * as core from "numeric-traits";
import {
  Dot16,
  Dot32,
  decimal,
  dot,
  fixed,
  i16,
  i32,
  i64,
  i128,
  int,
  standard,
  u8,
  u32,
} from "numeric-traits/backends";
import { elementary, isqrt } from "numeric-traits/elementary";
import { digest, finalHash } from "../../examples/lockstep/simulation.js";
import { swarmHash } from "../../examples/lockstep/swarm.js";
import { programHashes } from "./programs.js";
import { seededValues, shown } from "./samples.js";
import { sceneHashes } from "./scenes.js";

const { hasTrait } = core;

/** Every member is called by name, so the types of the values do not matter here. */
type Members = Record<string, ((...inputs: unknown[]) => unknown) | undefined>;

const MEMBERS_BY_ARITY = [
  [],
  "neg abs round not conj toNumber toRatio toBytes format sqrt exp log log2 log10 sin cos tan asin acos atan".split(
    " ",
  ),
  "add sub mul div rem min max compare equals and or xor hypot pow atan2".split(" "),
  ["mulAdd", "mulDiv"],
];

const SCALAR_CASES = 60;

/** A hash of every operation and algorithm. `bits` is how far the whole parts of its inputs reach. */
function operationsHash<T>(
  N: core.Numeric<T> & core.Convertible<T> & core.Textual<T> & core.Divisible<T>,
  bits: number,
): string {
  const [a, b, c] = [1n, 2n, 3n].map((seed) => seededValues(N, seed, bits));
  const results: string[] = [];
  const note = (compute: () => unknown): number => results.push(digest(shown(compute)));

  for (let index = 0; index < SCALAR_CASES; index++) {
    const operands = [a[index], b[index], c[index]];
    for (const [arity, names] of MEMBERS_BY_ARITY.entries()) {
      for (const name of names) note(() => (N as object as Members)[name]?.(...operands.slice(0, arity)) ?? null);
    }
    const double = (index - 30) * 1234.56789;
    for (const make of [N.from, N.createChecked, N.createSaturating, N.createTruncating]) note(() => make(double));
    note(() => N.parse(`${double}e-3`));
    note(() => N.format(a[index], { digits: 3 }));
    note(() => core.lerp(N, a[index], b[index], c[index]));
    note(() => core.convert(N, decimal(7), a[index]));
    note(() => core.linspace(N, a[index], b[index], 4).toList());
    note(() => core.range(N, a[index], 3, b[index]).toList());
    note(() => [core.polynomial(N, operands, b[index]), core.cumulativeSum(N, operands)]);
    if (hasTrait(N, "Unital")) note(() => [core.productAll(N, operands), core.power(N, a[index], index - 9)]);
    if (hasTrait(N, "FixedWidth")) note(() => N.fromBytes(N.toBytes(a[index]), { endian: "big" }));
    if (hasTrait(N, "Ordered")) {
      note(() => [
        core.median(N, operands.slice(1)),
        core.clamp(N, N.zero, core.minAll(N, operands), core.maxAll(N, operands)),
      ]);
    }
    if (hasTrait(N, "Bitwise")) note(() => [N.shr(a[index], index % 8), N.shl(a[index], index % 8)]);
    if (hasTrait(N, "Scaled"))
      note(() => [core.allocate(N, a[index], [1, 2, 4]), N.denominator === 1n && isqrt(N, a[index])]);
  }

  const [x, y] = [a, b].map((list) => (hasTrait(N, "Packable") ? N.pack(list) : list));
  note(() => core.addEach(N, x, y));
  note(() => core.subEach(N, x, y));
  note(() => core.mulEach(N, x, y));
  note(() => core.convolve(N, x, y.slice(0, 12)));
  for (const fold of [core.sumAll, core.sumExact, core.mean, core.variance, core.standardDeviation])
    note(() => fold(N, x));
  for (const fold of [core.dotProduct, core.dotProductExact]) note(() => fold(N, x, y));
  note(() => core.divEach(N, x, y));
  note(() => core.scaleEach(N, x, c[0]));
  note(() => core.matMul(N, x, y, { rows: 20, inner: 20, columns: 20 }));
  note(() => core.fuse(N, (M, p, q) => M.add(M.mul(p, q), p))(x, y));
  return digest(results.join());
}

/** Hashes by name. With `plain`, the library is first told not to generate code or use WebAssembly. */
export function fingerprint(plain: boolean): Record<string, string> {
  if (plain) core.configure({ codegen: false, wasm: false });
  const [Q16, Q32] = [elementary(fixed(i32, Dot16)), elementary(fixed(i64, Dot32))];
  const audio = { rounding: "halfCeil", overflow: "saturate" } as const;
  const hashes: Record<string, string> = {
    "lockstep Q16.16": finalHash(Q16),
    "lockstep Q32.32": finalHash(Q32),
    "Q16.16": operationsHash(Q16, 16),
    "Q16.16, halfEven, throw": operationsHash(Q16.with({ rounding: "halfEven", overflow: "throw" }), 8),
    "Q32.32": operationsHash(Q32, 32),
    "Q32.32, halfCeil, saturate": operationsHash(Q32.with(audio), 32),
    "Q15, halfCeil, saturate": operationsHash(elementary(fixed(i16, dot(15)).with(audio)), 1),
    "fixed<i24,20>": operationsHash(elementary(fixed(int(24), dot(20))), 4),
    "fixed<i128,90>": operationsHash(elementary(fixed(i128, dot(90))), 38),
    "decimal<18>": operationsHash(elementary(decimal(18)), 7),
    u8: operationsHash(u8, 8),
    u32: operationsHash(u32, 32),
  };
  // Floats are left without elementary functions, which are the engine's own there.
  for (const name of [
    "i32",
    "i64",
    "u40",
    "u64",
    "u128",
    "bigint",
    "number",
    "f32",
    "rational",
    "complex<fixed<i32,16>>",
  ]) {
    hashes[name] = operationsHash(standard.resolve(name), 64);
  }
  return { ...hashes, swarm: swarmHash(200), ...programHashes(), ...sceneHashes() };
}
