// Ordinary generic code with the plugin and without it, the small helpers, and what the plugin adds to a build.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { clamp, mod, power, roundTo } from "numeric-traits";
import type { Contest, Result } from "./harness.js";
import { inlined } from "./inline.js";
import * as plain from "./ordinary.js";
import { ON_DOUBLES, ON_WORDS } from "./ordinary-by-hand.js";
import { BACKENDS, type Backend, digestOf, NAMES, type Program, workFor } from "./ordinary-work.js";

const TITLES = {
  lu: "LU with pivoting",
  jacobi: "Jacobi stencil",
  sparse: "sparse matrix × vector",
  deposit: "particles onto a grid",
  circles: "circles in a linked-list grid",
  spectral: "spectral norm",
  pendulums: "pendulums by `calc`",
};

const BY_HAND = { "`number`": ON_DOUBLES, "Q16.16": ON_WORDS };
const { SIDE } = plain;

async function specialised(): Promise<Record<string, Program>> {
  // The plugin tries members on text, which would slow them down here. A build has a process of its own too.
  execFileSync(process.execPath, [fileURLToPath(new URL("specialise.js", import.meta.url))]);
  return import(new URL("ordinary-specialised.js", import.meta.url).href);
}

function runner(N: Backend, run: (work: ReturnType<typeof workFor>) => void): () => number {
  const work = workFor(N);
  return () => {
    run(work);
    return digestOf(N, work);
  };
}

/** For each program, a function that has it run in a thread of its own, which has seen only this backend. */
function alone(label: string): (at: number) => () => number {
  const [turn, digest] = [new Int32Array(new SharedArrayBuffer(4)), new Float64Array(new SharedArrayBuffer(8))];
  new Worker(new URL("ordinary-work.js", import.meta.url), { workerData: { label, turn, digest } }).unref();
  return (at) => () => {
    Atomics.store(turn, 0, at + 1);
    Atomics.notify(turn, 0);
    while (Atomics.load(turn, 0) !== 0);
    return digest[0];
  };
}

/** Each program, after it has run on all five backends. */
export async function pluginContests(): Promise<Contest[]> {
  const versions = {
    "with the plugin": await specialised(),
    "without the plugin": plain as unknown as Record<string, Program>,
  };
  for (const programs of Object.values(versions))
    for (const N of Object.values(BACKENDS))
      for (const name of NAMES) for (const _ of [1, 2, 3]) programs[name](N, workFor(N), SIDE);
  const contest = (
    version: keyof typeof versions,
    label: string,
    name: (typeof NAMES)[number],
  ): Omit<Contest, "rivals"> => {
    const [N, program] = [BACKENDS[label], versions[version][name]];
    return {
      name: `${version}, ${label}: ${TITLES[name]}`,
      elements: SIDE * SIDE,
      ours: runner(N, (work) => program(N, work, SIDE)),
    };
  };
  const againstHand = (version: keyof typeof versions): Contest[] =>
    Object.entries(BY_HAND).flatMap(([label, rivals]) =>
      NAMES.map((name) => ({
        ...contest(version, label, name),
        ...(version === "with the plugin" && { target: 1 / 1.25 }),
        rivals: { "by hand": runner(BACKENDS[label], (work) => rivals[name](work, SIDE)) },
      })),
    );
  const againstAlone = ["`dual(number)`", "Q32.32"].flatMap((label) => {
    const rivalFor = alone(label);
    return NAMES.map((name, at) => ({
      ...contest("with the plugin", label, name),
      target: 1 / 1.1,
      rivals: { "one backend used": rivalFor(at) },
    }));
  });
  return [...againstHand("with the plugin"), ...againstAlone, ...againstHand("without the plugin")];
}

/** Each call, and the same steps on doubles and on Q16.16. The rival for `roundTo` on doubles is right on all but ties. */
const HELPERS = {
  "N.round(x)": ["(x + 6755399441055744) - 6755399441055744", "(x + 32767 + ((x >> 16) & 1)) & -65536"],
  "clamp(N, x, N.one, y)": ["Math.min(Math.max(x, 1), y)", "Math.min(Math.max(x, 65536), y)"],
  "mod(N, x, y)": ["(r = x % y) !== 0 && r < 0 !== y < 0 ? r + y : r", "(r = x % y) !== 0 && (r ^ y) < 0 ? r + y : r"],
  "roundTo(N, x, y)": Array(2).fill("((x / y + 6755399441055744) - 6755399441055744) * y"),
  "power(N, x, 2)": ["x * x", "mul(x, x)"],
};

