import type { Rounding } from "../../src/index.js";
import { type Divisible, hasTrait, type Numeric, type Ordered, type Scalar, type ValueOf } from "../../src/index.js";
import { freezeBackend, type Lift } from "../../src/toolkit/index.js";
import { overPart, pairChecks } from "../composite/checks.js";
import { embeddedConversions } from "../composite/conversions.js";
import { pairText } from "../composite/text.js";
import type { Named } from "../composite/types.js";
import { differentiated, dualElementary } from "./elementary.js";
import { type Dual, type DualBackend, type DualFormat, pair } from "./types.js";

type Checked<T> = (x: Dual<T>) => Dual<T>;

function ordering<T>(N: Ordered<T>, checked: Checked<T>): Ordered<Dual<T>> {
  const compare = (a: Dual<T>, b: Dual<T>): -1 | 0 | 1 =>
    N.compare(checked(a).value, checked(b).value) || N.compare(a.derivative, b.derivative);
  // The value comes from the part, which alone knows what NaN and −0 do.
  return {
    compare,
    min: (a, b) => pair(N.min(checked(a).value, checked(b).value), (compare(b, a) < 0 ? b : a).derivative),
    max: (a, b) => pair(N.max(checked(a).value, checked(b).value), (compare(b, a) > 0 ? b : a).derivative),
  };
}

/** The members of `Scalar` that the part has. On intervals, `abs` has every slope between those of its two sides. */
function scalar<T>(
  N: Numeric<T> & Partial<Scalar<T> & Ordered<T> & Divisible<T> & { hull: (a: T, b: T) => T }>,
  checked: Checked<T>,
  neg: (value: T) => T,
): Partial<Scalar<Dual<T>>> {
  const { zero, abs, round, hull, equals } = N;
  const order = N.compare && ordering(N as Ordered<T>, checked).compare;
  const slopeOfAbs = (x: Dual<T>, size: T): T => {
    if (order) return order(x, pair(zero, zero)) < 0 ? neg(x.derivative) : x.derivative;
    const rises = equals(size, x.value);
    const falls = !equals(size, zero) && !rises && equals(size, neg(x.value));
    return rises && !equals(size, zero)
      ? x.derivative
      : falls
        ? neg(x.derivative)
        : (hull as typeof N.add)(neg(x.derivative), x.derivative);
  };
  return {
    ...(abs && (order || hull) && { abs: (x: Dual<T>) => pair(abs(checked(x).value), slopeOfAbs(x, abs(x.value))) }),
    ...(round && { round: (x: Dual<T>, mode?: Rounding) => pair(round(checked(x).value, mode), zero) }),
    ...(N.rem && N.div && { rem: differentiated(N, "rem", checked) }),
  };
}

/** Not `pair`: data lives long, and an engine that saw that there would put every passing result in old memory. */
function lasting<T>(value: T, derivative: T): Dual<T> {
  return { value, derivative };
}

function build<T>(N: Numeric<T>): object {
  const { zero, add, sub, equals } = N;
  const name = `dual<${N.name}>`;
  const negPart = (N as Partial<Scalar<T>>).neg ?? ((value: T): T => sub(zero, value));
  const { kind, checkedClosely, checkedParts, ofParts } = pairChecks<T, Dual<T>>(name, N, "value", "derivative");
  const checked: Checked<T> = (x) => (typeof x?.value === kind && typeof x.derivative === kind ? x : checkedClosely(x));
  const split = (x: Dual<T>): T[] => [checked(x).value, x.derivative];
  const of = (value: T, derivative: T): Dual<T> => lasting(ofParts(value, derivative)[0], derivative);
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
    mul: differentiated(N, "mul", checked),
    neg,
    equals: (a, b) => equals(checked(a).value, checked(b).value) && equals(a.derivative, b.derivative),
    createTruncating: (value) => pair(N.createTruncating(value), zero),
  };
  const members = {
    ...always,
    ...(hasTrait(N, "Unital") && { one: Object.freeze(pair(N.one, zero)), variable: (value: T) => of(value, N.one) }),
    ...(hasTrait(N, "Divisible") && { div: differentiated(N, "div", checked) }),
    ...(hasTrait(N, "Ordered") && ordering(N, checked)),
    ...scalar(N, checked, negPart),
    ...(hasTrait(N, "Convertible") &&
      embeddedConversions(name, N, {
        pair: lasting,
        split,
        is: (x): x is Dual<T> => N.is((x as Dual<T> | null)?.value) && N.is((x as Dual<T>).derivative),
        refusal: "the derivative is not zero; convert value and derivative apart",
      })),
    ...(hasTrait(N, "Textual") && pairText(name, N, ["ε"], pair, split)),
  };
  return freezeBackend(members, undefined, {
    rebuild: dualOf,
    firstPartIsValue: true,
    elementary: (lift: Lift) => dualElementary(lift(N as never), checked),
  });
}

/** `dual` for a backend that only the program knows. */
export const dualOf: (part: unknown) => Numeric<unknown> = /* @__PURE__ */ overPart("dual", build);

/** Dual numbers over any backend. A generic function run on `variable(x)` gives its value and its derivative at x. */
export function dual<Part extends Named>(N: Part & NoInfer<Numeric<ValueOf<Part>>>): DualBackend<Part> {
  return dualOf(N) as never;
}
