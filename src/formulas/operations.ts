// What the parts of a formula mean on one backend.
import { isRecord } from "../compiler/record/shapes.js";
import { tooLong } from "../core/errors/common.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { realOf, recorderOf } from "../core/recording.js";
import { isScaled } from "../core/traits/catalog.js";
import type { Convertible, Numeric } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import type { Ratio } from "../core/traits/options.js";
import { magnitude } from "../exact/integers.js";
import { compareRatios } from "../exact/ratios.js";
import { fromExact } from "../exact/results.js";
import { applyExactly, CONSTANT_BITS } from "./constants.js";
import type { Operator } from "./syntax.js";

/** Any backend, with values of any type. */
export type Backend = Numeric<unknown> & Partial<Convertible<unknown>>;

/** A member, or an operation with its constants bound. */
export type Run = (...operands: unknown[]) => unknown;

/** A member of a backend. The name must be one of the library's own, or have passed `arityOf`. */
export function memberOf(N: Backend, name: string): Run {
  const member: unknown = Reflect.get(N, name);
  if (typeof member === "function") return member as Run;
  const wayOut = /^(div|compare|neg|abs|min|max|rem|round)$/.test(name)
    ? "choose a backend that has it"
    : "pass elementary(N), or a backend that has it";
  throw new NumericError("invalid-argument", `${N.name} has no ${name}; ${wayOut}`);
}

/** A constant as a value. A backend without conversions divides two whole numbers. */
export function valueOfConstant(N: Backend, constant: Ratio): unknown {
  if (N.fromRatio) return N.fromRatio(constant);
  const whole = (value: bigint): unknown =>
    N.createTruncating(Number.isSafeInteger(Number(value)) ? Number(value) : value);
  if (constant.denominator === 1n) return whole(constant.numerator);
  const [top, bottom] = [whole(constant.numerator), whole(constant.denominator)];
  const quotient = memberOf(N, "div")(top, bottom);
  // A division that drops its remainder, as that of integers does, has no half.
  const truncates = N.equals(N.mul(memberOf(N, "div")(whole(1n), whole(2n)), whole(2n)), N.zero);
  if (!truncates) return quotient;
  throw new NumericError("inexact", `${N.name} cannot hold the constant; write it as a quotient of whole numbers`);
}

/** The value that is exactly a constant, if a scaled backend has one. */
function exactValue(N: Exact<unknown>, constant: Ratio): unknown {
  try {
    return N.fromRatio(constant, { rounding: "exact" });
  } catch {
    return undefined;
  }
}

/** Lets a function that looks at its operand take part in a recording, as one step. */
const recordable =
  (run: Run): Run =>
  (value) =>
    recorderOf(value)?.step(run, [value]) ?? run(value);

/**
 * An operator with a constant on one side. On a scaled backend it is the exact result, rounded once; where the constant
 * is a value of the backend, its own operation is just that.
 */
export function withConstant(N: Backend, operator: Exclude<Operator, "pow">, constant: Ratio, isFirst: boolean): Run {
  const real = realOf(N);
  const value = isScaled(real) ? exactValue(real, constant) : valueOfConstant(N, constant);
  if (value !== undefined || !isScaled(real)) {
    const run = memberOf(N, operator);
    return isFirst ? (other) => run(value, other) : (other) => run(other, value);
  }
  return recordable((other) => {
    const [a, b] = isFirst ? [constant, real.toRatio(other)] : [real.toRatio(other), constant];
    return fromExact(real, applyExactly(operator, a, b, CONSTANT_BITS) as Ratio, operator === "div" ? "div" : "mul");
  });
}

/** The order of a value and a constant. On a scaled backend it is exact. */
export function againstConstant(
  N: Backend,
  order: (a: unknown, b: unknown) => number,
  constant: Ratio,
): (value: unknown) => number {
  const real = realOf(N);
  const bound = isScaled(real) ? exactValue(real, constant) : valueOfConstant(N, constant);
  if (bound !== undefined || !isScaled(real)) return (value) => order(value, bound);
  // The constant lies between two values, so nothing equals it.
  const isBelow = (value: unknown): boolean => compareRatios(real.toRatio(value), constant) < 0;
  return (value) => ((recorderOf(value)?.test(isBelow, [value]) ?? isBelow(value)) ? -1 : 1);
}

/** Twice the digits that `power` allows. */
const MAX_DIGITS = 20_000;
const MAX_BITS = 66_439n;

/** Returns a value, unless it has grown so long that a few more products would take minutes. */
export function checkGrowth(value: unknown, depth = 0): unknown {
  if (typeof value === "bigint" && magnitude(value) >> MAX_BITS > 0n)
    throw tooLong("a result", MAX_DIGITS, "use smaller powers");
  if (depth < 10 && isRecord(value)) for (const part of Object.values(value)) checkGrowth(part, depth + 1);
  return value;
}
