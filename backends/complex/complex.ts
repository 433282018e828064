import type { Field } from "../../src/index.js";
import { hasTrait, type Numeric, type ValueOf } from "../../src/index.js";
import { explained, freezeBackend, type Lift, roundOnce } from "../../src/toolkit/index.js";
import { wrapsScaled } from "../../src/toolkit/shared.js";
import { overPart, pairChecks, shownBy } from "../composite/checks.js";
import { embeddedConversions } from "../composite/conversions.js";
import { pairText } from "../composite/text.js";
import type { Named } from "../composite/types.js";
import { division, multiplication } from "./arithmetic.js";
import { complexElementary } from "./elementary.js";
import { type Complex, type ComplexBackend, type ComplexFormat, pair } from "./types.js";

type Operation<T> = (a: Complex<T>, b: Complex<T>) => Complex<T>;

const ON_REALS = {
  mul: <Value>(W: Field<Value>, a: Value, b: Value): Value => W.mul(a, b),
  div: <Value>(W: Field<Value>, a: Value, b: Value): Value => W.div(a, b),
};

/** These choose their method by the sizes of the parts, or compute with their ratios. */
const OPAQUE_MEMBERS = [
  "div",
  "sqrt",
  "exp",
  "log",
  "pow",
  "sin",
  "cos",
  "expm1",
  "log1p",
  "asinh",
  "acosh",
  "atanh",
  "sinPi",
  "cosPi",
];

function build<T>(N: Numeric<T>): object {
  const { zero, add, sub, equals } = N;
  const name = `complex<${N.name}>`;
  const neg = hasTrait(N, "Scalar") ? N.neg : (value: T): T => sub(zero, value);
  const { kind, checkedClosely, checkedParts, ofParts } = pairChecks<T, Complex<T>>(name, N, "re", "im");
  const checked = (value: Complex<T>): Complex<T> =>
    typeof value?.re === kind && typeof value.im === kind ? value : checkedClosely(value);
  const split = (value: Complex<T>): T[] => [checked(value).re, value.im];
  const text = hasTrait(N, "Textual") ? pairText(name, N, ["i", "j"], pair, split) : undefined;
  const binary = (member: string, run: Operation<T>): Operation<T> => {
    const onOperands: Operation<T> = (a, b) => run(checked(a), checked(b));
    // Floats never throw, so there is nothing to explain.
    return hasTrait(N, "Floating")
      ? onOperands
      : explained(`${name}.${member}`, onOperands, (value: Complex<T>) => shownBy(text?.format, value));
  };

  // Over a wrapper on scaled values, the textbook formulas would round at each step, and overflow in the squares.
  const roundsOnce = wrapsScaled(N);
  const once =
    (member: "mul" | "div"): Operation<T> =>
    (a, b) =>
      roundOnce(complexOf(N) as Numeric<Complex<T>>, member, ON_REALS[member], a, b);
  const always: ComplexFormat<T, string> = {
    name,
    part: N,
    zero: pair(zero, zero),
    // Not by `pair`: data lives long, and an engine that saw that there would put every passing result in old memory.
    of: (re, im) => Object.freeze({ re: ofParts(re, im)[0], im }),
    split,
    join: (parts) => pair(...checkedParts(parts)),
    add: (a, b) => pair(add(checked(a).re, checked(b).re), add(a.im, b.im)),
    sub: (a, b) => pair(sub(checked(a).re, checked(b).re), sub(a.im, b.im)),
    mul: binary("mul", roundsOnce ? once("mul") : multiplication(N)),
    neg: (value) => pair(neg(checked(value).re), neg(value.im)),
    conj: (value) => pair(checked(value).re, neg(value.im)),
    equals: (a, b) => equals(checked(a).re, checked(b).re) && equals(a.im, b.im),
    createTruncating: (value) => pair(N.createTruncating(value), zero),
  };
  const members = {
    ...always,
    ...(hasTrait(N, "Unital") && { one: pair(N.one, zero) }),
    ...(hasTrait(N, "Divisible") && { div: binary("div", roundsOnce ? once("div") : division(N)) }),
    ...(hasTrait(N, "Convertible") &&
      embeddedConversions(name, N, {
        pair,
        split,
        is: (value): value is Complex<T> => N.is((value as Complex<T> | null)?.re) && N.is((value as Complex<T>).im),
        refusal: "the value is not real; convert re and im apart",
      })),
    ...text,
  };
  return freezeBackend(members, undefined, {
    rebuild: complexOf,
    opaqueMembers: OPAQUE_MEMBERS,
    elementary: (lift: Lift) => complexElementary(lift, N, complexOf(N) as never, checked),
  });
}

/** `complex` for a backend that only the program knows. */
export const complexOf: (part: unknown) => Numeric<unknown> = /* @__PURE__ */ overPart("complex", build);

/** Complex numbers over any backend. They are not `Ordered`. */
export function complex<Part extends Named>(N: Part & NoInfer<Numeric<ValueOf<Part>>>): ComplexBackend<Part> {
  return complexOf(N) as never;
}
