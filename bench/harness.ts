import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import Benchmark from "benchmark";
import { configure } from "numeric-traits";

/** One piece of work, done by the library and by its rivals. */
export interface Contest {
  readonly name: string;
  /** Times are reported per this many elements or operations. */
  readonly elements: number;
  readonly ours: () => unknown;
  /** The library is compared with the fastest of these. */
  readonly rivals: Readonly<Record<string, () => unknown>>;
  /** The least speed-up that meets the target. "At most 1.25× the time" is 1 / 1.25. */
  readonly target?: number;
  /** What `configure` is told while it runs. */
  readonly settings?: { readonly codegen?: boolean; readonly wasm?: boolean };
  /** Brings the results of the contestants into one form, in which they must be equal. */
  readonly comparable?: (result: never, contestant: string) => unknown;
}

/** The figures of one contest, in nanoseconds per element. */
export interface Result {
  readonly name: string;
  readonly ours: number;
  readonly rivalName: string;
  readonly rival: number;
  readonly target?: number | undefined;
}

/** Short turns, so that a busy moment on the machine falls on every contestant alike. */
const ROUNDS = 15;

/** Keeps results alive, so that no work can be optimised away. */
export const sink: unknown[] = [];

let copies = 0;

/** Compiles a function from text, so that each contestant has call sites of its own, as in a user's program. */
export function ownCopy<Run>(source: string, scope: Record<string, unknown>): Run {
  return new Function(...Object.keys(scope), `return ${source} // ${copies++}`)(...Object.values(scope));
}

/** A loop of its own that stores an expression in `out[i]` for each i. */
export function storing<List>(expression: string, scope: { out: List } & Record<string, unknown>): () => List {
  return ownCopy(`() => { for (let i = 0; i < out.length; i++) out[i] = ${expression}; return out; }`, scope);
}

/**
 * The same for an expression that makes an object, of which some parts are stored. Keeping the objects would time the
 * garbage collector, which can make either contestant ten times slower.
 */
export function storingParts<List>(
  expression: string,
  keys: readonly (string | number)[],
  scope: { out: List } & Record<string, unknown>,
): () => List {
  const stores = keys.map((key, at) => `out[${keys.length} * i + ${at}] = made[${JSON.stringify(key)}];`).join(" ");
  const loop = `for (let i = 0; ${keys.length} * i < out.length; i++) { const made = ${expression}; ${stores} }`;
  return ownCopy(`() => { ${loop} return out; }`, scope);
}

function seconds(run: () => unknown): number {
  const fn = (): void => {
    sink[0] = run();
  };
  const benchmark = new Benchmark({ fn, minTime: 0.005, maxTime: 0.02, minSamples: 3 }).run();
  if (benchmark.error) throw benchmark.error;
  const sample = benchmark.stats.sample.toSorted((a, b) => a - b);
  return sample[sample.length >> 1];
}

function bySpeedUp(a: Result, b: Result): number {
  return a.rival / a.ours - b.rival / b.ours;
}

/** Checks that all contestants agree, and times them in turns. It keeps the round with the median ratio. */
export function measure(contest: Contest): Result {
  configure(contest.settings ?? {});
  const result = race(contest);
  configure({ codegen: true, wasm: true });
  return result;
}

function race({ name, elements, ours, rivals, target, comparable = (result) => result }: Contest): Result {
  const contestants = Object.entries({ ours, ...rivals });
  // Contestants may share an output array, so each result is copied before the next runs.
  const [expected, ...others] = contestants.map(([who, run]) => structuredClone(comparable(run() as never, who)));
  for (const [index, other] of others.entries()) {
    assert.ok(isDeepStrictEqual(other, expected), `${name}: ${contestants[index + 1][0]} gives another result`);
  }
  const rounds = Array.from({ length: ROUNDS }, () => contestants.map(([, run]) => (seconds(run) * 1e9) / elements));
  const standings = contestants.slice(1).map(([rivalName], index) => {
    const turns = rounds.map((times) => ({ name, ours: times[0], rivalName, rival: times[index + 1], target }));
    return turns.sort(bySpeedUp)[ROUNDS >> 1];
  });
  return standings.sort(bySpeedUp)[0];
}
