// The table of operations that have machine code. To add one: name it in `OperationName`, give it a row here, and test it.
// Only a new instruction needs more, which is a line in each target's unit.

import type { OperationName } from "../../core/recording.js";
import type { Machine, TwosComplement } from "../../core/traits/hooks.js";
import type { Overflow, Rounding } from "../../core/traits/options.js";
import { arithmeticToScaled, exactFloat, lowerConversion } from "./conversions.js";
import type { Expr, FloatInstruction, FloatType } from "./expressions.js";
import {
  add,
  assume,
  bitwise,
  both,
  dotHalves,
  either,
  equal,
  float,
  ieee,
  less,
  max,
  min,
  mul,
  not,
  select,
  shiftLeft,
  shiftRight,
  size,
  sub,
  toFloat,
  truthConstant,
  whole,
  wrap,
} from "./expressions.js";
import type { Fraction } from "./fractions.js";
import { FRACTIONS, overOneBottom, roundedTo, unitOf } from "./fractions.js";
import { lowerExp, lowerLog, lowerSine, settled } from "./functions.js";
import type { Lowered } from "./rounding.js";
import { divideWhole, fitWhole, nearestRoot, remainderWhole, roundFloat } from "./rounding.js";
import type { Signature } from "./signature.js";

/** What a row gets on scaled formats. `as` rounds and fits by the result's policy, as its `mul` or `div` does. */
interface Scaling {
  readonly format: TwosComplement;
  readonly parameters: readonly unknown[];
  readonly as: (like: "mul" | "div", exact: Fraction, divisor?: Fraction) => Lowered;
  readonly fit: (raw: Lowered | Expr) => Lowered;
}

type Result = Lowered | Expr | undefined;

/** How one operation is lowered. Where a column is missing or gives nothing, the operation's definition is called. */
interface Row {
  /** Where every operand, and any result but a truth value, is an integer, fixed-point or a bounded decimal. */
  readonly scaled?: (context: Scaling, ...operands: Fraction[]) => Result;
  /** Where they are floats. Narrower operands have been widened to the result's type. */
  readonly float?: FloatInstruction | ((parameters: readonly unknown[], ...operands: Expr[]) => Result);
  /** Where the two kinds meet. */
  readonly across?: (signature: Signature, ...operands: Expr[]) => Result;
  /** In JavaScript, a call of the definition is as quick as this, and leaves an engine more room to inline. */
  readonly isLong?: true;
}

const isNumber = (x: Expr): Expr => ieee("equal", x, x);
const isFiniteFloat = (x: Expr): Expr => ieee("equal", ieee("sub", x, x), 0);

const hasMinus = (x: Expr): Expr =>
  either(ieee("less", x, 0), ieee("less", ieee("div", float(1, x.type as FloatType), x), 0));
const isOpposite = (a: Expr, b: Expr): Expr => either(both(a, not(b)), both(b, not(a)));

/** `compare` puts NaN last. */
function floatLess(a: Expr, b: Expr): Expr {
  if (b.kind === "constant" && !Number.isNaN(b.float)) return ieee("less", a, b);
  return either(ieee("less", a, b), both(not(isNumber(b)), isNumber(a)));
}

const sumOfSquares = (terms: readonly Expr[]): Expr => terms.map((term) => mul(term, term)).reduce((a, b) => add(a, b));
const floatSquares = (terms: readonly Expr[]): Expr =>
  terms
    .map((term) => toFloat(term))
    .map((term) => ieee("mul", term, term))
    .reduce((a, b) => ieee("add", a, b));
const gapsOf = <Part>(ends: readonly Part[], gap: (a: Part, b: Part) => Expr): Expr[] =>
  [0, 1, 2].map((axis) => gap(ends[axis], ends[axis + 3]));
const floatGap = (a: Expr, b: Expr): Expr => ieee("sub", toFloat(a), toFloat(b));
const rawGap = (a: Fraction, b: Fraction): Expr => sub(a.top, b.top);

/** Roots and other nearest values clamp under `saturate`, and never wrap. */
function neverWrapped(format: TwosComplement, raw: Lowered): Lowered {
  return fitWhole(raw, format, format.policy.overflow === "saturate" ? "saturate" : "throw");
}

