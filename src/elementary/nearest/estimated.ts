// First attempts at the nearest double. One answers only where all that its error bound allows rounds alike.

import { once } from "../../core/memo.js";
import type { FullElementary } from "../../core/traits/elementary.js";
import type { Exact, Floating } from "../../core/traits/extended.js";
import { ln10At } from "../../reals/series/approximations.js";
import { ln2At, piAt } from "../../reals/series/constants.js";
import type { Ball } from "./balls.js";
import { angleOf, exactBall, kernelResult, minus, negated, over, plus, rootOf, times } from "./balls.js";
import type { Kernel } from "./kernels.js";
import { estimate, expKernel, LOW_PARTS, logKernel, pairOf, sineKernel } from "./kernels.js";

type Name = keyof FullElementary<unknown>;
type Run = (a: number, b: number) => number;
type Formula = (x: Ball, y: Ball) => Ball;

// Each kernel builds its table when it is first needed.
const kernels = {
  exp: /* @__PURE__ */ once(expKernel),
  log: /* @__PURE__ */ once(logKernel),
  sine: /* @__PURE__ */ once(sineKernel),
};

function exp({ high, low, error }: Ball): Ball {
  kernels.exp()(high, low);
  return kernelResult(error, estimate[0]);
}

function log({ high, low, error }: Ball): Ball {
  kernels.log()(high, low);
  return kernelResult(error / high, 1);
}

function sine({ high, low, error }: Ball, quarters: number): Ball {
  kernels.sine()(high, low, quarters);
  return kernelResult(error, 1);
}

const formulas = /* @__PURE__ */ once((): Record<Exclude<Name, "sqrt" | "exp" | "log" | "sin" | "cos">, Formula> => {
  const [one, half, degrees] = [1, 0.5, 180].map(exactBall);
  const [pi, ln2, ln10] = [piAt, ln2At, ln10At]
    .map(pairOf)
    .map(([high, low]) => plus(exactBall(high), { high: low, low: 0, error: LOW_PARTS * high }));
  const otherLeg = (x: Ball): Ball => rootOf(times(minus(one, x), plus(one, x)), 2);
  const odd =
    (positive: (x: Ball) => Ball) =>
    (x: Ball): Ball =>
      x.high < 0 ? negated(positive(negated(x))) : positive(x);
  const halfTurns = (x: Ball, quarters: number): Ball => {
    const within = x.high % 2;
    const passed = Math.round(2 * within);
    return sine(times(exactBall(within - passed / 2), pi), passed + quarters);
  };
  return {
    cbrt: (x) => rootOf(x, 3),
    hypot: (x, y) => rootOf(plus(times(x, x), times(y, y)), 2),
    exp2: (x) => exp(times(x, ln2)),
    expm1: (x) => minus(exp(exactBall(Math.max(x.high, -100))), one),
    log2: (x) => over(log(x), ln2),
    log10: (x) => over(log(x), ln10),
    log1p: (x) => log(plus(x, one)),
    pow: (x, y) => {
      const size = exp(times(y, log(x.high < 0 && Number.isInteger(y.high) ? negated(x) : x)));
      return x.high < 0 && y.high % 2 !== 0 ? negated(size) : size;
    },
    tan: (x) => over(sine(x, 0), sine(x, 1)),
    asin: (x) => angleOf(x, otherLeg(x), sine),
    acos: (x) => angleOf(otherLeg(x), x, sine),
    atan: (x) => angleOf(x, one, sine),
    atan2: (y, x) => angleOf(y, x, sine),
    sinh: (x) => times(minus(exp(x), exp(negated(x))), half),
    cosh: (x) => times(plus(exp(x), exp(negated(x))), half),
    // Past 50, the result is as near to 1 as it needs to be.
    tanh: odd((x) => {
      const falling = exp(exactBall(-2 * Math.min(x.high, 50)));
      return over(minus(one, falling), plus(one, falling));
    }),
    asinh: odd((x) => log(plus(x, rootOf(plus(times(x, x), one), 2)))),
    acosh: (x) => log(plus(x, rootOf(times(minus(x, one), plus(x, one)), 2))),
    atanh: (x) => times(minus(log(plus(one, x)), log(minus(one, x))), half),
    sinPi: (x) => halfTurns(x, 0),
    cosPi: (x) => halfTurns(x, 1),
    toRadians: (x) => over(times(x, pi), degrees),
    toDegrees: (x) => over(times(x, degrees), pi),
  };
});

/** Gives the function that leaves an estimate where the kernels do. */
function estimatorOf(name: Exclude<Name, "sqrt">): Kernel {
  if (name === "exp" || name === "log") return kernels[name]();
  if (name === "sin" || name === "cos") {
    const [kernel, quarters] = [kernels.sine(), +(name === "cos")];
    return (x) => kernel(x, 0, quarters);
  }
  const formula = formulas()[name];
  return (a, b) => {
    const { high, low, error } = formula(exactBall(a), exactBall(b));
    estimate[0] = high;
    estimate[1] = low;
    estimate[2] = error;
  };
}

/** Puts a first attempt before the exact function of a float that is held in a double. */
export function withEstimate(N: Exact<number> & Floating, name: Name, isBinary: boolean, exactly: Run): Run {
  const { from } = N;
  // A square root is the nearest already, and stays so when it is rounded again to half as many bits or fewer.
  if (name === "sqrt") return (x) => (typeof x === "number" ? from(Math.sqrt(x)) : exactly(x, x));
  const isDouble = N.significandBits === 53;
  let estimator: Kernel | undefined;
  return (a, b) => {
    if (typeof a !== "number" || (isBinary && typeof b !== "number")) return exactly(a, b);
    estimator ??= estimatorOf(name);
    estimator(a, isBinary ? b : 0);
    const high = estimate[0];
    // A narrower float rounds both ends a second time, so those must lie outside the true value.
    const error = estimate[2] + Math.abs(high) * (isDouble ? LOW_PARTS : 4.5e-16);
    const lower = from(high + (estimate[1] - error));
    // Below this size, low parts lose bits to underflow. Zeros also need their signs.
    return Math.abs(high) > 1e-290 && lower === from(high + (estimate[1] + error)) ? lower : exactly(a, b);
  };
}
