import { checkValue, invalidArgument } from "../core/errors/checks.js";
import { explained } from "../core/errors/explain.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { Convertible, Numeric } from "../core/traits/core.js";
import type { Composite } from "../core/traits/extended.js";
import { testOf } from "../core/traits/value-tests.js";
import type { CompositeDefinition } from "./definitions.js";

/** The parts of a value that the definition names. It throws unless they are values of the part, and rejoin to it. */
function checkedParts<T, Part>(
  { part, split, join }: CompositeDefinition<T, Part>,
  what: string,
  value: T,
): readonly Part[] {
  let parts: readonly Part[];
  let again: readonly Part[];
  try {
    parts = split(value);
    again = split(join(parts));
  } catch (error) {
    throw new NumericError("invalid-argument", `split and join must take ${what}, but one threw: ${error}`);
  }
  if (!Array.isArray(parts) || parts.length === 0 || !parts.every((each) => part.is(each)))
    throw invalidArgument(`split(${what})`, `an array of values of ${part.name}`, parts);
  if (!parts.every((each, at) => part.equals(each, again[at])))
    throw new NumericError("invalid-argument", `join must undo split, but does not on ${what}`);
  return parts;
}

/**
 * Equality and conversions from parts. A number goes into the parts that are not zero in `one`: the first of a dual or
 * complex number, the diagonal of a matrix. Without `one` it goes into the first.
 */
export function derivedFromParts<T, Part>(
  definition: CompositeDefinition<T, Part>,
): Convertible<T> & Composite<T, Part> & Pick<Numeric<T>, "equals" | "createTruncating"> {
  const { name, zero, one, part, split, join } = definition;
  const isZero = (value: Part): boolean => part.equals(value, part.zero);
  const zeros = checkedParts(definition, "zero", zero);
  if (!zeros.every(isZero)) throw invalidArgument("each part of zero", "zero", zero);
  const holdsNumber =
    one === undefined
      ? zeros.map((_, at) => at === 0)
      : checkedParts(definition, "one", one).map((each) => !isZero(each));
  if (!holdsNumber.includes(true)) throw invalidArgument("one", "other than zero", one);

  const embed = (value: Part): T => join(holdsNumber.map((holds) => (holds ? value : part.zero)));
  const sameParts = (a: T, b: T): boolean => {
    const others = split(b);
    return split(a).every((each, at) => part.equals(each, others[at]));
  };
  const hasParts =
    (isPart: (value: unknown) => boolean) =>
    (value: unknown): boolean => {
      try {
        const parts = split(value as T);
        return parts.length === zeros.length && parts.every((each) => isPart(each));
      } catch {
        return false;
      }
    };
  const is = (definition.is ??
    Object.assign(hasParts(part.is), { quick: hasParts(testOf(part)) })) as Convertible<T>["is"];
  const numberIn = (value: T): Part => {
    const found = split(checkValue({ is }, value))[holdsNumber.indexOf(true)];
    if (sameParts(value, embed(found))) return found;
    throw new NumericError(
      "domain",
      `the value is no single number; convert its parts apart${definition.hooks?.rebuild ? "" : ", or give the backend a rebuild hook"}`,
    );
  };

  return {
    ...{ part, split, join, is },
    equals: definition.equals ?? sameParts,
    from: (value) => embed(part.from(value)),
    createChecked: (value) => embed(part.createChecked(value)),
    createSaturating: (value) => embed(part.createSaturating(value)),
    createTruncating: (value) => embed(part.createTruncating(value)),
    fromRatio: (ratio, options) => embed(part.fromRatio(ratio, options)),
    toNumber: explained(`${name}.toNumber`, (value: T) => part.toNumber(numberIn(value))),
    toRatio: explained(`${name}.toRatio`, (value: T) => part.toRatio(numberIn(value))),
  };
}
