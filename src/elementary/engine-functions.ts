import type { Constants, FullElementary } from "../core/traits/elementary.js";

/** The sine of π × x plus some quarter turns. Whole turns come off exactly, so its zeros are exact, with IEEE 754's signs. */
function halfTurns(x: number, quarters: number): number {
  const within = x % 2;
  const passed = Math.round(2 * within);
  const [angle, quadrant] = [Math.PI * (within - passed / 2), passed + quarters];
  const size = quadrant & 1 ? Math.cos(angle) : Math.sin(angle);
  return size === 0 ? (quarters === 0 ? 0 * x : 0) : quadrant & 2 ? -size : size;
}

/** The engine's own functions, rounded to a float. Their last bits differ between engines. */
export function engineFunctions(from: (value: number) => number): FullElementary<number> & Constants<number> {
  return {
    sqrt: (x) => from(Math.sqrt(x)),
    hypot: (x, y) => from(Math.hypot(x, y)),
    exp: (x) => from(Math.exp(x)),
    log: (x) => from(Math.log(x)),
    log2: (x) => from(Math.log2(x)),
    log10: (x) => from(Math.log10(x)),
    pow: (x, y) => from(x ** y),
    sin: (x) => from(Math.sin(x)),
    cos: (x) => from(Math.cos(x)),
    tan: (x) => from(Math.tan(x)),
    asin: (x) => from(Math.asin(x)),
    acos: (x) => from(Math.acos(x)),
    atan: (x) => from(Math.atan(x)),
    atan2: (y, x) => from(Math.atan2(y, x)),
    cbrt: (x) => from(Math.cbrt(x)),
    exp2: (x) => from(2 ** x),
    sinh: (x) => from(Math.sinh(x)),
    cosh: (x) => from(Math.cosh(x)),
    tanh: (x) => from(Math.tanh(x)),
    toRadians: (x) => from(x * (Math.PI / 180)),
    toDegrees: (x) => from(x * (180 / Math.PI)),
    expm1: (x) => from(Math.expm1(x)),
    log1p: (x) => from(Math.log1p(x)),
    asinh: (x) => from(Math.asinh(x)),
    acosh: (x) => from(Math.acosh(x)),
    atanh: (x) => from(Math.atanh(x)),
    sinPi: (x) => from(halfTurns(x, 0)),
    cosPi: (x) => from(halfTurns(x, 1)),
    pi: from(Math.PI),
    e: from(Math.E),
    tau: from(2 * Math.PI),
  };
}
