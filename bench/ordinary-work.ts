// The backends and inputs of the programs in ordinary.ts. As a worker, it runs them in an engine that has seen one backend.
import { isMainThread, workerData } from "node:worker_threads";
import type { Slots } from "numeric-traits";
import { Dot16, Dot32, dual, f32, fixed, i32, i64, number } from "numeric-traits/backends";
import type { Work } from "./ordinary.js";
import * as programs from "./ordinary.js";

export interface Backend {
  readonly name: string;
  readonly zero: unknown;
  readonly from: (value: number) => unknown;
  readonly toNumber: (value: unknown) => number;
  readonly pack?: (values: unknown[]) => Slots<unknown>;
}

export type Program = (N: Backend, work: Work<unknown>, n: number) => void;

export const BACKENDS = {
  "`number`": number,
  "Q16.16": fixed(i32, Dot16),
  "`dual(number)`": dual(number),
  "Q32.32": fixed(i64, Dot32),
  "`f32`": f32,
} as unknown as Record<string, Backend>;

export const NAMES = ["lu", "jacobi", "sparse", "deposit", "circles", "spectral", "pendulums"] as const;

/** The same inputs, each time that it is called. */
export function workFor(N: Backend): Work<unknown> {
  const length = programs.SIDE * programs.SIDE;
  let seed = 1;
  const fraction = (): number => {
    seed = (seed * 48_271) % 0x7fff_ffff;
    return seed / 0x7fff_ffff;
  };
  const list = (): Slots<unknown> => {
    const values = Array.from({ length }, () => N.from(0.5 + fraction()));
    return N.pack?.(values) ?? values;
  };
  return { xs: list(), ys: list(), out: list(), columns: new Int32Array(length).map(() => fraction() * length) };
}

/** A few results of a program, in one number. */
export function digestOf(N: Backend, { out }: Work<unknown>): number {
  return [0, 30, 41, 63, 70, 500, 4000].reduce((sum, at) => sum + N.toNumber(out[at]), 0);
}

if (!isMainThread) {
  const { label, turn, digest }: { label: string; turn: Int32Array; digest: Float64Array } = workerData;
  const N = BACKENDS[label];
  const works = NAMES.map(() => workFor(N));
  // `turn` holds 0, or the number of a program from 1. Spinning keeps the time of waking up out of the figure.
  for (;;) {
    for (let spins = 0; spins < 100_000 && Atomics.load(turn, 0) === 0; spins++);
    Atomics.wait(turn, 0, 0);
    const at = turn[0] - 1;
    (programs[NAMES[at]] as unknown as Program)(N, works[at], programs.SIDE);
    digest[0] = digestOf(N, works[at]);
    Atomics.store(turn, 0, 0);
  }
}