function scaledLength(format: TwosComplement, terms: readonly Expr[]): Lowered {
  return neverWrapped(format, nearestRoot(sumOfSquares(terms), floatSquares(terms)));
}

/** The length of floats, where its square is far from the ends of the range of doubles. */
function floatLength(terms: readonly Expr[], type: Expr["type"]): Lowered {
  const square = floatSquares(terms);
  return {
    value: toFloat(ieee("sqrt", square), type as FloatType),
    isUnsure: not(both(ieee("less", 1e-280, square), ieee("less", square, 1e300))),
  };
}

/** An elementary function, which has a polynomial on binary formats of up to 32 bits. */
function transcendental(lower: (format: TwosComplement, raw: Expr) => Lowered): Row {
  return {
    isLong: true,
    scaled: ({ format }, x) => (format.bits <= 32 && !format.decimalPlaces ? lower(format, x.top) : undefined),
  };
}

function ordered(decide: typeof less, a: Fraction, b: Fraction): Expr {
  const [left, right] = overOneBottom(a, b);
  return decide(left, right);
}

function remainder({ as }: Scaling, a: Fraction, b: Fraction, finish: (rest: Expr, divisor: Expr) => Expr): Lowered {
  const [n, d, bottom] = overOneBottom(a, b);
  const rest = remainderWhole(n, d);
  const result = as("mul", { top: finish(rest.value, d), bottom });
  return { ...result, fails: either(result.fails, rest.fails) };
}

function nearestMultiple({ as }: Scaling, x: Fraction, step: Fraction, mode: unknown): Lowered {
  const [n, d, bottom] = overOneBottom(x, step);
  const count = divideWhole(n, d, mode as Rounding);
  const result = as("mul", { top: assume(mul(count.value, d), n.min - size(d).max, n.max + size(d).max), bottom });
  return { ...result, fails: either(result.fails, count.fails, less(d, whole(1))) };
}

