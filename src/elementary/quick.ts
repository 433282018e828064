import type { FullElementary } from "../core/traits/elementary.js";
import type { Scaled } from "../core/traits/extended.js";
import { powerOfTwo } from "../exact/doubles.js";
import type { RawRange } from "../exact/raw-range.js";
import { logAt } from "../reals/series/approximations.js";
import { piAt } from "../reals/series/constants.js";
import {
  estimateAngle,
  estimateExp,
  estimateLog,
  estimateRoot,
  estimateSine,
  LOG_SLACK,
  provenRoot,
  SLACK,
  TICKS_PER_RADIAN,
} from "./estimates.js";
import type { Grid } from "./precise/nearest.js";
import { sharedTables, type Table } from "./tables.js";

/** With steps finer than this, a double is too short to settle most results. */
const FINEST_UNIT = 0x100_0000_0000n;

/** Raw angles from here on are reduced in bigints, since a double would lose too much of them. */
const LARGE_ANGLE = 0x40_0000_0000;
const LARGEST_ANGLE = 1e38;

/**
 * Puts a first attempt in doubles before each precise function. It answers when the estimate's whole error interval
 * rounds to one raw value in range. Everything else, errors included, is left to `precise`.
 */
export function withFirstAttempts<T>(
  N: Scaled<T>,
  grid: Grid,
  range: RawRange | undefined,
  precise: FullElementary<T>,
): FullElementary<T> {
  if (grid.unit > FINEST_UNIT) return precise;
  const { toRaw, fromRaw } = N;
  const unit = Number(grid.unit);
  const step = 1 / unit;
  const ticksPerStep = TICKS_PER_RADIAN / unit;
  const logUnit = Number(logAt(grid.unit, 1n, 1, 96)) / powerOfTwo(96);
  // Turns per raw step, at 192 bits: enough for 53 bits of the turn from any raw value below 2^128.
  const turnsPerStep = (1n << 447n) / (piAt(256) * grid.unit);
  const least = Math.max(range ? Number(range[0]) : -Infinity, -Number.MAX_SAFE_INTEGER);
  const most = Math.min(range ? Number(range[1]) : Infinity, Number.MAX_SAFE_INTEGER);
  const tables = sharedTables();
  const { scales } = tables;
  const sines = tables.sines.entries;
  const exponentials = tables.exponentials.entries;
  const logarithms = tables.logarithms.entries;
  const angles = tables.angles.entries;

  // Engines fold local constants, but not imported ones.
  const [slack, logSlack, slackPerTick] = [SLACK, LOG_SLACK, SLACK / TICKS_PER_RADIAN];
  // Telling the engine that a raw value is a 32-bit integer lets it drop the checks in `fromRaw`.
  const fitsWord = least >= -0x8000_0000 && most <= 0x7fff_ffff;

  const holdsNumbers = typeof toRaw(fromRaw(0)) === "number";
  const read = (value: T): number => {
    const raw = toRaw(value);
    // Anything but a raw value becomes NaN, which the precise function then refuses.
    if (holdsNumbers) return Number.isInteger(raw) ? (raw as number) : Number.NaN;
    return typeof raw === "bigint" ? Number(raw) : Number.NaN;
  };

  const slowly = (name: keyof FullElementary<T>, ...needed: Table[]): FullElementary<T>["pow"] => {
    const compute: (...inputs: T[]) => T = precise[name];
    return (a, b) => {
      for (const table of needed) table.fill();
      return compute(a, b);
    };
  };

  const settle = (estimate: number, bound: number, otherwise: FullElementary<T>["pow"], a: T, b: T): T => {
    const scaled = estimate * unit;
    const raw = Math.floor(scaled + 0.5);
    return Math.abs(scaled - raw) + bound * unit < 0.5 && raw >= least && raw <= most
      ? fromRaw(fitsWord ? raw | 0 : raw)
      : otherwise(a, b);
  };

  const settleRoot = (root: number, otherwise: FullElementary<T>["pow"], a: T, b: T): T =>
    root <= most ? fromRaw(fitsWord ? root | 0 : root) : otherwise(a, b);

  const reducedTicks = (x: T, raw: number): number =>
    Math.abs(raw) < LARGEST_ANGLE
      ? Number(BigInt.asIntN(53, (BigInt(toRaw(x)) * turnsPerStep) >> 139n)) / 0x2000_0000_0000
      : Number.NaN;

  const ticksOf = (x: T): number => {
    const raw = read(x);
    return Math.abs(raw) < LARGE_ANGLE ? raw * ticksPerStep : reducedTicks(x, raw);
  };

  const waveBound = (ticks: number): number => slack + Math.abs(ticks) * slackPerTick;

  const wave = (name: "sin" | "cos", offset: number): ((x: T) => T) => {
    const otherwise = slowly(name, tables.sines);
    return (x) => {
      const ticks = ticksOf(x);
      return settle(estimateSine(sines, ticks, offset), waveBound(ticks), otherwise, x, x);
    };
  };

  const logarithm = (name: "log" | "log2" | "log10", factor: number): ((x: T) => T) => {
    const otherwise = slowly(name, tables.logarithms);
    return (x) => settle((estimateLog(logarithms, scales, read(x)) - logUnit) * factor, 2 * logSlack, otherwise, x, x);
  };

  const otherLeg = (raw: number): number => estimateRoot((unit - raw) * (unit + raw));

  const slowSqrt = slowly("sqrt");
  const slowHypot = slowly("hypot");
  const slowExp = slowly("exp", tables.exponentials);
  const slowPow = slowly("pow", tables.exponentials, tables.logarithms);
  const slowTan = slowly("tan", tables.sines);
  const slowAsin = slowly("asin", tables.angles);
  const slowAcos = slowly("acos", tables.angles);
  const slowAtan = slowly("atan", tables.angles);
  const slowAtan2 = slowly("atan2", tables.angles);

  const slowCbrt = slowly("cbrt");

  /** A function of e^(x × `factor`), which magnifies its relative error at most to that share of `reach`. */
  const ofExponential = (
    name: keyof FullElementary<T>,
    factor: number,
    finish: (power: number) => number,
    reach: (power: number) => number,
  ): ((x: T) => T) => {
    const otherwise = slowly(name, tables.exponentials);
    return (x) => {
      const value = read(x) * step * factor;
      const power = estimateExp(exponentials, value);
      return settle(finish(power), 2 * reach(power) * slack * (1 + Math.min(Math.abs(value), 40)), otherwise, x, x);
    };
  };

  const scaledBy = (name: "toRadians" | "toDegrees", factor: number): ((x: T) => T) => {
    const otherwise = slowly(name);
    return (x) => {
      const estimate = read(x) * step * factor;
      return settle(estimate, Math.abs(estimate) * slack, otherwise, x, x);
    };
  };

  /** A logarithm of something that is off by a few roundings at most. Scaling it lets `estimateLog` take fractions. */
  const ofLogarithm = (
    name: keyof FullElementary<T>,
    argument: (raw: number) => number,
    factor: (raw: number) => number,
  ): ((x: T) => T) => {
    const otherwise = slowly(name, tables.logarithms);
    return (x) => {
      const raw = read(x);
      const estimate = estimateLog(logarithms, scales, argument(raw) * 0x100_0000) - 24 * Math.LN2;
      return settle(estimate * factor(raw), 2 * logSlack, otherwise, x, x);
    };
  };

  const halfTurns = (name: "sinPi" | "cosPi", offset: number): ((x: T) => T) => {
    const otherwise = slowly(name, tables.sines);
    return (x) => {
      const ticks = read(x) * step * 128;
      return settle(estimateSine(sines, ticks, offset), waveBound(ticks), otherwise, x, x);
    };
  };

  // e^−40 is far below half a step, and e^40 is past `most`, so `estimateExp` may stop at both.
  return {
    sqrt: (x) => settleRoot(provenRoot(read(x) * unit, slack / 7), slowSqrt, x, x),
    hypot: (x, y) => {
      const a = read(x);
      const b = read(y);
      return settleRoot(provenRoot(a * a + b * b, slack / 4), slowHypot, x, y);
    },
    exp: (x) => {
      const value = read(x) * step;
      const estimate = estimateExp(exponentials, value);
      return settle(estimate, estimate * slack * (1 + Math.abs(value)), slowExp, x, x);
    },
    cbrt: (x) => {
      const value = read(x) * step;
      // The engine's answer is checked by cubing it.
      const root = Math.cbrt(value);
      const isClose = Math.abs(root * root * root - value) <= Math.abs(value) * slack;
      return settle(isClose ? root : Number.NaN, Math.abs(root) * slack, slowCbrt, x, x);
    },
    exp2: ofExponential(
      "exp2",
      Math.LN2,
      (power) => power,
      (power) => power,
    ),
    sinh: ofExponential(
      "sinh",
      1,
      (power) => (power - 1 / power) / 2,
      (power) => power + 1 / power,
    ),
    cosh: ofExponential(
      "cosh",
      1,
      (power) => (power + 1 / power) / 2,
      (power) => power + 1 / power,
    ),
    tanh: ofExponential(
      "tanh",
      2,
      (power) => (power - 1) / (power + 1),
      () => 1,
    ),
    expm1: ofExponential(
      "expm1",
      1,
      (power) => power - 1,
      (power) => power + 1,
    ),
    log1p: ofLogarithm(
      "log1p",
      (raw) => (raw + unit) * step,
      () => 1,
    ),
    asinh: ofLogarithm("asinh", (raw) => (Math.abs(raw) + estimateRoot(raw * raw + unit * unit)) * step, Math.sign),
    acosh: ofLogarithm(
      "acosh",
      (raw) => (raw + estimateRoot((raw - unit) * (raw + unit))) * step,
      () => 1,
    ),
    atanh: ofLogarithm(
      "atanh",
      (raw) => (unit + raw) / (unit - raw),
      () => 0.5,
    ),
    sinPi: halfTurns("sinPi", 0),
    cosPi: halfTurns("cosPi", 64),
    toRadians: scaledBy("toRadians", Math.PI / 180),
    toDegrees: scaledBy("toDegrees", 180 / Math.PI),
    log: logarithm("log", 1),
    log2: logarithm("log2", Math.LOG2E),
    log10: logarithm("log10", Math.LOG10E),
    pow: (x, y) => {
      const exponent = read(y) * step;
      const product = (estimateLog(logarithms, scales, read(x)) - logUnit) * exponent;
      const doubt = Math.abs(exponent) * logSlack + (1 + Math.abs(product)) * slack;
      // While the doubt in the exponent is below 1, that in the power is less than twice it.
      const estimate = doubt < 1 ? estimateExp(exponentials, product) : Number.NaN;
      return settle(estimate, 2 * doubt * estimate, slowPow, x, y);
    },
    sin: wave("sin", 0),
    cos: wave("cos", 64),
    tan: (x) => {
      const ticks = ticksOf(x);
      const estimate = estimateSine(sines, ticks, 0) / estimateSine(sines, ticks, 64);
      return settle(estimate, 2 * waveBound(ticks) * (1 + estimate * estimate), slowTan, x, x);
    },
    asin: (x) => settle(estimateAngle(angles, read(x), otherLeg(read(x))), 2 * slack, slowAsin, x, x),
    acos: (x) => settle(estimateAngle(angles, otherLeg(read(x)), read(x)), 2 * slack, slowAcos, x, x),
    atan: (x) => settle(estimateAngle(angles, read(x), unit), slack, slowAtan, x, x),
    atan2: (y, x) => {
      const rise = read(y);
      const run = read(x);
      const estimate = Math.abs(rise) + Math.abs(run) < Infinity ? estimateAngle(angles, rise, run) : Number.NaN;
      return settle(estimate, slack, slowAtan2, y, x);
    },
  };
}
