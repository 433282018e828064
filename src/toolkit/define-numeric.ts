import { checkChoice, checkOptions, checkValue, invalidArgument } from "../core/errors/checks.js";
import { describe, explained, inCall } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import { freezeBackend } from "../core/freeze.js";
import type { Bounded, Convertible, Ordered } from "../core/traits/core.js";
import type { Policy } from "../core/traits/extended.js";
import { type Hooks, isMachine } from "../core/traits/hooks.js";
import type { Ratio } from "../core/traits/options.js";
import { magnitude } from "../exact/integers.js";
import { machineKernels } from "../runtime/wasm/sums.js";
import { conversions } from "../text/conversions.js";
import { readFraction } from "../text/fraction.js";
import { printExact } from "../text/print.js";
import { textual } from "../text/textual.js";
import type { CompositeDefinition, Defined, DefinedComposite, Definition, HooksOf, PartOf } from "./definitions.js";
import { packable } from "./packable.js";
import { derivedFromParts } from "./parts.js";
import { scalarMembers } from "./scalar-members.js";

const REQUIRED_FUNCTIONS = ["add", "sub", "mul"] as const;
const COMPOSITE_MEMBERS = ["name", "zero", "part", "one", "div", "compare", "equals", "is", "hooks"];
const OPTIONAL_FUNCTIONS = [
  "div",
  "compare",
  "neg",
  "abs",
  "rem",
  "round",
  "storage",
  "equals",
  "is",
  "kernels",
] as const;
const OTHER_MEMBERS = ["name", "zero", "one", "minValue", "maxValue", "policy", "readsAsPrinted", "hooks"] as const;

function checkMembers(given: object): void {
  if (!given || typeof given !== "object") throw invalidArgument("the definition", "an object", given);
  const definition = given as Definition<unknown> & CompositeDefinition<unknown, unknown>;
  const hasParts = "part" in given || "split" in given || "join" in given;
  const required = [
    ...REQUIRED_FUNCTIONS,
    ...(hasParts ? (["split", "join"] as const) : (["toRatio", "fromRatio"] as const)),
  ];
  const others = hasParts ? COMPOSITE_MEMBERS : [...OPTIONAL_FUNCTIONS, ...OTHER_MEMBERS];
  for (const member in definition) checkChoice("a member", member, [...required, ...others]);
  if (hasParts && typeof definition.part?.toRatio !== "function")
    throw invalidArgument("part", "a Convertible backend", definition.part);
  const machine = definition.hooks?.machine;
  if (machine !== undefined && !isMachine(machine))
    throw invalidArgument("hooks.machine", "{ bits, signed, fractionBits, policy } or { ieee754 }", machine);
  if (typeof definition.name !== "string" || !definition.name) throw invalidArgument("name", "text", definition.name);
  if (definition.zero === undefined) throw invalidArgument("zero", "a value", undefined);
  for (const member of [...required, ...OPTIONAL_FUNCTIONS.filter((name) => name in definition)]) {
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
  // Algorithms check every element, which a round trip is too slow for.
  const quick = (value: unknown): boolean => typeof value === typeof zero && value !== null;
  const is = definition.is ?? Object.assign(survivesRoundTrip, { quick });
  const checkedRatio = (value: T): Ratio => toRatio(quick(value) ? value : checkValue({ is }, value));

  const { readsAsPrinted } = definition;
  const machine = definition.hooks?.machine;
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
      ...scalarMembers(definition, { ...converting, is: is as Convertible<T>["is"], policy }),
      ...(storage && packable(name, storage, is)),
    },
    definition.kernels ?? (machine && !machine.ieee754 ? machineKernels(machine) : undefined),
    { ...definition.hooks },
  );
}

function buildComposite<T, Part>(definition: CompositeDefinition<T, Part>): object {
  const { name, zero, one, add, sub, mul, div, compare } = definition;
  const members = {
    ...{ name, zero, add, sub, mul },
    ...derivedFromParts(definition),
    ...(one !== undefined && { one }),
    ...(div && { div: explained(`${name}.div`, div) }),
    ...(compare && orderedBy(compare)),
  };
  return freezeBackend(members, undefined, { ...definition.hooks });
}

/** Builds a backend from its basic operations. Conversions, parsing and formatting come from the two ratio functions. */
export function defineNumeric<
  T,
  const Name extends string,
  Members extends keyof Definition<unknown>,
  Given extends Hooks = Hooks,
>(
  definition: Definition<T, Name> & Record<Members, unknown> & { readonly hooks?: Given },
): Defined<T, Name, Members> & HooksOf<Members, Given>;
/** Builds a backend whose values have parts. Equality, conversions and the laws' values come from those. */
export function defineNumeric<
  T,
  Part,
  const Name extends string,
  Members extends keyof CompositeDefinition<unknown, unknown>,
  Given extends Hooks,
>(
  definition: CompositeDefinition<T, Part, Name> & Record<Members, unknown> & { readonly hooks?: Given },
): DefinedComposite<T, Part, Name, Members> & HooksOf<Members, Given>;
/** With the type of the values named, the compiler infers nothing else, so each set of traits has its own signature. */
export function defineNumeric<T>(
  definition: Definition<T> & Record<"one" | "div" | "compare", unknown>,
): Defined<T, string, "one" | "div" | "compare">;
export function defineNumeric<T>(
  definition: Definition<T> & Record<"one" | "div", unknown>,
): Defined<T, string, "one" | "div">;
export function defineNumeric<T>(definition: Definition<T> & Record<"one", unknown>): Defined<T, string, "one">;
export function defineNumeric<T>(
  definition: CompositeDefinition<T, PartOf<T>> & Record<"one" | "div", unknown>,
): DefinedComposite<T, PartOf<T>, string, "one" | "div">;
export function defineNumeric<T>(
  definition: CompositeDefinition<T, PartOf<T>> & Record<"one", unknown>,
): DefinedComposite<T, PartOf<T>, string, "one">;
export function defineNumeric<T>(
  definition: CompositeDefinition<T, PartOf<T>>,
): DefinedComposite<T, PartOf<T>, string, never>;
export function defineNumeric<T>(definition: Definition<T>): Defined<T, string, never>;
export function defineNumeric(definition: { readonly name: string }): object {
  try {
    checkMembers(definition);
    return "part" in definition ? buildComposite(definition as never) : build(definition as never);
  } catch (error) {
    throw inCall(error, `defineNumeric(${describe(definition?.name)})`);
  }
}