/** Each operation, by name. */
export const OPERATIONS: Readonly<Record<OperationName, Row>> = {
  add: { scaled: ({ as }, a, b) => as("mul", FRACTIONS.add(a, b)), float: "add" },
  sub: { scaled: ({ as }, a, b) => as("mul", FRACTIONS.sub(a, b)), float: "sub" },
  mul: { scaled: ({ as }, a, b) => as("mul", FRACTIONS.mul(a, b)), float: "mul" },
  div: { scaled: ({ as }, a, b) => as("div", a, b), float: "div" },
  mulAdd: { scaled: ({ as }, a, b, c) => as("mul", FRACTIONS.add(FRACTIONS.mul(a, b), c)) },
  mulDiv: { scaled: ({ as }, a, b, c) => as("div", FRACTIONS.mul(a, b), c) },
  neg: { scaled: ({ fit }, x) => fit(sub(whole(0), x.top)), float: "neg" },
  abs: { scaled: ({ fit }, x) => fit(size(x.top)), float: "abs" },
  rem: { scaled: (context, a, b) => remainder(context, a, b, (rest) => rest) },
  mod: {
    scaled: (context, a, b) =>
      remainder(context, a, b, (rest, d) => {
        const isAcross = select(less(d, whole(0)), less(whole(0), rest), less(rest, whole(0)));
        return assume(add(rest, select(isAcross, d, whole(0))), d.min < 0n ? d.min : 0n, d.max > 0n ? d.max : 0n);
      }),
  },
  round: {
    scaled: (context, x) =>
      nearestMultiple(context, x, { top: whole(1), bottom: 1n }, context.parameters[0] ?? "halfEven"),
    float: ([mode = "halfEven"], x) => roundFloat(x, mode as Rounding),
  },
  roundTo: { scaled: (context, x, step) => nearestMultiple(context, x, step, context.parameters[0]) },
  min: { scaled: (_, a, b) => min(a.top, b.top), float: "min" },
  max: { scaled: (_, a, b) => max(a.top, b.top), float: "max" },
  clamp: {
    scaled: (_, x, low, high) => ({ value: min(max(x.top, low.top), high.top), fails: less(high.top, low.top) }),
    float: (_, x, low, high) => ({ value: ieee("min", ieee("max", x, low), high), fails: floatLess(high, low) }),
  },
  lerp: {
    scaled: ({ as }, a, b, t) => as("mul", FRACTIONS.add(FRACTIONS.mul(FRACTIONS.sub(b, a), t), a)),
    float: (_, a, b, t) => {
      const between = ieee("add", a, ieee("mul", ieee("sub", b, a), t));
      return { value: select(ieee("equal", t, 1), b, between), fails: not(isFiniteFloat(between)) };
    },
  },
  power: {
    scaled: ({ as, parameters: [count] }, x) =>
      count === 2 || count === 3 ? as("mul", Array<Fraction>(count).fill(x).reduce(FRACTIONS.mul)) : undefined,
    float: ([count], x) => (count === 2 ? ieee("mul", x, x) : undefined),
  },
  polynomial: {
    scaled: ({ as, parameters: [evaluate] }, ...values) =>
      as("mul", (evaluate as (ring: typeof FRACTIONS, values: Fraction[]) => Fraction)(FRACTIONS, values)),
  },
  and: { scaled: (_, a, b) => bitwise("and", a.top, b.top) },
  or: { scaled: (_, a, b) => bitwise("or", a.top, b.top) },
  xor: { scaled: (_, a, b) => bitwise("xor", a.top, b.top) },
  not: { scaled: ({ format }, x) => wrap(sub(whole(-1), x.top), format.bits, format.signed) },
  shl: { scaled: ({ fit, parameters: [count] }, x) => fit(shiftLeft(x.top, count as number)) },
  shr: { scaled: ({ parameters: [count] }, x) => shiftRight(x.top, count as number) },
  rotate: {
    scaled: ({ format: { bits, signed }, parameters: [left] }, x) => {
      const word = wrap(x.top, bits, false);
      return wrap(
        bitwise("or", shiftLeft(word, left as number), shiftRight(word, bits - (left as number))),
        bits,
        signed,
      );
    },
  },
  copySign: {
    scaled: ({ fit }, x, source) =>
      fit(select(isOpposite(less(x.top, whole(0)), less(source.top, whole(0))), sub(whole(0), x.top), x.top)),
    float: (_, x, source) => select(isOpposite(hasMinus(x), hasMinus(source)), ieee("neg", x), x),
  },
  less: { scaled: (_, a, b) => ordered(less, a, b), float: (_, a, b) => floatLess(a, b) },
  tie: {
    scaled: (_, a, b) => ordered(equal, a, b),
    float: (_, a, b) => either(ieee("equal", a, b), not(either(isNumber(a), isNumber(b)))),
  },
  equals: { scaled: (_, a, b) => ordered(equal, a, b), float: "equal" },
  convert: {
    scaled: ({ format, parameters: [mode, overflow] }, x) =>
      roundedTo(format, x, mode as Rounding, overflow as Overflow),
    across: lowerConversion,
  },
  sqrt: {
    scaled: ({ format }, x) => {
      const n = mul(max(x.top, whole(0)), whole(x.bottom));
      const root = neverWrapped(format, nearestRoot(n, ieee("mul", toFloat(max(x.top, whole(0))), Number(x.bottom))));
      return { ...root, fails: either(root.fails, less(x.top, whole(0))) };
    },
    float: "sqrt",
  },
  hypot: { isLong: true, scaled: ({ format }, a, b) => scaledLength(format, [a.top, b.top]) },
  sin: /* @__PURE__ */ transcendental((format, raw) => lowerSine(format, raw, 0)),
  cos: /* @__PURE__ */ transcendental((format, raw) => lowerSine(format, raw, 1)),
  exp: /* @__PURE__ */ transcendental(lowerExp),
  log: /* @__PURE__ */ transcendental(lowerLog),
  length: {
    isLong: true,
    scaled: ({ format }, ...components) =>
      scaledLength(
        format,
        components.map(({ top }) => top),
      ),
    float: (_, ...components) => floatLength(components, components[0].type),
  },
  distance: {
    isLong: true,
    scaled: ({ format }, ...ends) => scaledLength(format, gapsOf(ends, rawGap)),
    float: (_, ...ends) => floatLength(gapsOf(ends, floatGap), ends[0].type),
  },
  closer: {
    isLong: true,
    scaled: (_, ...values) =>
      both(
        less(whole(0), values[6].top),
        less(sumOfSquares(gapsOf(values, rawGap)), mul(values[6].top, values[6].top)),
      ),
    float: (_, ...values) => {
      const [square, radius] = [floatSquares(gapsOf(values, floatGap)), toFloat(values[6])];
      const excess = ieee("sub", square, ieee("mul", radius, radius));
      const isClear = both(
        both(ieee("less", 1e-280, square), ieee("less", square, 1e300)),
        ieee("less", ieee("mul", square, 1e-14), ieee("abs", excess)),
      );
      return { value: both(ieee("less", 0, radius), ieee("less", excess, 0)), isUnsure: not(isClear) };
    },
  },
  direction: {
    isLong: true,
    scaled: ({ format }, own, ...all) => {
      const unit = Number(own.bottom);
      const scale = ieee("div", unit, ieee("sqrt", floatSquares(all.map(({ top }) => top))));
      return unit > 1e12
        ? undefined
        : settled(format, ieee("mul", toFloat(own.top), scale), unit / 0x1_0000_0000_0000, unit);
    },
    float: (_, own, ...all) => {
      const { value, isUnsure } = floatLength(all, "f64");
      return { value: toFloat(ieee("div", toFloat(own), value), own.type as FloatType), isUnsure };
    },
  },
  expectFinite: { float: (_, x) => ({ value: truthConstant(true), fails: not(isFiniteFloat(x)) }) },
  expectEqual: { scaled: (_, a, b) => ({ value: truthConstant(true), fails: not(equal(a.top, b.top)) }) },
  checkIndex: {
    scaled: (_, index, length) => {
      const isWithin = less(index.top, length.top);
      return { value: select(isWithin, index.top, whole(0)), fails: not(isWithin) };
    },
  },
  dotHalves: { scaled: (_, a, b) => dotHalves(a.top, b.top) },
};

