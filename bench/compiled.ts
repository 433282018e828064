import { compile, createArena, type Field, fuse, mulEach, type Packed, type ValueOf } from "numeric-traits";
import { Dot15, Dot16, Dot32, decimal, f32, fixed, i16, i32, i64, number } from "numeric-traits/backends";
import * as byHand from "./by-hand.js";
import { halfWords, randomBetween, SIZE, words } from "./data.js";
import { type Contest, ownCopy, sink } from "./harness.js";
import * as programs from "./programs.js";
import { IN_FLOATS, IN_WORDS, PARTICLES } from "./programs-by-hand.js";
import { IN_BIGINTS } from "./programs-in-bigints.js";

const Q = fixed(i32, Dot16);
const Q32 = fixed(i64, Dot32);
const STEPS = 4096;
const SYSTEMS = ["lorenz", "tumble", "oscillator"] as const;
const startOf = <T>(N: Field<T>): [T, T, T] => [N.from(0.5), N.from(0.75), N.from(0.25)];

/** Plain calls, in a copy of the module that has seen one backend only. */
export async function plainContests(): Promise<Contest[]> {
  const contests = SYSTEMS.map(async (name): Promise<Contest> => {
    const own: typeof programs = await import(`./programs.js?${name}`);
    const [k, start] = [programs.CONSTANTS[name].map(Q.from), startOf(Q)];
    return {
      name: `plain generic Q16.16: ${name}`,
      elements: STEPS,
      target: 1 / 1.5,
      ours: () => own.iterate(own[name], Q, k, start, STEPS),
      rivals: { "by hand": () => IN_WORDS[name](start.map(Q.toRaw), STEPS) },
    };
  });
  return Promise.all(contests);
}

function compiledContest<T, Raw>(
  label: string,
  N: Field<T>,
  name: (typeof SYSTEMS)[number],
  target: number,
  rival: (start: Raw[], steps: number) => Raw[],
): Contest {
  const [k, start] = [programs.CONSTANTS[name].map(N.from), startOf(N)];
  const step = compile(N, (M, x, y, z) => programs[name](M, k, x, y, z));
  const loop = ownCopy<() => T[]>(
    `() => { let x = N.from(0.5), y = N.from(0.75), z = N.from(0.25);
      for (let i = 0; i < ${STEPS}; i++) { const next = step(x, y, z); x = next[0]; y = next[1]; z = next[2]; }
      return [x, y, z]; }`,
    { step, N },
  );
  return {
    name: `\`compile\`, ${label}: ${name}`,
    elements: STEPS,
    target,
    ours: loop,
    rivals: { "by hand": () => rival(start as never, STEPS) },
  };
}

/** The same functions through `compile`, after five backends have run them. */
export function compiledContests(): Contest[] {
  const exercise = <T>(N: Field<T>): void => {
    for (const name of SYSTEMS)
      sink[0] = programs.iterate(programs[name], N, programs.CONSTANTS[name].map(N.from), startOf(N), 3000);
  };
  exercise(Q);
  exercise(Q32);
  exercise(number);
  exercise(f32);
  exercise(decimal(6));
  return [
    ...SYSTEMS.map((name) => compiledContest("Q16.16", Q, name, 1.5, IN_WORDS[name])),
    ...SYSTEMS.map((name) => compiledContest("`number`", number, name, 1 / 1.3, IN_FLOATS[name])),
    ...SYSTEMS.map((name) => compiledContest("Q32.32", Q32, name, 10, IN_BIGINTS[name])),
  ];
}

/** Particle steps through `fuse`, with copies and in an arena. */
export function particleContests(): Contest[] {
  const arena = createArena(32 * SIZE);
  const between = (low: number, high: number): Int32Array => words().map(() => randomBetween(low, high) * 65_536);
  const from = [between(0, 100), between(0, 100), between(-25, 25), between(-25, 25)];
  const to = from.map(() => words());
  const inArena = (raws: Int32Array): Packed<ValueOf<typeof Q>> => {
    const array = arena.alloc(Q, SIZE);
    array.set(Q.view(raws));
    return array;
  };
  const places = [
    { label: "", target: 1.8, ins: from.map(Q.view), outs: from.map(() => Q.alloc(SIZE)) },
    { label: " in an arena", target: 3, ins: from.map(inArena), outs: from.map(inArena) },
  ];
  return places.flatMap(({ label, target, ins: [x, y, vx, vy], outs: [a, b, c, d] }) =>
    (["falling", "boxed", "tethered"] as const).map((name): Contest => {
      const step = fuse(Q, (M, px, py, speedX, speedY) => programs[name](M, px, py, speedX, speedY));
      return {
        name: `\`fuse\`${label}: ${name}`,
        elements: SIZE,
        target,
        ours: () => step(x, y, vx, vy, [a, b, c, d]),
        rivals: { "by hand": () => PARTICLES[name](from, to) ?? to },
      };
    }),
  );
}

/** `mulEach` without copies, and under a policy that needs more than a shift. */
export function kernelContests(): Contest[] {
  const arena = createArena(18 * SIZE);
  const Q15 = fixed(i16, Dot15).with({ rounding: "halfCeil", overflow: "saturate" });
  const Nearest = Q.with({ rounding: "halfEven", overflow: "saturate" });
  const [a, b, rawOut] = [words(), words(), words()];
  const [shortA, shortB, rawShortOut] = [halfWords(), halfWords(), halfWords()];
  const [x, y, out] = [a, b, a].map(() => arena.alloc(Q, SIZE));
  const [shortX, shortY, shortOut] = [a, b, a].map(() => arena.alloc(Q15, SIZE));
  x.set(Q.view(a));
  y.set(Q.view(b));
  shortX.set(Q15.view(shortA));
  shortY.set(Q15.view(shortB));
  // Operands of 23 bits, so that no product saturates and the rival's branches are predicted.
  const [smallA, smallB] = [a, b].map((list) => list.map((word) => word >> 8));
  const [smallX, smallY, smallOut] = [Q.view(smallA), Q.view(smallB), Q.alloc(SIZE)];
  const contests: Omit<Contest, "elements">[] = [
    {
      name: "Q16.16 `mulEach` in an arena",
      target: 4.5,
      ours: () => mulEach(Q, x, y, out),
      rivals: { "`Math.imul` by hand": () => byHand.mulWords(a, b, rawOut) },
    },
    {
      name: "Q15 `mulEach` in an arena",
      target: 8,
      ours: () => mulEach(Q15, shortX, shortY, shortOut),
      rivals: { "by hand": () => byHand.mulHalfWords(shortA, shortB, rawShortOut) },
    },
    {
      name: "Q16.16 `mulEach`, `halfEven`, saturating",
      target: 2,
      ours: () => mulEach(Nearest, smallX, smallY, smallOut),
      rivals: { "doubles by hand": () => byHand.mulWordsNearest(smallA, smallB, rawOut) },
    },
  ];
  return contests.map((contest) => ({ ...contest, elements: SIZE }));
}
