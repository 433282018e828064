import type { Overflow, Policy, Ratio, Rounding } from "../../src/index.js";
import {
  checkOptions,
  checkValue,
  conversions,
  describe,
  divideRounded,
  divisionByZero,
  explained,
  fitRange,
  invalidArgument,
  shorten,
  textual,
} from "../../src/toolkit/index.js";
import { showingFirst } from "../../src/toolkit/shared.js";
import type { ScaledBackend } from "./types.js";

/** A format whose values are whole numbers over one denominator. At run time each value is its raw primitive. */
export interface ScaledFormat<Raw extends number | bigint> {
  readonly name: string;
  readonly policy: Policy;
  readonly denominator: bigint;
  /** The least and greatest raw value, unless the format is unbounded. */
  readonly range?: readonly [bigint, bigint];
  /** `Number` or `BigInt`. */
  readonly represent: (raw: bigint) => Raw;
  /** The value in lowest terms. */
  readonly ratioOf: (raw: bigint) => Ratio;
  readonly print: (raw: Raw) => string;
  readonly readsAsPrinted?: boolean;
}

/** The members of a scaled backend, over its raw primitives. */
export type ScaledMembers<Raw extends number | bigint> = Omit<ScaledBackend<Raw, Raw>, "with">;

/** An operation on up to three values. */
export type Operation<Raw> = (a: Raw, b?: Raw, c?: Raw) => Raw;

/** Shows an operand in a message as its value, unless printing it would take long. */
export function operandShower<Raw extends number | bigint>(
  print: (raw: Raw) => string,
  zero: Raw,
): (input: Raw) => string {
  return (input) =>
    typeof input === typeof zero &&
    (typeof input === "bigint" || Number.isInteger(input)) &&
    input < 1e300 &&
    input > -1e300
      ? shorten(print(input))
      : describe(input);
}

/**
 * The definition of every scaled backend, in plain bigint arithmetic: the exact result, rounded once, then fitted
 * once. Tuned paths replace members of it, must equal them, and call them to throw.
 */
export function definition<Raw extends number | bigint>(format: ScaledFormat<Raw>): ScaledMembers<Raw> {
  const { name, policy, denominator, range, represent, print } = format;
  const zero = represent(0n);
  const bounds = range && { minValue: represent(range[0]), maxValue: represent(range[1]) };
  const show = operandShower(print, zero);

  const fit = (raw: bigint, overflow: Overflow): Raw =>
    represent(range ? fitRange(raw, range[0], range[1], overflow) : raw);

  const operand = (value: Raw): bigint => {
    // −0 is no raw value, but hot paths take it for 0, and so does their fallback.
    if (value === zero || is(value)) return BigInt(value);
    throw invalidArgument(
      "each operand",
      "a value of this backend, made by from or parse (mixed takes another format's)",
      value,
    );
  };

  const operation = (member: string, exact: (a: bigint, b: bigint, c: bigint) => bigint): Operation<Raw> => {
    const count = exact.length;
    return explained(
      `${name}.${member}`,
      (a: Raw, b?: Raw, c?: Raw) =>
        fit(exact(operand(a), count > 1 ? operand(b as Raw) : 0n, count > 2 ? operand(c as Raw) : 0n), policy.overflow),
      show,
    );
  };

  const is = (value: unknown): value is Raw =>
    (typeof zero === "bigint" ? typeof value === "bigint" : Number.isInteger(value) && !Object.is(value, -0)) &&
    (!bounds || ((value as Raw) >= bounds.minValue && (value as Raw) <= bounds.maxValue));
  const checked = (value: Raw): Raw => checkValue({ is }, value);

  // A plain number compares rightly with a raw value only if it is zero, or if raw values are whole units.
  const comparable = (value: Raw): Raw | bigint =>
    typeof value === typeof zero || value === 0 || (denominator === 1n && typeof value === "number")
      ? value
      : operand(value);
  const compare = (a: Raw, b: Raw): -1 | 0 | 1 => (comparable(a) < comparable(b) ? -1 : a > b ? 1 : 0);

  const converting = conversions<Raw>({
    name,
    bounds,
    rounding: policy.from,
    readsAsPrinted: format.readsAsPrinted,
    toRatio: (value) => format.ratioOf(BigInt(checked(value))),
    fromRatio: (ratio, { rounding, overflow }) =>
      fit(
        // Decimal text with as many places as the format is its raw value already.
        ratio.denominator === denominator
          ? ratio.numerator
          : divideRounded(ratio.numerator * denominator, ratio.denominator, rounding),
        overflow,
      ),
  });

  const round = (value: Raw, rounding: Rounding = "halfEven"): Raw => {
    if (typeof rounding !== "string") throw invalidArgument("the mode", "a name (roundTo rounds to a step)", rounding);
    checkOptions({ rounding }, "rounding");
    return fit(divideRounded(operand(value), denominator, rounding) * denominator, policy.overflow);
  };

  const fromRaw = (raw: number | bigint): Raw => {
    // A double past 2^53 may already have been rounded.
    if (typeof raw !== "bigint" && !Number.isSafeInteger(raw)) {
      throw invalidArgument("the raw value", "a bigint or a safe integer", raw);
    }
    return fit(BigInt(raw), "throw");
  };

  return {
    name,
    policy,
    denominator,
    zero,
    ...(!range || denominator <= range[1] ? { one: represent(denominator) } : {}),
    ...bounds,
    add: operation("add", (a, b) => a + b),
    sub: operation("sub", (a, b) => a - b),
    mul: operation("mul", (a, b) => divideRounded(a * b, denominator, policy.mul)),
    div: operation("div", (a, b) => divideRounded(a * denominator, b, policy.div)),
    mulAdd: operation("mulAdd", (a, b, c) => divideRounded(a * b + c * denominator, denominator, policy.mul)),
    mulDiv: operation("mulDiv", (a, b, c) => divideRounded(a * b, c, policy.div)),
    neg: operation("neg", (a) => -a),
    abs: operation("abs", (a) => (a < 0n ? -a : a)),
    rem: operation("rem", (a, b) => {
      if (b === 0n) throw divisionByZero();
      return a % b;
    }),
    round: explained(`${name}.round`, round, showingFirst(show)),
    // An object may be a symbol of a recording, to which `===` would be blind. `compare` refuses it.
    equals: (a, b) =>
      a === b || ((typeof (a ?? 0) === "object" || typeof (b ?? 0) === "object") && compare(a, b) === 0),
    compare,
    min: (a, b) => (compare(a, b) > 0 ? b : a),
    max: (a, b) => (compare(a, b) < 0 ? b : a),
    is,
    fromRaw: explained(`${name}.fromRaw`, fromRaw),
    toRaw: (value) => value,
    ...converting,
    ...textual({
      name,
      ...converting,
      print: (value) => print(checked(value)),
      overflowsAt: range && `${range[1]}`.length,
      vanishesAt: `${denominator}`.length,
    }),
  };
}
