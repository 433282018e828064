// Steps between a scaled value and an exact constant. Most are (raw × factor + offset) ÷ divisor, in three whole numbers.

import { checkValue } from "../core/errors/checks.js";
import type { Exact, Scaled } from "../core/traits/extended.js";
import { hasFlag } from "../core/traits/hooks.js";
import type { Ratio } from "../core/traits/options.js";
import { testOf } from "../core/traits/value-tests.js";
import { comparePrimitives, magnitude } from "../exact/integers.js";
import { rawRange } from "../exact/raw-range.js";
import { divideRounded } from "../exact/rounding/integers.js";
import { rounder } from "../exact/rounding/modes.js";

type Run = (value: unknown) => unknown;
type ScaledBackend = Exact<unknown> & Scaled<unknown>;

/** The raw result of a step, before it is rounded. The divisor is above zero. */
interface Line {
  readonly factor: bigint;
  readonly offset: bigint;
  readonly divisor: bigint;
}

/** Below this, whole doubles add and multiply exactly, and their quotient cannot round onto or across a half. */
const SHORT = 2e15;

/** The line of an operator whose first or second operand is a constant, if it has one. */
function lineOf(unit: bigint, name: string, constant: Ratio, comesFirst: boolean): Line | undefined {
  const { numerator, denominator } = constant;
  if (name === "mul") return { factor: numerator, offset: 0n, divisor: denominator };
  if (name === "div") {
    if (comesFirst || numerator === 0n) return undefined;
    return { factor: numerator < 0n ? -denominator : denominator, offset: 0n, divisor: magnitude(numerator) };
  }
  if (name !== "add" && name !== "sub") return undefined;
  const [ownSign, constantSign] = name === "add" ? [1n, 1n] : comesFirst ? [-1n, 1n] : [1n, -1n];
  return { factor: ownSign * denominator, offset: constantSign * numerator * unit, divisor: denominator };
}

/** The dividend of a line: as a double where that is exact, and otherwise as a bigint. */
function dividendOf({ toRaw }: ScaledBackend, { factor, offset, divisor }: Line): (value: unknown) => number | bigint {
  const [shortFactor, shortOffset] = [Number(factor), Number(offset)];
  const reach = divisor < SHORT ? (SHORT - Math.abs(shortOffset)) / Math.abs(shortFactor) : 0;
  return (value) => {
    const raw = toRaw(value);
    return typeof raw === "number" && Math.abs(raw) < reach
      ? raw * shortFactor + shortOffset
      : BigInt(raw) * factor + offset;
  };
}

/** A quick equal of `exactly`, which applies an operator to a value and a constant, and still words every error. */
export function withRawConstant(
  N: ScaledBackend,
  name: string,
  constant: Ratio,
  comesFirst: boolean,
  exactly: Run,
): Run {
  const [line, mode] = [lineOf(N.denominator, name, constant, comesFirst), N.policy[name === "div" ? "div" : "mul"]];
  // A backend that watches its results must see the exact one.
  if (!line || mode === "exact" || hasFlag(N, "observed")) return exactly;
  const [dividend, round, is, { fromRaw }] = [dividendOf(N, line), rounder(mode), testOf(N), N];
  const [{ divisor }, range] = [line, rawRange(N)];
  const shortDivisor = Number(divisor);
  const [least, most] = range?.map((end) => (magnitude(end) < SHORT ? Number(end) : end)) ?? [-Infinity, Infinity];
  return (value) => {
    if (!is(value)) return exactly(value);
    const top = dividend(value);
    const raw = typeof top === "number" ? round(top / shortDivisor) + 0 : divideRounded(top, divisor, mode);
    return raw >= least && raw <= most ? fromRaw(raw) : exactly(value);
  };
}

/** The exact order of a value and a constant. */
export function orderByRaw(N: ScaledBackend, constant: Ratio): (value: unknown) => -1 | 0 | 1 {
  const [difference, check] = [dividendOf(N, lineOf(N.denominator, "sub", constant, false) as Line), { is: testOf(N) }];
  return (value) => comparePrimitives(difference(checkValue(check, value)), 0);
}
