import { defaultDevice, init, jit, numpy } from "@jax-js/jax";
import { compile, createArena, type Packed, type ValueOf } from "numeric-traits";
import { f32 } from "numeric-traits/backends";
import { randomBetween } from "./data.js";
import type { Contest } from "./harness.js";

type List = Packed<ValueOf<typeof f32>>;
const LENGTH = 1 << 20;

/** A sum of squared differences against jax-js, with the data of both already in WebAssembly's memory. */
export async function jaxContests(): Promise<Contest[]> {
  await init("wasm");
  defaultDevice("wasm");
  const arena = createArena(8 * LENGTH);
  const [xs, ys] = [0, 1].map(() => {
    const list = arena.alloc(f32, LENGTH);
    list.set(list.map(() => f32.from(randomBetween(-1, 1))));
    return list;
  });
  const ours = compile(f32, (N, as: List, bs: List) =>
    as.reduce((sum, a, at) => N.add(sum, N.mul(N.sub(a, bs[at]), N.sub(a, bs[at]))), N.zero),
  );
  const [left, right] = [xs, ys].map((list) => numpy.array(Float32Array.from(list)));
  const theirs = jit((a: numpy.Array, b: numpy.Array) => numpy.square(a.sub(b)).sum());
  return [
    {
      name: "`f32` sum of squared differences, in an arena",
      elements: LENGTH,
      target: 1 / 2,
      ours: () => ours(xs, ys),
      rivals: { "jax-js": () => theirs(left.ref, right.ref).js() },
      // The rival adds in another order, and so rounds otherwise.
      comparable: (sum: number) => Math.round(sum / 10_000),
    },
  ];
}
