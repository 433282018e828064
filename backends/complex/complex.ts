import { type Convertible, hasTrait, type Numeric, NumericError, type ValueOf } from "../../src/index.js";
import { explained, freezeBackend, invalidArgument } from "../../src/toolkit/index.js";
import { pairChecks, shownBy } from "../composite/checks.js";
import { division, multiplication } from "./arithmetic.js";
import { complexText } from "./text.js";
import { type Complex, type ComplexBackend, type ComplexFormat, pair } from "./types.js";

const made = /* @__PURE__ */ new WeakMap<object, object>();

/** Conversions go to and from the real axis. A number off it has no ratio. */
function realConversions<T>(
  name: string,
  N: Numeric<T> & Convertible<T>,
  checked: (value: Complex<T>) => Complex<T>,
): Convertible<Complex<T>> {
  const real = (value: Complex<T>): T => {
    if (N.equals(checked(value).im, N.zero)) return value.re;
    throw new NumericError("domain", "the value is not real; convert re and im apart");
  };
  return {
    from: (value) => pair(N.from(value), N.zero),
    createChecked: (value) => pair(N.createChecked(value), N.zero),
    createSaturating: (value) => pair(N.createSaturating(value), N.zero),
    fromRatio: (ratio, options) => pair(N.fromRatio(ratio, options), N.zero),
    toNumber: explained(`${name}.toNumber`, (value: Complex<T>) => N.toNumber(real(value))),
    toRatio: explained(`${name}.toRatio`, (value: Complex<T>) => N.toRatio(real(value))),
    is: (value): value is Complex<T> => N.is((value as Complex<T> | null)?.re) && N.is((value as Complex<T>).im),
  };
}

function build<T>(N: Numeric<T>): object {
  const { zero, add, sub, equals } = N;
  const name = `complex<${N.name}>`;
  const neg = hasTrait(N, "Scalar") ? N.neg : (value: T): T => sub(zero, value);
  const { checked, checkedParts, ofParts } = pairChecks<T, Complex<T>>(name, N, "re", "im");
  const text = hasTrait(N, "Textual") ? complexText(name, N, checked) : undefined;
  const show = (value: Complex<T>): string => shownBy(text?.format, value);
  const binary = <Result>(member: string, run: (a: Complex<T>, b: Complex<T>) => Result): typeof run =>
    explained(`${name}.${member}`, (a: Complex<T>, b: Complex<T>) => run(checked(a), checked(b)), show);

  const always: ComplexFormat<T, string> = {
    name,
    part: N,
    zero: pair(zero, zero),
    of: (re, im) => pair(...ofParts(re, im)),
    split: (value) => [checked(value).re, value.im],
    join: (parts) => pair(...checkedParts(parts)),
    add: (a, b) => pair(add(checked(a).re, checked(b).re), add(a.im, b.im)),
    sub: (a, b) => pair(sub(checked(a).re, checked(b).re), sub(a.im, b.im)),
    mul: binary("mul", multiplication(N)),
    neg: (value) => pair(neg(checked(value).re), neg(value.im)),
    conj: (value) => pair(checked(value).re, neg(value.im)),
    equals: (a, b) => equals(checked(a).re, checked(b).re) && equals(a.im, b.im),
    createTruncating: (value) => pair(N.createTruncating(value), zero),
  };
  return freezeBackend({
    ...always,
    ...(hasTrait(N, "Unital") && { one: pair(N.one, zero) }),
    ...(hasTrait(N, "Divisible") && { div: binary("div", division(N)) }),
    ...(hasTrait(N, "Convertible") && realConversions(name, N, checked)),
    ...text,
  });
}

/** `complex` for a backend that only the program knows. */
export function complexOf(part: unknown): Numeric<unknown> {
  const N = part as Numeric<unknown>;
  if (typeof N?.name !== "string" || [N.add, N.sub, N.mul, N.equals].some((member) => typeof member !== "function")) {
    throw invalidArgument("the argument", "a Numeric backend", part, "complex");
  }
  if (!made.has(N)) made.set(N, build(N));
  return made.get(N) as Numeric<unknown>;
}

/** Complex numbers over any backend. They are not `Ordered`. */
export function complex<Part extends { readonly name: string; readonly zero: unknown }>(
  N: Part & NoInfer<Numeric<ValueOf<Part>>>,
): ComplexBackend<Part> {
  return complexOf(N) as never;
}
