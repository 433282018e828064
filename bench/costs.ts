// Figures that are not ratios: first calls, memory, extreme inputs, imports and bundles.
import { execFileSync } from "node:child_process";
import { BUNDLES, bundle } from "./bundles.js";
import type { Result } from "./harness.js";
import { figure, type Table } from "./report.js";

function freshProcess<Output>(script: string, ...flags: string[]): Output {
  return JSON.parse(
    execFileSync(process.execPath, [...flags, "--input-type=module", "--eval", script], { encoding: "utf8" }),
  );
}

const SETUP = `
  import { compile, mulEach, sumAll } from "numeric-traits";
  import { Dot16, fixed, i32 } from "numeric-traits/backends";
  import { elementary } from "numeric-traits/elementary";
  const Q = fixed(i32, Dot16);
  const list = (length) => Array.from({ length }, (_, index) => Q.fromRaw(index));`;

const BRANCHING = `const branching = (N, x, y) => {
  for (let round = 0; round < 4; round++) {
    const a = N.add(N.mul(x, y), N.mul(x, x)), b = N.sub(N.mul(y, y), N.mul(a, x));
    [x, y] = N.compare(a, b) < 0 ? [N.add(a, y), N.sub(b, x)] : [N.mul(a, b), N.add(b, y)];
  }
  return [x, y];
}`;

const FIRST_CALLS = [
  ["`sumAll` of 3", "const a = list(3)", "sumAll(Q, a)"],
  ["`sumAll` of 30", "const a = list(30)", "sumAll(Q, a)"],
  ["`sumAll` of 4,096, which compiles a loop", "const a = list(4096)", "sumAll(Q, a)"],
  ["`mulEach` of 16 packed", "const a = Q.pack(list(16))", "mulEach(Q, a, a)"],
  ["`mulEach` of 1,024 packed, which loads WebAssembly", "const a = Q.pack(list(1024))", "mulEach(Q, a, a)"],
  ["`compile` of 40 operations with four branches", BRANCHING, "compile(Q, branching)(Q.one, Q.zero)"],
  [
    "the same, after ten other functions",
    `${BRANCHING}; for (let k = 0; k < 10; k++) compile(Q, (N, x, y) => branching(N, N.add(x, N.from(k)), y))(Q.one, Q.zero)`,
    "compile(Q, branching)(Q.one, Q.zero)",
  ],
  ["`elementary(Q).sin`, which builds a table", "", "elementary(Q).sin(Q.one)"],
];

/** The time of the very first call in a new process. */
export function firstCalls(): Table {
  const rows = FIRST_CALLS.map(([name, prepare, call]) => {
    const script = `${SETUP} ${prepare}; performance.now(); const start = performance.now(); ${call}; const end = performance.now(); console.log(end - start);`;
    return [name, figure(Array.from({ length: 5 }, () => freshProcess<number>(script)).sort((a, b) => a - b)[2])];
  });
  return { header: ["First call, on Q16.16", "ms"], rows };
}

/** How much a process grows during one bulk call, once its arrays exist. */
export function extraMemory(): Table {
  const rows = [4_194_304, 67_108_864].map((length) => {
    const script = `${SETUP}
      const [a, out] = [0, 1].map(() => Q.alloc(${length}).fill(Q.one));
      const before = process.resourceUsage().maxRSS;
      mulEach(Q, a, a, out);
      console.log((process.resourceUsage().maxRSS - before) / 1024);`;
    return [`${length.toLocaleString("en-US")} elements`, figure(freshProcess<number>(script))];
  });
  return { header: ["Growth in peak memory during `mulEach`", "MB"], rows };
}

/** The slowest of the extreme inputs, under a 256 MB heap. */
export function slowestExtremes(): Table {
  const script = `
    import { extremes, outcomeOf } from "./build/bench/extremes.js";
    console.log(JSON.stringify(extremes().map((one) => {
      const start = performance.now();
      outcomeOf(one);
      return [one.name, performance.now() - start];
    })));`;
  const times = freshProcess<[string, number][]>(script, "--max-old-space-size=256");
  const rows = times
    .toSorted((a, b) => b[1] - a[1])
    .slice(0, 3)
    .map(([name, time]) => [name, figure(time)]);
  return { header: [`Slowest of ${times.length} extreme inputs (target: 100)`, "ms"], rows };
}

/** The sizes of small programs. */
export function bundleSizes(withBudgets = true): Table {
  const rows = BUNDLES.map(({ name, source, budget }) => {
    const { gzipped } = bundle(source);
    return withBudgets
      ? [name, `${gzipped}`, `${budget}${gzipped > budget ? ": **missed**" : ""}`]
      : [name, (gzipped / 1000).toFixed(1)];
  });
  return { header: ["A program that uses", ...(withBudgets ? ["Bytes", "Budget"] : ["KB"])], rows };
}

/** The time to import the library, beside decimal.js, each in a new process. */
export function importTimes(): Result[] {
  const time = (names: string[]): number =>
    freshProcess(`await import("./build/bench/data.js"); const start = performance.now();
      await Promise.all(${JSON.stringify(names)}.map((name) => import(name)));
      const end = performance.now(); console.log(end - start);`);
  const against = (name: string, names: string[], times: number): Result => {
    const rounds = Array.from({ length: 21 }, () => [time(names), time(["decimal.js"])]);
    const [ours, rival] = rounds.sort((a, b) => a[0] / a[1] - b[0] / b[1])[10];
    return { name, ours, rivalName: "decimal.js", rival, target: 1 / times };
  };
  return [
    against("importing `numeric-traits/money`", ["numeric-traits/money"], 2),
    against("importing the main entry and the backends", ["numeric-traits", "numeric-traits/backends"], 4),
  ];
}
