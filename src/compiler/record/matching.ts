// Tests whether arguments have the shape of a recording, where no code can be generated to do so.

import type { Hooked } from "../../core/traits/hooks.js";
import { storageName } from "../../core/traits/packed.js";
import type { Test } from "../../core/traits/value-tests.js";
import type { Shape } from "./shapes.js";

/** Whether a record has just these keys, in this order. */
export function hasKeys(record: object, keys: readonly string[]): boolean {
  const found = Object.keys(record);
  return found.length === keys.length && found.every((key, index) => key === keys[index]);
}

const isNumber: Test = (value) => typeof value === "number";

/** The test for a shape of arguments. It looks at no more than `most` parts of each tuple. */
export function matcherFor(shape: Shape, most: number): Test {
  if (shape.kind === "leaf") {
    const { type, test } = shape;
    return type === "number" ? isNumber : (value) => typeof value === type && value !== null && (!test || test(value));
  }
  if (shape.kind === "literal") return (value) => value === shape.value;
  if (shape.kind === "packed")
    return (value) => storageName(value) === shape.Class.name && (value as object).constructor === shape.Maker;
  const { parts } = shape as Shape & { readonly kind: "tuple" };
  const tests = (shape.kind === "tuple" ? parts.slice(0, most) : parts).map((part) => matcherFor(part, most));
  const allPass = (values: readonly unknown[]): boolean => {
    for (let at = 0; at < tests.length; at++) if (!tests[at](values[at])) return false;
    return true;
  };
  if (shape.kind === "joined") {
    const { backend } = shape;
    const backendOf = (backend as Hooked).hooks?.backendOf;
    return (value) =>
      (backendOf ? backendOf(value) === backend : !!backend.is?.(value)) && allPass(backend.split(value));
  }
  if (shape.kind !== "record")
    return (value) => Array.isArray(value) && value.length === parts.length && allPass(value);
  const { keys, exact } = shape;
  return (value) => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) return false;
    for (let at = 0; at < keys.length; at++) if (!tests[at]((value as Record<string, unknown>)[keys[at]])) return false;
    return !exact || hasKeys(value, keys);
  };
}
