// What the parts of a formula mean on one backend.

import { power } from "../algorithms/power.js";
import { checkValue } from "../core/errors/checks.js";
import { tooLong } from "../core/errors/common.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { memo } from "../core/memo.js";
import type { StepSpec } from "../core/recording.js";
import { isSymbolic, realOf, recordable, UNDER } from "../core/recording.js";
import { isFloating, isScaled } from "../core/traits/catalog.js";
import type { Convertible, Numeric } from "../core/traits/core.js";
import type { Exact } from "../core/traits/extended.js";
import { holdsNonFinite, specialOf } from "../core/traits/floats.js";
import type { Ratio } from "../core/traits/options.js";
import { testOf } from "../core/traits/value-tests.js";
import { scalarOf, wrapsScaled } from "../core/traits/wrappers.js";
import { multipleOf } from "../exact/multiples.js";
import { compareRatios, multiplyRatios } from "../exact/ratios.js";
import { rawRange } from "../exact/raw-range.js";
import { fromExact, ratioOf } from "../exact/results.js";
import type { Bounds } from "../reals/bounds/arithmetic.js";
import { certainOrder } from "../reals/bounds/arithmetic.js";
import type { Budget } from "../reals/bounds/ends.js";
import type { Finish } from "../reals/bounds/rounding.js";
import type { OverReals } from "../reals/rebuild.js";
import { compareReals } from "../reals/rebuild.js";
import { atRisingPrecision, roundEachOnce } from "../reals/round-once.js";
import { throughGradient } from "../runtime/under-gradient.js";
import { ON_RATIOS, wholeOf } from "./constants.js";
import { applyFunction, evaluateOnReals, wholeExponent } from "./exact.js";
import { orderByRaw, withRawConstant } from "./raw-constants.js";
import type { Expression } from "./syntax.js";
import { isAmong, RATIONAL_FUNCTIONS } from "./syntax.js";

/** Any backend, with values of any type. */
export type Backend = Numeric<unknown> & Partial<Convertible<unknown>>;

/** A member, or an operation with its constants bound. */
export type Run = (...operands: unknown[]) => unknown;

/** A member of a backend. The name must be one of the library's own, or have passed `aritiesOf`. */
export function memberOf(N: Backend, name: string): Run {
  const member: unknown = Reflect.get(N, name);
  if (typeof member === "function") return member as Run;
  const wayOut = /^(div|compare|neg|abs|min|max|rem|round)$/.test(name)
    ? "choose a backend that has it"
    : "pass elementary(N), or a backend that has it";
  throw new NumericError("invalid-argument", `${N.name} has no ${name}; ${wayOut}`);
}