/** The small helpers without the plugin, after they have been used on all five backends. */
export function helperContests(): Contest[] {
  const operands = (N: Backend): { xs: unknown; ys: unknown; out: unknown[] } => {
    const listOf = (value: (at: number) => number): unknown[] => {
      const values = Array.from({ length: 4096 }, (_, at) => N.from(value(at)));
      return (N.pack?.(values) ?? values) as unknown[];
    };
    return { xs: listOf((at) => 50 + 40 * Math.sin(at)), ys: listOf((at) => 3 + Math.cos(at)), out: listOf(() => 0) };
  };
  return Object.entries(HELPERS).flatMap(([call, steps]) => {
    const loopOf = (expression: string, N: Backend): (() => unknown) =>
      inlined(
        `() => { let r; for (let i = 0; i < out.length; i++) { const x = xs[i], y = ys[i]; out[i] = ${expression}; } return out; }`,
        { N, clamp, mod, power, roundTo, ...operands(N) },
      );
    const ours = (N: Backend): (() => unknown) => loopOf(call, N);
    for (const N of Object.values(BACKENDS)) ours(N)();
    return Object.keys(BY_HAND).map((label, side) => {
      const rivals = { "written out": loopOf(steps[side], BACKENDS[label]) };
      return {
        name: `helper on ${label}: \`${call}\``,
        elements: 4096,
        target: 1 / 8,
        ours: ours(BACKENDS[label]),
        rivals,
      };
    });
  });
}

const BUILD = `
import { build } from "vite";
const plugins = [];
if (process.argv[2] === "with") {
  const [{ specialize }, { Dot16, fixed, i32, number }] = await Promise.all([import("numeric-traits/plugin"), import("numeric-traits/backends")]);
  plugins.push(specialize.vite({ backends: [number, fixed(i32, Dot16)] }));
}
await build({ configFile: false, logLevel: "silent", root: import.meta.dirname, plugins });`;

/** A module of an application, of which one in ten has words that generic code has too. */
const filler = (at: number): string =>
  Array.from(
    { length: 12 },
    (_, part) => `export function view${at}_${part}(items: { id: number; title: string }[], seen: Set<number>): string {
  const rows = items.filter((item) => item.id % ${part + 2} === 0).map((item) => \`<li>\${item.title.trim()} ${at}</li>\`);
  ${at % 10 === 0 ? "for (const item of items) seen.add(Math.max(item.id, 0));" : "seen.clear();"}
  return rows.length > ${part} ? rows.join("") : "none";
}`,
  ).join("\n");

/** A Vite build of 1,000 modules, of which ten are generic, from the start of its process to its end, in milliseconds. */
export function buildCost(): Result {
  const folder = "build/bench/application";
  mkdirSync(folder, { recursive: true });
  const names = Array.from({ length: 1000 }, (_, at) => `m${at}`);
  for (const [at, name] of names.entries())
    writeFileSync(`${folder}/${name}.ts`, at % 100 === 1 ? readFileSync("bench/ordinary.ts") : filler(at));
  const imports = names.map((name) => `import * as ${name} from "./${name}.js";`);
  writeFileSync(`${folder}/main.ts`, `${imports.join("\n")}\nglobalThis.all = [${names}];`);
  writeFileSync(`${folder}/index.html`, '<script type="module" src="./main.ts"></script>');
  writeFileSync(`${folder}/build.js`, BUILD);
  const time = (mode: string): number => {
    const start = performance.now();
    execFileSync(process.execPath, [`${folder}/build.js`, mode]);
    return performance.now() - start;
  };
  const rounds = Array.from({ length: 7 }, () => ["with", "without"].map(time));
  const [ours, rival] = [0, 1].map((side) => Math.min(...rounds.map((times) => times[side])));
  return {
    name: "a Vite build of 1,000 modules, ten of them generic",
    ours,
    rivalName: "without the plugin",
    rival,
    target: 1 / 1.1,
  };
}
