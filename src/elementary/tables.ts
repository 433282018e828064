import { ratioToNumber } from "../exact/doubles.js";
import { angleAt, logAt, reducedExpAt, sineAt } from "../reals/series/approximations.js";
import { piAt } from "../reals/series/constants.js";

/**
 * Doubles computed from the precise functions, so nothing depends on the engine's `Math`. The entries are NaN until
 * `fill` is called. An estimate made from them is then NaN too, so the quick path needs no test of its own.
 */
export interface Table {
  readonly entries: Float64Array;
  readonly fill: () => void;
}

const BITS = 96;

function table(length: number, entry: (index: number) => number): Table {
  const entries = new Float64Array(length).fill(Number.NaN);
  const fill = (): void => {
    if (Number.isNaN(entries[0])) entries.set(Array.from(entries, (_, index) => entry(index)));
  };
  return { entries, fill };
}

function toDouble(scaled: bigint, bits = BITS): number {
  return ratioToNumber({ numerator: scaled, denominator: 1n << BigInt(bits) });
}

function expOf64ths(count: number): number {
  const k = Math.round(count / 64 / Math.LN2);
  return toDouble(reducedExpAt(BigInt(count) << BigInt(BITS - 6), k, BITS), BITS - k);
}

/** The tables that all formats share. */
interface Tables {
  /** sin(2π × i/256). */
  readonly sines: Table;
  /** e^(i/64) for i below 64, then e^n for n from −40 to 40. */
  readonly exponentials: Table;
  /** For each of the 128 intervals from 128 to 256: the logarithm of its middle, and the inverse of that middle. */
  readonly logarithms: Table;
  /** 2^(7 − i), which moves a leading bit i to bit 7. */
  readonly scales: Float64Array;
  /** atan(i/64). */
  readonly angles: Table;
}

let shared: Tables | undefined;

/** The tables, made on first use. */
export function sharedTables(): Tables {
  shared ??= {
    sines: table(256, (index) => toDouble(sineAt(piAt(BITS) * BigInt(index), 128n << BigInt(BITS), 0, BITS))),
    exponentials: table(145, (index) => expOf64ths(index < 64 ? index : 64 * (index - 104))),
    logarithms: table(256, (index) =>
      index % 2 === 0 ? toDouble(logAt(BigInt(257 + index), 2n, 2, BITS)) : 2 / (256 + index),
    ),
    scales: Float64Array.from({ length: 64 }, (_, index) => toDouble(128n, index)),
    angles: table(65, (index) => toDouble(angleAt(BigInt(index), 64n, BITS))),
  };
  return shared;
}
