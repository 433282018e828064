// The rules of arithmetic, stated in exact bigints. Nothing here imports the package.

export const MODES = [
  "ceil",
  "floor",
  "expand",
  "trunc",
  "halfCeil",
  "halfFloor",
  "halfExpand",
  "halfTrunc",
  "halfEven",
  "exact",
];
export const POLICIES = ["wrap", "saturate", "throw"];

export const abs = (x) => (x < 0n ? -x : x);

/** n ÷ d as a whole number, or an error code. It picks between the two neighbours by name. */
export function round(n, d, mode) {
  if (d === 0n) return "divide-by-zero";
  if (d < 0n) return round(-n, -d, mode);
  const distanceBelow = ((n % d) + d) % d;
  const floor = (n - distanceBelow) / d;
  if (distanceBelow === 0n) return floor;
  if (mode === "exact") return "inexact";
  const ceil = floor + 1n;
  if (mode.startsWith("half") && distanceBelow !== d - distanceBelow)
    return distanceBelow < d - distanceBelow ? floor : ceil;
  if (mode === "floor" || mode === "halfFloor") return floor;
  if (mode === "ceil" || mode === "halfCeil") return ceil;
  if (mode === "halfEven") return floor % 2n === 0n ? floor : ceil;
  const [inner, outer] = abs(floor) < abs(ceil) ? [floor, ceil] : [ceil, floor];
  return mode === "trunc" || mode === "halfTrunc" ? inner : outer;
}

export function limits({ bits, signed }) {
  const size = 2n ** BigInt(bits);
  return signed ? { min: -size / 2n, max: size / 2n - 1n } : { min: 0n, max: size - 1n };
}

/** A whole number brought into a format's range, or an error code. A format without `bits` is unbounded. */
export function fitted(value, format, overflow) {
  if (typeof value === "string" || format.bits === undefined) return value;
  const wrapped = format.signed ? BigInt.asIntN(format.bits, value) : BigInt.asUintN(format.bits, value);
  if (wrapped === value || overflow === "wrap") return wrapped;
  if (overflow === "throw") return "overflow";
  return value < 0n ? limits(format).min : limits(format).max;
}

const DEFAULT_ROUNDING = {
  integer: { mul: "floor", div: "trunc", from: "exact" },
  fixed: { mul: "floor", div: "trunc", from: "halfEven" },
  decimal: { mul: "halfEven", div: "halfEven", from: "halfEven" },
};

/** The operations of a format `{ kind, unit, bits, signed, rounding, overflow }`, on raw values. */
export function model(format) {
  const { unit, overflow = "wrap" } = format;
  const mode = (use) => format.rounding ?? DEFAULT_ROUNDING[format.kind][use];
  const result = (n, d, use) => fitted(round(n, d, mode(use)), format, overflow);
  return {
    mode,
    /** The raw value for the real number n ÷ d. */
    ratio: (n, d, use) => result(n * unit, d, use),
    add: (a, b) => fitted(a + b, format, overflow),
    sub: (a, b) => fitted(a - b, format, overflow),
    neg: (a) => fitted(-a, format, overflow),
    abs: (a) => fitted(abs(a), format, overflow),
    mul: (a, b) => result(a * b, unit, "mul"),
    div: (a, b) => result(a * unit, b, "div"),
    rem: (a, b) => (b === 0n ? "divide-by-zero" : a - b * round(a, b, "trunc")),
    mulAdd: (a, b, c) => result(a * b + c * unit, unit, "mul"),
    mulDiv: (a, b, c) => result(a * b, c, "div"),
    min: (a, b) => (a < b ? a + 0n : b),
    max: (a, b) => (a < b ? b + 0n : a),
  };
}

/** The exact value of a finite double, as `[n, d]`, from its bits. */
export function exactDouble(value) {
  const bits = new BigUint64Array(Float64Array.of(value).buffer)[0];
  const exponent = (bits >> 52n) & 0x7ffn;
  const fraction = bits % 2n ** 52n;
  const size = exponent === 0n ? 2n * fraction : (2n ** 52n + fraction) << exponent;
  return [bits >> 63n ? -size : size, 2n ** 1075n];
}

/** The double nearest to n ÷ d, by the engine's own reading of enough decimal digits. */
export function nearestDouble(n, d) {
  const scaled = abs(n) * 10n ** 1100n;
  const sticky = scaled % abs(d) === 0n ? "0" : "1";
  return Number(`${n !== 0n && n < 0n !== d < 0n ? "-" : ""}${scaled / abs(d)}${sticky}e-1101`);
}