/** A constant as a value, rounded as `from` rounds. A backend without conversions divides two whole numbers. */
export function valueOfConstant(N: Backend, expression: Expression, budget: Budget): unknown {
  if (expression.kind !== "constant") {
    if (!N.fromRatio) throw tooLong("a constant", 1200, "use smaller numbers or powers");
    return roundEachOnce(N, "from", ({ W }) => [realConstant(W, expression)], { strict: true, budget })[0];
  }
  const constant = expression.value;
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

function realConstant(W: OverReals, constant: Expression): unknown {
  return evaluateOnReals({}, W, constant, () => undefined);
}

/** Whether a backend keeps constants exact: it is scaled, or a wrapper over one that is. */
export function keepsConstants(N: Backend): boolean {
  return isScaled(N) || wrapsScaled(N);
}

/** Whether a constant is exactly a value of a backend that keeps constants. It asks nothing that an audit would count. */
export function isValueOf(N: Backend, constant: Expression): boolean {
  const scalar = scalarOf(N);
  const raw =
    constant.kind === "constant" &&
    isScaled(scalar) &&
    wholeOf(multiplyRatios(constant.value, { numerator: scalar.denominator, denominator: 1n }));
  const range = rawRange(scalar as never);
  return typeof raw === "bigint" && (!range || (raw >= range[0] && raw <= range[1]));
}

/**
 * A function that looks at its operands, as one step of a recording or of a gradient. `runOn` gets the backend that holds the
 * values. `specOn` may name a row in the table.
 */
export function asOneStep(
  N: Backend,
  label: string,
  runOn: (real: Backend) => Run,
  specOn: (N: Backend) => StepSpec | undefined = () => undefined,
): Run {
  if (UNDER in N) {
    const made = new WeakMap<object, Run>();
    const workOn = (Under: Backend): Run => memo(made, Under, () => asOneStep(Under, label, runOn, specOn));
    const { gives, smooth, isFlat } = specOn(N) ?? {};
    return throughGradient(N, workOn, { smooth, ...(gives && { gives }), ...(isFlat && { isFlat }) });
  }
  const run = runOn(realOf(N));
  return isSymbolic(N) ? recordable(label, run, () => ({ gives: N, ...specOn(N) })) : run;
}

/** The operands of a row of the table: `N` for each value, and each constant itself. Long constants have no row. */
export function takesOf(N: Backend, constants: readonly (Expression | undefined)[]): StepSpec {
  const takes = constants.map((constant) => (constant ? constant.kind === "constant" && constant.value : N));
  return takes.includes(false) ? {} : { takes: takes as object[] };
}

/** How each function rounds a result that no member of the backend computes. */
function finishOf(name: string, hasPow: boolean): Finish {
  if (name === "div" || name === "mulDiv") return "div";
  if (name === "min" || name === "max") return "from";
  return isAmong(RATIONAL_FUNCTIONS, name) && !(name === "pow" && hasPow) ? "mul" : "nearest";
}

/** The functions that are one or two of the operators. Their machine code takes exact constants. */
export const ARITHMETIC = ["add", "sub", "mul", "div", "rem", "mulAdd", "mulDiv"];

function onRatios(N: Exact<unknown>, name: string, constants: readonly (Ratio | undefined)[]): Run {
  const [like, check] = [finishOf(name, false) as "mul" | "div", { is: testOf(N) }];
  const apply = (a: Ratio, b: Ratio, c: Ratio): Ratio =>
    c ? ON_RATIOS[name === "mulAdd" ? "add" : "div"](multiplyRatios(a, b), c) : ON_RATIOS[name as "add"](a, b);
  return (...values) => {
    let next = 0;
    const [a, b, c] = constants.map((constant) => constant ?? ratioOf(N, checkValue(check, values[next++])));
    return fromExact(N, apply(a, b, c), like);
  };
}

/** A function of constants, which stay exact, and of values, which fill the gaps among them. It rounds once. */
export function withConstants(
  N: Backend,
  name: string,
  constants: readonly (Expression | undefined)[],
  budget: Budget | undefined,
): Run {
  const [first, second] = constants;
  const only = first ?? second;
  if (isScaled(N) && isAmong(ARITHMETIC, name) && constants.every((each) => !each || each.kind === "constant")) {
    const exactly = onRatios(
      N,
      name,
      constants.map((each) => (each?.kind === "constant" ? each.value : undefined)),
    );
    const isOperator = constants.length === 2 && only?.kind === "constant" && !(first && second);
    return isOperator ? withRawConstant(N, name, only.value, only === first, exactly) : exactly;
  }
  return (...values) =>
    roundEachOnce(
      N,
      finishOf(name, "pow" in N),
      ({ W, lift }) => {
        let next = 0;
        const operands = constants.map((constant) => (constant ? realConstant(W, constant) : lift(values[next++])));
        if (name === "pow" && wholeExponent(W, operands[1]) === undefined) memberOf(N, "pow");
        return [applyFunction(W, name, operands)];
      },
      budget && { budget },
    )[0];
}

/** The unit of the last of some decimal places, unless there are very many. */
export function stepOfPlaces(places: Expression): Ratio | undefined {
  const count = places.kind === "constant" ? wholeOf(places.value) : undefined;
  if (count === undefined || count < -100n || count > 100n) return undefined;
  return count < 0n ? { numerator: 10n ** -count, denominator: 1n } : { numerator: 1n, denominator: 10n ** count };
}

/** `round(x, places)`. A float that is not finite, or that rounds to zero, keeps its sign. */
export function roundToPlaces(N: Backend, places: Expression): Run {
  const step = stepOfPlaces(places);
  const { toRatio } = N as Exact<unknown>;
  const exact: Run =
    step && (isScaled(N) || isFloating(N))
      ? (value) => fromExact(N as Exact<unknown>, multipleOf(toRatio(value), step, "halfEven"), "mul")
      : withConstants(N, "round", [undefined, places], undefined);
  const round = memberOf(N, "round");
  return (value) => {
    if (holdsNonFinite(N, [value])) return round(value);
    const result = exact(value);
    return specialOf(N, result) === 0 ? N.mul(value, result) : result;
  };
}

/** A power whose exponent is a value, on a backend that has whole powers only. */
export function wholePower(N: Backend): Run {
  const { toRatio } = N;
  if (!toRatio) return memberOf(N, "pow");
  return (base, exponent) => {
    const count = wholeOf(toRatio(exponent));
    return count === undefined ? memberOf(N, "pow")(base, exponent) : power(N as never, base as never, count);
  };
}

/** The exact order of a value, or of another constant, and a constant that is no value of the backend. */
export function orderAgainst(
  N: Backend,
  constant: Expression,
  budget: Budget,
  other?: Expression,
): (value?: unknown) => -1 | 0 | 1 {
  if (constant.kind === "constant" && other?.kind === "constant")
    return () => compareRatios(other.value, constant.value);
  if (constant.kind === "constant" && !other && isScaled(N)) return orderByRaw(N, constant.value);
  return (value) =>
    atRisingPrecision(
      N,
      ({ W, base, lift }) => {
        if (other)
          return certainOrder(
            ...([other, constant].map((each) => realConstant(base as never, each)) as [Bounds, Bounds]),
          );
        return "compare" in N
          ? compareReals(W, lift(value), realConstant(W, constant))
          : W.equals(lift(value), realConstant(W, constant))
            ? 0
            : 1;
      },
      undefined,
      { strict: true, budget },
    );
}

/** Whether a constant has a value of a scaled backend to round to. */
export function liesWithin(N: Backend, constant: Expression): boolean {
  const range = isScaled(N) && N.policy.from !== "exact" && rawRange(N);
  if (!range || constant.kind !== "constant") return false;
  const [low, high] = range.map((numerator) =>
    compareRatios(constant.value, { numerator, denominator: N.denominator }),
  );
  return low >= 0 && high <= 0;
}
