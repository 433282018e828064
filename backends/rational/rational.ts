import type {
  Convertible,
  Divisible,
  Numeric,
  Ordered,
  Ratio,
  Rounding,
  Scalar,
  Textual,
  Unital,
} from "../../src/index.js";
import {
  checkOptions,
  checkValue,
  conversions,
  divideRounded,
  divisionByZero,
  explained,
  freezeBackend,
  lowestTerms,
  multiplyRatios,
  type Opaque,
  readFraction,
  textual,
} from "../../src/toolkit/index.js";

/** A frozen fraction in lowest terms. It is an object, so compare with `equals`, not `===`. */
export interface Rational extends Opaque<"rational">, Ratio {}

/** The type of `rational`. */
export interface RationalBackend
  extends Numeric<Rational>,
    Unital<Rational>,
    Ordered<Rational>,
    Divisible<Rational>,
    Convertible<Rational>,
    Textual<Rational>,
    Scalar<Rational> {
  readonly name: "rational";
}

function reduced(ratio: Ratio): Rational {
  if (ratio.denominator === 0n) throw divisionByZero();
  return Object.freeze(lowestTerms(ratio)) as Rational;
}

function whole(numerator: bigint): Rational {
  return reduced({ numerator, denominator: 1n });
}

function compare(a: Rational, b: Rational): -1 | 0 | 1 {
  const difference = a.numerator * b.denominator - b.numerator * a.denominator;
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}

function neg({ numerator, denominator }: Rational): Rational {
  return Object.freeze({ numerator: -numerator, denominator }) as Rational;
}

/** Cancels across before multiplying, which keeps the common divisors short. A square has nothing to cancel. */
function mul(a: Rational, b: Rational): Rational {
  if (a === b) return Object.freeze(multiplyRatios(a, a)) as Rational;
  const left = lowestTerms({ numerator: a.numerator, denominator: b.denominator });
  const right = lowestTerms({ numerator: b.numerator, denominator: a.denominator });
  return Object.freeze(multiplyRatios(left, right)) as Rational;
}

/**
 * Cancels the common part of the denominators first. Whatever else cancels divides that part (Knuth), so a long total
 * and a short term need only short divisors.
 */
function add(a: Rational, b: Rational): Rational {
  const apart = lowestTerms({ numerator: a.denominator, denominator: b.denominator });
  const common = b.denominator / apart.denominator;
  const sum = lowestTerms({
    numerator: a.numerator * apart.denominator + b.numerator * apart.numerator,
    denominator: common,
  });
  const denominator = sum.numerator === 0n ? 1n : sum.denominator * apart.numerator * apart.denominator;
  return Object.freeze({ numerator: sum.numerator, denominator }) as Rational;
}

function div(a: Rational, { numerator, denominator }: Rational): Rational {
  if (numerator === 0n) throw divisionByZero();
  const sign = numerator < 0n ? -1n : 1n;
  return mul(a, { numerator: sign * denominator, denominator: sign * numerator } as Rational);
}

function rem(a: Rational, b: Rational): Rational {
  if (b.numerator === 0n) throw divisionByZero();
  const numerator = (a.numerator * b.denominator) % (b.numerator * a.denominator);
  return reduced({ numerator, denominator: a.denominator * b.denominator });
}

function round(value: Rational, rounding: Rounding = "halfEven"): Rational {
  const { numerator, denominator } = toRatio(value);
  checkOptions({ rounding }, "rounding");
  return whole(divideRounded(numerator, denominator, rounding));
}

/** The quick half of `is`, which is enough to catch a value of another backend. */
function looksRational(value: unknown): value is Ratio {
  const { numerator, denominator } = (value ?? {}) as Partial<Ratio>;
  return typeof numerator === "bigint" && typeof denominator === "bigint" && denominator > 0n;
}

function is(value: unknown): value is Rational {
  return looksRational(value) && lowestTerms(value).denominator === value.denominator;
}

const LOOKS = { is: looksRational };

function toRatio(value: Rational): Ratio {
  return checkValue(LOOKS, value);
}

function print(value: Rational): string {
  const { numerator, denominator } = toRatio(value);
  return denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
}

function build(): RationalBackend {
  const name = "rational";
  const converting = conversions<Rational>({
    name,
    rounding: "exact",
    readsAsPrinted: true,
    toRatio,
    fromRatio: reduced,
  });
  const checked = <Result>(
    member: string,
    run: (a: Rational, b: Rational) => Result,
  ): ((a: Rational, b?: Rational) => Result) =>
    explained(`${name}.${member}`, (a: Rational, b?: Rational) =>
      run(toRatio(a) as Rational, (run.length > 1 ? toRatio(b as Rational) : b) as Rational),
    );
  return freezeBackend<RationalBackend, Rational>({
    name,
    zero: whole(0n),
    one: whole(1n),
    add: checked("add", add),
    sub: checked("sub", (a, b) => add(a, neg(b))),
    mul: checked("mul", mul),
    div: checked("div", div),
    rem: checked("rem", rem),
    round: explained(`${name}.round`, round),
    neg: checked("neg", neg),
    abs: checked("abs", (value) => (value.numerator < 0n ? neg(value) : value)),
    equals: checked("equals", (a, b) => a.numerator === b.numerator && a.denominator === b.denominator),
    compare: checked("compare", compare),
    min: checked("min", (a, b) => (compare(b, a) < 0 ? b : a)),
    max: checked("max", (a, b) => (compare(b, a) > 0 ? b : a)),
    is,
    ...converting,
    ...textual({ name, ...converting, print }, readFraction),
  });
}

/** Exact fractions of any size. Nothing is ever rounded. */
export const rational: RationalBackend = /* @__PURE__ */ build();
