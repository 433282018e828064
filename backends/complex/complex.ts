import { type Convertible, hasTrait, type Numeric, NumericError, type ValueOf } from "../../src/index.js";
import { describe, explained, freezeBackend, invalidArgument } from "../../src/toolkit/index.js";
import { division, multiplication } from "./arithmetic.js";
import { complexText } from "./text.js";
import { type Complex, type ComplexBackend, type ComplexFormat, pair } from "./types.js";

const made = /* @__PURE__ */ new WeakMap<object, object>();

/** Conversions go to and from the real axis. A number off it has no ratio. */
function realConversions<T>(name: string, N: Numeric<T> & Convertible<T>): Convertible<Complex<T>> {
  const real = (value: Complex<T>): T => {
    if (N.equals(value.im, N.zero)) return value.re;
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
  const text = hasTrait(N, "Textual") ? complexText(name, N) : undefined;
  const show = text ? (value: Complex<T>): string => describe(text.format(value)) : describe;
  const isPart = hasTrait(N, "Convertible") ? N.is : (part: unknown): boolean => part !== undefined;

  const always: ComplexFormat<T, string> = {
    name,
    part: N,
    zero: pair(zero, zero),
    of: (re, im) => {
      if (isPart(re) && isPart(im)) return pair(re, im);
      throw invalidArgument("each part", `a value of ${N.name}`, isPart(re) ? im : re, `${name}.of`);
    },
    split: ({ re, im }) => [re, im],
    join: ([re, im]) => pair(re, im),
    add: (a, b) => pair(add(a.re, b.re), add(a.im, b.im)),
    sub: (a, b) => pair(sub(a.re, b.re), sub(a.im, b.im)),
    mul: explained(`${name}.mul`, multiplication(N), show),
    neg: ({ re, im }) => pair(neg(re), neg(im)),
    conj: ({ re, im }) => pair(re, neg(im)),
    equals: (a, b) => equals(a.re, b.re) && equals(a.im, b.im),
    createTruncating: (value) => pair(N.createTruncating(value), zero),
  };
  return freezeBackend({
    ...always,
    ...(hasTrait(N, "Unital") && { one: pair(N.one, zero) }),
    ...(hasTrait(N, "Divisible") && { div: explained(`${name}.div`, division(N), show) }),
    ...(hasTrait(N, "Convertible") && realConversions(name, N)),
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
