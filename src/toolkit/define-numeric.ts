import { checkChoice, checkOptions, checkValue, invalidArgument } from "../errors/checks.js";
import { describe, explained, inCall } from "../errors/explain.js";
import { NumericError } from "../errors/numeric-error.js";
import { magnitude } from "../exact/integers.js";
import { readFraction } from "../text/fraction.js";
import { printExact } from "../text/print.js";
import { textual } from "../text/textual.js";
import type { Bounded, Convertible, Divisible, Numeric, Ordered, Textual, Unital } from "../traits/core.js";
import type { Policy, Rounded } from "../traits/extended.js";
import type { Accelerated } from "../traits/kernels.js";
import type { Ratio } from "../traits/options.js";
import type { Packable } from "../traits/packed.js";
import { conversions, type RatioReader } from "./conversions.js";
import { freezeBackend } from "./freeze.js";
import { packable, type StorageClass } from "./packable.js";

/** What `defineNumeric` builds a backend from. */
export interface Definition<T, Name extends string = string> {
  readonly name: Name;
  readonly zero: T;
  readonly add: (a: T, b: T) => T;
  readonly sub: (a: T, b: T) => T;
  readonly mul: (a: T, b: T) => T;
  /** The exact value, with a positive denominator. */
  readonly toRatio: (value: T) => Ratio;
  /** Gets a positive denominator, and the rounding and overflow to apply. */
  readonly fromRatio: RatioReader<T>;
  /** Gives `Unital`. */
  readonly one?: T;
  /** Gives `Divisible`. It must throw `divide-by-zero` itself. */
  readonly div?: (a: T, b: T) => T;
  /** Gives `Ordered`. Only the sign of its result counts. */
  readonly compare?: (a: T, b: T) => number;
  /** With `maxValue`, gives `Bounded`. */
  readonly minValue?: T;
  readonly maxValue?: T;
  /** The typed array class whose elements are this backend's values. Gives `Packable`. */
  readonly storage?: StorageClass;
  /** How the operations round and overflow. The default is `halfEven` and `throw`. */
  readonly policy?: Partial<Policy>;
  /** Read a `number` as it prints, so that 0.1 is 1/10, rather than by its exact binary value. */
  readonly readsAsPrinted?: boolean;
  /** Replaces the derived test, which compares ratios. */
  readonly equals?: (a: T, b: T) => boolean;
  /** Replaces the derived test, which tries a round trip through the ratio. */
  readonly is?: (value: unknown) => boolean;
  /** Bulk routines; they need `storage`. */
  readonly kernels?: Accelerated<T>["kernels"];
}

type If<Members, Needed, Trait> = [Needed] extends [Members] ? Trait : unknown;

/** A defined backend: it has the traits that were supplied or derived, and no others. */
export type Defined<T, Name extends string, Members> = Numeric<T> & { readonly name: Name } & Convertible<T> &
  Textual<T> &
  Rounded &
  If<Members, "one", Unital<T>> &
  If<Members, "div", Divisible<T>> &
  If<Members, "compare", Ordered<T>> &
  If<Members, "minValue" | "maxValue", Bounded<T>> &
  If<Members, "storage", Packable<T>>;

const REQUIRED_FUNCTIONS = ["add", "sub", "mul", "toRatio", "fromRatio"] as const;
const OPTIONAL_FUNCTIONS = ["div", "compare", "storage", "equals", "is", "kernels"] as const;
const OTHER_MEMBERS = ["name", "zero", "one", "minValue", "maxValue", "policy", "readsAsPrinted"] as const;

function checkMembers<T>(definition: Definition<T>): void {
  if (!definition || typeof definition !== "object") throw invalidArgument("the definition", "an object", definition);
  for (const member in definition) {
    checkChoice("a member", member, [...REQUIRED_FUNCTIONS, ...OPTIONAL_FUNCTIONS, ...OTHER_MEMBERS]);
  }
  if (typeof definition.name !== "string" || !definition.name) throw invalidArgument("name", "text", definition.name);
  if (definition.zero === undefined) throw invalidArgument("zero", "a value", undefined);
  for (const member of [...REQUIRED_FUNCTIONS, ...OPTIONAL_FUNCTIONS.filter((name) => name in definition)]) {
    if (typeof definition[member] !== "function") throw invalidArgument(member, "a function", definition[member]);
  }
  if ((definition.minValue === undefined) !== (definition.maxValue === undefined)) {
    throw new NumericError("invalid-argument", "minValue and maxValue go together; give both or neither");
  }
}

