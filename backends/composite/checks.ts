import { hasTrait, type Numeric } from "../../src/index.js";
import type { Hooks } from "../../src/toolkit/index.js";
import { describe, invalidArgument, shorten } from "../../src/toolkit/index.js";

/** The checks of a backend whose values are records of two parts. */
interface PairChecks<T, Pair> {
  /** What `typeof` gives for a part. An operand whose parts both have it needs no closer look. */
  readonly kind: string;
  /** Returns an operand if both its parts may be values. */
  readonly checkedClosely: (value: Pair) => Pair;
  /** Checks the arguments of `of`. */
  readonly ofParts: (first: T, second: T) => [T, T];
  /** Checks the argument of `join`. */
  readonly checkedParts: (parts: readonly T[]) => [T, T];
}

/** Makes the checks for records with these two keys, over parts of `N`. */
export function pairChecks<T, Pair>(
  name: string,
  N: Numeric<T>,
  first: keyof Pair,
  second: keyof Pair,
): PairChecks<T, Pair> {
  const isPart = hasTrait(N, "Convertible") ? N.is : (part: unknown): boolean => part !== undefined;
  const kind = typeof N.zero;
  // Only a part of another kind than zero needs the closer look, which can be slow.
  const mayBePart = (part: unknown): boolean => typeof part === kind || isPart(part);
  const ofParts = (a: T, b: T): [T, T] => {
    if (isPart(a) && isPart(b)) return [a, b];
    throw invalidArgument("each part", `a value of ${N.name}`, isPart(a) ? b : a, `${name}.of`);
  };
  return {
    kind,
    checkedClosely: (value) => {
      if (mayBePart(value?.[first]) && mayBePart(value[second])) return value;
      throw invalidArgument("each operand", `a value of ${name}, made by of, from or parse`, value);
    },
    ofParts,
    checkedParts: (parts) => {
      if (Array.isArray(parts) && mayBePart(parts[0]) && mayBePart(parts[1])) return [parts[0], parts[1]];
      throw invalidArgument("the parts", `two values of ${N.name}`, parts, `${name}.join`);
    },
  };
}

/** The `float` hook of a backend, which floats have that are not plain numbers. */
export function floatHookOf(N: object): Hooks["float"] {
  return (N as { readonly hooks?: Hooks }).hooks?.float;
}

/** A value as a message shows it: as its text, if it has any. */
export function shownBy<T>(format: ((value: T) => string) | undefined, value: T): string {
  try {
    return format ? shorten(format(value)) : describe(value);
  } catch {
    return describe(value);
  }
}

/** Formats are remembered only while something holds them, so each backend must hold the one that it was made from. */
export const madeFrom: WeakMap<object, object> = /* @__PURE__ */ new WeakMap();

/** Makes a factory of backends over a part, which checks the part and gives the same backend for the same one. */
export function overPart(kind: string, build: (N: never) => object): (part: unknown) => Numeric<unknown> {
  const made = new WeakMap<object, object>();
  return (part) => {
    const N = part as Numeric<unknown>;
    if (typeof N?.name !== "string" || [N.add, N.sub, N.mul, N.equals].some((member) => typeof member !== "function")) {
      throw invalidArgument("the argument", "a Numeric backend", part, kind);
    }
    if (!made.has(N)) made.set(N, build(N as never));
    madeFrom.set(made.get(N) as object, N);
    return made.get(N) as Numeric<unknown>;
  };
}
