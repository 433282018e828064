// Compiled and fused functions against their own source, on each target. The rival is a copy of that source which has seen
// one backend, and has never been recorded.
import { compile, fuse, loop, mapWithState, type Packable, type Packed, polynomial, sumAll } from "numeric-traits";
import { Dot16, fixed, i32, number } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { randomBetween } from "./data.js";
import { type Contest, ownCopy, storing } from "./harness.js";

type Backend = Packable<never> & { readonly zero: never; readonly from: (value: number) => never };
type Program = (N: Backend, ...inputs: unknown[]) => unknown;

const [Q, R] = [elementary(fixed(i32, Dot16)), elementary(number)] as never as Backend[];

const SETTINGS = {
  "": {},
  ", without WebAssembly": { wasm: false },
  ", with nothing generated": { codegen: false, wasm: false },
};

const listIn = (N: Backend, length: number): Packed<never> =>
  N.pack(Array.from({ length }, () => N.from(randomBetween(0.5, 1))));

const copyOf = (source: string): Program => ownCopy(source, { loop, mapWithState, polynomial, sumAll });

const COMPILED: Record<string, [N: Backend, source: string, inputs: unknown[]]> = {
  "a filter on 16 samples": [
    Q,
    "(N, xs) => mapWithState(xs, N.zero, (y, x) => [N.add(y, N.mul(N.sub(x, y), x)), y])",
    [listIn(Q, 16)],
  ],
  "a sum in a branch that is not taken": [
    Q,
    "(N, xs) => xs.map((x) => (N.compare(x, N.zero) < 0 ? xs.reduce(N.add, x) : N.mul(x, x)))",
    [listIn(Q, 20_000)],
  ],
  "100 look-ups in a table of a million": [
    Q,
    '(N, xs, table) => xs.map((x) => table[N.toNumber(N.round(N.mul(x, N.from(999)), "floor"))])',
    [listIn(Q, 100), listIn(Q, 1e6)],
  ],
  "`sumAll` alone": [Q, "(N, xs) => sumAll(N, xs)", [listIn(Q, 100_000)]],
  "Runge–Kutta on an ordinary array of 200": [
    R,
    `(N, y, h) => {
      const slope = (u) => u.map((x, i) => N.sub(N.mul(u[(i + 1) % u.length], u[(i + 2) % u.length]), x));
      const moved = (by) => y.map((x, i) => N.add(x, N.mul(by[i], h)));
      const k1 = slope(y), k2 = slope(moved(k1)), k3 = slope(moved(k2)), k4 = slope(moved(k3));
      return moved(y.map((_, i) => N.add(N.add(k1[i], k4[i]), N.add(k2[i], k3[i]))));
    }`,
    [[...listIn(R, 200)], 0.01],
  ],
};

const FUSED: Record<string, [N: Backend, source: string]> = {
  "Black–Scholes": [
    R,
    `(N, spot, years) => {
      const normal = (x) => {
        const t = N.div(N.one, N.add(N.one, N.mul(0.2316419, N.abs(x))));
        const tail = N.mul(N.exp(N.mul(-0.5, N.mul(x, x))), polynomial(N, [0, 0.1274, -0.1422, 0.7107, -0.7266, 0.5307], t));
        return N.compare(x, N.zero) > 0 ? N.sub(N.one, tail) : tail;
      };
      const spread = N.mul(0.2, N.sqrt(years)), d = N.div(N.add(N.log(spot), N.mul(0.07, years)), spread);
      return N.sub(N.mul(spot, normal(d)), N.mul(N.exp(N.mul(-0.05, years)), normal(N.sub(d, spread))));
    }`,
  ],
  "twenty rounds of Newton's method": [
    Q,
    "(N, x, y) => loop(y, (root) => N.mul(N.add(root, N.div(x, root)), N.from(0.5)), { times: 20 })",
  ],
};

const FIVE_OPERATIONS = "(N, a, b) => N.add(N.mul(N.sub(N.add(N.mul(a, b), a), b), a), b)";

function step(): Contest {
  const scope = { N: Q, xs: listIn(Q, 4096), ys: listIn(Q, 4096) };
  return {
    name: "a step of five operations, with nothing generated",
    elements: 4096,
    target: 1 / 5,
    settings: { codegen: false, wasm: false },
    ours: lazily(() =>
      storing("step(xs[i], ys[i])", { ...scope, out: Q.alloc(4096), step: compile(Q, copyOf(FIVE_OPERATIONS)) }),
    ),
    rivals: {
      "its source": storing("f(N, xs[i], ys[i])", { ...scope, out: Q.alloc(4096), f: copyOf(FIVE_OPERATIONS) }),
    },
  };
}

/** Makes a contestant at its first call, when its settings are in force. */
function lazily(make: () => () => unknown): () => unknown {
  let run: (() => unknown) | undefined;
  return () => {
    run ??= make();
    return run();
  };
}

/** No compiled or fused program may take much longer than its source. */
export function sourceContests(): Contest[] {
  const whole = Object.entries(SETTINGS).flatMap(([suffix, settings]): Contest[] => {
    const common = { elements: 1, target: 1 / 1.5, settings };
    const compiled = Object.entries(COMPILED).map(([name, [N, source, inputs]]) => {
      const [run, plain] = [compile(N, copyOf(source)) as (...inputs: unknown[]) => unknown, copyOf(source)];
      return {
        ...common,
        name: `\`compile\`: ${name}${suffix}`,
        ours: () => run(...inputs),
        rivals: { "its source": () => plain(N, ...inputs) },
      };
    });
    const fused = Object.entries(FUSED).map(([name, [N, source]]) => {
      const [xs, ys, out] = [0, 1, 2].map(() => listIn(N, 4096));
      const run = fuse(N, copyOf(source) as unknown as (N: Backend, x: never, y: never) => never);
      const rival = storing("f(N, xs[i], ys[i])", { f: copyOf(source), N, xs, ys, out: N.alloc(4096) });
      return {
        ...common,
        name: `\`fuse\`: ${name}${suffix}`,
        elements: 4096,
        ours: () => run(xs, ys, out),
        rivals: { "its source": rival },
      };
    });
    return [...compiled, ...fused];
  });
  return [...whole, step()].map((contest) => ({ ...contest, name: `against its source, ${contest.name}` }));
}
