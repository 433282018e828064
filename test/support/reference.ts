// The elementary functions, from decimal.js at high precision. Nothing here imports the package.
import { Decimal } from "decimal.js";
import { fitted } from "./oracle.js";

export const UNARY = [
  "sqrt",
  "exp",
  "log",
  "log2",
  "log10",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "cbrt",
  "exp2",
  "sinh",
  "cosh",
  "tanh",
  "toRadians",
  "toDegrees",
];
export const BINARY = ["hypot", "pow", "atan2"];

function inDomain(name, a, b, unit) {
  if (name === "sqrt") return a >= 0n;
  if (name.startsWith("log")) return a > 0n;
  if (name === "asin" || name === "acos") return a <= unit && a >= -unit;
  return name !== "pow" || (a === 0n ? b >= 0n : a > 0n || b % unit === 0n);
}

// decimal.js sums hyperbolic functions by a series that is very slow on large arguments.
const DERIVED = {
  sinh: (Real, x) => Real.exp(x).minus(Real.exp(x.neg())).div(2),
  cosh: (Real, x) => Real.exp(x).plus(Real.exp(x.neg())).div(2),
  tanh: (Real, x) =>
    Real.exp(x.times(2))
      .minus(1)
      .div(Real.exp(x.times(2)).plus(1)),
  toRadians: (Real, x) => x.times(Real.acos(-1)).div(180),
  toDegrees: (Real, x) => x.times(180).div(Real.acos(-1)),
};
export const ROUGHLY = {
  exp2: (x) => 2 ** x,
  toRadians: (x) => x * (Math.PI / 180),
  toDegrees: (x) => x * (180 / Math.PI),
};

const inRange = (raw, format) => fitted(raw, format, format.overflow === "saturate" ? "saturate" : "throw");

/** The nearest raw value to a function of raw values, or an error code. */
export function reference(name, format, a, b = 0n) {
  if (!inDomain(name, a, b, format.unit)) return "domain";
  if (name === "atan2" && a === 0n && b === 0n) return 0n;
  // Every binary fraction is a finite decimal, so at this precision the arguments are exact.
  const Exact = Decimal.clone({ precision: 2000 });
  const [x, y] = [a, b].map((raw) => new Exact(raw).dividedBy(format.unit));
  if (name === "exp2") return reference("pow", format, 2n * format.unit, a);
  if (name === "tanh" && x.abs().greaterThan(400)) return inRange(a < 0n ? -format.unit : format.unit, format);
  const log10Size = /^(sinh|cosh)$/.test(name)
    ? x.abs().toNumber() * Math.LOG10E
    : name === "exp"
      ? x.toNumber() * Math.LOG10E
      : name === "pow" && a !== 0n
        ? roughLog10(x) * y.toNumber()
        : 0;
  if (log10Size < -600) return 0n;
  if (log10Size > 170 && format.bits)
    return inRange(
      a < 0n && (name === "sinh" || (name === "pow" && (b / format.unit) % 2n !== 0n)) ? -(2n ** 600n) : 2n ** 600n,
      format,
    );

  const digits =
    Math.max(`${a}`.length, `${b}`.length) + 2 * `${format.unit}`.length + Math.ceil(Math.max(log10Size, 0)) + 30;
  const Real = Decimal.clone({ precision: digits });
  const value =
    DERIVED[name]?.(Real, new Real(x)) ?? Real[name === "log" ? "ln" : name](...(BINARY.includes(name) ? [x, y] : [x]));
  return inRange(BigInt(new Exact(value).times(format.unit).toFixed(0, Decimal.ROUND_HALF_EVEN)), format);
}

const Rough = Decimal.clone({ precision: 20 });
const roughLog10 = (x) => Rough.log10(x.abs()).toNumber();

/**
 * `reference` for formats of up to 16 bits, as a number. A double has 30 bits to spare there, so the engine's `Math`
 * settles all but the results near a boundary.
 */
export function screenedReference(name, format, raw) {
  const unit = Number(format.unit);
  const scaled = (ROUGHLY[name] ?? Math[name])(raw / unit) * unit;
  const nearest = Math.round(Math.max(-1e9, Math.min(scaled, 1e9)));
  const isClear = Math.abs(scaled) >= 1e9 || Math.abs(scaled - nearest) < 0.499;
  if (!inDomain(name, BigInt(raw), 0n, format.unit)) return "domain";
  const result = isClear ? inRange(BigInt(nearest), format) : reference(name, format, BigInt(raw));
  return typeof result === "string" ? result : Number(result);
}
