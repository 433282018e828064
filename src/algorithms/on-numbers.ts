// The scalar helpers on floats and on formats of up to 32 bits, in plain arithmetic. Calling a backend's members would be
// slow here once several backends have been used. Each function gives NaN where the general way must answer, or throw.

import type { AnyFunction } from "../core/recording.js";
import type { Scaled } from "../core/traits/extended.js";
import type { Hooked, Machine } from "../core/traits/hooks.js";
import { isMachine } from "../core/traits/hooks.js";
import type { Rounding } from "../core/traits/options.js";
import { quickFloatPower } from "../exact/double-power.js";
import { productError } from "../exact/doubles.js";
import { powerOfTen } from "../exact/integers.js";
import { divideQuickly, roundQuickly } from "../exact/rounding/modes.js";
import { wordRange } from "../exact/rounding/words.js";

// Bare names make short bytecode, and an engine inlines only so much of it.
const abs = Math.abs;
const floor = Math.floor;
const fround = Math.fround;

/** What the values of a backend are, if they are numbers. Every such record has one shape, so reading it stays quick. */
export interface NumberFormat {
  readonly N: unknown;
  /** 32 or 64 for a float, and otherwise 0. */
  readonly floatBits: number;
  /** The range of raw values. It is empty for floats, and for backends that these functions do not serve. */
  readonly least: number;
  readonly most: number;
  /** The raw value of 1, and its inverse. */
  readonly unit: number;
  readonly step: number;
  /** How products round, and whether that is only a shift. */
  readonly mulRounding: Rounding;
  readonly floorsProducts: boolean;
}

/** A double holds powers of ten up to this one exactly. */
const EXACT_POWERS_OF_TEN = 22;

const formats = /* @__PURE__ */ new WeakMap<object, NumberFormat>();

function formatOf(N: unknown, machine: Machine | undefined): NumberFormat {
  const word =
    machine && !machine.ieee754 && machine.bits <= 32 && (machine.decimalPlaces ?? 0) <= EXACT_POWERS_OF_TEN
      ? machine
      : undefined;
  const [least, most] = word ? wordRange(word) : [Infinity, -Infinity];
  const unit = word ? Number(powerOfTen(word.decimalPlaces ?? 0) << BigInt(word.fractionBits)) : Infinity;
  const mulRounding = word?.policy.mul ?? "exact";
  const floorsProducts = mulRounding === "floor" && !word?.decimalPlaces;
  return { N, floatBits: machine?.ieee754 ?? 0, least, most, unit, step: 1 / unit, mulRounding, floorsProducts };
}

/** Looking a backend up would be most of a call, and calls come in runs. */
const latest: { format: NumberFormat } = { format: /* @__PURE__ */ formatOf(undefined, undefined) };

/** Whether a backend has the members that the general ways ask for, so that it gets no answer here which they would refuse. */
function isComplete(N: object): boolean {
  return ["compare", "neg", "rem", "toRatio", "policy", "toRaw" in N ? "mulAdd" : "significandBits"].every(
    (member) => member in N,
  );
}

function lookUp(N: unknown): NumberFormat {
  const isObject = typeof N === "object" && N !== null;
  let format = isObject ? formats.get(N) : undefined;
  if (!format) {
    // An heir may have other members, so it claims nothing by inheriting.
    const claimed: Machine | undefined =
      isObject && Object.hasOwn(N, "hooks") && isComplete(N) ? (N as Hooked).hooks?.machine : undefined;
    format = formatOf(N, isMachine(claimed) ? claimed : undefined);
    if (isObject) formats.set(N, format);
  }
  latest.format = format;
  return format;
}

/** The format of a backend's values. */
export function numberFormatOf(N: unknown): NumberFormat {
  const { format } = latest;
  return format.N === N ? format : lookUp(N);
}

/** A function of a backend and up to three operands, which tries `quick` first where the first operand is a number. */
export function numbersFirst<General extends AnyFunction>(
  quick: (format: NumberFormat, a: number, b: never, c: never) => number,
  general: General,
): General {
  // All helpers share this function, so an engine inlines no general way into it, and it stays small enough to be inlined
  // itself. The second call of that way seldom runs, which lets the result stay unboxed.
  const helper = (N: never, a: never, b: never, c: never): unknown => {
    if (typeof a !== "number") return general(N, a, b, c);
    const result = quick(numberFormatOf(N), a, b, c);
    return Number.isNaN(result) ? general(N, a, b, c) : result;
  };
  return helper as AnyFunction as General;
}

/** Whether something is a value of a format. NaN is left to the general way. */
export function holds(format: NumberFormat, x: unknown): x is number {
  return (
    typeof x === "number" &&
    (format.floatBits === 64 || (format.floatBits === 32 ? fround(x) : fitted(format, floor(x))) === x)
  );
}

