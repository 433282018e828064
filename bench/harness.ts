import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import Benchmark from "benchmark";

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
const ROUNDS = 9;

/** Keeps results alive, so that no work can be optimised away. */
export const sink: unknown[] = [];

function seconds(run: () => unknown): number {
  const fn = (): void => {
    sink[0] = run();
  };
  const benchmark = new Benchmark({ fn, minTime: 0.005, maxTime: 0.02, minSamples: 3 }).run();
  if (benchmark.error) throw benchmark.error;
  const sample = benchmark.stats.sample.toSorted((a, b) => a - b);
  return sample[sample.length >> 1];
}

/** Checks that all contestants agree, then times them in turns. Each keeps its best median. */
export function measure({ name, elements, ours, rivals, target, comparable = (result) => result }: Contest): Result {
  const contestants = Object.entries({ ours, ...rivals });
  // Contestants may share an output array, so each result is copied before the next runs.
  const [expected, ...others] = contestants.map(([who, run]) => structuredClone(comparable(run() as never, who)));
  for (const [index, other] of others.entries()) {
    assert.ok(isDeepStrictEqual(other, expected), `${name}: ${contestants[index + 1][0]} gives another result`);
  }
  const best = contestants.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, [, run]] of contestants.entries())
      best[index] = Math.min(best[index], (seconds(run) * 1e9) / elements);
  }
  const rival = Math.min(...best.slice(1));
  return { name, ours: best[0], rivalName: contestants[best.indexOf(rival, 1)][0], rival, target };
}
