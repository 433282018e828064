// Encloses a function's value at one point, from its nearest value in a much finer format. `Math` proves nothing.

import { hasTrait, type Ratio } from "../../src/index.js";
import { divideRounded, type Lift } from "../../src/toolkit/index.js";
import type { FunctionName } from "../../src/toolkit/shared.js";
import { bitsIn, type Fine, finerThan } from "../scaled/extra-precision.js";
import type { Ends } from "./types.js";

/** Two ratios, or infinities, that a value lies between. */
export type Bounds = readonly [low: Ratio | number, high: Ratio | number];

/** The means to evaluate functions on the ends of one backend. */
export interface Points<T> {
  readonly at: (name: FunctionName, ...ends: T[]) => Bounds;
  readonly constant: (name: "pi" | "e" | "tau") => Bounds;
  /** The quarter turns up to an angle, rounded down, as two counts that the true one lies between. */
  readonly quarterTurns: (angle: T) => bigint[];
}

/** A float's result needs this many bits, and none has a bit below 2^−1074. */
const FLOAT_BITS = 64;
const FINEST_BITS = 1152;

/** The functions that are exactly 0, or exactly 1, at 0. */
const ZERO_AT_ZERO = /^(sqrt|cbrt|sin|tan|asin|atan|sinh|tanh|toRadians|toDegrees)$/;
const ONE_AT_ZERO = /^(exp|exp2|cos|cosh)$/;

const whole = (numerator: bigint): Ratio => ({ numerator, denominator: 1n });

/** The result where it is known to be a whole number, so that an enclosure does not stray over an edge of a domain. */
function knownResult(name: FunctionName, [first, second]: readonly Ratio[]): bigint | undefined {
  const [isZero, isOne] = [first.numerator === 0n, first.numerator === first.denominator];
  if (name === "pow") return isOne || second.numerator === 0n ? 1n : isZero && second.numerator > 0n ? 0n : undefined;
  if (name === "atan2" || name === "hypot")
    return isZero && (name === "atan2" ? second.numerator >= 0n : second.numerator === 0n) ? 0n : undefined;
  if (isZero) return ZERO_AT_ZERO.test(name) ? 0n : ONE_AT_ZERO.test(name) ? 1n : undefined;
  return isOne && /^(log|acos)/.test(name) ? 0n : undefined;
}

/** The evaluator for a scaled backend or a float. */
export function pointsOf<T>(lift: Lift, N: Ends<T>): Points<T> {
  const own = lift(N as never) as Record<FunctionName, (...ends: T[]) => number>;
  const floating = !hasTrait(N, "Scaled");
  const most = hasTrait(N, "Bounded") ? N.toRatio(N.maxValue) : undefined;
  const finer = finerThan(
    lift,
    N.name,
    hasTrait(N, "Scaled") ? N.denominator : 1n,
    most && 4n * (most.numerator / most.denominator) + 8n,
  );
  const around = ({ denominator }: Fine, raw: bigint): Bounds => [
    { numerator: raw - 1n, denominator },
    { numerator: raw + 1n, denominator },
  ];

  /** At an infinity, or a pole, a float's own function gives the limit: an infinity, 0, ±1, or a rounded part of π. */
  const atLimit = (name: FunctionName, ends: T[]): Bounds => {
    const limit = own[name](...ends);
    if (!Number.isFinite(limit)) return [limit, limit];
    const { numerator, denominator } = N.toRatio(limit as T);
    const spread = Number.isInteger(limit) ? 0n : 1n;
    return [-spread, spread].map((error) => ({
      numerator: (numerator << 100n) + error,
      denominator: denominator << 100n,
    })) as never;
  };

  return {
    at: (name, ...ends) => {
      const isPole = ends[0] === 0 && (name.startsWith("log") || (name === "pow" && (ends[1] as number) < 0));
      if (floating && (isPole || !ends.every(Number.isFinite))) return atLimit(name, ends);
      const ratios = ends.map((end) => N.toRatio(end));
      const known = knownResult(name, ratios);
      if (known !== undefined) return [whole(known), whole(known)];
      let F = finer(floating ? FLOAT_BITS + 16 + Math.max(...ratios.map(({ denominator }) => bitsIn(denominator))) : 8);
      const evaluate = (): bigint => F[name](...ratios.map((ratio) => F.fromRatio(ratio)));
      const raw = evaluate();
      if (!floating || bitsIn(raw) > FLOAT_BITS || bitsIn(F.denominator) > FINEST_BITS) return around(F, raw);
      F = finer(FINEST_BITS);
      return around(F, evaluate());
    },
    constant: (name) => around(finer(FLOAT_BITS), finer(FLOAT_BITS)[name]),
    quarterTurns: (angle) => {
      const { numerator, denominator } = N.toRatio(angle);
      const F = finer(FLOAT_BITS + 2 * bitsIn(numerator) + Math.min(bitsIn(denominator), 256));
      return [-1n, 1n].map((error) =>
        divideRounded(2n * numerator * F.denominator, denominator * (F.pi + error), "floor"),
      );
    },
  };
}