function narrowed(format: NumberFormat, x: number): number {
  return format.floatBits === 32 ? fround(x) : x;
}

/** A whole number as a raw value, if it is in range. */
export function fitted({ least, most }: NumberFormat, raw: number): number {
  return raw >= least && raw <= most ? raw + 0 : NaN;
}

/** `clamp`. */
export function clampNumber(format: NumberFormat, x: unknown, low: unknown, high: unknown): number {
  const isSound = holds(format, x) && holds(format, low) && holds(format, high) && low <= high;
  return isSound ? Math.min(Math.max(x, low), high) : NaN;
}

/** `lerp`. */
export function lerpNumber(format: NumberFormat, a: unknown, b: unknown, t: unknown): number {
  if (!holds(format, a) || !holds(format, b) || !holds(format, t)) return NaN;
  if (format.floatBits === 0) return holds(format, b - a) ? (format.N as Scaled<number>).mulAdd(b - a, t, a) : NaN;
  const between = t === 1 ? b : narrowed(format, a + narrowed(format, narrowed(format, b - a) * t));
  return Number.isFinite(between) ? between : NaN;
}

/** `mod`. */
export function modNumber(format: NumberFormat, a: unknown, b: unknown): number {
  if (!holds(format, a) || !holds(format, b)) return NaN;
  if (format.floatBits === 0) return a - floor(a / b) * b + 0;
  const rest = a % b;
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 === b < 0 ? rest : narrowed(format, rest + b);
}

/** Up to this many steps, their count times a single is a double exactly, and a quarter added to the count is not lost. */
const MOST_STEPS = 0x1000_0000;

/** `roundTo`. */
export function roundNumberTo(format: NumberFormat, x: unknown, step: unknown, mode: Rounding = "halfEven"): number {
  if (!holds(format, x) || !holds(format, step) || !(step > 0)) return NaN;
  return format.floatBits === 0
    ? fitted(format, roundQuickly(x / step, mode) * step)
    : roundFloatTo(format, x, step, mode);
}

function roundFloatTo(format: NumberFormat, x: number, step: number, mode: Rounding): number {
  const count = x / step;
  // Rounding the quotient keeps its order, so it misleads only by landing on a whole number or a half.
  const clear = floor(2 * count) === 2 * count ? nudged(count, x, step) : count;
  const multiple = narrowed(format, roundQuickly(clear, mode) * step);
  return abs(count) < MOST_STEPS && abs(multiple) < Infinity ? multiple : NaN;
}

/** A count of steps, moved by a quarter toward the exact quotient unless it is that quotient. */
function nudged(count: number, x: number, step: number): number {
  const side = x === 0 ? 0 : Math.sign(x - count * step - productError(count, step));
  return side === 0 ? count : count + side / 4;
}

/** `power`: any on `number`, and a square on the others. */
export function powerOfNumber(format: NumberFormat, x: number, exponent: unknown, options: unknown): number {
  if (options !== undefined || !holds(format, x)) return NaN;
  if (exponent === 2) return format.floatBits === 0 ? squareWord(format, x) : narrowed(format, x * x);
  return format.floatBits === 64 && Number.isInteger(exponent) ? quickFloatPower(x, exponent as number) : NaN;
}

function squareWord(format: NumberFormat, x: number): number {
  const square =
    format.floorsProducts && x * x < Number.MAX_SAFE_INTEGER
      ? floor(x * x * format.step)
      : divideQuickly(x * x, format.unit, format.mulRounding);
  return format.unit <= format.most ? fitted(format, square) : NaN;
}

/** A little over half the relative step of a double, and of a single: u × (1 + 2u), where u is 2^−53 or 2^−24. */
const PAST_HALF_A_DOUBLE = 1.110_223_024_625_156_8e-16;
const PAST_HALF_A_SINGLE = 5.960_465_188_081_798e-8;

/** `nextUp` and `nextDown`, away from zero and the ends of the range. */
export function neighbourOfNumber(format: NumberFormat, x: unknown, side: 1 | -1): number {
  if (!holds(format, x)) return NaN;
  if (format.floatBits === 0) return fitted(format, x + side);
  const size = abs(x);
  const share = format.floatBits === 32 ? PAST_HALF_A_SINGLE : PAST_HALF_A_DOUBLE;
  return size > 1e-30 && size < 1e30 ? narrowed(format, x + side * size * share) : NaN;
}

/** `copySign`. Zeros and NaN have signs that an order does not show. */
export function copyNumberSign(format: NumberFormat, size: unknown, source: unknown): number {
  if (!holds(format, size) || !holds(format, source) || !(abs(size) > 0 && abs(source) > 0)) return NaN;
  const signed = size < 0 === source < 0 ? size : -size;
  return holds(format, signed) ? signed : NaN;
}
