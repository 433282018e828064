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
  addRatios,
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
  subtractRatios,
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

function rem(a: Rational, b: Rational): Rational {
  if (b.numerator === 0n) throw divisionByZero();
  const numerator = (a.numerator * b.denominator) % (b.numerator * a.denominator);
  return reduced({ numerator, denominator: a.denominator * b.denominator });
}

function round({ numerator, denominator }: Rational, rounding: Rounding = "halfEven"): Rational {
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

function toRatio(value: Rational): Ratio {
  return checkValue({ is: looksRational }, value);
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
  return freezeBackend<RationalBackend, Rational>({
    name,
    zero: whole(0n),
    one: whole(1n),
    add: (a, b) => reduced(addRatios(a, b)),
    sub: (a, b) => reduced(subtractRatios(a, b)),
    mul,
    div: explained(`${name}.div`, (a: Rational, b: Rational) =>
      reduced(multiplyRatios(a, { numerator: b.denominator, denominator: b.numerator })),
    ),
    rem: explained(`${name}.rem`, rem),
    round: explained(`${name}.round`, round),
    neg,
    abs: (value) => (value.numerator < 0n ? neg(value) : value),
    equals: (a, b) => a.numerator === b.numerator && a.denominator === b.denominator,
    compare,
    min: (a, b) => (compare(b, a) < 0 ? b : a),
    max: (a, b) => (compare(b, a) > 0 ? b : a),
    is,
    ...converting,
    ...textual({ name, ...converting, print }, readFraction),
  });
}

/** Exact fractions of any size. Nothing is ever rounded. */
export const rational: RationalBackend = /* @__PURE__ */ build();