/** Tries the definition on the values it names, which catches most mistakes before any use. */
function checkBehaviour<T>(definition: Definition<T>, policy: Policy): void {
  const { zero, one, toRatio, fromRatio } = definition;
  const expect = (what: string, make: () => T, expected: bigint): void => {
    let ratio: Ratio;
    try {
      ratio = toRatio(make());
    } catch (error) {
      throw new NumericError("invalid-argument", `toRatio(${what}) must be ${expected}, but it threw: ${error}`);
    }
    if (typeof ratio?.numerator !== "bigint" || typeof ratio.denominator !== "bigint" || ratio.denominator <= 0n) {
      throw invalidArgument(`toRatio(${what})`, "two bigints, { numerator, denominator }, the second positive", ratio);
    }
    if (ratio.numerator !== expected * ratio.denominator) throw invalidArgument(what, `${expected}`, ratio);
  };
  expect("zero", () => zero, 0n);
  const fit = { rounding: policy.from, overflow: policy.overflow };
  expect("fromRatio(0/1)", () => fromRatio({ numerator: 0n, denominator: 1n }, fit), 0n);
  for (const name of ["add", "sub", "mul"] as const)
    expect(`${name}(zero, zero)`, () => definition[name](zero, zero), 0n);
  if (one === undefined) return;
  expect("one", () => one, 1n);
  expect("add(one, zero)", () => definition.add(one, zero), 1n);
  expect("mul(one, one)", () => definition.mul(one, one), 1n);
  expect("sub(one, one)", () => definition.sub(one, one), 0n);
}

function completePolicy(given: Partial<Policy> | undefined): Policy {
  const stated = checkOptions(given, "mul", "div", "from", "overflow");
  const { mul = "halfEven", div = "halfEven", from = "halfEven", overflow = "throw" } = stated;
  for (const rounding of [mul, div, from]) checkOptions({ rounding }, "rounding");
  return Object.freeze({ mul, div, from, overflow });
}

function orderedBy<T>(order: (a: T, b: T) => number): Ordered<T> {
  return {
    compare: (a, b) => (order(a, b) < 0 ? -1 : order(a, b) > 0 ? 1 : 0),
    min: (a, b) => (order(b, a) < 0 ? b : a),
    max: (a, b) => (order(b, a) > 0 ? b : a),
  };
}

/** Exponents that parsing need not expand for a bounded backend. No fixed-width step is as small as 10^−2000. */
function textLimits<T>(
  { toRatio }: Definition<T>,
  bounds: Bounded<T> | undefined,
): { overflowsAt?: number; vanishesAt?: number } {
  if (!bounds) return {};
  const digits = [bounds.minValue, bounds.maxValue].map((end) => `${magnitude(toRatio(end).numerator)}`.length);
  return { overflowsAt: Math.max(...digits), vanishesAt: 2000 };
}

function build<T>(definition: Definition<T>): object {
  checkMembers(definition);
  const policy = completePolicy(definition.policy);
  checkBehaviour(definition, policy);
  const { name, zero, one, add, sub, mul, div, compare, minValue, maxValue, storage, toRatio, fromRatio } = definition;
  const bounds = minValue === undefined || maxValue === undefined ? undefined : { minValue, maxValue };

  const sameRatio = (a: T, b: T): boolean => {
    const [left, right] = [toRatio(a), toRatio(b)];
    return left.numerator * right.denominator === right.numerator * left.denominator;
  };
  const equals = definition.equals ?? sameRatio;
  const survivesRoundTrip = (value: unknown): boolean => {
    try {
      if (typeof value !== typeof zero) return false;
      const again = fromRatio(toRatio(value as T), { rounding: "trunc", overflow: "throw" });
      return typeof value === "object" ? equals(again, value as T) : again === value;
    } catch {
      return false;
    }
  };
  // Algorithms screen every element, which a round trip is too slow for.
  const quick = (value: unknown): boolean => typeof value === typeof zero && value !== null;
  const is = definition.is ?? Object.assign(survivesRoundTrip, { quick });
  const checkedRatio = (value: T): Ratio => toRatio(quick(value) ? value : checkValue({ is }, value));

  const { readsAsPrinted } = definition;
  const converting = conversions({
    name,
    toRatio: checkedRatio,
    fromRatio,
    rounding: policy.from,
    readsAsPrinted,
    bounds,
  });
  const limits = textLimits(definition, bounds);
  const text = textual(
    { name, toRatio, fromRatio: converting.fromRatio, print: (value: T) => printExact(checkedRatio(value)), ...limits },
    (written, reading) => readFraction(written, reading, limits),
  );
  return freezeBackend(
    {
      ...{ name, zero, add, sub, mul, equals, is, policy },
      ...converting,
      ...text,
      ...bounds,
      ...(one !== undefined && { one }),
      ...(div && { div: explained(`${name}.div`, div) }),
      ...(compare && orderedBy(compare)),
      ...(storage && packable(name, storage, is)),
    },
    definition.kernels,
  );
}

/** Builds a backend from its basic operations. Conversions, parsing and formatting come from the two ratio functions. */
export function defineNumeric<T, const Name extends string, Members extends keyof Definition<unknown>>(
  definition: Definition<T, Name> & Record<Members, unknown>,
): Defined<T, Name, Members> {
  try {
    return build<T>(definition) as Defined<T, Name, Members>;
  } catch (error) {
    throw inCall(error, `defineNumeric(${describe(definition?.name)})`);
  }
}
