// Arithmetic on pairs of doubles that carries a bound on its error, so that a formula proves its own accuracy.

import { productError } from "../../exact/doubles.js";
import { estimate, LOW_PARTS } from "./kernels.js";

/** A number within `error` of `high` + `low`. NaN anywhere means that nothing is known of it. */
export interface Ball {
  readonly high: number;
  readonly low: number;
  readonly error: number;
}

/** A double. */
export function exactBall(high: number): Ball {
  return { high, low: 0, error: 0 };
}

/** The sum of two doubles as a ball. Its error also covers the roundings of the low parts, and of the error itself. */
function ballOf(head: number, tail: number, error: number): Ball {
  const high = head + tail;
  const low = head - (high - (high - head)) + (tail - (high - head));
  return { high, low, error: 1.001 * error + LOW_PARTS * Math.abs(head) };
}

/** The opposite. */
export function negated({ high, low, error }: Ball): Ball {
  return { high: -high, low: -low, error };
}

/** The sum. */
export function plus(a: Ball, b: Ball): Ball {
  const { high, low } = ballOf(a.high, b.high, 0);
  return ballOf(high, low + (a.low + b.low), a.error + b.error + 4.5e-16 * (Math.abs(a.low) + Math.abs(b.low)));
}

/** The difference. */
export function minus(a: Ball, b: Ball): Ball {
  return plus(a, negated(b));
}

/** The product. */
export function times(a: Ball, b: Ball): Ball {
  const lack = a.high === 0 || b.high === 0 ? 0 : productError(a.high, b.high);
  const error = Math.abs(a.high) * b.error + Math.abs(b.high) * a.error + a.error * b.error;
  return ballOf(a.high * b.high, lack + (a.high * b.low + a.low * b.high), error);
}

/** A guess, plus a correction that is known to within a share of 2^−50 and a further error. */
function corrected(guess: number, excess: Ball, slope: number, error: number): Ball {
  const step = excess.high / slope;
  return ballOf(guess, step, excess.error / Math.abs(slope) + 9e-16 * Math.abs(step) + error);
}

/** The quotient. */
export function over(a: Ball, b: Ball): Ball {
  const guess = b.error < Math.abs(b.high) * 1e-16 ? a.high / b.high : Number.NaN;
  return corrected(guess, minus(a, times(exactBall(guess), b)), b.high, 0);
}

/** The square or cube root, by one step of Newton's from the engine's own. That step leaves less than its square. */
export function rootOf(x: Ball, degree: 2 | 3): Ball {
  const guess = exactBall(degree === 2 ? Math.sqrt(x.high) : Math.cbrt(x.high));
  const lower = degree === 2 ? guess : times(guess, guess);
  const excess = minus(x, times(lower, guess));
  const share = (Math.abs(excess.high) + excess.error) / Math.abs(x.high);
  return corrected(
    guess.high,
    excess,
    degree * lower.high,
    share < 1e-9 ? share * share * Math.abs(guess.high) : Number.NaN,
  );
}

/** The angle of a point, from the engine's own, and the tangent of what that lacks. `sine` takes quarter turns to add. */
export function angleOf(y: Ball, x: Ball, sine: (angle: Ball, quarters: number) => Ball): Ball {
  const guess = exactBall(Math.atan2(y.high, x.high));
  const [s, c] = [sine(guess, 0), sine(guess, 1)];
  const lack = over(minus(times(y, c), times(x, s)), plus(times(x, c), times(y, s)));
  const size = Math.abs(lack.high) + lack.error;
  return corrected(guess.high, lack, 1, size * size * size);
}

/** The last result of a kernel, whose argument was off by `argumentError` where its slope is at most `slope`. */
export function kernelResult(argumentError: number, slope: number): Ball {
  return {
    high: estimate[0],
    low: estimate[1],
    error: estimate[2] + (argumentError < 1e-9 ? 1.001 * slope * argumentError : Number.NaN),
  };
}