function lowerByKind(row: Row, signature: Signature, operands: readonly Expr[]): Result {
  const { takes, gives, parameters } = signature;
  const machines = [...takes, gives].filter(
    (each): each is Machine => typeof each === "object" && !("numerator" in each),
  );
  if (machines.every((machine) => !machine.ieee754)) {
    const format = machines.at(-1) as TwosComplement;
    const { policy } = format;
    const left = [...operands];
    const fractions = takes.map((each) =>
      "numerator" in each
        ? { top: whole(each.numerator), bottom: each.denominator }
        : { top: left.shift() as Expr, bottom: unitOf(each as TwosComplement) },
    );
    const as: Scaling["as"] = (like, exact, divisor) =>
      roundedTo(format, exact, policy[like], policy.overflow, divisor);
    const fit: Scaling["fit"] = (raw) => fitWhole("value" in raw ? raw : { value: raw }, format, policy.overflow);
    return row.scaled?.({ format, parameters, as, fit }, ...fractions);
  }
  if (row.across) return row.across(signature, ...operands);
  const like = row.float === "div" ? "div" : "mul";
  if (
    typeof gives === "object" &&
    !gives.ieee754 &&
    takes.length === 2 &&
    ["add", "sub", "mul", "div"].includes(row.float as string)
  )
    return arithmeticToScaled(row.float as FloatInstruction, takes as Machine[], operands, gives, gives.policy[like]);
  // Arithmetic in the widest type rounds once only if that is the result's. A short binary format is a double exactly.
  const widest = Math.max(
    ...machines.map(
      (machine) =>
        machine.ieee754 ?? (machine.decimalPlaces || machine.bits > 32 ? Infinity : machine.bits > 24 ? 64 : 32),
    ),
  );
  if (widest > 64 || takes.length !== operands.length || (typeof gives === "object" && gives.ieee754 !== widest))
    return undefined;
  const type = widest === 32 ? "f32" : "f64";
  const floats = operands.map((operand, at) => exactFloat(takes[at] as Machine, operand, type));
  return typeof row.float === "string" ? ieee(row.float, ...floats) : row.float?.(parameters, ...floats);
}

/** An operation as expressions, or `undefined` where it has no machine code. */
export function lowerOperation(
  name: OperationName,
  signature: Signature,
  operands: readonly Expr[],
): Lowered | undefined {
  const result = lowerByKind(OPERATIONS[name], signature, operands);
  return result && ("value" in result ? result : { value: result });
}
