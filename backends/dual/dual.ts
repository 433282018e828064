import { type Divisible, hasTrait, type Numeric, type Ordered, type Scalar, type ValueOf } from "../../src/index.js";
import { freezeBackend, type Lift } from "../../src/toolkit/index.js";
import { overPart, pairChecks } from "../composite/checks.js";
import { embeddedConversions } from "../composite/conversions.js";
import { pairText } from "../composite/text.js";
import type { Named } from "../composite/types.js";
import { dualElementary } from "./elementary.js";
import { type Dual, type DualBackend, type DualFormat, pair } from "./types.js";

type Checked<T> = (x: Dual<T>) => Dual<T>;

function ordering<T>(N: Ordered<T>, checked: Checked<T>): Ordered<Dual<T>> {
  const compare = (a: Dual<T>, b: Dual<T>): -1 | 0 | 1 =>
    N.compare(checked(a).value, checked(b).value) || N.compare(a.derivative, b.derivative);
  return { compare, min: (a, b) => (compare(b, a) < 0 ? b : a), max: (a, b) => (compare(b, a) > 0 ? b : a) };
}

function scalar<T>(
  N: Numeric<T> & Scalar<T> & Ordered<T> & Divisible<T>,
  checked: Checked<T>,
  neg: Checked<T>,
): Omit<Scalar<Dual<T>>, "neg"> {
  const { zero, sub, mul, div, equals } = N;
  const { compare } = ordering(N, checked);
  return {
    abs: (x) => (compare(x, pair(zero, zero)) < 0 ? neg(x) : x),
    round: (x, mode) => pair(N.round(checked(x).value, mode), zero),
    rem: (a, b) => {
      const value = N.rem(checked(a).value, checked(b).value);
      // The whole quotient may be out of range, so it is found only where it is needed.
      return pair(
        value,
        equals(b.derivative, zero)
          ? a.derivative
          : sub(a.derivative, mul(div(sub(a.value, value), b.value), b.derivative)),
      );
    },
  };
}

function build<T>(N: Numeric<T>): object {
  const { zero, add, sub, mul, equals } = N;
  const name = `dual<${N.name}>`;
  const negPart = (N as Partial<Scalar<T>>).neg ?? ((value: T): T => sub(zero, value));
  const { kind, checkedClosely, checkedParts, ofParts } = pairChecks<T, Dual<T>>(name, N, "value", "derivative");
  const checked: Checked<T> = (x) => (typeof x?.value === kind && typeof x.derivative === kind ? x : checkedClosely(x));
  const split = (x: Dual<T>): T[] => [checked(x).value, x.derivative];
  // Not by `pair`: data lives long, and an engine that saw that there would put every passing result in old memory.
  const of = (value: T, derivative: T): Dual<T> => ({ value: ofParts(value, derivative)[0], derivative });
  const neg: Checked<T> = (x) => pair(negPart(checked(x).value), negPart(x.derivative));

  const always: DualFormat<T, string> = {
    name,
    part: N,
    zero: Object.freeze(pair(zero, zero)),
    of,
    constant: (value) => of(value, zero),
    split,
    join: (parts) => pair(...checkedParts(parts)),
    add: (a, b) => pair(add(checked(a).value, checked(b).value), add(a.derivative, b.derivative)),
    sub: (a, b) => pair(sub(checked(a).value, checked(b).value), sub(a.derivative, b.derivative)),
    mul: (a, b) =>
      pair(mul(checked(a).value, checked(b).value), add(mul(a.derivative, b.value), mul(a.value, b.derivative))),
    neg,
    equals: (a, b) => equals(checked(a).value, checked(b).value) && equals(a.derivative, b.derivative),
    createTruncating: (value) => pair(N.createTruncating(value), zero),
  };
  const members = {
    ...always,
    ...(hasTrait(N, "Unital") && { one: Object.freeze(pair(N.one, zero)), variable: (value: T) => of(value, N.one) }),
    ...(hasTrait(N, "Divisible") && {
      // This form of the quotient rule squares nothing, so it overflows no sooner than the quotient.
      div: (a: Dual<T>, b: Dual<T>) => {
        const quotient = N.div(checked(a).value, checked(b).value);
        return pair(quotient, N.div(sub(a.derivative, mul(quotient, b.derivative)), b.value));
      },
    }),
    ...(hasTrait(N, "Ordered") && ordering(N, checked)),
    ...(hasTrait(N, "Scalar") && hasTrait(N, "Ordered") && hasTrait(N, "Divisible") && scalar(N, checked, neg)),
    ...(hasTrait(N, "Convertible") &&
      embeddedConversions(name, N, {
        pair,
        split,
        is: (x): x is Dual<T> => N.is((x as Dual<T> | null)?.value) && N.is((x as Dual<T>).derivative),
        refusal: "the derivative is not zero; convert value and derivative apart",
      })),
    ...(hasTrait(N, "Textual") && pairText(name, N, ["ε"], pair, split)),
  };
  return freezeBackend(members, undefined, {
    rebuild: dualOf,
    elementary: (lift: Lift) => dualElementary(lift(N as never), checked),
  });
}

/** `dual` for a backend that only the program knows. */
export const dualOf: (part: unknown) => Numeric<unknown> = /* @__PURE__ */ overPart("dual", build);

/** Dual numbers over any backend. A generic function run on `variable(x)` gives its value and its derivative at x. */
export function dual<Part extends Named>(N: Part & NoInfer<Numeric<ValueOf<Part>>>): DualBackend<Part> {
  return dualOf(N) as never;
}
